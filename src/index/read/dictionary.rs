//! One numbering of a subject's values for all segments, so that counting needs no text.

use anyhow::{Result, ensure};
use smallvec::SmallVec;

use crate::index::storage::{Hash, Interner, TextColumn};
use crate::text::fold;

/// How many values are looked up together.
const GROUP: usize = 32;
const UNKNOWN: u32 = u32::MAX;

/// It learns a value when it is first counted, and makes each later count of it quick.
pub(crate) struct Dictionary {
    spellings: Interner,
    /// For each spelling, the number of its folded form, which stands for its value.
    folded: Vec<u32>,
    /// For each segment, the spelling of each value of its column.
    segments: Vec<Vec<u32>>,
}

/// For each spelling, how many events have it.
#[derive(Default)]
pub(crate) struct Counts(Vec<u64>);

impl Default for Dictionary {
    fn default() -> Self {
        Self { spellings: Interner::default(), folded: vec![0], segments: Vec::new() }
    }
}

impl Counts {
    #[inline]
    pub fn add(&mut self, spelling: u32, events: u64) {
        if self.0.len() <= spelling as usize {
            self.0.resize(spelling as usize + 1, 0);
        }
        self.0[spelling as usize] += events;
    }
}

impl Dictionary {
    #[inline]
    fn number(&mut self, hash: Hash, text: &str) -> Result<u32> {
        self.spellings.find(hash, text.as_bytes()).map_or_else(|| self.add(hash, text), Ok)
    }

    fn add(&mut self, hash: Hash, text: &str) -> Result<u32> {
        ensure!(self.spellings.has_room(), "there are too many different values to count");
        let number = self.spellings.add(hash, text.as_bytes());
        self.folded.push(number);
        let folded = fold(text);
        if folded != text {
            let other = self.number(self.spellings.hash(folded.as_bytes()), &folded)?;
            self.folded[number as usize] = self.folded[other as usize];
        }
        Ok(number)
    }

    /// The number of each spelling. That of the empty text is 0.
    pub fn number_all<'t>(&mut self, mut texts: impl Iterator<Item = &'t str>) -> Result<Vec<u32>> {
        let (mut spellings, mut pending) = (Vec::new(), Vec::with_capacity(GROUP));
        loop {
            let group = (spellings.len()..).zip(texts.by_ref().take(GROUP));
            pending
                .extend(group.map(|(at, text)| (at, self.spellings.hash(text.as_bytes()), text)));
            if pending.is_empty() {
                return Ok(spellings);
            }
            spellings.resize(spellings.len() + pending.len(), UNKNOWN);
            self.learn(&mut pending, &mut spellings)?;
        }
    }

    /// The number that stands for this spelling's value.
    #[inline]
    pub fn value_of(&self, spelling: u32) -> u32 {
        self.folded[spelling as usize]
    }

    /// The number of the value that `text` spells, if it has been met in any spelling.
    pub fn find(&self, text: &str) -> Option<u32> {
        let folded = fold(text);
        let spelling =
            self.spellings.find(self.spellings.hash(folded.as_bytes()), folded.as_bytes());
        spelling.map(|spelling| self.value_of(spelling))
    }

    pub fn memory(&self) -> usize {
        self.spellings.memory()
    }

    pub fn count_text(&mut self, text: &str, events: u64, counts: &mut Counts) -> Result<()> {
        counts.add(self.number(self.spellings.hash(text.as_bytes()), text)?, events);
        Ok(())
    }

    /// `events` has a count for each entry of `column`, which is of the segment at `position`.
    pub(super) fn count_column(
        &mut self,
        position: usize,
        column: &TextColumn,
        events: &[u32],
        counts: &mut Counts,
    ) -> Result<()> {
        if self.segments.len() <= position {
            self.segments.resize(position + 1, Vec::new());
        }
        let mut spellings = std::mem::take(&mut self.segments[position]);
        spellings.resize(column.value_count(), UNKNOWN);
        let entries = (0..).zip(events).filter(|(_, events)| **events > 0);
        let mut pending = Vec::with_capacity(GROUP);
        for value in entries.clone().flat_map(|(entry, _)| column.positions(entry)) {
            if spellings[value] == UNKNOWN {
                let text = column.value(value);
                pending.push((value, self.spellings.hash(text.as_bytes()), text));
            }
            if pending.len() == GROUP {
                self.learn(&mut pending, &mut spellings)?;
            }
        }
        self.learn(&mut pending, &mut spellings)?;
        for (entry, &events) in entries {
            match &spellings[column.positions(entry)] {
                &[only] => counts.add(only, events.into()),
                // An event counts under its first spelling of each value.
                several => {
                    let mut distinct = SmallVec::<[u32; 8]>::from_slice(several);
                    distinct.sort_by_key(|&spelling| self.folded[spelling as usize]);
                    distinct.dedup_by_key(|spelling| self.folded[*spelling as usize]);
                    distinct.into_iter().for_each(|spelling| counts.add(spelling, events.into()));
                }
            }
        }
        self.segments[position] = spellings;
        Ok(())
    }

    fn learn(
        &mut self,
        values: &mut Vec<(usize, Hash, &str)>,
        spellings: &mut [u32],
    ) -> Result<()> {
        for &(_, hash, _) in values.iter() {
            self.spellings.guess(hash);
        }
        for (value, hash, text) in values.drain(..) {
            spellings[value] = self.number(hash, text)?;
        }
        Ok(())
    }

    /// Each value that was counted, in its commonest spelling, with the events of all spellings.
    pub fn values(&self, counts: &Counts) -> Result<Vec<(&str, u64)>> {
        self.place_values(counts, &mut vec![UNKNOWN; self.folded.len()])
    }

    /// The commonest spelling of each value by its number, or the empty text if none was counted.
    pub fn commonest(&self, counts: &Counts) -> Result<Vec<&str>> {
        let mut places = vec![UNKNOWN; self.folded.len()];
        let values = self.place_values(counts, &mut places)?;
        Ok(places.iter().map(|&at| values.get(at as usize).map_or("", |value| value.0)).collect())
    }

    fn place_values(
        &self,
        Counts(counts): &Counts,
        place_of_value: &mut [u32],
    ) -> Result<Vec<(&str, u64)>> {
        let (mut values, mut commonest) = (Vec::<(&str, u64)>::new(), Vec::new());
        let counted = counts.iter().filter(|&&events| events > 0).count();
        values.reserve_exact(counted);
        commonest.reserve_exact(counted);
        let spellings = self.spellings.texts().zip(&self.folded).zip(counts);
        for ((text, &value), &events) in spellings.filter(|(_, events)| **events > 0) {
            let (text, place) = (str::from_utf8(text)?, &mut place_of_value[value as usize]);
            if *place == UNKNOWN {
                *place = values.len() as u32;
                values.push((text, events));
                commonest.push(events);
                continue;
            }
            let ((spelling, total), most) =
                (&mut values[*place as usize], &mut commonest[*place as usize]);
            *total += events;
            if events > *most || (events == *most && text < *spelling) {
                (*spelling, *most) = (text, events);
            }
        }
        Ok(values)
    }
}
