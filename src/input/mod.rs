//! Which records are in these bytes? Folders, compression, encodings and JSON.

mod batch;
mod codec;
mod container;
mod damage;
mod decode;
mod doomed;
mod json_split;
mod limits;
mod magic;
mod page;
mod prefix;
mod record;
mod sniff;
mod source;
mod table;
mod tar;
mod text;
mod unpack;
mod walk;
mod window;
mod zip;

use serde::{Deserialize, Serialize};

use crate::json::Value;

pub use batch::{Batch, Content, Piece};
pub use container::{Digested, Reading, digest_prefixes};
pub use json_split::split_piece;
pub use page::is_page;
pub use record::{Layout, RawRecord};
pub use walk::{FileStamp, InputFile, resolved, walk};

/// A larger record is rejected.
pub const MAX_RECORD_BYTES: usize = 32 << 20;

/// Starts the message of a problem that concerns an archive's member, not the whole file.
const IN_MEMBER: &str = "in ";

/// What reading needs to know about the vendors.
pub trait Vendors: Sync {
    fn recognises(&self, value: Value) -> bool;
}

/// What reading a file produces, in order.
#[derive(Debug)]
pub enum Output {
    Batch(Batch),
    Problem(Problem),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Severity {
    /// Worth knowing; every record was read.
    Warning,
    /// Not a log, so not read.
    Skipped,
    /// Some of the input could not be read.
    Unreadable,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Problem {
    pub severity: Severity,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub line: Option<u64>,
    pub message: String,
}

impl Problem {
    pub fn new(severity: Severity, message: impl Into<String>) -> Self {
        Self { severity, line: None, message: message.into() }
    }

    fn in_member(self, path: &str) -> Self {
        Self { message: format!("{IN_MEMBER}{path}: {}", self.message), ..self }
    }

    /// A folder or archive may hold files that are no logs, but a file that was named was meant as one.
    pub fn loses_input(&self, named: bool) -> bool {
        let was_meant = named && !self.message.starts_with(IN_MEMBER);
        self.severity == Severity::Unreadable || (self.severity == Severity::Skipped && was_meant)
    }
}

/// The receiver of the output has gone away.
#[derive(Debug)]
pub struct Stopped;
