//! An event as a document, and a stored event as it comes back.

use std::io::Write;
use std::net::IpAddr;
use std::sync::Arc;

use anyhow::{Context, Result, ensure};
use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use serde::{Deserialize, Serialize};
use smallvec::SmallVec;
use xxhash_rust::xxh3::Xxh3;

use super::layout::{self, MAX_TERM_BYTES, is_plain};
use crate::event::{Event, EventId, parse_address};
use crate::index::record::parse;
use crate::index::storage::{AddressFinder, Interner, Stored};
use crate::ingest::DoubtTally;
use crate::json::{Document, NodeId, Value};
use crate::sources::{Catalog, Depth, Doubts, Normalizer, Recogniser};
use crate::text::{fold, fold_into, word_spans};

/// An event's record, and all of the event that does not come from that.
#[derive(Clone)]
pub struct StoredEvent<'a> {
    pub id: EventId,
    pub file: Arc<str>,
    pub record: u64,
    pub origin: u32,
    pub sequence: u64,
    pub stored: Stored<'a>,
}

/// The member [`layout::STORED`].
#[derive(Serialize, Deserialize)]
pub struct Packed<Text = String> {
    id: EventId,
    file: Arc<str>,
    record: u64,
    origin: u32,
    sequence: u64,
    /// What a local index stores before the record, in base 64.
    head: String,
    /// The record. If that is not UTF-8, it is in `head` too, and this is empty.
    text: Text,
    checksum: String,
}

/// The part of a document that is fetched.
#[derive(Deserialize)]
pub struct Source<T = Packed> {
    pub stored: T,
}

impl StoredEvent<'_> {
    fn checksum(&self, encoded: &[u8]) -> String {
        let mut hash = Xxh3::new();
        let numbers = [self.record, self.origin.into(), self.sequence].map(u64::to_le_bytes);
        for part in [&self.id.0, numbers.as_flattened(), self.file.as_bytes(), encoded] {
            hash.update(part);
        }
        format!("{:016x}", hash.digest())
    }

    fn packed(&self, encoded: &mut Vec<u8>) -> Packed<&str> {
        encoded.clear();
        self.stored.encode(encoded);
        let text = str::from_utf8(&self.stored.raw.bytes).unwrap_or_default();
        let Self { id, record, origin, sequence, .. } = *self;
        let head = BASE64_STANDARD.encode(&encoded[..encoded.len() - text.len()]);
        let (file, checksum) = (Arc::clone(&self.file), self.checksum(encoded));
        Packed { id, file, record, origin, sequence, head, text, checksum }
    }
}

impl Packed {
    pub fn unpacked(self) -> Result<StoredEvent<'static>> {
        let Self { id, file, record, origin, sequence, head, text, checksum } = self;
        let unpack = || {
            let mut encoded = BASE64_STANDARD.decode(head)?;
            encoded.extend_from_slice(text.as_bytes());
            let stored = Stored::decode(&encoded)?.into_owned();
            let event = StoredEvent { id, file, record, origin, sequence, stored };
            ensure!(event.checksum(&encoded) == checksum, "its checksum is wrong");
            Ok(event)
        };
        unpack().with_context(|| format!("the event {id} is damaged on the server"))
    }
}

/// Normalizes stored events again. It learns from each, so keep one for many.
pub struct Reader<'c> {
    catalog: &'c Catalog,
    document: Document,
    recogniser: Recogniser,
    normalizer: Normalizer<'c>,
}

/// An event, and what it was made from.
pub struct Normalized<'a> {
    pub event: &'a Event,
    pub record: Value<'a>,
    pub doubts: &'a Doubts,
}

impl<'c> Reader<'c> {
    pub fn new(catalog: &'c Catalog) -> Self {
        let (document, recogniser) = Default::default();
        Self { catalog, document, recogniser, normalizer: Normalizer::new(catalog) }
    }

    fn read(&mut self, from: &StoredEvent, depth: Depth) -> Result<(Event, NodeId)> {
        let Stored { raw, part, hints } = &from.stored;
        let root = parse(raw, &mut self.document)?;
        let recognition = self.recogniser.recognise(self.catalog, self.document.value(root));
        let event = self.normalizer.event(&self.document, recognition, *part, *hints, depth);
        let event =
            Event { id: from.id, file: Arc::clone(&from.file), record: from.record, ..event };
        Ok((event, recognition.root))
    }

    pub fn event(&mut self, from: &StoredEvent) -> Result<Event> {
        Ok(self.read(from, Depth::Full)?.0)
    }

    /// As far as an index needs it.
    pub fn with<T>(
        &mut self,
        from: &StoredEvent,
        take: impl FnOnce(Normalized) -> Result<T>,
    ) -> Result<T> {
        let (event, root) = self.read(from, Depth::Columns)?;
        let (record, doubts) = (self.document.value(root), self.normalizer.doubts());
        take(Normalized { event: &event, record, doubts })
    }
}

/// Reused from event to event.
#[derive(Default)]
pub struct DocumentWriter {
    encoded: Vec<u8>,
    folded: String,
    words: String,
    /// Those in `words`.
    seen: Interner,
    clues: Vec<String>,
    irregular: Vec<&'static str>,
}

fn member(out: &mut Vec<u8>, name: &str, value: &impl Serialize) -> Result<()> {
    write!(out, ",\"{name}\":")?;
    Ok(serde_json::to_writer(out, value)?)
}

fn list_member(out: &mut Vec<u8>, name: &str, values: &[impl Serialize]) -> Result<()> {
    match values {
        [] => Ok(()),
        [only] => member(out, name, only),
        several => member(out, name, &several),
    }
}

impl DocumentWriter {
    pub fn write(
        &mut self,
        from: &StoredEvent,
        made: &Normalized,
        out: &mut Vec<u8>,
    ) -> Result<()> {
        let event = made.event;
        write!(out, "{{\"{}\":", layout::STORED)?;
        serde_json::to_writer(&mut *out, &from.packed(&mut self.encoded))?;
        member(out, layout::ORIGIN, &from.origin)?;
        member(out, layout::SEQUENCE, &from.sequence)?;
        if let Some(time) = event.time {
            let (era, nano) = layout::split_time(time);
            let numbers =
                [(layout::SECOND, time.seconds()), (layout::ERA, era), (layout::NANO, nano)];
            numbers.iter().try_for_each(|(name, number)| member(out, name, number))?;
        }
        if let Some(address) = event.ip.and_then(|it| parse_address(&it.to_string())) {
            member(out, layout::ADDRESS, &layout::address_key(address))?;
        }
        self.irregular.clear();
        self.write_columns(event, out)?;
        self.gather_words(made);
        member(out, layout::WORDS, &self.words)?;
        list_member(out, layout::CLUES, &self.clues)?;
        self.irregular.dedup();
        list_member(out, layout::IRREGULAR, &self.irregular)?;
        out.push(b'}');
        Ok(())
    }

    fn write_columns(&mut self, event: &Event, out: &mut Vec<u8>) -> Result<()> {
        for field in layout::columns() {
            let values = event.values(field);
            // As in a facet, an event counts under its first spelling of each value.
            let mut pairs = SmallVec::<[_; 2]>::from_iter(values.iter().map(|it| (fold(it), it)));
            pairs.sort_by(|a, b| a.0.cmp(&b.0));
            pairs.dedup_by(|this, earlier| this.0 == earlier.0);
            let mut is_regular = pairs.iter().all(|(folded, _)| is_plain(folded));
            pairs.retain(|(folded, _)| is_plain(folded));
            let folded = SmallVec::<[_; 2]>::from_iter(pairs.iter().map(|(folded, _)| folded));
            list_member(out, field.name(), &folded)?;
            let spelt = pairs.iter().filter(|(folded, spelling)| folded != *spelling);
            let spelt = Vec::from_iter(spelt.map(|(it, own)| layout::spelling_prefix(it) + own));
            if !spelt.is_empty() {
                list_member(out, &layout::spelt(field), &spelt)?;
            }
            if field.is_list() && !values.is_empty() {
                match serde_json::to_string(&values)? {
                    list if list.len() > 4 * MAX_TERM_BYTES => is_regular = false,
                    list => member(out, &layout::listed(field), &list)?,
                }
            }
            self.irregular.extend((!is_regular).then_some(field.name()));
        }
        Ok(())
    }

    /// From where text with no field is looked for.
    fn gather_words(&mut self, &Normalized { event, record, doubts }: &Normalized) {
        self.words.clear();
        self.seen = Interner::default();
        self.clues.clear();
        record.any_text(&mut |text| {
            self.add_text(text);
            false
        });
        let names = event.actor.iter().chain(&event.action).chain(&event.target);
        names.for_each(|name| self.add_text(name));
        self.clues.extend(event.ip.filter(IpAddr::is_ipv4).map(|address| address.to_string()));
        self.clues.extend((!event.changes.is_empty()).then(|| layout::HAS_CHANGES.into()));
        self.clues.extend(DoubtTally::concerns(doubts, event).then(|| layout::HAS_DOUBTS.into()));
        self.clues.sort_unstable();
        self.clues.dedup();
    }

    fn add_text(&mut self, text: &str) {
        fold_into(text, &mut self.folded);
        let mut addresses = AddressFinder::default();
        for span in word_spans(&self.folded) {
            let word = &self.folded[span.clone()];
            if !is_plain(word) {
                self.irregular.push(layout::WORDS);
            } else if self.seen.count()
                == self.seen.intern(self.seen.hash(word.as_bytes()), word.as_bytes())
            {
                self.words.extend([word, " "]);
            }
            let address = addresses.next(self.folded.as_bytes(), span);
            self.clues.extend(address.map(|address| address.to_string()));
        }
    }
}
