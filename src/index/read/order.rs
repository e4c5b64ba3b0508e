//! Putting hits in order, and finding a place among them.

use std::net::IpAddr;
use std::ops::RangeInclusive;
use std::sync::Arc;

use anyhow::Result;

use super::scan::text_field;
use super::stretches::Stretches;
use super::{Address, Anchor, Search, Selection, Sort};
use crate::event::{EventId, Field, Timestamp};
use crate::index::storage::{Bits, Segment, seconds_of};
use crate::query::Subject;
use crate::text::fold;

pub(super) enum Order {
    ByTime(Stretches),
    ByValue(Vec<Address>),
}

impl Order {
    pub fn new(search: &Search, hits: &Arc<Selection>, sort: &Sort) -> Result<Self> {
        match sort.by {
            Subject::Field(Field::Time) => {
                Stretches::new(search, Arc::clone(hits), sort.descending).map(Self::ByTime)
            }
            _ => search.by_value(hits, sort).map(Self::ByValue),
        }
    }

    pub fn position(&self, search: &Search, anchor: Anchor) -> Result<u64> {
        match self {
            Self::ByTime(stretches) => stretches.position(search, anchor),
            Self::ByValue(all) => Ok(search.position(all, anchor)? as u64),
        }
    }

    /// There must be hits at these positions.
    pub fn window(&self, search: &Search, positions: RangeInclusive<u64>) -> Result<Vec<Address>> {
        match self {
            Self::ByTime(stretches) => stretches.window(search, positions),
            Self::ByValue(all) => {
                Ok(all[*positions.start() as usize..=*positions.end() as usize].to_vec())
            }
        }
    }
}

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

    fn by_value(&self, hits: &Selection, sort: &Sort) -> Result<Vec<Address>> {
        let mut order = self.by_time(hits)?;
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
            let key_of_event = (0..segment.size()).map(|doc| column.entry_of(doc)).collect();
            return Ok(Keys { keys: keys.collect(), key_of_event });
        }
        let (mut keys, mut key_of_event) = (Vec::new(), vec![0; segment.size() as usize]);
        self.scan_values(segment, docs, subject, |doc, values| {
            key_of_event[doc as usize] = keys.len() as u32;
            keys.push(values.first().map(|value| key(value)));
        })?;
        Ok(Keys { keys, key_of_event })
    }

    pub fn find(&self, id: EventId) -> Result<Option<Address>> {
        for (segment, open) in (0..).zip(self.segments) {
            if let Some(doc) = open.columns()?.ids()?.iter().position(|other| *other == id.0) {
                return Ok(Some(Address { segment, doc: doc as u32 }));
            }
        }
        Ok(None)
    }

    pub fn position(&self, order: &[Address], anchor: Anchor) -> Result<usize> {
        let id = match anchor {
            Anchor::Position(at) => return Ok((at as usize).min(order.len().saturating_sub(1))),
            Anchor::Time(time) => return self.nearest(order, time),
            Anchor::Event(id) => id,
        };
        let Some(address) = self.find(id)? else { return Ok(0) };
        if let Some(position) = order.iter().position(|&other| other == address) {
            return Ok(position);
        }
        let time = self.segments[address.segment as usize].columns()?.time(address.doc)?;
        self.nearest(order, time.unwrap_or(Timestamp::MAX))
    }

    fn nearest(&self, order: &[Address], time: Timestamp) -> Result<usize> {
        let mut nearest = ((true, i64::MAX), 0);
        for (position, address) in order.iter().enumerate() {
            let seconds = self.segments[address.segment as usize].columns()?.seconds()?;
            if let Some(other) = seconds_of(seconds[address.doc as usize]) {
                let after = other - time.seconds();
                nearest = nearest.min(((after < 0, after.abs()), position));
            }
        }
        Ok(nearest.1)
    }
}
