//! Values that are attached to events from outside the index: tags, notes and findings.

use std::collections::BTreeMap;
use std::sync::Arc;

use anyhow::{Context, Result};
use foldhash::HashMap;
use smallvec::SmallVec;

use super::Search;
use crate::event::EventId;
use crate::index::storage::{Bits, Segment};
use crate::query::{Label, Test};

#[derive(Debug, Default)]
pub struct Labels {
    values: Vec<String>,
    of_event: HashMap<EventId, SmallVec<[u32; 2]>>,
}

pub(super) type AllLabels = BTreeMap<Label, Arc<Labels>>;

impl Labels {
    pub fn add(&mut self, value: &str, events: impl IntoIterator<Item = EventId>) {
        let position = self.values.len() as u32;
        self.values.push(value.to_owned());
        events.into_iter().for_each(|id| self.of_event.entry(id).or_default().push(position));
    }

    pub(super) fn of(&self, id: EventId) -> impl Iterator<Item = &String> {
        self.of_event.get(&id).into_iter().flatten().map(|&at| &self.values[at as usize])
    }

    pub(super) fn matching(&self, segment: &Segment, test: &Test) -> Result<Bits> {
        let passed: Vec<_> = self.values.iter().map(|value| test.accepts(value)).collect();
        Ok(Bits::matching(segment.columns()?.ids()?, |&id| {
            self.of_event
                .get(&EventId(id))
                .is_some_and(|all| all.iter().any(|&at| passed[at as usize]))
        }))
    }
}

impl Search<'_> {
    /// Labels that were never given must not pass for an empty set.
    pub fn labels(&self, label: Label) -> Result<&Labels> {
        Ok(self
            .labels
            .get(&label)
            .with_context(|| format!("{}: cannot be used here", label.name()))?)
    }
}
