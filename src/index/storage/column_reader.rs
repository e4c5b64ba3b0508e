//! A segment's columns, each unpacked when it is first wanted.

use std::sync::OnceLock;

use anyhow::{Context, Result};
use tantivy::directory::OwnedBytes;

use super::Bits;
use super::columns::{
    NUMERIC_COLUMNS, Numeric, SECTIONS, TEXT_FIELDS, TEXT_PARTS, TextPart, from_planes, seconds_of,
};
use crate::event::{EventId, Field, Timestamp};

pub struct Columns {
    sections: Vec<OwnedBytes>,
    numbers: [OnceLock<Vec<u64>>; NUMERIC_COLUMNS],
    texts: [OnceLock<TextColumn>; TEXT_FIELDS.len()],
}

pub struct TextColumn {
    text: String,
    value_starts: Vec<u32>,
    entry_starts: Vec<u32>,
    pub entry_of_event: Vec<u32>,
}

pub(super) fn cached<T>(cell: &OnceLock<T>, load: impl FnOnce() -> Result<T>) -> Result<&T> {
    match cell.get() {
        Some(value) => Ok(value),
        None => load().map(|value| cell.get_or_init(|| value)),
    }
}

impl Columns {
    pub(super) fn open(file: OwnedBytes) -> Result<Self> {
        let table = file.len().checked_sub(8 * SECTIONS).context("the columns are cut short")?;
        let mut start = 0;
        let sections = file[table..].as_chunks().0.iter().map(|&end| {
            let end = u64::from_le_bytes(end) as usize;
            let range = std::mem::replace(&mut start, end)..end;
            file.get(range.clone()).map(|_| file.slice(range)).context("a column is misplaced")
        });
        let sections = sections.collect::<Result<_>>()?;
        Ok(Self { sections, numbers: Default::default(), texts: Default::default() })
    }

    fn unpack(&self, section: usize) -> Result<Vec<u8>> {
        let frame = self.sections[section].as_slice();
        let size = zstd::zstd_safe::get_frame_content_size(frame).ok().flatten();
        Ok(zstd::bulk::decompress(frame, size.context("a column has no size")? as usize)?)
    }

    pub fn ids(&self) -> &[[u8; EventId::BYTES]] {
        self.sections[0].as_chunks().0
    }

    fn numbers(&self, column: Numeric) -> Result<&[u64]> {
        let load = || from_planes(&self.unpack(1 + column as usize)?);
        Ok(cached(&self.numbers[column as usize], load)?)
    }

    /// As they are stored: see [`seconds_of`].
    pub fn seconds(&self) -> Result<&[u64]> {
        self.numbers(Numeric::Seconds)
    }

    pub fn nanos(&self) -> Result<&[u64]> {
        self.numbers(Numeric::Nanos)
    }

    pub fn records(&self) -> Result<&[u64]> {
        self.numbers(Numeric::Record)
    }

    pub fn sequences(&self) -> Result<&[u64]> {
        self.numbers(Numeric::Sequence)
    }

    pub fn time(&self, doc: u32) -> Result<Option<Timestamp>> {
        let (seconds, nanos) = (self.seconds()?[doc as usize], self.nanos()?[doc as usize]);
        Ok(seconds_of(seconds).and_then(|seconds| Timestamp::new(seconds, nanos as u32)))
    }

    pub fn text(&self, field: Field) -> Result<&TextColumn> {
        let position = TEXT_FIELDS.iter().position(|&other| other == field);
        let position = position.with_context(|| format!("{field} has no column"))?;
        let part = |part| self.unpack(1 + NUMERIC_COLUMNS + TEXT_PARTS * position + part as usize);
        let starts = |sizes: Vec<u32>| {
            let ends = sizes.into_iter().scan(0, |end, size| {
                *end += size;
                Some(*end)
            });
            std::iter::once(0).chain(ends).collect()
        };
        cached(&self.texts[position], || {
            Ok(TextColumn {
                text: String::from_utf8(part(TextPart::Text)?)?,
                value_starts: starts(from_planes(&part(TextPart::ValueLengths)?)?),
                entry_starts: starts(from_planes(&part(TextPart::EntrySizes)?)?),
                entry_of_event: from_planes(&part(TextPart::EntryOfEvent)?)?,
            })
        })
    }
}

impl TextColumn {
    pub fn entries(&self) -> u32 {
        self.entry_starts.len() as u32 - 1
    }

    pub fn values(&self, entry: u32) -> impl Iterator<Item = &str> {
        let [first, end] = [0, 1].map(|next| self.entry_starts[entry as usize + next] as usize);
        let bounds = self.value_starts[first..=end].windows(2);
        bounds.map(|bounds| &self.text[bounds[0] as usize..bounds[1] as usize])
    }

    pub fn values_of(&self, doc: u32) -> impl Iterator<Item = &str> {
        self.values(self.entry_of_event[doc as usize])
    }

    /// The events with a value that passes `test`.
    pub fn matching(&self, mut test: impl FnMut(&str) -> bool) -> Bits {
        let passed: Vec<_> = (0..self.entries()).map(|e| self.values(e).any(&mut test)).collect();
        match passed.contains(&true) {
            true => Bits::matching(&self.entry_of_event, |&entry| passed[entry as usize]),
            false => Bits::none(self.entry_of_event.len() as u32),
        }
    }
}
