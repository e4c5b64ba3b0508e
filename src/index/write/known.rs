//! The ids that are in the index already.

use std::sync::Arc;

use anyhow::Result;
use foldhash::HashSet;

use crate::event::EventId;
use crate::index::storage::Segment;

pub(super) struct KnownIds {
    /// By first byte. Small tables grow without the whole being in memory twice.
    settled: Vec<HashSet<EventId>>,
    /// Committed by a build that was cut off, and so not yet counted in any summary.
    recovered: HashSet<EventId>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Novelty {
    New,
    Recovered,
    Duplicate,
}

impl KnownIds {
    pub fn load(segments: &[Arc<Segment>], next_sequence: u64) -> Result<Self> {
        let settled = vec![HashSet::default(); 256];
        let mut known = Self { settled, recovered: HashSet::default() };
        for segment in segments {
            let columns = segment.columns()?;
            for (&id, &sequence) in columns.ids()?.iter().zip(columns.sequences()?) {
                match sequence < next_sequence {
                    true => known.settled[usize::from(id[0])].insert(EventId(id)),
                    false => known.recovered.insert(EventId(id)),
                };
            }
        }
        Ok(known)
    }

    /// Brings into the cache what admitting these will read, waiting for all of it at once.
    pub fn expect(&self, ids: impl Iterator<Item = EventId>) {
        let known = ids.filter(|id| self.settled[usize::from(id.0[0])].contains(id));
        std::hint::black_box(known.count());
    }

    pub fn admit(&mut self, id: EventId) -> Novelty {
        if !self.settled[usize::from(id.0[0])].insert(id) {
            Novelty::Duplicate
        } else if self.recovered.remove(&id) {
            Novelty::Recovered
        } else {
            Novelty::New
        }
    }
}
