//! Adding logs to an index, and keeping it whole.
//!
//! A [`Writer`] holds the lock, and runs a `Build` for each call: once, or again and again from a
//! [`Background`] thread. Before the first, `upkeep` repairs what is damaged, migrates an older
//! format and normalizes stale events again. A build makes a `Plan` for each file and has workers
//! read them. Their records pass through `Admission` in order, which tells duplicates and keeps
//! each file's `Account`. Stored events change only through `Edits` and a `Rewrite`, which also merges
//! small segments. An [`Observer`] hears of every change, and the caller gets a [`Summary`].
//!
//! A segment keeps the columns that it has unpacked. So whatever goes through all segments takes
//! them newly opened and by value, and drops each in turn.

mod account;
mod admission;
mod background;
mod build;
mod edits;
mod format_1;
mod journaling;
mod known;
mod last_rows;
mod losses;
mod merge;
mod notice;
mod options;
mod plan;
mod reading;
mod rereading;
mod rewrite;
mod summary;
mod upkeep;
mod worker;
mod writer;

pub use background::Background;
pub(crate) use notice::{Amendment, Intake, Notice, Observer, Retimed, Succession};
pub use options::{BuildOptions, Progress};
pub(crate) use rereading::successions;
pub use summary::{FileReport, FileStatus, Summary};
pub use writer::Writer;
