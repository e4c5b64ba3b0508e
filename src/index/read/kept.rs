//! The values of raw paths, details and `changes` that have been read, kept for the next keystroke.
//!
//! [`KeptValues`] has a [`KeptColumn`] for each segment and subject that was asked for lately. A
//! column knows only the events whose records some search has read, even one that was cancelled.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};

use anyhow::Result;
use foldhash::HashMap;

use super::scanned::{ScannedRecord, Values};
use super::spelling::Spelling;
use crate::event::Field;
use crate::index::locked;
use crate::index::storage::{Bits, Bounds, Segment};
use crate::query::{Subject, Test};

const MAX_BYTES: usize = 256 << 20;

/// It holds only for the same definitions.
pub(super) struct KeptValues {
    max_bytes: usize,
    bytes: AtomicUsize,
    /// The one that was used last is last.
    columns: Mutex<Vec<Named>>,
}

/// A column, after the name of its segment and its subject.
type Named = (String, Subject, Arc<Mutex<Rows>>);

struct Rows {
    /// For each event, its position in `entries` plus one, or 0 if it has not been read.
    rows: Vec<u32>,
    entries: Vec<Arc<Values>>,
    positions: HashMap<Arc<Values>, u32>,
    bytes: usize,
}

/// It is not evicted while this is held.
pub(super) struct KeptColumn<'a> {
    all: &'a KeptValues,
    subject: &'a Subject,
    /// What a record must spell to have any value.
    key: Option<Spelling>,
    rows: Arc<Mutex<Rows>>,
}

pub(super) fn is_kept(subject: &Subject) -> bool {
    matches!(subject, Subject::Raw(_) | Subject::Detail(_) | Subject::Field(Field::Changes))
}

impl Default for KeptValues {
    fn default() -> Self {
        Self::within(MAX_BYTES)
    }
}

impl KeptValues {
    pub fn within(max_bytes: usize) -> Self {
        Self { max_bytes, bytes: AtomicUsize::new(0), columns: Mutex::default() }
    }

    /// Nothing if such a subject is not kept, or there is no room.
    pub fn column<'a>(&'a self, segment: &Segment, subject: &'a Subject) -> Option<KeptColumn<'a>> {
        let name = is_kept(subject).then(|| segment.name())?;
        let mut columns = locked(&self.columns);
        let rows = match columns.iter().position(|it| it.0 == name && it.1 == *subject) {
            Some(at) => columns.remove(at).2,
            None => {
                let size = segment.size() as usize;
                let bytes = size * size_of::<u32>() + size_of::<Rows>();
                self.evict_for(bytes, &mut columns).then_some(())?;
                let (entries, positions) = Default::default();
                Arc::new(Mutex::new(Rows { rows: vec![0; size], entries, positions, bytes }))
            }
        };
        columns.push((name, subject.clone(), Arc::clone(&rows)));
        Some(KeptColumn { all: self, subject, key: Spelling::of_subject(subject), rows })
    }

    fn reserve(&self, bytes: usize) -> bool {
        let add = |used: usize| Some(used + bytes).filter(|&sum| sum <= self.max_bytes);
        self.bytes.try_update(Ordering::Relaxed, Ordering::Relaxed, add).is_ok()
    }

    /// Reserves `bytes`, at the cost of the columns that have been idle longest.
    fn evict_for(&self, bytes: usize, columns: &mut Vec<Named>) -> bool {
        while !self.reserve(bytes) {
            let Some(idle) = columns.iter().position(|it| Arc::strong_count(&it.2) == 1) else {
                return false;
            };
            self.bytes.fetch_sub(locked(&columns.remove(idle).2).bytes, Ordering::Relaxed);
        }
        true
    }

    #[cfg(test)]
    pub fn bytes(&self) -> usize {
        locked(&self.columns).iter().map(|it| locked(&it.2).bytes).sum()
    }
}

impl Rows {
    fn entry(&self, doc: u32) -> Option<usize> {
        (self.rows[doc as usize] as usize).checked_sub(1)
    }
}

impl KeptColumn<'_> {
    /// Gives `visit` those of `docs` that have been read, and returns the others.
    pub fn each_known(&self, docs: &Bits, mut visit: impl FnMut(u32, &Values)) -> Bits {
        let rows = locked(&self.rows);
        let mut unread = Bits::none(rows.rows.len() as u32);
        docs.iter().for_each(|doc| match rows.entry(doc) {
            Some(entry) => visit(doc, &rows.entries[entry]),
            None => unread.insert(doc),
        });
        unread
    }

    /// Leaves in doubt only the events that have not been read.
    pub fn narrow(&self, Bounds { mut sure, possible }: Bounds, test: &Test) -> Bounds {
        let rows = locked(&self.rows);
        let mut unread = Bits::none(rows.rows.len() as u32);
        let mut passed = vec![None; rows.entries.len()];
        for doc in possible.without(&sure).iter() {
            match rows.entry(doc) {
                Some(at) if *passed[at].get_or_insert_with(|| rows.entries[at].pass(test)) => {
                    sure.insert(doc)
                }
                Some(_) => {}
                None => unread.insert(doc),
            }
        }
        Bounds { possible: unread.or(&sure), sure }
    }

    /// The values in the `record` of `doc`, which are kept if there is room.
    pub fn read(&self, doc: u32, record: &mut ScannedRecord) -> Result<Arc<Values>> {
        let mut rows = locked(&self.rows);
        if let Some(entry) = rows.entry(doc) {
            return Ok(Arc::clone(&rows.entries[entry]));
        }
        let values = record.spelt_values(self.subject, self.key.as_ref())?;
        if let Some(&entry) = rows.positions.get(&values) {
            rows.rows[doc as usize] = entry + 1;
            return Ok(Arc::clone(&rows.entries[entry as usize]));
        }
        let (bytes, values) = (bytes_of(&values), Arc::new(values));
        if self.all.reserve(bytes) || self.all.evict_for(bytes, &mut locked(&self.all.columns)) {
            let entry = rows.entries.len() as u32;
            rows.entries.push(Arc::clone(&values));
            rows.positions.insert(Arc::clone(&values), entry);
            (rows.rows[doc as usize], rows.bytes) = (entry + 1, rows.bytes + bytes);
        }
        Ok(values)
    }
}

fn bytes_of(Values { listed, unlisted, .. }: &Values) -> usize {
    /// An entry's counts of references, and its places in a list and a map that may be half empty.
    const BOOKKEEPING: usize = 72;
    let of_list = |list: &Vec<String>| {
        let texts = list.iter().map(|text| text.capacity().next_multiple_of(16));
        list.capacity() * size_of::<String>() + texts.sum::<usize>()
    };
    BOOKKEEPING + size_of::<Values>() + of_list(listed) + of_list(unlisted)
}
