//! The JSON splitter, with the few types that it needs from the rest of `src/input`.

#[path = "../../src/input/batch.rs"]
mod batch;
#[path = "../../src/input/damage.rs"]
mod damage;
#[path = "../../src/input/decode.rs"]
mod decode;
#[path = "../../src/input/doomed.rs"]
mod doomed;
#[path = "../../src/input/json_split.rs"]
mod json_split;
#[path = "../../src/input/page.rs"]
mod page;
#[path = "../../src/input/prefix.rs"]
mod prefix;
#[path = "../../src/input/window.rs"]
mod window;

use batch::{Batch, Content};

use crate::json::{Value, scan};

const MAX_RECORD_BYTES: usize = 32 << 20;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Layout {
    Json { prefix: usize },
}

pub trait Vendors {
    fn recognises(&self, value: Value) -> bool;
}

pub enum Output {
    Batch(Batch),
    Problem(Problem),
}

pub enum Severity {
    Warning,
    Unreadable,
}

pub struct Problem {
    severity: Severity,
    line: Option<u64>,
    message: String,
}

impl Problem {
    fn new(severity: Severity, message: impl Into<String>) -> Self {
        Self { severity, line: None, message: message.into() }
    }
}

pub struct Stopped;

struct KeyedV;

impl Vendors for KeyedV {
    fn recognises(&self, value: Value) -> bool {
        value.member("v").is_some()
    }
}

/// Every piece is text of the input, in order, and every record is whole.
pub fn splitter(bytes: &[u8]) {
    let mut rest = bytes;
    for output in json_split::split_piece(bytes, 1, &KeyedV) {
        let Output::Batch(batch) = output else { continue };
        for piece in batch.pieces {
            let text = &batch.bytes[piece.bytes];
            rest = &rest[memchr::memmem::find(rest, text).unwrap() + text.len()..];
            if let Content::Record(Layout::Json { prefix }) = piece.content {
                assert_eq!(scan(&text[prefix..]), Ok(text.len() - prefix));
            }
        }
    }
}
