//! Putting hits in order, and finding a place among them.

use std::net::IpAddr;

use anyhow::Result;

use super::scan::text_field;
use super::{Address, Anchor, Search, Selection, Sort};
use crate::event::{Field, Timestamp};
use crate::index::storage::{Bits, NO_TIME, Segment, seconds_of};
use crate::query::Subject;
use crate::text::fold;

/// Numbers sort as numbers and addresses as addresses.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum SortKey {
    /// A float's bits, arranged to sort as it does, then the whole number if it is one.
    Number(i64, Option<i128>),
    Address(IpAddr),
    Text(String),
}

impl SortKey {
    fn of(subject: &Subject, value: &str) -> Self {
        let number = value.parse::<f64>().ok().filter(|number| number.is_finite());
        match number.filter(|_| *subject != Subject::Field(Field::Id)) {
            Some(number) => {
                let bits = number.to_bits() as i64;
                Self::Number(if bits < 0 { bits ^ i64::MAX } else { bits }, value.parse().ok())
            }
            None => value.parse().map_or_else(|_| Self::Text(fold(value).into()), Self::Address),
        }
    }
}

/// A segment's sort keys, and the position among them of each event's.
struct Keys {
    keys: Vec<Option<SortKey>>,
    key_of_event: Vec<u32>,
}

impl Search<'_> {
    /// Oldest first, and those with no time last.
    pub fn by_time(&self, hits: &Selection) -> Result<Vec<Address>> {
        let runs = self.each_segment(|at, segment| {
            let mut run = Vec::new();
            if !hits[at].is_empty() {
                let columns = segment.columns()?;
                let (seconds, nanos) = (columns.seconds()?, columns.nanos()?);
                let sequences = columns.sequences()?;
                run.extend(hits[at].iter().map(|doc| {
                    let [seconds, nanos, sequence] =
                        [seconds, nanos, sequences].map(|column| u128::from(column[doc as usize]));
                    let key = seconds << 88 | nanos << 56 | sequence;
                    ((key >> 64) as u64, key as u64, Address { segment: at as u32, doc })
                }));
                run.sort_unstable();
            }
            Ok(run)
        })?;
        let mut all: Vec<_> = runs.into_iter().flatten().collect();
        // The stable sort merges runs that are already in order.
        all.sort();
        Ok(all.into_iter().map(|(.., address)| address).collect())
    }

    /// `order` must be by time.
    pub fn sorted(
        &self,
        mut order: Vec<Address>,
        hits: &Selection,
        sort: &Sort,
    ) -> Result<Vec<Address>> {
        if sort.by == Subject::Field(Field::Time) {
            if sort.descending {
                let seconds = self.seconds()?;
                let timed = order.partition_point(|address| address.of(&seconds) != NO_TIME);
                order[..timed].reverse();
            }
            return Ok(order);
        }
        let keys = self.each_segment(|at, segment| self.keys(segment, &hits[at], &sort.by))?;
        let mut distinct: Vec<_> = keys.iter().flat_map(|k| k.keys.iter().flatten()).collect();
        distinct.sort_unstable();
        distinct.dedup();
        let rank = |key: &Option<SortKey>| match key.as_ref().map(|k| distinct.binary_search(&k)) {
            Some(Ok(rank)) if sort.descending => distinct.len() - rank,
            Some(Ok(rank)) => rank,
            _ => usize::MAX,
        };
        let ranks =
            self.each_segment(|at, _| Ok(keys[at].keys.iter().map(rank).collect::<Vec<_>>()))?;
        order.sort_by_cached_key(|&Address { segment, doc }| {
            ranks[segment as usize][keys[segment as usize].key_of_event[doc as usize] as usize]
        });
        Ok(order)
    }

    fn keys(&self, segment: &Segment, docs: &Bits, subject: &Subject) -> Result<Keys> {
        let key = |value: &str| SortKey::of(subject, value);
        if let Some(field) = text_field(subject) {
            let column = segment.columns()?.text(field)?;
            let keys = (0..column.entries()).map(|entry| column.values(entry).next().map(key));
            return Ok(Keys { keys: keys.collect(), key_of_event: column.entry_of_event.clone() });
        }
        let (mut keys, mut key_of_event) = (Vec::new(), vec![0; segment.size() as usize]);
        self.scan_values(segment, docs, subject, |doc, values| {
            key_of_event[doc as usize] = keys.len() as u32;
            keys.push(values.first().map(|value| key(value)));
        })?;
        Ok(Keys { keys, key_of_event })
    }

    fn seconds(&self) -> Result<Vec<&[u64]>> {
        self.segments.iter().map(|segment| segment.columns()?.seconds()).collect()
    }

    pub fn position(&self, order: &[Address], anchor: Anchor) -> Result<usize> {
        let id = match anchor {
            Anchor::Position(at) => return Ok((at as usize).min(order.len().saturating_sub(1))),
            Anchor::Time(time) => return self.nearest(order, time),
            Anchor::Event(id) => id,
        };
        for (segment, open) in (0..).zip(self.segments) {
            let columns = open.columns()?;
            let Some(doc) = columns.ids()?.iter().position(|other| *other == id.0) else {
                continue;
            };
            let address = Address { segment, doc: doc as u32 };
            return match order.iter().position(|&other| other == address) {
                Some(position) => Ok(position),
                None => self.nearest(order, columns.time(address.doc)?.unwrap_or(Timestamp::MAX)),
            };
        }
        Ok(0)
    }

    fn nearest(&self, order: &[Address], time: Timestamp) -> Result<usize> {
        let seconds = self.seconds()?;
        let distance = |address: &Address| {
            let after = seconds_of(address.of(&seconds)).map(|other| other - time.seconds());
            after.map_or((true, i64::MAX), |after| (after < 0, after.abs()))
        };
        Ok((0..order.len()).min_by_key(|&position| distance(&order[position])).unwrap_or(0))
    }
}

impl Address {
    fn of(self, columns: &[&[u64]]) -> u64 {
        columns[self.segment as usize][self.doc as usize]
    }
}
