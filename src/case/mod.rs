//! What has the responder added? Tags, notes, saved searches, and the journal.
//!
//! A [`Case`] is a log of [`Change`]s, whose sum is its [`Contents`]. The [`Journal`] is a chain of
//! [`Link`]s, with an [`Entry`] for each thing that was done to the index. `Dismissals` are the
//! leads that were set aside. Each is a `Log` at the case's `Home`, a folder or a server. They refer
//! to events by id, so nothing that happens to the rest of the index affects them.

mod chain;
mod dismissals;
mod files;
mod inventory;
mod journal;
mod log;
mod log_file;
mod marks;
mod responder;
mod transfer;

pub use chain::Link;
pub(crate) use dismissals::{Dismissal, Dismissals};
pub(crate) use files::Home;
pub use inventory::inventory;
pub(crate) use journal::AnyAct;
pub use journal::{Act, Entry, Found, Journal};
pub use marks::{Case, Change, Contents, Note, STAR};
pub use responder::responder;
pub(crate) use transfer::{Transfer, check_logs};
