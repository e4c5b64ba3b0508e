//! The files of an index, each written and read in one place. `docs/index-format.md` lists them.
//!
//! A [`Folder`] knows where they are. The [`SegmentList`] says which [`Segment`]s hold the events,
//! and commits those that a [`SegmentWriter`] has finished, together with the [`Manifest`]. The
//! [`Ledger`] has an entry for each file that was read, to which an event refers by its
//! [`Provenance`]. A [`Snapshot`] is both at one moment, and knows what is missing from either.
//! Within a segment, [`Bits`] are a set of events.

mod bits;
mod cached;
mod columns;
mod copy;
mod directory;
mod files;
mod folder;
mod interner;
mod ledger;
mod manifest;
mod pages;
mod provenance;
mod rejections;
mod segment;
mod segment_list;
mod segment_writer;
mod snapshot;
mod stored;
mod words;

pub(super) use bits::{Bits, Bounds};
pub(super) use cached::cached;
pub(super) use columns::{Columns, NO_TIME, TEXT_FIELDS, TextColumn, seconds_of, stored_seconds};
pub use copy::copy_index;
pub(super) use directory::Directory;
pub(super) use files::Damaged;
pub(crate) use files::io_error_kind;
pub use folder::{Busy, CASE_FOLDER, check_format, is_index, remove_events};
pub(super) use folder::{FORMAT, Folder};
pub(super) use interner::{Hash, Interner};
pub use ledger::{FileEntry, Ledger};
pub(super) use ledger::{Missing, RecordPosition, Todo, UnfinishedEvent};
pub(super) use manifest::{FileDoubts, Manifest, SegmentSize};
pub(super) use provenance::{FileId, Provenance};
pub(super) use rejections::RejectionLog;
pub(super) use segment::Segment;
pub(super) use segment_list::{Committed, SegmentList};
pub(super) use segment_writer::{NewSegment, SegmentWriter};
pub(super) use snapshot::{Snapshot, expected_events, is_ledger_outdated};
pub(super) use stored::Stored;
pub(super) use words::AddressFinder;
