//! Gathering, for each word, the events of a segment that hold it.
//!
//! Most values, such as user agents and tenant ids, recur in event after event. Such a value is
//! cut into words once, and only its own list of events grows.

use std::io;
use std::ops::Range;

use rustc_hash::FxHashMap;
use tantivy::postings::FieldSerializer;
use xxhash_rust::xxh3::xxh3_64;

use super::Bits;
use super::word_table::{DocList, WordTable};
use crate::json::Value;
use crate::text::same_bytes;

/// A value is shared once it has been seen in this many events.
const SIGHTINGS_TO_SHARE: u8 = 4;
const SIGHTING_SLOTS: usize = 1 << 13;
const MAX_SHARED_BYTES: usize = 1024;
/// What a hash table and the allocator spend on a shared value, roughly.
const VALUE_OVERHEAD: usize = 128;

pub(super) struct WordWriter {
    /// The words of values that are not shared.
    direct: WordTable,
    /// By the hash of their text.
    shared: FxHashMap<u64, SharedValue>,
    shared_text: String,
    shared_bytes: usize,
    /// Recent values by hash. A collision only shares a value sooner or later than it would be.
    sightings: Vec<Sighting>,
}

struct SharedValue {
    text: Range<u32>,
    events: DocList,
}

#[derive(Clone, Copy, Default)]
struct Sighting {
    tag: u16,
    count: u8,
    /// The low bits of the last event with the value.
    event: u8,
}

impl Default for WordWriter {
    fn default() -> Self {
        Self {
            direct: WordTable::default(),
            shared: FxHashMap::default(),
            shared_text: String::new(),
            shared_bytes: 0,
            sightings: vec![Sighting::default(); SIGHTING_SLOTS],
        }
    }
}

impl SharedValue {
    fn span(&self) -> Range<usize> {
        self.text.start as usize..self.text.end as usize
    }
}

impl WordWriter {
    /// Adds the next event.
    pub fn add(&mut self, record: Value) {
        self.add_values(record);
        self.direct.end_doc();
    }

    fn add_values(&mut self, record: Value) {
        for value in record.descendants() {
            let Some(text) = value.text().filter(|text| !text.is_empty()) else { continue };
            if text.len() > MAX_SHARED_BYTES || !self.add_shared(text) {
                self.direct.add_text(text);
            }
            // Without escapes, the JSON inside a string has no words that the string lacks.
            if let Some(inner) = value.embedded().filter(|_| text.contains('\\')) {
                self.add_values(inner);
            }
        }
    }

    /// Returns whether the value is a shared one.
    #[inline]
    fn add_shared(&mut self, text: &str) -> bool {
        let (hash, doc) = (xxh3_64(text.as_bytes()), self.direct.doc());
        if let Some(value) = self.shared.get_mut(&hash) {
            let is_same = same_bytes(&self.shared_text.as_bytes()[value.span()], text.as_bytes());
            if is_same {
                self.shared_bytes += value.events.push(doc);
            }
            return is_same;
        }
        let (tag, event) = ((hash >> 48) as u16, doc as u8);
        let seen = &mut self.sightings[hash as usize % SIGHTING_SLOTS];
        let count = if seen.tag == tag { seen.count + u8::from(seen.event != event) } else { 1 };
        *seen = Sighting { tag, count: count % SIGHTINGS_TO_SHARE, event };
        if count == SIGHTINGS_TO_SHARE {
            let start = self.shared_text.len() as u32;
            self.shared_text.push_str(text);
            self.shared_bytes += VALUE_OVERHEAD + 2 * text.len();
            let text = start..self.shared_text.len() as u32;
            self.shared.insert(hash, SharedValue { text, events: DocList::default() });
        }
        false
    }

    pub fn memory(&self) -> usize {
        self.direct.memory() + self.shared_bytes
    }

    pub fn write(self, out: &mut FieldSerializer) -> io::Result<()> {
        // Here a document is a shared value.
        let (values, mut table) = (Vec::from_iter(self.shared.values()), WordTable::default());
        for value in &values {
            table.add_text(&self.shared_text[value.span()]);
            table.end_doc();
        }
        let mut shared_terms = Vec::new();
        table.each_term(&mut |term, holders| {
            shared_terms.push((term.to_vec(), holders.to_vec()));
            Ok(())
        })?;

        let (size, mut merged) = (self.direct.doc(), Vec::new());
        let mut write = |term: &[u8], direct: &[u32], holders: &[u32]| {
            merged.clear();
            merged.extend_from_slice(direct);
            for &holder in holders {
                values[holder as usize].events.docs().for_each(|doc| merged.push(doc));
            }
            put_in_order(&mut merged, size);
            if merged.is_empty() {
                return Ok(());
            }
            out.new_term_without_freq(term)?;
            merged.iter().for_each(|&doc| out.write_doc(doc, 1, &[]));
            out.close_term()
        };
        let mut shared_terms = shared_terms.into_iter().peekable();
        self.direct.each_term(&mut |term, direct| {
            while let Some((earlier, holders)) = shared_terms.next_if(|(other, _)| **other < *term)
            {
                write(&earlier, &[], &holders)?;
            }
            let holders = shared_terms.next_if(|(other, _)| other == term).unwrap_or_default().1;
            write(term, direct, &holders)
        })?;
        shared_terms.try_for_each(|(term, holders)| write(&term, &[], &holders))
    }
}

/// Sorts numbers below `size`, and drops their repeats.
fn put_in_order(docs: &mut Vec<u32>, size: u32) {
    if docs.is_sorted_by(|a, b| a < b) {
        return;
    }
    if docs.len() < size as usize / 512 {
        docs.sort_unstable();
        return docs.dedup();
    }
    let mut bits = Bits::none(size);
    docs.drain(..).for_each(|doc| bits.insert(doc));
    bits.iter().for_each(|doc| docs.push(doc));
}
