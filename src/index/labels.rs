//! Values that are attached to events from outside the index: tags, notes and findings.

use std::collections::BTreeMap;
use std::sync::Arc;

use anyhow::{Context, Result, ensure};
use foldhash::HashMap;

use super::meter::Meter;
use crate::event::{EventId, Field};
use crate::geo::Geo;
use crate::query::{Label, Node, Subject, Test};

/// The values of one kind of label, with their events.
#[derive(Debug, Default)]
pub struct Labels {
    values: Vec<String>,
    /// Lists of positions among `values`. Events share them, since there may be millions.
    lists: Vec<Vec<u32>>,
    list_of_event: HashMap<EventId, u32>,
}

/// The labels that go with a request, and the databases of addresses. An engine may keep what it
/// worked out from one kind for as long as it is given the very same `Arc`.
#[derive(Clone, Debug, Default)]
pub struct LabelSets {
    labels: BTreeMap<Label, Arc<Labels>>,
    geo: Option<Arc<Geo>>,
    /// Where the call counts its work.
    pub(crate) meter: Meter,
    /// Like calls will follow, so the values that are read from records are worth keeping.
    pub(crate) keeps_values: bool,
    /// Hits need only what their own records say of their addresses. Filters still see all.
    pub(crate) has_plain_hits: bool,
}

impl Labels {
    pub fn add(&mut self, value: &str, events: impl IntoIterator<Item = EventId>) {
        let position = self.values.len() as u32;
        self.values.push(value.to_owned());
        let mut longer = HashMap::default();
        for id in events {
            let earlier = self.list_of_event.get(&id).copied();
            let list = longer.entry(earlier).or_insert_with(|| {
                let earlier = earlier.map_or(&[][..], |at| &self.lists[at as usize]);
                self.lists.push([earlier, &[position]].concat());
                self.lists.len() as u32 - 1
            });
            self.list_of_event.insert(id, *list);
        }
    }

    pub(super) fn of(&self, id: EventId) -> impl Iterator<Item = &String> {
        let list = self.list_of_event.get(&id).map(|&at| &self.lists[at as usize]);
        list.into_iter().flatten().map(|&at| &self.values[at as usize])
    }

    /// For each list, whether it has a value that passes.
    fn passing_lists(&self, passes: &dyn Fn(&str) -> bool) -> Vec<bool> {
        let passed: Vec<_> = self.values.iter().map(|value| passes(value)).collect();
        self.lists.iter().map(|list| list.iter().any(|&at| passed[at as usize])).collect()
    }

    /// Tells whether an event has a value that passes `test`.
    pub(super) fn passing(&self, test: &Test) -> impl Fn(EventId) -> bool {
        let passed = self.passing_lists(&|value| test.accepts(value));
        move |id| self.list_of_event.get(&id).is_some_and(|&at| passed[at as usize])
    }

    /// Those with a value that passes.
    pub(super) fn events(&self, passes: &dyn Fn(&str) -> bool) -> Vec<EventId> {
        let passed = self.passing_lists(passes);
        self.list_of_event
            .iter()
            .filter(|(_, at)| passed[**at as usize])
            .map(|(id, _)| *id)
            .collect()
    }
}

impl LabelSets {
    pub fn set(&mut self, label: Label, labels: impl Into<Arc<Labels>>) {
        self.labels.insert(label, labels.into());
    }

    pub(crate) fn set_geo(&mut self, geo: Arc<Geo>) {
        self.geo = (!geo.is_empty()).then_some(geo);
    }

    pub(crate) fn geo(&self) -> Option<&Arc<Geo>> {
        self.geo.as_ref()
    }

    /// Labels that were never given must not pass for an empty set.
    pub(super) fn get(&self, label: Label) -> Result<&Labels> {
        Ok(self
            .labels
            .get(&label)
            .with_context(|| format!("{}: cannot be used here", label.name()))?)
    }

    /// A term that no event comes to be tried on must be refused all the same.
    pub(super) fn check_answerable<'q>(
        &self,
        filters: impl IntoIterator<Item = &'q Node>,
    ) -> Result<()> {
        for term in filters.into_iter().flat_map(Node::all_terms) {
            ensure!(term.nested().is_none(), "FIELD:@(QUERY) cannot be used here");
            for subject in term.subjects() {
                if let Subject::Label(label) = subject {
                    self.get(*label)?;
                }
            }
        }
        Ok(())
    }

    pub(super) fn of(&self, id: EventId) -> Vec<(Label, String)> {
        let each = self
            .labels
            .iter()
            .flat_map(|(&label, labels)| labels.of(id).map(move |value| (label, value.clone())));
        each.collect()
    }

    /// Takes the labels of this kind that `other` has.
    pub(crate) fn share(&mut self, other: &Self, label: Label) {
        self.labels.extend(other.labels.get(&label).map(|labels| (label, Arc::clone(labels))));
    }

    /// Whether both have the very same labels of this kind, or neither has any.
    pub(crate) fn shares(&self, other: &Self, label: Label) -> bool {
        self.labels.get(&label).map(Arc::as_ptr) == other.labels.get(&label).map(Arc::as_ptr)
    }

    /// The subjects whose values may differ between the two.
    pub(crate) fn differing(&self, other: &Self) -> impl Iterator<Item = Subject> {
        let labels = Label::ALL.iter().copied().filter(|&label| !self.shares(other, label));
        let has_other_geo = self.geo().map(Arc::as_ptr) != other.geo().map(Arc::as_ptr);
        let fields = Field::OF_ADDRESS.into_iter().filter(move |_| has_other_geo);
        labels.map(Subject::Label).chain(fields.map(Subject::Field))
    }
}
