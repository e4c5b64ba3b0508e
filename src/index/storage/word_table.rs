//! For each word, the documents that hold it.

use std::io;

use rustc_hash::FxHashMap;

use super::terms::{LONG_WORD, MAX_WORD_BYTES, bucket, bucket_term, is_bucketed};
use crate::text::{fold, words};

const DIGIT: u8 = 1;
const HEX_LETTER: u8 = 2;
const OTHER_LETTER: u8 = 4;
const CLASSES: [u8; 256] = {
    let (mut classes, mut byte) = ([0; 256], 0);
    while byte < 256 {
        classes[byte] = match byte as u8 {
            b'0'..=b'9' => DIGIT,
            b'a'..=b'f' => HEX_LETTER,
            b'g'..=b'z' => OTHER_LETTER,
            _ => 0,
        };
        byte += 1;
    }
    classes
};

const SHORT: usize = size_of::<u128>();
/// Slots below this are buckets. Those from here on are words of four hexadecimal digits.
const BUCKETS: u32 = 1 << 16;
/// What a hash table and the allocator spend on a word, roughly.
const WORD_OVERHEAD: usize = 96;

#[derive(Default)]
pub(super) struct WordTable {
    /// Words that fit in a number, which is quicker to hash and compare.
    short: FxHashMap<u128, DocList>,
    long: FxHashMap<Box<[u8]>, DocList>,
    /// Pieces of ids in the order they came: appending is far cheaper than filing each one.
    slots: Vec<u32>,
    slot_ends: Vec<u32>,
    list_bytes: usize,
    lowered: Vec<u8>,
}

#[derive(Default)]
pub(super) struct DocList {
    /// One past the last document.
    next: u32,
    /// The distance from each document to the next, seven bits a byte.
    gaps: Vec<u8>,
}

impl DocList {
    /// Returns how many bytes that took.
    #[inline]
    pub fn push(&mut self, doc: u32) -> usize {
        let Some(mut gap) = doc.checked_sub(self.next) else { return 0 };
        let before = self.gaps.capacity();
        while gap >= 0x80 {
            self.gaps.push(gap as u8 | 0x80);
            gap >>= 7;
        }
        self.gaps.push(gap as u8);
        self.next = doc + 1;
        self.gaps.capacity() - before
    }

    pub fn docs(&self) -> impl Iterator<Item = u32> {
        let (mut next, mut shift) = (0, 0);
        self.gaps.iter().filter_map(move |&byte| {
            next += u32::from(byte & 0x7F) << shift;
            shift = if byte < 0x80 { 0 } else { shift + 7 };
            next += u32::from(byte < 0x80);
            (byte < 0x80).then(|| next - 1)
        })
    }
}

impl WordTable {
    /// The number of the document that is being added.
    pub fn doc(&self) -> u32 {
        self.slot_ends.len() as u32
    }

    pub fn end_doc(&mut self) {
        self.slot_ends.push(self.slots.len() as u32);
    }

    pub fn add_text(&mut self, text: &str) {
        if text.is_ascii() {
            self.add_ascii(text.as_bytes());
        } else {
            words(&fold(text)).for_each(|word| self.add_word(word.as_bytes()));
        }
    }

    /// As [`words`] and [`Self::add_word`] would, but faster.
    #[inline]
    fn add_ascii(&mut self, text: &[u8]) {
        let mut lowered = std::mem::take(&mut self.lowered);
        lowered.clear();
        lowered.extend(text.iter().map(u8::to_ascii_lowercase));
        // The padding ends the last word, and lets any word be loaded as one number.
        lowered.extend_from_slice(&[0; SHORT]);
        let mut at = 0;
        while at < text.len() {
            let (start, mut classes) = (at, 0);
            while let class @ 1.. = CLASSES[usize::from(lowered[at])] {
                classes |= class;
                at += 1;
            }
            let word = &lowered[start..at];
            let is_id = classes & (DIGIT | OTHER_LETTER) == DIGIT;
            match (word.len(), lowered[start..].first_chunk()) {
                (0, _) => {}
                (4, _) if is_id => self.add_word(word),
                (5..=MAX_WORD_BYTES, _) if is_id => self.slots.push(bucket(word).into()),
                (length @ ..=SHORT, Some(&bytes)) => {
                    self.add_short(u128::from_le_bytes(bytes) & u128::MAX >> (128 - 8 * length));
                }
                _ => self.add_word(word),
            }
            at += 1;
        }
        self.lowered = lowered;
    }

    #[inline]
    fn add_short(&mut self, word: u128) {
        self.list_bytes += self.short.entry(word).or_default().push(self.slot_ends.len() as u32);
    }

    #[inline]
    fn add_word(&mut self, word: &[u8]) {
        let doc = self.slot_ends.len() as u32;
        if let Some(number) = four_hex_digits(word) {
            self.slots.push(BUCKETS + number);
        } else if is_bucketed(word) {
            self.slots.push(bucket(word).into());
            if word.len() > MAX_WORD_BYTES {
                self.add_short(LONG_WORD[0].into());
            }
        } else if word.len() <= SHORT {
            self.add_short(word.iter().rfold(0, |number, &byte| number << 8 | u128::from(byte)));
        } else if let Some(list) = self.long.get_mut(word) {
            self.list_bytes += list.push(doc);
        } else {
            self.list_bytes += word.len() + self.long.entry(word.into()).or_default().push(doc);
        }
    }

    pub fn memory(&self) -> usize {
        // Writing the slots takes as much again.
        let slots = 2 * size_of::<u32>() * self.slots.len();
        self.list_bytes + slots + WORD_OVERHEAD * (self.short.len() + self.long.len())
    }

    /// Gives every term in order, with its documents in order.
    pub fn each_term(self, out: &mut TermSink) -> io::Result<()> {
        let mut buffer = Vec::new();
        let mut give = |term: &[u8], docs: Docs| {
            buffer.clear();
            match docs {
                Docs::Listed(list) => list.docs().for_each(|doc| buffer.push(doc)),
                Docs::Filed(docs) => buffer.extend(docs.chunk_by(u32::eq).map(|same| same[0])),
            }
            if buffer.is_empty() { Ok(()) } else { out(term, &buffer) }
        };
        let filed = FiledSlots::new(self.slots, &self.slot_ends);
        for slot in 0..BUCKETS {
            give(&bucket_term(slot as u16), Docs::Filed(filed.docs(slot)))?;
        }
        let short: Vec<_> = self.short.iter().map(|(word, l)| (word.to_le_bytes(), l)).collect();
        let short = short.iter().map(|(bytes, list)| {
            (&bytes[..bytes.iter().position(|&byte| byte == 0).unwrap_or(SHORT)], *list)
        });
        let mut listed: Vec<_> = short.chain(self.long.iter().map(|(w, l)| (&**w, l))).collect();
        listed.sort_unstable_by_key(|(word, _)| *word);
        let mut listed = listed.into_iter().peekable();
        for number in (0..BUCKETS).filter(|number| !filed.docs(BUCKETS + number).is_empty()) {
            let digits = format!("{number:04x}");
            while let Some((word, list)) = listed.next_if(|(word, _)| *word < digits.as_bytes()) {
                give(word, Docs::Listed(list))?;
            }
            give(digits.as_bytes(), Docs::Filed(filed.docs(BUCKETS + number)))?;
        }
        listed.try_for_each(|(word, list)| give(word, Docs::Listed(list)))
    }
}

pub(super) type TermSink<'a> = dyn FnMut(&[u8], &[u32]) -> io::Result<()> + 'a;

enum Docs<'a> {
    Listed(&'a DocList),
    /// With repeats.
    Filed(&'a [u32]),
}

/// Only if one of them is a decimal digit.
#[inline]
fn four_hex_digits(word: &[u8]) -> Option<u32> {
    let digits: &[u8; 4] = word.try_into().ok()?;
    let classes = digits.map(|byte| CLASSES[usize::from(byte)]);
    let is_hex = classes.iter().all(|class| class & (DIGIT | HEX_LETTER) != 0);
    let value = |byte: u8| u32::from((byte & 15) + 9 * (byte >> 6));
    (is_hex && classes.contains(&DIGIT)).then(|| digits.iter().fold(0, |n, &b| n << 4 | value(b)))
}

/// The documents of each slot, by a counting sort.
struct FiledSlots {
    ends: Vec<u32>,
    docs: Vec<u32>,
}

impl FiledSlots {
    fn new(slots: Vec<u32>, slot_ends: &[u32]) -> Self {
        let mut ends = vec![0; 2 * BUCKETS as usize];
        slots.iter().for_each(|&slot| ends[slot as usize] += 1);
        ends.iter_mut().fold(0, |start, end| start + std::mem::replace(end, start));
        let (mut docs, mut start) = (vec![0; slots.len()], 0);
        for (doc, &end) in (0..).zip(slot_ends) {
            for &slot in &slots[std::mem::replace(&mut start, end) as usize..end as usize] {
                docs[ends[slot as usize] as usize] = doc;
                ends[slot as usize] += 1;
            }
        }
        Self { ends, docs }
    }

    fn docs(&self, slot: u32) -> &[u32] {
        let start = slot.checked_sub(1).map_or(0, |previous| self.ends[previous as usize]);
        &self.docs[start as usize..self.ends[slot as usize] as usize]
    }
}
