//! Putting hits in order, and finding a place among them.

use std::borrow::Cow;
use std::net::IpAddr;
use std::ops::RangeInclusive;
use std::sync::Arc;

use anyhow::{Result, ensure};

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

/// Numbers sort as numbers and addresses as addresses. There may be millions, so it is kept small.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum SortKey<'v> {
    /// A float's bits, arranged to sort as it does, then the halves of the whole number if it is one.
    Number(i64, Option<(i64, u64)>),
    Address(IpAddr),
    Text(Cow<'v, str>),
}

impl<'v> SortKey<'v> {
    fn of(subject: &Subject, value: Cow<'v, str>) -> Self {
        let number = value.parse::<f64>().ok().filter(|number| number.is_finite());
        if let Some(number) = number.filter(|_| *subject != Subject::Field(Field::Id)) {
            let bits = number.to_bits() as i64;
            let whole = value.parse::<i128>().ok().map(|it| ((it >> 64) as i64, it as u64));
            return Self::Number(if bits < 0 { bits ^ i64::MAX } else { bits }, whole);
        }
        value.parse().map(Self::Address).unwrap_or_else(|_| match value {
            Cow::Borrowed(text) => Self::Text(fold(text)),
            Cow::Owned(text) => Self::Text(fold(&text).into_owned().into()),
        })
    }
}

/// A segment's sort keys, and the position among them of each event's.
struct Keys<'v> {
    keys: Vec<Option<SortKey<'v>>>,
    key_of_event: Vec<u32>,
}

impl Search<'_> {
    fn by_value(&self, hits: &Arc<Selection>, sort: &Sort) -> Result<Vec<Address>> {
        let ranks = self.ranks(hits, sort)?;
        let mut order = TimeOrder::new(self, Arc::clone(hits), false)?.whole(self)?;
        order.sort_by_cached_key(|&Address { segment, doc }| ranks[segment as usize][doc as usize]);
        Ok(order)
    }

    /// For each event of each segment, the place of its value in the order.
    fn ranks(&self, hits: &Selection, sort: &Sort) -> Result<Vec<Vec<u32>>> {
        let keys = self.each_segment(|at, _| self.keys(&self.segments[at], &hits[at], &sort.by))?;
        let mut distinct: Vec<_> = keys.iter().flat_map(|k| k.keys.iter().flatten()).collect();
        distinct.sort_unstable();
        distinct.dedup();
        ensure!(distinct.len() < u32::MAX as usize, "there are too many different values to sort");
        let rank = |key: &Option<SortKey>| match key.as_ref().map(|k| distinct.binary_search(&k)) {
            Some(Ok(rank)) if sort.descending => (distinct.len() - rank) as u32,
            Some(Ok(rank)) => rank as u32,
            _ => u32::MAX,
        };
        self.each_segment(|at, _| {
            let ranks = Vec::from_iter(keys[at].keys.iter().map(rank));
            Ok(keys[at].key_of_event.iter().map(|&key| ranks[key as usize]).collect())
        })
    }

    fn keys<'v>(&'v self, segment: &'v Segment, docs: &Bits, by: &Subject) -> Result<Keys<'v>> {
        if let Some(field) = text_field(by) {
            let column = self.column(segment, field)?;
            let key = |entry| column.values(entry).next().map(|it| SortKey::of(by, it.into()));
            let key_of_event = (0..segment.size()).map(|doc| column.entry_of(doc)).collect();
            return Ok(Keys { keys: (0..column.entries()).map(key).collect(), key_of_event });
        }
        let (mut keys, mut key_of_event) = (vec![None], vec![0; segment.size() as usize]);
        self.scan_values(segment, docs, by, |doc, values| {
            if let Some(value) = values.into_iter().next() {
                key_of_event[doc as usize] = keys.len() as u32;
                keys.push(Some(SortKey::of(by, value.into())));
            }
        })?;
        keys.shrink_to_fit();
        Ok(Keys { keys, key_of_event })
    }
}
