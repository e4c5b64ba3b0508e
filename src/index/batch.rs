//! Chosen columns of hits, for work that spans events: what is asked, and what comes back.

use std::collections::HashMap;
use std::ops::Range;

use crate::event::{EventId, Timestamp};
use crate::query::{Node, Subject};
use crate::text::fold;

/// Asks for the events that match both `scope` and `filter`.
#[derive(Clone, Copy, Debug)]
pub struct ColumnRequest<'a> {
    /// What several requests are likely to share, such as a source. It is looked for only once.
    pub scope: &'a Node,
    pub filter: &'a Node,
    /// The columns to give besides id and time. With `None`, the hits are only counted.
    pub subjects: Option<&'a [Subject]>,
}

/// Some of a request's hits, in no particular order.
#[derive(Clone, Debug, Default)]
pub struct Batch {
    pub events: Vec<(EventId, Option<Timestamp>)>,
    /// For each event, a number that is larger for those that were read later.
    pub sequences: Vec<u64>,
    /// One for each subject, with a row for each event.
    pub columns: Vec<Column>,
    /// If it is condensed, how many events each row stands for. It then has no ids and no sequences.
    pub weights: Vec<u64>,
}

impl Batch {
    #[inline]
    pub fn weight(&self, row: usize) -> u64 {
        self.weights.get(row).copied().unwrap_or(1)
    }
}

/// Which events may share the rows of a condensed batch, given that they have the same values. Those
/// that do keep a row at their first time, and one at their last.
#[derive(Clone, Copy)]
pub struct Condensing<'a> {
    /// Without it, rows may have no time.
    pub needs_times: bool,
    /// Seconds. Events that are between the same two of its multiples mostly `may_join`.
    pub grain: Option<i64>,
    pub may_join: &'a dyn Fn(Timestamp, Timestamp) -> bool,
}

impl Condensing<'_> {
    pub const TIMED: Self = Self { needs_times: true, grain: None, may_join: &|_, _| true };
    pub const UNTIMED: Self = Self { needs_times: false, ..Self::TIMED };
}

/// One subject's values. Events that have the same values may share an entry.
#[derive(Clone, Debug, Default)]
pub struct Column {
    pub entries: Entries,
    /// Each event's position among `entries`.
    pub rows: Vec<u32>,
}

/// Lists that each hold all the values of an event. They share one text, since there may be millions.
#[derive(Clone, Debug, Default)]
pub struct Entries {
    text: String,
    value_ends: Vec<usize>,
    entry_ends: Vec<usize>,
}

fn span(ends: &[usize], at: usize) -> Range<usize> {
    ends[..at].last().copied().unwrap_or(0)..ends[at]
}

impl Entries {
    /// Returns the new entry's position.
    pub fn push<'a>(&mut self, values: impl IntoIterator<Item = &'a str>) -> u32 {
        for value in values {
            self.text.push_str(value);
            self.value_ends.push(self.text.len());
        }
        self.entry_ends.push(self.value_ends.len());
        self.entry_ends.len() as u32 - 1
    }

    /// The values of the entry at this position.
    pub fn get(&self, entry: u32) -> impl ExactSizeIterator<Item = &str> {
        span(&self.entry_ends, entry as usize).map(|at| &self.text[span(&self.value_ends, at)])
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = impl ExactSizeIterator<Item = &str>> {
        (0..self.entry_ends.len() as u32).map(|entry| self.get(entry))
    }
}

impl FromIterator<Vec<String>> for Entries {
    fn from_iter<I: IntoIterator<Item = Vec<String>>>(lists: I) -> Self {
        let mut entries = Self::default();
        for values in lists {
            entries.push(values.iter().map(String::as_str));
        }
        entries
    }
}

/// Numbers values across batches, the same for all letter cases.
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

    /// For each row, the number of its first value.
    pub(crate) fn first_values<'c>(
        &mut self,
        column: &'c Column,
    ) -> impl Iterator<Item = Option<u32>> + use<'c> {
        let firsts = column.entries.iter().map(|mut values| values.next());
        let numbers: Vec<_> = firsts.map(|first| first.map(|value| self.number(value))).collect();
        column.rows.iter().map(move |&entry| numbers[entry as usize])
    }

    pub fn spelling(&self, number: u32) -> &str {
        &self.spellings[number as usize]
    }
}
