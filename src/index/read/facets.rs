//! Counting hits by value. Every value is counted, so the counts are exact.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::collections::HashMap;
use std::hash::{BuildHasher, RandomState};
use std::sync::LazyLock;

use anyhow::Result;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;
use xxhash_rust::xxh3::xxh3_64_with_seed;

use super::scan::text_field;
use super::{Facet, FacetRequest, Search, Selection};
use crate::index::storage::{Bits, Segment};
use crate::index::{in_parallel, threads};
use crate::query::Subject;
use crate::text::{fold, fold_char, same_bytes};

/// Events by the spelling of a value. An event is counted under one spelling of each of its values.
#[derive(Default)]
struct Tally<'a> {
    spellings: Vec<Spelling<'a>>,
    missing: u64,
}

struct Spelling<'a> {
    text: Cow<'a, str>,
    /// The same for all its letter cases.
    hash: u64,
    events: u64,
}

impl<'a> Tally<'a> {
    fn add(&mut self, text: Cow<'a, str>, events: u64) {
        // An attacker who knew the hashes could choose values that pile up in the table.
        static SEED: LazyLock<u64> = LazyLock::new(|| RandomState::new().hash_one(0));
        let hash = xxh3_64_with_seed(fold(&text).as_bytes(), *SEED);
        self.spellings.push(Spelling { text, hash, events });
    }
}

/// Each value in its commonest spelling, with its count. Each thread takes a share of the hashes.
fn merged<'t>(tallies: &'t [Tally]) -> Result<Vec<(&'t str, u64)>> {
    const WORTH_A_THREAD: usize = 20_000;
    let all = || tallies.iter().flat_map(|tally| &tally.spellings);
    let shares = (all().count() / WORTH_A_THREAD).clamp(1, threads());
    let room = tallies.iter().map(|tally| tally.spellings.len()).max().unwrap_or(0) / shares;
    let share = |share: usize| {
        let mut first: FxHashMap<u64, (&str, u64)> =
            FxHashMap::with_capacity_and_hasher(2 * room, FxBuildHasher);
        // Spellings that share a hash with another: nearly always, the same value in another case.
        let mut rivals: HashMap<(u64, &str), u64> = HashMap::new();
        for Spelling { text, hash, events } in
            all().filter(|s| ((s.hash >> 32) * shares as u64) >> 32 == share as u64)
        {
            let (spelling, count) = first.entry(*hash).or_insert((text, 0));
            match same_bytes(spelling.as_bytes(), text.as_bytes()) {
                true => *count += events,
                false => *rivals.entry((*hash, text)).or_default() += events,
            }
        }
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
                tally.missing = counts[0];
                tally.spellings.reserve(counts.len().min(docs.count() as usize));
                for (entry, count) in (0..).zip(counts).filter(|(_, count)| *count > 0) {
                    distinct(column.values(entry))
                        .iter()
                        .for_each(|&value| tally.add(value.into(), count));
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
                counts.into_iter().for_each(|(value, count)| tally.add(value, count));
            }
        }
        Ok(tally)
    }
}
