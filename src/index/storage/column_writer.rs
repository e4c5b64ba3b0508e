//! Gathering a segment's columns.

use std::io::{self, Write};
use std::net::IpAddr;

use memchr::memchr_iter;
use rustc_hash::FxHashMap;
use xxhash_rust::xxh3::xxh3_64;

use super::columns::{NUMERIC_COLUMNS, TEXT_FIELDS, stored_seconds, to_planes};
use crate::event::{Event, EventId, Field, Timestamp};
use crate::text::same_bytes;

/// Ends each value of an entry. UTF-8 never uses it.
const END: u8 = 0xFF;
/// What a hash table and the allocator spend on an entry, roughly.
const ENTRY_OVERHEAD: usize = 56;

#[derive(Default)]
pub(super) struct ColumnWriter {
    ids: Vec<u8>,
    numbers: [Vec<u64>; NUMERIC_COLUMNS],
    texts: [TextWriter; TEXT_FIELDS.len()],
    /// Spares formatting an address for every event.
    address_entries: FxHashMap<Option<IpAddr>, u32>,
    key: Vec<u8>,
    entry_bytes: usize,
}

#[derive(Default)]
struct TextWriter {
    /// The entries, one after another.
    bytes: Vec<u8>,
    /// By the hash of its bytes. If two collide, the later is merely stored again and again.
    entries: FxHashMap<u64, Entry>,
    sizes: Vec<u32>,
    last: Option<Entry>,
    entry_of_event: Vec<u32>,
}

#[derive(Clone, Copy)]
struct Entry {
    number: u32,
    start: u32,
    end: u32,
}

impl ColumnWriter {
    pub fn add(&mut self, event: &Event, sequence: u64) {
        self.ids.extend_from_slice(&event.id.0);
        let nanos = event.time.map_or(0, Timestamp::nanos);
        let numbers = [stored_seconds(event.time), nanos.into(), event.record, sequence];
        self.numbers.iter_mut().zip(numbers).for_each(|(column, number)| column.push(number));
        for (field, column) in TEXT_FIELDS.into_iter().zip(&mut self.texts) {
            let mut intern = || {
                self.key.clear();
                event.each_value(field, |value| {
                    self.key.extend_from_slice(value.as_bytes());
                    self.key.push(END);
                });
                column.intern(&self.key, &mut self.entry_bytes)
            };
            let entry = match field {
                Field::Ip => *self.address_entries.entry(event.ip).or_insert_with(intern),
                _ => intern(),
            };
            column.entry_of_event.push(entry);
        }
    }

    pub fn memory(&self) -> usize {
        let per_event = EventId::BYTES + 8 * NUMERIC_COLUMNS + 4 * TEXT_FIELDS.len();
        self.numbers[0].len() * per_event + self.entry_bytes
    }

    pub fn write(self, out: &mut impl Write) -> io::Result<()> {
        out.write_all(&self.ids)?;
        let (mut end, mut table) = (self.ids.len() as u64, Vec::new());
        table.extend([end, xxh3_64(&self.ids)]);
        let mut compressor = zstd::bulk::Compressor::new(1)?;
        let mut section = |bytes: &[u8]| {
            let frame = compressor.compress(bytes)?;
            end += frame.len() as u64;
            table.extend([end, xxh3_64(&frame)]);
            out.write_all(&frame)
        };
        self.numbers.into_iter().try_for_each(|numbers| section(&to_planes(&numbers)))?;
        for column in self.texts {
            column.into_parts().iter().try_for_each(|part| section(part))?;
        }
        table.iter().try_for_each(|number| out.write_all(&number.to_le_bytes()))
    }
}

impl TextWriter {
    #[inline]
    fn intern(&mut self, key: &[u8], memory: &mut usize) -> u32 {
        let is_key =
            |entry: &Entry| same_bytes(&self.bytes[entry.start as usize..entry.end as usize], key);
        if key.is_empty() {
            return 0;
        }
        if let Some(last) = self.last.filter(is_key) {
            return last.number;
        }
        let hash = xxh3_64(key);
        let entry = self.entries.get(&hash).copied().filter(is_key).unwrap_or_else(|| {
            let start = self.bytes.len() as u32;
            self.bytes.extend_from_slice(key);
            self.sizes.push(memchr_iter(END, key).count() as u32);
            let entry =
                Entry { number: self.sizes.len() as u32, start, end: self.bytes.len() as u32 };
            self.entries.insert(hash, entry);
            *memory += key.len() + ENTRY_OVERHEAD;
            entry
        });
        self.last.insert(entry).number
    }

    /// In the order of `TextPart`.
    fn into_parts(mut self) -> [Vec<u8>; 4] {
        let (mut text, mut lengths, mut start) =
            (Vec::with_capacity(self.bytes.len()), Vec::new(), 0);
        for end in memchr_iter(END, &self.bytes) {
            text.extend_from_slice(&self.bytes[start..end]);
            lengths.push((end - std::mem::replace(&mut start, end + 1)) as u32);
        }
        self.sizes.insert(0, 0);
        [text, to_planes(&lengths), to_planes(&self.sizes), to_planes(&self.entry_of_event)]
    }
}
