//! What every step of one search works with.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::{Result, ensure};

use super::address_facts::AddressFacts;
use super::catalog::LazyCatalog;
use super::kept::KeptValues;
use crate::event::Field;
use crate::index::storage::{Bits, Segment, TextColumn};
use crate::index::{Cancelled, LabelSets, Step, in_parallel, threads};

/// Some of the index's events: a set for each segment.
pub(super) type Selection = Vec<Bits>;

pub(super) fn count(selection: &Selection) -> u64 {
    selection.iter().map(Bits::count).sum()
}

/// Where an event is stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Address {
    pub segment: u32,
    pub doc: u32,
}

pub(super) struct Search<'a> {
    pub segments: &'a [Arc<Segment>],
    pub catalog: &'a LazyCatalog,
    pub labels: &'a LabelSets,
    pub address_facts: Arc<AddressFacts>,
    pub kept: Option<&'a KeptValues>,
    pub cancel: &'a AtomicBool,
}

impl Search<'_> {
    pub fn check_cancelled(&self) -> Result<()> {
        ensure!(!self.cancel.load(Ordering::Relaxed), Cancelled);
        Ok(())
    }

    /// With what is known of addresses from elsewhere.
    pub fn column<'s>(&'s self, segment: &'s Segment, field: Field) -> Result<&'s TextColumn> {
        self.address_facts.column(segment, field)
    }

    pub fn threads(&self) -> usize {
        const WORTH_A_THREAD: u64 = 4096;
        if self.events() < WORTH_A_THREAD { 1 } else { threads() }
    }

    pub fn events(&self) -> u64 {
        self.segments.iter().map(|segment| u64::from(segment.size())).sum()
    }

    /// One pass over the segments, each of which advances it by its size.
    pub fn pass(&self) -> Step<'_> {
        self.labels.meter.step("searching", self.events())
    }

    /// Runs `work` on all segments at once, with the position of each.
    pub fn each_segment<T: Send>(
        &self,
        work: impl Fn(usize, &Segment) -> Result<T> + Sync,
    ) -> Result<Vec<T>> {
        let pass = self.pass();
        in_parallel(self.segments.len(), self.threads(), |at| {
            self.check_cancelled()?;
            work(at, &self.segments[at]).inspect(|_| pass.advance(self.segments[at].size().into()))
        })
    }
}
