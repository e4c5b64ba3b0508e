//! Counting the values of a subject that has no column, of which every event may have its own.

use anyhow::Result;
use foldhash::HashMap;
use xxhash_rust::xxh3::xxh3_64;

use super::dictionary::{Counts, Dictionary};
use crate::text::fold;

/// How many spellings one dictionary is given, which bounds its memory.
pub(super) const PART: usize = 1_500_000;

/// One segment's spellings, packed.
#[derive(Default)]
pub(super) struct TextCounts {
    text: String,
    /// The length of each spelling, which a record's limit keeps small, and its events.
    entries: Vec<(u32, u32)>,
}

impl From<HashMap<String, u32>> for TextCounts {
    fn from(counts: HashMap<String, u32>) -> Self {
        let mut text = String::with_capacity(counts.keys().map(String::len).sum());
        let entries = counts.into_iter().map(|(spelling, events)| {
            text.push_str(&spelling);
            (spelling.len() as u32, events)
        });
        Self { entries: entries.collect(), text }
    }
}

impl TextCounts {
    fn iter(&self) -> impl Iterator<Item = (&str, u64)> {
        self.entries.iter().scan(&*self.text, |rest, &(length, events)| {
            let spelling;
            (spelling, *rest) = rest.split_at(length as usize);
            Some((spelling, events.into()))
        })
    }
}

/// Gives `take` each value once, in its commonest spelling and with all its events, about `part`
/// values at a time.
pub(super) fn merge(
    segments: &[&TextCounts],
    part: usize,
    mut take: impl FnMut(Vec<(&str, u64)>) -> Result<()>,
) -> Result<()> {
    let parts = (segments.iter().map(|it| it.entries.len()).sum::<usize>() / part + 1) as u64;
    (0..parts).try_for_each(|this| {
        let (mut dictionary, mut counts) = (Dictionary::default(), Counts::default());
        for (text, events) in segments.iter().flat_map(|it| it.iter()) {
            if parts == 1 || xxh3_64(fold(text).as_bytes()) % parts == this {
                dictionary.count_text(text, events, &mut counts)?;
            }
        }
        take(dictionary.values(&counts)?)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spellings_of_a_value_meet_however_many_parts_there_are() {
        let segment = |prefix: &str, events| {
            TextCounts::from(HashMap::from_iter((0..50).map(|n| (format!("{prefix}{n}"), events))))
        };
        let (lower, upper) = (segment("é", 1), segment("É", 2));
        let mut expected = Vec::from_iter((0..50).map(|n| (format!("É{n}"), 3)));
        expected.sort();
        for (part, parts) in [(1000, 1), (30, 4), (1, 101)] {
            let (mut values, mut calls) = (Vec::new(), 0);
            let merged = merge(&[&lower, &upper], part, |some| {
                values.extend(some.into_iter().map(|(text, events)| (text.to_owned(), events)));
                calls += 1;
                Ok(())
            });
            merged.unwrap();
            values.sort();
            assert_eq!((&values, calls), (&expected, parts));
        }
    }
}
