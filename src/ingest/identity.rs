//! What makes two records the same, and how repeats are told apart.
//!
//! Tags and notes refer to ids, so what this file computes must never change.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Record;
use crate::event::EventId;
use crate::json::Document;
use crate::json::{Kind, NodeId, Value, loose_bytes};

/// Hashes records in a form that white space, escapes, key order and key case do not affect.
#[derive(Default)]
pub(super) struct Canonicalizer {
    bytes: Vec<u8>,
    /// The members of the objects being written, outermost first, each with its key's first bytes.
    members: Vec<(u64, NodeId)>,
}

impl Canonicalizer {
    pub fn digest(&mut self, document: &Document, record: NodeId) -> EventId {
        self.bytes.clear();
        let value = document.value(record);
        // A table's column names are retyped more freely than a JSON key.
        let is_row = value.children().all(|member| member.kind() == Kind::String);
        if !(is_row && self.row(value)) {
            self.value(document, value);
        }
        EventId::of(&self.bytes)
    }

    /// Writes nothing if two columns have the same name.
    fn row(&mut self, row: Value) -> bool {
        let mut cells: Vec<(Vec<u8>, _)> =
            row.children().map(|cell| (loose_bytes(cell.key()).collect(), cell.text())).collect();
        cells.sort_unstable();
        if cells.windows(2).any(|pair| pair[0].0 == pair[1].0) {
            return false;
        }
        for (name, text) in cells {
            self.token(b'c', &name);
            self.token(b's', text.unwrap_or_default().as_bytes());
        }
        true
    }

    /// 0xFF, which UTF-8 never uses, ends the text.
    #[inline]
    fn token(&mut self, tag: u8, text: &[u8]) {
        self.bytes.push(tag);
        self.bytes.extend_from_slice(text);
        self.bytes.push(0xFF);
    }

    #[inline(always)]
    fn value(&mut self, document: &Document, value: Value) {
        if value.kind() != Kind::String {
            return self.other_than_string(document, value);
        }
        self.bytes.push(b's');
        value.push_text(&mut self.bytes);
        self.bytes.push(0xFF);
    }

    fn other_than_string(&mut self, document: &Document, value: Value) {
        match (value.kind(), value.text()) {
            // Tools that re-save JSON turn 50.0 into 50.
            (Kind::Number, Some(text)) if text.contains('.') && !text.contains(['e', 'E']) => {
                self.token(b'v', text.trim_end_matches('0').trim_end_matches('.').as_bytes());
            }
            (_, Some(text)) => self.token(b'v', text.as_bytes()),
            (Kind::Object, _) => self.object(document, value),
            (Kind::Array, _) => {
                self.bytes.push(b'[');
                value.children().for_each(|element| self.value(document, element));
                self.bytes.push(b']');
            }
            _ => self.bytes.push(b'n'),
        }
    }

    fn object(&mut self, document: &Document, object: Value) {
        let start = self.members.len();
        self.members
            .extend(object.children().map(|member| (sort_prefix(member.key()), member.id())));
        let key = |id| document.value(id).key();
        let lower = |id| key(id).bytes().map(|byte| byte.to_ascii_lowercase());
        let members = &mut self.members[start..];
        members.sort_unstable_by(|a, b| {
            let by_key = || lower(a.1).cmp(lower(b.1)).then_with(|| key(a.1).cmp(key(b.1)));
            a.0.cmp(&b.0).then_with(by_key).then(a.1.cmp(&b.1))
        });
        self.bytes.push(b'{');
        for at in start..self.members.len() {
            let member = document.value(self.members[at].1);
            self.bytes.push(b'k');
            let key_start = self.bytes.len();
            member.push_key(&mut self.bytes);
            lower_from(&mut self.bytes, key_start);
            self.bytes.push(0xFF);
            self.value(document, member);
        }
        self.bytes.push(b'}');
        self.members.truncate(start);
    }
}

/// Works on a fixed number of bytes where it can, which needs no loop.
#[inline(always)]
fn lower_from(bytes: &mut Vec<u8>, start: usize) {
    const CHUNK: usize = 32;
    let end = bytes.len();
    bytes.extend_from_slice(&[0; CHUNK]);
    match bytes[start..].first_chunk_mut::<CHUNK>().filter(|_| end - start <= CHUNK) {
        Some(chunk) => *chunk = chunk.map(|byte| byte.to_ascii_lowercase()),
        None => bytes[start..end].make_ascii_lowercase(),
    }
    bytes.truncate(end);
}

/// Orders keys by length, then by their first and last bytes, which seldom leaves a tie.
#[inline]
fn sort_prefix(key: &str) -> u64 {
    let bytes = key.as_bytes();
    let edges = match (bytes.first_chunk::<2>(), bytes.last_chunk::<2>()) {
        (Some(head), Some(tail)) => u32::from_be_bytes([head[0], head[1], tail[0], tail[1]]),
        _ => 0,
    };
    (bytes.len() as u64) << 32 | u64::from(edges | 0x2020_2020)
}

/// How many ids are derived in search of the one that an exported line claims.
const MAX_DERIVED_IDS: u32 = 1024;

/// What a record's content says of its id.
#[derive(Clone, Copy)]
pub(super) enum Identity {
    Settled(EventId),
    /// Identical records are separate events, numbered from `first` as they come.
    Counted {
        digest: EventId,
        first: u32,
    },
}

impl Identity {
    /// An exported line's claim only chooses among the ids that its record could have. Taken on
    /// trust, it would let a forged line have another event dropped as its duplicate.
    pub fn of(digest: EventId, has_vendor_id: bool, parts: u32, claim: Option<EventId>) -> Self {
        if has_vendor_id {
            return Self::Settled(digest);
        }
        let Some(claim) = claim else { return Self::Counted { digest, first: 0 } };
        let repeats = MAX_DERIVED_IDS / parts;
        let mut candidates = (0..repeats).map(|earlier| digest.repeat(earlier));
        let found = candidates.find(|id| (0..parts).any(|part| id.part(part) == claim));
        // Counting starts past the ids that other lines may claim.
        found.map_or(Self::Counted { digest, first: repeats }, Self::Settled)
    }
}

/// Counts the records of one file, or of one archive member after another.
#[derive(Default)]
pub struct Numbering {
    name: Arc<str>,
    /// How many records have been counted.
    pub records: u64,
    /// How often each record without a vendor's id has occurred.
    repeats: FxHashMap<EventId, u32>,
}

impl Numbering {
    pub fn resume(name: Arc<str>, records: u64) -> Self {
        Self { name, records, repeats: FxHashMap::default() }
    }

    /// Starts again from 1 if `name` is not what was being counted.
    pub fn enter(&mut self, name: &Arc<str>) {
        if !Arc::ptr_eq(&self.name, name) {
            *self = Self::resume(Arc::clone(name), 0);
        }
    }

    /// A rejected record takes a number too, so that in JSON Lines the number is the line's.
    pub fn next_number(&mut self) -> u64 {
        self.records += 1;
        self.records
    }

    pub fn id(&mut self, record: &Record) -> EventId {
        match record.identity {
            Identity::Settled(id) => id,
            Identity::Counted { digest, first } => {
                let seen = self.repeats.entry(digest).or_default();
                *seen += 1;
                digest.repeat(first.saturating_add(*seen - 1))
            }
        }
    }
}
