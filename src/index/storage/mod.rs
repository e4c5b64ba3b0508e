//! The files of an index, each written and read in one place.

mod bits;
mod column_reader;
mod column_writer;
mod columns;
mod engine;
mod folder;
mod interner;
mod ledger;
mod segment;
mod segment_writer;
mod stored;
mod terms;
mod text_column;
mod word_reader;
mod word_table;
mod word_writer;

pub(super) use bits::{Bits, Bounds};
pub(super) use column_reader::{Columns, cached};
pub(super) use columns::{NO_TIME, TEXT_FIELDS, seconds_of, stored_seconds};
pub(super) use engine::{Engine, Manifest};
pub(super) use folder::Folder;
pub use folder::{Busy, CASE_FOLDER, check_format, copy_index, is_index, remove_events};
pub(super) use interner::{Hash, Interner};
pub(super) use ledger::RejectionLog;
pub use ledger::{FileEntry, Ledger};
pub(super) use segment::Segment;
pub(super) use segment_writer::SegmentWriter;
pub(super) use stored::Stored;
pub(super) use tantivy::index::SegmentMeta;
pub(super) use text_column::TextColumn;
