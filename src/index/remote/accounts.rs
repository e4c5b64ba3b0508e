//! Which files have been loaded, and what became of their records.

use std::collections::{BTreeSet, HashMap};

use anyhow::Result;
use serde::{Deserialize, Serialize};

use super::case::{Entry, ServerCase};
use super::layout::Part;
use crate::event::{EventId, TimeHints};
use crate::index::{EvidenceFile, Health, Rejections};
use crate::ingest::{Counts, DoubtTally, Rejection};
use crate::input::{Digested, FileStamp, Problem};
use crate::server::{Bulk, GO_ON, Operation};

const FILE: &str = "file";
const REJECTION: &str = "rejection";

/// A load saves it before it sends the file's first event, and again when it has counted them.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Account {
    /// Each of its events has this as its origin.
    pub number: u32,
    /// Numbers the latest reading. One that takes up a reading that was cut off keeps it.
    pub run: u32,
    pub is_finished: bool,
    /// Where it was read.
    pub host: String,
    pub name: String,
    pub path: String,
    pub stamp: Option<FileStamp>,
    pub hints: TimeHints,
    pub digested: Option<Digested>,
    pub replaced: bool,
    /// `indexed` is the server's own count, so it is right however often an event was sent.
    pub counts: Counts,
    pub problems: Vec<Problem>,
    pub doubts: DoubtTally,
    /// Where the last record ends that the server is known to have.
    pub read_up_to: u64,
    /// The server refused some of its events, which the next load therefore offers again.
    pub has_refusals: bool,
    /// How many of its rejected records are kept.
    pub rejections: u64,
    /// The events of last rows that had no line break when they were read.
    pub unfinished_events: Vec<EventId>,
}

impl Account {
    /// With what was not understood of its events.
    pub fn all_problems(&self) -> Vec<Problem> {
        [self.problems.clone(), self.doubts.problems(&self.name, self.counts.indexed)].concat()
    }

    pub fn evidence(&self) -> EvidenceFile {
        EvidenceFile {
            name: self.name.clone(),
            path: self.path.clone(),
            digested: self.digested.clone(),
            replaced: self.replaced,
            counts: self.counts,
            problems: self.all_problems(),
            not_understood: self.doubts.counts(),
        }
    }

    /// Adds the next of its rejected records to `bulk`.
    pub fn reject(&mut self, stored: &Rejection, bulk: &mut Bulk) -> Result<()> {
        let (number, part) = (self.number.into(), self.rejections);
        self.rejections += 1;
        Entry { kind: REJECTION, number, part, stored }.add_to(bulk, Operation::Replace)
    }
}

/// `events` must have been counted after `accounts` were read.
pub fn health_of(accounts: &[Account], events: u64) -> Health {
    let expected: u64 = accounts.iter().map(|account| account.counts.indexed).sum();
    let unfinished = accounts.iter().filter(|it| !it.is_finished).map(|it| it.path.clone());
    Health {
        events,
        missing_events: expected.saturating_sub(events),
        unfinished: BTreeSet::from_iter(unfinished).into_iter().collect(),
        files: accounts.iter().map(Account::evidence).collect(),
        ..Health::default()
    }
}

impl ServerCase {
    /// Oldest first.
    pub(super) fn accounts(&self) -> Result<Vec<Account>> {
        const PAGE: usize = 5000;
        let mut all = Vec::<Account>::new();
        loop {
            let after = all.last().map(|last| [last.number.into(), 0]);
            let page = self.page(FILE, (after, PAGE), &GO_ON)?;
            let is_last = page.len() < PAGE;
            all.extend(page.into_iter().map(|(_, account)| account));
            if is_last {
                return Ok(all);
            }
        }
    }

    pub(super) fn save<'a>(&self, accounts: impl IntoIterator<Item = &'a Account>) -> Result<()> {
        let mut bulk = Bulk::default();
        for stored in accounts {
            Entry { kind: FILE, number: stored.number.into(), part: 0, stored }
                .add_to(&mut bulk, Operation::Replace)?;
            if bulk.is_full() {
                self.write(&std::mem::take(&mut bulk))?;
            }
        }
        self.write(&bulk)?;
        self.client.refresh(&self.index(Part::Case))
    }

    /// Those that these accounts vouch for.
    pub(super) fn rejections(&self, accounts: &[Account]) -> Rejections {
        const PAGE: usize = 250;
        let kept = accounts.iter().filter(|it| it.rejections > 0);
        let kept: HashMap<u64, _> = kept.map(|it| (it.number.into(), it.rejections)).collect();
        let (case, mut after, mut is_over) = (self.clone(), None, kept.is_empty());
        let pages = std::iter::from_fn(move || {
            let page =
                (!is_over).then(|| case.page::<Rejection>(REJECTION, (after, PAGE), &GO_ON))?;
            is_over = !page.as_ref().is_ok_and(|page| page.len() == PAGE);
            let page = match page {
                Ok(page) => page,
                Err(error) => return Some(vec![Err(error)]),
            };
            after = page.last().map(|(place, _)| *place);
            let own = page.into_iter().filter(|([file, part], _)| kept.get(file) > Some(part));
            Some(own.map(|(_, rejection)| Ok(rejection)).collect())
        });
        Box::new(pages.flatten())
    }
}
