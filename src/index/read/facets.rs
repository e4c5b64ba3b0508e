//! Counting hits by value. Every value is counted, so the counts are exact.

use std::cmp::Reverse;
use std::collections::HashMap;
use std::hash::{BuildHasher, RandomState};

use anyhow::Result;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;
use xxhash_rust::xxh3::xxh3_64_with_seed;

use super::scan::text_field;
use super::{Facet, FacetRequest, Search, Selection};
use crate::index::storage::{Bits, Segment, TextColumn};
use crate::index::{in_parallel, threads};
use crate::query::Subject;
use crate::text::{fold, fold_char, same_bytes};

/// One segment's events by their values. An event counts under one spelling of each value it has.
#[derive(Default)]
struct Tally<'a> {
    /// With the events of each of its entries.
    column: Option<(&'a TextColumn, Vec<u32>)>,
    /// For a subject with no column.
    scanned: HashMap<String, u64>,
    missing: u64,
}

impl Tally<'_> {
    fn len(&self) -> usize {
        self.scanned.len() + self.column.as_ref().map_or(0, |(_, counts)| counts.len())
    }

    #[inline]
    fn each_spelling<'t>(&'t self, mut take: impl FnMut(&'t str, u64)) {
        self.scanned.iter().for_each(|(text, &events)| take(text, events));
        let Some((column, counts)) = &self.column else { return };
        for (entry, &events) in (0..).zip(counts).filter(|(_, events)| **events > 0) {
            let mut values = column.values(entry);
            match (values.next(), values.next()) {
                (Some(only), None) => take(only, events.into()),
                _ => {
                    distinct(column.values(entry)).iter().for_each(|text| take(text, events.into()))
                }
            }
        }
    }
}

/// Each value in its commonest spelling, with its count. Each thread takes a share of the hashes.
fn merged<'t>(tallies: &'t [Tally]) -> Result<Vec<(&'t str, u64)>> {
    const WORTH_A_THREAD: usize = 20_000;
    /// Every thread hashes every value, so more would gain little.
    const MAX_SHARES: usize = 4;
    let shares = tallies.iter().map(Tally::len).sum::<usize>() / WORTH_A_THREAD;
    let shares = shares.clamp(1, threads().min(MAX_SHARES));
    let room = 2 * tallies.iter().map(Tally::len).max().unwrap_or(0) / shares;
    // An attacker who knew the hashes could choose values that pile up in the table.
    let seed = RandomState::new().hash_one(0);
    let share = |share: usize| {
        let mut first = FxHashMap::with_capacity_and_hasher(room, FxBuildHasher);
        // Spellings that share a hash with another: nearly always, the same value in another case.
        let mut rivals: HashMap<(u64, &str), u64> = HashMap::new();
        let mut add = |text: &'t str, events: u64| {
            let hash = xxh3_64_with_seed(fold(text).as_bytes(), seed);
            if ((hash >> 32) * shares as u64) >> 32 == share as u64 {
                let (spelling, count): &mut (&str, u64) = first.entry(hash).or_insert((text, 0));
                match same_bytes(spelling.as_bytes(), text.as_bytes()) {
                    true => *count += events,
                    false => *rivals.entry((hash, text)).or_default() += events,
                }
            }
        };
        tallies.iter().for_each(|tally| tally.each_spelling(&mut add));
        let mut values = HashMap::new();
        for ((hash, rival), events) in rivals {
            for (spelling, count) in first.remove(&hash).into_iter().chain([(rival, events)]) {
                let rank = (Reverse(count), spelling);
                let (total, best) = values.entry(fold(spelling)).or_insert((0, rank));
                (*total, *best) = (*total + count, rank.min(*best));
            }
        }
        let united = values.into_values().map(|(total, (_, spelling))| (spelling, total));
        Ok(first.into_values().chain(united).collect::<Vec<_>>())
    };
    Ok(in_parallel(shares, shares, share)?.concat())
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
        let mut values = merged(&tallies)?;
        self.go_on()?;
        let (distinct, containing) = (values.len() as u64, fold(&request.containing));
        let mut chosen: HashMap<_, _> =
            chosen.iter().map(|&typed| (fold(typed), (typed, 0))).collect();
        if !chosen.is_empty() {
            values
                .retain(|&value| chosen.get_mut(&*fold(value.0)).map(|own| *own = value).is_none());
        }
        let is_listed =
            |value: &(&str, u64)| containing.is_empty() || fold(value.0).contains(&*containing);
        values.retain(is_listed);
        let order = |a: &(&str, u64), b: &(&str, u64)| {
            let by_count = if request.rarest_first { a.1.cmp(&b.1) } else { b.1.cmp(&a.1) };
            by_count.then_with(|| a.0.chars().map(fold_char).cmp(b.0.chars().map(fold_char)))
        };
        if values.len() > request.top {
            values.select_nth_unstable_by(request.top, order);
            values.truncate(request.top);
        }
        values.extend(chosen.into_values().filter(is_listed));
        values.sort_unstable_by(order);
        Ok(Facet {
            subject: request.subject.clone(),
            values: values.into_iter().map(|(value, count)| (value.to_owned(), count)).collect(),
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
                (tally.missing, tally.column) = (counts[0].into(), Some((column, counts)));
            }
            None => self.scan_values(segment, docs, subject, |_, values| {
                tally.missing += u64::from(values.is_empty());
                for value in distinct(values.into_iter()) {
                    *tally.scanned.entry(value).or_default() += 1;
                }
            })?,
        }
        Ok(tally)
    }
}
