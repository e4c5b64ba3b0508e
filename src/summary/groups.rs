//! Which groups is an event in?

use std::collections::BTreeMap;
use std::ops::Range;

use anyhow::Result;
use foldhash::HashMap;
use smallvec::SmallVec;

use super::bin::Bins;
use super::cell::Cell;
use super::limits::Limits;
use super::numbering::{ABSENT, NumberedBatch, Spellings};
use super::plan::Key;
use crate::event::Timestamp;

/// How many events' groups are looked up together.
pub(super) const PREFETCHED: usize = 64;

/// An event of a batch, and one of its groups.
#[derive(Clone, Copy)]
pub(super) struct Member {
    pub event: u32,
    pub group: u32,
}

/// Numbers the bins that have events, from 1.
#[derive(Default)]
struct BinNumbers {
    spans: Vec<Range<i64>>,
    by_start: BTreeMap<i64, u32>,
    latest: u32,
}

impl BinNumbers {
    fn span(&self, number: u32) -> Option<&Range<i64>> {
        self.spans.get(number.checked_sub(1)? as usize)
    }

    fn number(&mut self, bins: Bins, second: i64) -> u32 {
        let holds = |number: &u32| self.span(*number).is_some_and(|span| span.contains(&second));
        let earlier = || self.by_start.range(..=second).next_back().map(|(_, number)| *number);
        let known = Some(self.latest).filter(holds).or_else(|| earlier().filter(holds));
        self.latest = known.unwrap_or_else(|| {
            let (span, number) = (bins.around(second), self.spans.len() as u32 + 1);
            self.by_start.insert(span.start, number);
            self.spans.push(span);
            number
        });
        self.latest
    }
}

/// Numbers the groups as they come.
pub(super) struct Groups {
    keys: Vec<(Key, BinNumbers)>,
    /// For each key, numbers each pair of the keys before it, as one number, and a value of its
    /// own. So a group with any number of keys is found without allocating.
    pairs: Vec<HashMap<(u32, u32), u32>>,
    /// The values of each group in turn.
    values: Vec<u32>,
    /// Of the event at hand.
    path: Vec<u32>,
    limits: Limits,
}

impl Groups {
    pub fn new(keys: &[Key], limits: Limits) -> Self {
        Self {
            keys: keys.iter().map(|&key| (key, BinNumbers::default())).collect(),
            pairs: vec![HashMap::default(); keys.len()],
            values: Vec::new(),
            path: vec![ABSENT; keys.len()],
            limits,
        }
    }

    /// With no keys there is one, even if it has no events.
    pub fn count(&self) -> usize {
        self.pairs.last().map_or(1, HashMap::len)
    }

    /// Brings into the cache what assigning these events to many groups will read. With nothing
    /// between the look-ups, their waits for memory overlap.
    pub fn prefetch(&self, numbered: &NumberedBatch, events: Range<usize>) {
        const CACHED_GROUPS: usize = 1 << 16;
        let [(Key::Value(one), _), (Key::Value(other), _), ..] = self.keys[..] else { return };
        if self.pairs[1].len() > CACHED_GROUPS {
            let pair = |event| (numbered.values(one, event)[0], numbered.values(other, event)[0]);
            let pairs = SmallVec::<[_; PREFETCHED]>::from_iter(events.map(pair));
            std::hint::black_box(pairs.iter().filter(|it| self.pairs[1].contains_key(it)).count());
        }
    }

    /// Adds to `members` one for each combination of the event's values.
    #[inline]
    pub fn assign(
        &mut self,
        numbered: &NumberedBatch,
        event: usize,
        members: &mut Vec<Member>,
    ) -> Result<()> {
        let ((id, time), mut combinations) = (&numbered.batch.events[event], 1_usize);
        for ((key, numbers), value) in self.keys.iter_mut().zip(&mut self.path) {
            *value = match *key {
                Key::Bin(bins) => time.map_or(ABSENT, |time| numbers.number(bins, time.seconds())),
                Key::Value(column) => {
                    let values = numbered.values(column, event);
                    combinations = combinations.saturating_mul(values.len());
                    values[0]
                }
            };
        }
        members.push(Member { event: event as u32, group: self.group_of_path()? });
        for combination in 1..combinations {
            self.limits.check_groups_of_event(combinations, *id)?;
            self.choose(numbered, event, combination);
            members.push(Member { event: event as u32, group: self.group_of_path()? });
        }
        Ok(())
    }

    fn choose(&mut self, numbered: &NumberedBatch, event: usize, mut combination: usize) {
        for ((key, _), value) in self.keys.iter().zip(&mut self.path) {
            if let Key::Value(column) = *key {
                let values = numbered.values(column, event);
                *value = values[combination % values.len()];
                combination /= values.len();
            }
        }
    }

    #[inline]
    fn group_of_path(&mut self) -> Result<u32> {
        // The first of several keys is one number already.
        let (skipped, mut number) = if self.path.len() > 1 { (1, self.path[0]) } else { (0, 0) };
        let known = self.count();
        for (pairs, &value) in self.pairs.iter_mut().zip(&self.path).skip(skipped) {
            let next = pairs.len() as u32;
            number = *pairs.entry((number, value)).or_insert(next);
        }
        if number as usize == known {
            self.limits.check_groups(known + 1)?;
            self.values.extend_from_slice(&self.path);
        }
        Ok(number)
    }

    /// `key` is a position among the keys.
    pub fn cell(&self, group: u32, key: usize, spellings: &[Spellings]) -> Cell {
        let value = self.values[group as usize * self.keys.len() + key];
        match &self.keys[key] {
            (Key::Value(column), _) => spellings[*column].cell(value),
            (Key::Bin(_), numbers) => (numbers.span(value))
                .map_or(Cell::Null, |span| Cell::Time(Timestamp::from_seconds(span.start))),
        }
    }
}
