//! Gathering a segment's columns.

use std::io::{self, Write};
use std::net::IpAddr;

use rustc_hash::FxHashMap;

use super::columns::{NUMERIC_COLUMNS, TEXT_FIELDS, stored_seconds, to_planes};
use crate::event::{Event, EventId, Field, Timestamp};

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
    entries: FxHashMap<Box<[u8]>, u32>,
    entry_of_event: Vec<u32>,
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
        let mut ends = vec![self.ids.len() as u64];
        let mut compressor = zstd::bulk::Compressor::new(1)?;
        let mut section = |bytes: &[u8]| {
            let frame = compressor.compress(bytes)?;
            ends.push(ends[ends.len() - 1] + frame.len() as u64);
            out.write_all(&frame)
        };
        self.numbers.into_iter().try_for_each(|numbers| section(&to_planes(&numbers)))?;
        for column in self.texts {
            column.into_parts().iter().try_for_each(|part| section(part))?;
        }
        ends.iter().try_for_each(|end| out.write_all(&end.to_le_bytes()))
    }
}

impl TextWriter {
    #[inline]
    fn intern(&mut self, key: &[u8], memory: &mut usize) -> u32 {
        if key.is_empty() {
            return 0;
        }
        self.entries.get(key).copied().unwrap_or_else(|| {
            let entry = self.entries.len() as u32 + 1;
            self.entries.insert(key.into(), entry);
            *memory += key.len() + ENTRY_OVERHEAD;
            entry
        })
    }

    /// In the order of `TextPart`.
    fn into_parts(self) -> [Vec<u8>; 4] {
        let mut entries: Vec<_> = self.entries.into_iter().collect();
        entries.sort_unstable_by_key(|(_, entry)| *entry);
        let (mut text, mut lengths, mut sizes) = (Vec::new(), Vec::new(), vec![0]);
        for (key, _) in entries {
            let before = lengths.len();
            for value in key[..key.len() - 1].split(|&byte| byte == END) {
                text.extend_from_slice(value);
                lengths.push(value.len() as u32);
            }
            sizes.push((lengths.len() - before) as u32);
        }
        [text, to_planes(&lengths), to_planes(&sizes), to_planes(&self.entry_of_event)]
    }
}
