//! Putting hits in order, and finding a place among them.

use std::net::IpAddr;
use std::ops::RangeInclusive;
use std::sync::Arc;

use anyhow::Result;

use super::scan::text_field;
use super::search::{Address, Search, Selection, count};
use super::time_order::TimeOrder;
use crate::event::Field;
use crate::index::storage::{Bits, Segment};
use crate::index::{Anchor, Sort};
use crate::query::Subject;
use crate::text::fold;

pub(super) enum Order {
    ByTime(TimeOrder),
    ByValue(Vec<Address>),
}

impl Order {
    pub fn new(search: &Search, hits: &Arc<Selection>, sort: &Sort) -> Result<Self> {
        match sort.by {
            // This spares unpacking the times.
            _ if count(hits) == 1 => {
                let each = (0..).zip(hits.iter()).flat_map(|(segment, docs)| {
                    docs.iter().map(move |doc| Address { segment, doc })
                });
                Ok(Self::ByValue(each.collect()))
            }
            Subject::Field(Field::Time) => {
                TimeOrder::new(search, Arc::clone(hits), sort.descending).map(Self::ByTime)
            }
            _ => search.by_value(hits, sort).map(Self::ByValue),
        }
    }

    pub fn position(&self, search: &Search, anchor: Anchor) -> Result<u64> {
        match self {
            Self::ByTime(order) => order.position(search, anchor),
            Self::ByValue(all) => Ok(search.position(all, anchor)? as u64),
        }
    }

    /// There must be hits at these positions.
    pub fn window(&self, search: &Search, positions: RangeInclusive<u64>) -> Result<Vec<Address>> {
        match self {
            Self::ByTime(order) => order.window(search, positions),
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
            let column = self.column(segment, field)?;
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
}
