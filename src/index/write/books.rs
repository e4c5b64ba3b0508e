//! The part of a build that happens in the order of the input: numbering records, telling
//! duplicates, and keeping each file's account.

use std::collections::BTreeMap;

use anyhow::Result;

use super::known::{KnownIds, Novelty};
use crate::event::EventId;
use crate::index::storage::{FileEntry, RejectionLog};
use crate::ingest::{Counts, Findings, Item, ItemKind, Numbering, Parsed};
use crate::input::Piece;

pub(super) struct Books<'a> {
    pub known: &'a mut KnownIds,
    pub next_sequence: u64,
    pub rejections: RejectionLog,
    /// One for each job.
    pub accounts: Vec<Account>,
}

pub(super) struct Account {
    pub entry: FileEntry,
    pub counts: Counts,
    pub products: BTreeMap<String, u64>,
    pub findings: Findings,
    pub start: Start,
    numbering: Numbering,
}

/// Where an earlier reading of the file ended.
#[derive(Clone, Copy)]
pub(super) struct Start {
    pub fence: u64,
    /// The records before it must be gone through again, for their ids or their problems.
    pub replay: bool,
}

impl Start {
    pub fn has_seen(self, end: Option<u64>) -> bool {
        end.is_some_and(|end| end <= self.fence)
    }
}

/// An event to normalize.
pub(super) struct Admitted {
    pub item: usize,
    pub part: u32,
    pub id: EventId,
    pub record: u64,
    pub sequence: u64,
    /// `Duplicate` for a record that is only replayed.
    pub novelty: Novelty,
}

impl Account {
    /// `name` is the very one that the file's batches will carry.
    pub fn new(mut entry: FileEntry, name: &std::sync::Arc<str>) -> Self {
        let replay = entry.has_anonymous || !entry.problems.is_empty() || entry.fence == 0;
        let Counts { indexed, duplicates, rejected, .. } = entry.counts;
        let retracted = std::mem::take(&mut entry.unfinished_text).len() as u64;
        entry.counts = Counts::of(indexed, duplicates, rejected.saturating_sub(retracted));
        Self {
            numbering: Numbering::resume(name.clone(), if replay { 0 } else { entry.records }),
            start: Start { fence: entry.fence, replay },
            entry,
            counts: Counts::default(),
            products: BTreeMap::new(),
            findings: Findings::default(),
        }
    }

    fn reject(
        &mut self,
        parsed: &Parsed,
        item: &Item,
        why: &str,
        log: &mut RejectionLog,
    ) -> Result<()> {
        let rejection = parsed.rejection(item, why);
        self.findings.reject(&rejection, &self.entry.name);
        if self.start.has_seen(item.end) {
            return Ok(());
        }
        self.counts += Counts::of(0, 0, 1);
        match item.end {
            Some(_) => log.add(&rejection)?,
            None => self.entry.unfinished_text.push(rejection),
        }
        Ok(())
    }
}

impl Books<'_> {
    pub fn admit(
        &mut self,
        job: usize,
        parsed: &Parsed,
        admitted: &mut Vec<Admitted>,
    ) -> Result<()> {
        let account = &mut self.accounts[job];
        parsed.problems.iter().for_each(|problem| account.findings.add(problem.clone()));
        account.numbering.enter(&parsed.name);
        self.known.expect(parsed.digests());
        for (position, item) in parsed.items.iter().enumerate() {
            let number = account.numbering.next_number();
            if let Some(end) = item.end.filter(|&end| end != Piece::IN_ARCHIVE) {
                (account.entry.fence, account.entry.records) = (end, number);
            }
            let record = match &item.kind {
                ItemKind::Record(record) => record,
                ItemKind::Rejected(why) => {
                    account.reject(parsed, item, why, &mut self.rejections)?;
                    continue;
                }
            };
            account.entry.has_anonymous |= !record.has_vendor_id;
            let (id, seen) = (account.numbering.id(record), account.start.has_seen(item.end));
            for part in 0..record.parts {
                let (id, sequence) = (id.part(part), self.next_sequence);
                let novelty = if seen { Novelty::Duplicate } else { self.known.admit(id) };
                let is_duplicate = novelty == Novelty::Duplicate;
                if !seen {
                    self.next_sequence += 1;
                    account.counts += Counts::of((!is_duplicate).into(), is_duplicate.into(), 0);
                }
                if !is_duplicate || (seen && !account.entry.problems.is_empty()) {
                    admitted.push(Admitted {
                        item: position,
                        part,
                        id,
                        record: number,
                        sequence,
                        novelty,
                    });
                }
            }
        }
        Ok(())
    }
}
