//! A case on an OpenSearch server. `docs/server.md` describes it.
//!
//! A [`ServerCase`] is two indexes there, laid out as `layout` says. One has a `document` for each
//! event. The other has each file's `Account`, the rejected records, and the lines of the case's
//! `logs`. `load` adds logs to it through an `Upload`, `copy` moves events between it and a folder,
//! `renormalize` writes them again, and `verify` checks them.
//!
//! Its engine is the [`ServerIndex`]. Each call makes an `Inquiry` of one `View`, a point in time.
//! `translate` bounds a filter from both sides with `Clause`s. Where the bounds meet, the server
//! answers: see `facets`, `histogram`, `pages` and `columns`. Otherwise `settle` fetches the events in
//! doubt into a `Spool`, a temporary local index, so that both engines judge them by the same code.

mod accounts;
mod addresses;
mod answer;
mod case;
mod clause;
mod columns;
mod combinations;
mod copy;
mod document;
mod engine;
mod facets;
mod histogram;
mod inquiry;
mod layout;
mod load;
mod logs;
mod pages;
mod plan;
mod renormalize;
mod scan;
mod settle;
mod spellings;
mod spool;
mod translate;
mod upload;
mod verify;
mod view;

pub(crate) use case::{ServerCase, ServerOptions};
pub(crate) use engine::Outdated;
pub use engine::ServerIndex;
pub(crate) use load::Load;
