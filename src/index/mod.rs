//! Where are the events kept, and which of them answer a query? The only folder that names Tantivy.
//!
//! An [`Engine`] is all that other folders know of where events are kept. It answers a [`Request`]
//! with a [`Response`], gives out each [`Hit`] in order, gives the columns that a [`ColumnRequest`]
//! chooses as [`Batch`]es, and says in its [`Health`] how complete it is. Tags, notes and the
//! findings of rules are not in it: they come with each call, as [`LabelSets`], and so does the
//! `Meter` that counts its work. The engine of an index in a local folder is the [`Searcher`] (in
//! `read`), and a [`Writer`] (in `write`) adds logs to such an index. The engine of a case on a server is the
//! [`ServerIndex`] (in `remote`). Only those three know the files in `storage`.

mod batch;
mod engine;
mod health;
mod histogram;
mod hit;
mod labels;
mod meter;
mod parallel;
mod read;
mod record;
mod remote;
mod request;
mod storage;
mod write;

pub use crate::cancel::Cancelled;
pub use batch::{Batch, Column, ColumnRequest, Condensing, Entries, Symbols};
pub use engine::{Engine, Rejections, Render};
pub use health::{EvidenceFile, Health};
pub(crate) use hit::AddressSource;
pub use hit::{Explained, Hit};
pub use labels::{LabelSets, Labels};
pub(crate) use meter::{Meter, Step};
pub use parallel::limit_threads;
pub(crate) use parallel::threads;
#[allow(deprecated)]
pub use read::Matches;
pub use read::Searcher;
pub(crate) use read::{Counts, Dictionary};
pub use remote::ServerIndex;
pub(crate) use remote::{Load, Outdated, ServerCase, ServerOptions};
pub use request::{
    Anchor, Bucket, Facet, FacetRequest, Histogram, HistogramRequest, Page, Request, Response, Sort,
};
pub(crate) use storage::io_error_kind;
pub use storage::{
    Busy, CASE_FOLDER, FileEntry, Ledger, check_format, copy_index, is_index, remove_events,
};
pub(crate) use write::{Amendment, Intake, Notice, Retimed, Succession, successions};
pub use write::{Background, BuildOptions, FileReport, FileStatus, Progress, Summary, Writer};

use parallel::{in_parallel, locked};
