//! Counting hits by value. Every value is counted, so the counts are exact.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::collections::HashMap;

use anyhow::Result;
use smallvec::SmallVec;

use super::scan::text_field;
use super::{Facet, FacetRequest, Search, Selection};
use crate::index::storage::{Bits, Segment};
use crate::query::Subject;
use crate::text::fold;

/// Events by the spelling of a value. An event is counted under one spelling of each of its values.
#[derive(Default)]
struct Tally<'a> {
    spellings: Vec<(Cow<'a, str>, u64)>,
    missing: u64,
}

fn distinct<T: AsRef<str>>(values: impl Iterator<Item = T>) -> SmallVec<[T; 2]> {
    let mut values: SmallVec<[T; 2]> = values.collect();
    if values.len() > 1 {
        values.sort_by_cached_key(|value| fold(value.as_ref()).into_owned());
        values.dedup_by(|this, earlier| fold(this.as_ref()) == fold(earlier.as_ref()));
    }
    values
}

impl<'a> Search<'a> {
    /// `chosen` are values to list whatever their count.
    pub fn facet(
        &self,
        hits: &Selection,
        request: &FacetRequest,
        chosen: &[&str],
    ) -> Result<Facet> {
        let tallies =
            self.each_segment(|at, _| self.tally(&self.segments[at], &hits[at], &request.subject))?;
        let mut spellings: HashMap<&str, u64> = HashMap::new();
        for (spelling, count) in tallies.iter().flat_map(|tally| &tally.spellings) {
            *spellings.entry(spelling).or_default() += count;
        }
        self.go_on()?;
        let mut values = HashMap::with_capacity(spellings.len());
        for (spelling, count) in spellings {
            let rank = (Reverse(count), spelling);
            let (total, best) = values.entry(fold(spelling)).or_insert((0, rank));
            (*total, *best) = (*total + count, rank.min(*best));
        }
        let (distinct, containing) = (values.len() as u64, fold(&request.containing));
        let mut listed: Vec<_> = chosen.iter().map(|&value| (fold(value), value)).collect();
        listed.sort();
        listed.dedup_by(|this, earlier| this.0 == earlier.0);
        let always: Vec<_> = listed
            .into_iter()
            .map(|(folded, typed)| match values.remove(&folded) {
                Some((total, (_, spelling))) => (folded, spelling, total),
                None => (folded, typed, 0),
            })
            .collect();
        let mut top: Vec<_> = values
            .into_iter()
            .filter(|(folded, _)| folded.contains(&*containing))
            .map(|(folded, (total, (_, spelling)))| (folded, spelling, total))
            .collect();
        let order = |a: &(Cow<str>, &str, u64), b: &(Cow<str>, &str, u64)| {
            let by_count = if request.rarest_first { a.2.cmp(&b.2) } else { b.2.cmp(&a.2) };
            by_count.then_with(|| a.0.cmp(&b.0))
        };
        if top.len() > request.top {
            top.select_nth_unstable_by(request.top, order);
            top.truncate(request.top);
        }
        top.extend(always.into_iter().filter(|(folded, ..)| folded.contains(&*containing)));
        top.sort_unstable_by(order);
        Ok(Facet {
            subject: request.subject.clone(),
            values: top.into_iter().map(|(_, value, count)| (value.to_owned(), count)).collect(),
            distinct,
            missing: tallies.iter().map(|tally| tally.missing).sum(),
        })
    }

    fn tally(&self, segment: &'a Segment, docs: &Bits, subject: &Subject) -> Result<Tally<'a>> {
        let mut tally = Tally::default();
        match text_field(subject) {
            _ if docs.is_empty() => {}
            Some(field) => {
                let column = segment.columns()?.text(field)?;
                let mut counts = vec![0; column.entries() as usize];
                docs.iter()
                    .for_each(|doc| counts[column.entry_of_event[doc as usize] as usize] += 1);
                tally.missing = counts[0];
                for (entry, count) in (0..).zip(counts).filter(|(_, count)| *count > 0) {
                    let values = distinct(column.values(entry)).into_iter();
                    tally.spellings.extend(values.map(|value| (value.into(), count)));
                }
            }
            None => {
                let mut counts: HashMap<Cow<str>, u64> = HashMap::new();
                self.scan_values(segment, docs, subject, |_, values| {
                    tally.missing += u64::from(values.is_empty());
                    for value in distinct(values.into_iter()) {
                        *counts.entry(value.into()).or_default() += 1;
                    }
                })?;
                tally.spellings.extend(counts);
            }
        }
        Ok(tally)
    }
}
