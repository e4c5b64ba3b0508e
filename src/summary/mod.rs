//! What do these events add up to? `docs/summaries.md` describes the results.
//!
//! A [`SummaryRequest`] is answered with a [`SummaryTable`], which has a row of [`Cell`]s for each
//! group of hits. Its `Plan` says which columns to ask the engine for. As their batches come,
//! `Numberings` turn values into numbers. On a second thread, `Groups` put each event in its groups,
//! and an `Accumulator` for each aggregate takes them in, all within `Limits`. The later stages
//! choose and order the `Rows`, and only those that are left become text again.

mod accumulator;
mod arithmetic;
mod bin;
mod cell;
mod counting;
mod first_last;
mod first_seen;
mod groups;
mod limits;
mod number;
mod numbering;
mod plan;
mod stages;
mod summarize;
mod table;
#[cfg(test)]
mod tests;
mod unusual;

pub(crate) use cell::Cell;
pub(crate) use first_seen::FirstSeen;
pub(crate) use summarize::SummaryRequest;
pub(crate) use table::{ColumnKind, SummaryColumn, SummaryTable};
pub(crate) use unusual::{Comparison, UNUSUAL_FIELDS, Unusual, UnusualValue};
