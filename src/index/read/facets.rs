//! Counting hits by value. Every value is counted, so the counts are exact.

use std::cmp::Ordering;
use std::sync::{Arc, Mutex};

use anyhow::Result;
use foldhash::HashMap;

use super::dictionary::{Counts, Dictionary};
use super::scan::text_field;
use super::search::{Search, Selection};
use super::text_counts::{PART, TextCounts, merge};
use crate::event::Field;
use crate::index::storage::{Bits, Segment, TextColumn};
use crate::index::{Facet, FacetRequest, in_parallel, locked, threads};
use crate::query::Subject;
use crate::text::{fold, fold_char};

/// A facet to count.
pub(super) struct FacetJob<'r> {
    pub request: &'r FacetRequest,
    pub hits: Arc<Selection>,
    /// Values to list whatever their count.
    pub chosen: Vec<&'r str>,
}

/// Of the columns that have been counted. They hold only for the same segments.
#[derive(Default)]
pub(super) struct Dictionaries(Mutex<HashMap<Field, Dictionary>>);

/// One segment's events by their values. An event counts under one spelling of each value it has.
#[derive(Default)]
struct SegmentCounts<'a> {
    /// With the events of each of its entries.
    column: Option<(&'a TextColumn, Vec<u32>)>,
    /// For a subject with no column.
    scanned: TextCounts,
    missing: u64,
}

/// The first spelling of each value.
pub(in crate::index) fn distinct(mut values: Vec<String>) -> Vec<String> {
    if values.len() > 1 {
        values.sort_by_cached_key(|value| fold(value).into_owned());
        values.dedup_by(|this, earlier| fold(this) == fold(earlier));
    }
    values
}

/// Most values are told apart by their first byte, which spares decoding them.
#[inline]
fn folded_order(one: &str, other: &str) -> Ordering {
    let first =
        |text: &str| text.bytes().next().filter(u8::is_ascii).map(|it| it.to_ascii_lowercase());
    match first(one).zip(first(other)) {
        Some((one, other)) if one != other => one.cmp(&other),
        _ => one.chars().map(fold_char).cmp(other.chars().map(fold_char)),
    }
}

/// The top `values` and the `chosen` ones, in order.
pub(in crate::index) fn listed<'v>(
    mut values: Vec<(&'v str, u64)>,
    request: &FacetRequest,
    chosen: &[&'v str],
) -> Vec<(String, u64)> {
    let containing = fold(&request.containing);
    let mut chosen: HashMap<_, _> = chosen.iter().map(|&typed| (fold(typed), (typed, 0))).collect();
    if !chosen.is_empty() {
        values.retain(|&value| chosen.get_mut(&*fold(value.0)).map(|own| *own = value).is_none());
    }
    let is_listed =
        |value: &(&str, u64)| containing.is_empty() || fold(value.0).contains(&*containing);
    values.retain(is_listed);
    let order = |a: &(&str, u64), b: &(&str, u64)| {
        let by_count = if request.rarest_first { a.1.cmp(&b.1) } else { b.1.cmp(&a.1) };
        by_count.then_with(|| folded_order(a.0, b.0))
    };
    if values.len() > request.top {
        values.select_nth_unstable_by(request.top, order);
        values.truncate(request.top);
    }
    values.extend(chosen.into_values().filter(is_listed));
    values.sort_unstable_by(order);
    values.into_iter().map(|(value, count)| (value.to_owned(), count)).collect()
}

impl Search<'_> {
    pub fn facets(&self, facets: &[FacetJob], kept: &Dictionaries) -> Result<Vec<Facet>> {
        let tallies = self.each_segment(|at, _| {
            let tally = |it: &FacetJob| {
                self.count_segment(&self.segments[at], &it.hits[at], &it.request.subject)
            };
            facets.iter().map(tally).collect::<Result<Vec<_>>>()
        })?;
        let kept = || locked(&kept.0);
        in_parallel(facets.len(), threads(), |at| {
            let (job, tallies) = (&facets[at], tallies.iter().map(|of| &of[at]));
            let Some(field) = text_field(&job.request.subject) else {
                return self.scanned_facet(job, &Vec::from_iter(tallies));
            };
            let mut dictionary = kept().remove(&field).unwrap_or_default();
            let facet = self.facet(job, tallies, &mut dictionary);
            kept().insert(field, dictionary);
            facet
        })
    }

    /// `tallies` has one for each segment.
    fn facet<'t>(
        &self,
        FacetJob { request, chosen, .. }: &FacetJob,
        tallies: impl Iterator<Item = &'t SegmentCounts<'t>>,
        dictionary: &mut Dictionary,
    ) -> Result<Facet> {
        let (mut counts, mut missing) = (Counts::default(), 0);
        for (position, tally) in tallies.enumerate() {
            self.check_cancelled()?;
            missing += tally.missing;
            if let Some((column, events)) = &tally.column {
                dictionary.count_column(position, column, events, &mut counts)?;
            }
        }
        let values = dictionary.values(&counts)?;
        let (subject, distinct) = (request.subject.clone(), values.len() as u64);
        Ok(Facet { subject, values: listed(values, request, chosen), distinct, missing })
    }

    /// What is listed of all values is among what would be listed of each part of them.
    fn scanned_facet(&self, job: &FacetJob, tallies: &[&SegmentCounts]) -> Result<Facet> {
        let FacetJob { request, chosen, .. } = job;
        let (mut candidates, mut distinct) = (Vec::new(), 0);
        merge(&Vec::from_iter(tallies.iter().map(|it| &it.scanned)), PART, |values| {
            distinct += values.len() as u64;
            candidates.extend(listed(values, request, chosen).into_iter().filter(|it| it.1 > 0));
            self.check_cancelled()
        })?;
        let values = candidates.iter().map(|(value, events)| (value.as_str(), *events)).collect();
        let (subject, missing) =
            (request.subject.clone(), tallies.iter().map(|it| it.missing).sum());
        Ok(Facet { subject, values: listed(values, request, chosen), distinct, missing })
    }

    fn count_segment<'a>(
        &'a self,
        segment: &'a Segment,
        docs: &Bits,
        subject: &Subject,
    ) -> Result<SegmentCounts<'a>> {
        let mut tally = SegmentCounts::default();
        match text_field(subject) {
            _ if docs.is_empty() => {}
            Some(field) => {
                let column = self.column(segment, field)?;
                let counts = column.count(docs);
                (tally.missing, tally.column) = (counts[0].into(), Some((column, counts)));
            }
            None => {
                let mut counts = HashMap::<String, u32>::default();
                self.scan_values(segment, docs, subject, |_, values| {
                    tally.missing += u64::from(values.is_empty());
                    distinct(values).into_iter().for_each(|it| *counts.entry(it).or_default() += 1);
                })?;
                tally.scanned = counts.into();
            }
        }
        Ok(tally)
    }
}
