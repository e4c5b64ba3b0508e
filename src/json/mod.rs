//! What is in this JSON text?
//!
//! Evidence needs more than `serde_json::Value` keeps: numbers as written, repeated keys, JSON
//! inside strings, and the part that precedes damage. A [`Document`] keeps all of these in one
//! reusable buffer.

mod document;
mod key;
mod raw_path;
mod scan;
mod value;
mod write;

pub use document::{Document, NodeId};
pub use key::{Key, KeySet, loose_bytes};
pub use raw_path::RawPath;
pub use scan::{Cause, SyntaxError, scan};
pub use value::{Kind, Value};
pub use write::{minify, push_quoted};
