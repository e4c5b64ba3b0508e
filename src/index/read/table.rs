//! Many filters at once, and their hits as plain columns, for work that spans events.

use std::collections::HashMap;

use anyhow::Result;

use super::scan::text_field;
use super::select::Means;
use super::{Search, Selection};
use crate::event::{EventId, Timestamp};
use crate::index::storage::{Bits, Bounds};
use crate::query::{Node, Subject};
use crate::text::fold;

/// The hits of a filter, until the searcher is refreshed. Every column of them is in one order.
pub struct Matches(pub(super) Selection);

impl Matches {
    pub fn is_empty(&self) -> bool {
        self.0.iter().all(Bits::is_empty)
    }
}

/// Numbers values, the same for all letter cases.
#[derive(Default)]
pub struct Symbols {
    numbers: HashMap<String, u32>,
    spellings: Vec<String>,
}

impl Symbols {
    fn number(&mut self, value: &str) -> u32 {
        let folded = fold(value);
        self.numbers.get(&*folded).copied().unwrap_or_else(|| {
            self.spellings.push(value.to_owned());
            *self.numbers.entry(folded.into_owned()).or_insert(self.spellings.len() as u32 - 1)
        })
    }

    pub fn spelling(&self, number: u32) -> &str {
        &self.spellings[number as usize]
    }
}

impl Search<'_> {
    /// For each pair, the events of its first filter that pass its second. The second ones are
    /// all tried in one pass over the records, which beats hundreds of searches by words.
    pub fn sieve(&self, pairs: &[(&Node, &Node)]) -> Result<Vec<Matches>> {
        let mut groups: Vec<(&Node, Vec<usize>)> = Vec::new();
        for (position, (scope, _)) in pairs.iter().enumerate() {
            match groups.iter_mut().find(|(other, _)| other == scope) {
                Some((_, members)) => members.push(position),
                None => groups.push((scope, vec![position])),
            }
        }
        let by_segment = self.each_segment(|_, segment| {
            let (all, none) = (Bits::all(segment.size()), Bits::none(segment.size()));
            let (mut found, mut doubts) = (vec![none.clone(); pairs.len()], Vec::new());
            for (scope, members) in &groups {
                let scope = self.select_in(segment, scope, &all)?;
                for &position in members.iter().filter(|_| !scope.is_empty()) {
                    let bounded = self.bound(segment, pairs[position].1, Means::Columns)?;
                    let Bounds { sure, possible } = &bounded.bounds;
                    found[position] = scope.clone().and(sure);
                    let docs = scope.clone().and(possible).without(sure);
                    doubts.extend((!docs.is_empty()).then_some((position, docs, bounded)));
                }
            }
            let (any, mut scratch) =
                (doubts.iter().map(|doubt| &doubt.1).fold(none, Bits::or), String::new());
            self.scan(segment, &any, |doc, opened| {
                for (position, docs, bounded) in &doubts {
                    if docs.contains(doc) && bounded.holds(doc, opened, &mut scratch) {
                        found[*position].insert(doc);
                    }
                }
            })?;
            Ok(found)
        })?;
        let mut by_segment: Vec<_> = by_segment.into_iter().map(Vec::into_iter).collect();
        Ok(pairs
            .iter()
            .map(|_| Matches(by_segment.iter_mut().filter_map(Iterator::next).collect()))
            .collect())
    }

    pub fn ids_and_times(
        &self,
        Matches(hits): &Matches,
    ) -> Result<Vec<(EventId, Option<Timestamp>)>> {
        let mut rows = Vec::new();
        for (segment, docs) in self.segments.iter().zip(hits) {
            let columns = segment.columns()?;
            for doc in docs.iter() {
                rows.push((EventId(columns.ids()?[doc as usize]), columns.time(doc)?));
            }
        }
        Ok(rows)
    }

    /// The first value of each hit.
    pub fn column(
        &self,
        Matches(hits): &Matches,
        subject: &Subject,
        symbols: &mut Symbols,
    ) -> Result<Vec<Option<u32>>> {
        let mut rows = Vec::new();
        for (segment, docs) in self.segments.iter().zip(hits).filter(|(_, docs)| !docs.is_empty()) {
            self.go_on()?;
            let Some(field) = text_field(subject) else {
                self.scan_values(segment, docs, subject, |_, values| {
                    rows.push(values.first().map(|value| symbols.number(value)));
                })?;
                continue;
            };
            let column = segment.columns()?.text(field)?;
            let mut numbers = vec![None; column.entries() as usize];
            rows.extend(docs.iter().map(|doc| {
                let entry = column.entry_of(doc);
                let number = || column.values(entry).next().map(|value| symbols.number(value));
                *numbers[entry as usize].get_or_insert_with(number)
            }));
        }
        Ok(rows)
    }
}
