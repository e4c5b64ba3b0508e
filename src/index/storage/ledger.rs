//! Which files have been read, and what became of their records.

use std::collections::BTreeSet;
use std::sync::Arc;

use anyhow::{Context, Result, ensure};
use foldhash::HashMap;
use serde::{Deserialize, Serialize};

use super::files::{damaged, read_required, write_atomically};
use super::{FileId, Folder};
use crate::event::{EventId, TimeHints, Timestamp};
use crate::ingest::{Counts, DoubtTally, Rejection};
use crate::input::{Digested, FileStamp, Problem};

/// A build saves it twice. At its start it enters the files that it is about to read, so that
/// their events have something to refer to. Only at its end does it say how far each was read, so
/// the build after one that was cut off reads them again and adds the events that are missing.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Ledger {
    pub files: Vec<FileEntry>,
    /// The absolute paths named to builds that are running or were cut off.
    pub unfinished: BTreeSet<String>,
    /// Events are numbered in the order in which they were read, and the next build starts here.
    pub(in crate::index) next_sequence: u64,
    /// How much of the log of rejections belongs to builds that ended.
    pub(in crate::index) rejection_bytes: u64,
    /// The lines of that log, from 0, whose files have since been read afresh.
    #[serde(default, skip_serializing_if = "BTreeSet::is_empty")]
    pub(in crate::index) retracted: BTreeSet<u64>,
    /// How many events the segments hold, or `None` while a writer may be changing that.
    pub(in crate::index) events: Option<u64>,
    /// What a repair found missing, and no build has restored.
    #[serde(default)]
    pub(in crate::index) missing: Missing,
    #[serde(default)]
    pub(in crate::index) last_file: FileId,
    /// As [`crate::index::Health::excerpt`].
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(in crate::index) excerpt: Option<String>,
    /// Shows an entry that was taken out.
    file_count: Option<usize>,
}

/// What the index once held and has lost.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Missing {
    pub events: u64,
    pub rejections: u64,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct FileEntry {
    /// As it was named.
    pub name: String,
    pub path: String,
    /// `None` if it could not be read to its end.
    pub digested: Option<Digested>,
    /// Other contents have since been read at this path.
    pub replaced: bool,
    pub counts: Counts,
    pub problems: Vec<Problem>,
    #[serde(default)]
    pub(in crate::index) id: FileId,
    /// Its events that are numbered from here on were committed by a build that has not ended.
    #[serde(default)]
    pub(in crate::index) counted_below: u64,
    /// The names under which it has been read, until it is read afresh.
    #[serde(default, skip_serializing_if = "BTreeSet::is_empty")]
    pub(in crate::index) names: BTreeSet<String>,
    pub(in crate::index) stamp: Option<FileStamp>,
    pub(in crate::index) hints: TimeHints,
    /// Where the last whole record ends in the decoded text, and its number.
    #[serde(rename = "fence")]
    pub(in crate::index) read_up_to: u64,
    pub(in crate::index) records: u64,
    /// Some record has no vendor's id, so its own depends on the records before it.
    pub(in crate::index) has_anonymous: bool,
    /// Rejected text after the last whole record, which more bytes could still make a record.
    pub(in crate::index) unfinished_text: Vec<Rejection>,
    /// The events of a last row with no line break, which more bytes could still change.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(in crate::index) unfinished_events: Vec<UnfinishedEvent>,
    #[serde(default, skip_serializing_if = "BTreeSet::is_empty")]
    pub(in crate::index) todo: BTreeSet<Todo>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(in crate::index) unjournaled: Option<Unjournaled>,
}

/// What the next build that is given the file must do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Todo {
    /// No build has yet come to the end of it.
    FirstRead,
    /// Read all of it again: the index may lack some of its records, or not know them for its own.
    Reread,
    /// Read it afresh: it may now be cut into other records.
    Recut,
    /// Give its events its hints.
    Retime,
    /// Hash all of it: it was followed, which reads only what is added.
    Rehash,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct UnfinishedEvent {
    pub id: EventId,
    pub record: u64,
    /// What it added to its file's counts.
    pub counts: Counts,
    /// Another file that has a whole record just like it, and keeps the event if this row changes.
    pub also_in: Option<RecordPosition>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct RecordPosition {
    pub file: FileId,
    /// Of the file, or of the archive's member.
    pub name: Arc<str>,
    pub record: u64,
}

/// What has been taken in from a file since the journal last heard of it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Unjournaled {
    pub since: Timestamp,
    pub counts: Counts,
    /// Events that gave way when their rows were finished.
    pub replaced: u64,
}

impl FileEntry {
    /// Its hints with `given` laid over them, if that changes them.
    pub(in crate::index) fn with_hints(&self, given: TimeHints) -> Option<TimeHints> {
        let TimeHints { zone, order } = self.hints;
        let hints = TimeHints { zone: given.zone.or(zone), order: given.order.or(order) };
        (hints != self.hints).then_some(hints)
    }

    pub(in crate::index) fn needs(&self, todo: Todo) -> bool {
        self.todo.contains(&todo)
    }

    /// Whether `name` is one of its `names`, or that of a member under one.
    pub(in crate::index) fn was_named(&self, name: &str) -> bool {
        let mut rests = self.names.iter().filter_map(|own| name.strip_prefix(own));
        rests.any(|rest| rest.is_empty() || rest.starts_with('!'))
    }

    /// Those that reading it found, and then what was not understood of its events.
    pub(in crate::index) fn all_problems(&self, doubts: Option<&DoubtTally>) -> Vec<Problem> {
        let doubts = doubts.map(|tally| tally.problems(&self.name, self.counts.indexed));
        [self.problems.clone(), doubts.unwrap_or_default()].concat()
    }

    pub(in crate::index) fn note_for_journal(&mut self) -> &mut Unjournaled {
        let since = Timestamp::now();
        self.unjournaled.get_or_insert(Unjournaled {
            since,
            counts: Counts::default(),
            replaced: 0,
        })
    }

    /// Whether it is being followed, or was until a kill, so that the journal is behind.
    pub(crate) fn awaits_journal(&self) -> bool {
        self.unjournaled.is_some()
    }
}

impl Ledger {
    pub fn rejected(&self) -> u64 {
        self.files.iter().map(|file| file.counts.rejected).sum()
    }

    pub(in crate::index) fn empty() -> Self {
        Self { events: Some(0), ..Self::default() }
    }

    /// What can still be read of one that is damaged. A copy of that is set aside.
    pub(in crate::index) fn salvage(folder: &Folder) -> Result<Self> {
        let text = read_required(&folder.ledger()).unwrap_or_default();
        folder.set_aside(&folder.ledger())?;
        serde_json::from_slice(&text).or_else(|_| {
            // Nothing vouches for it any more.
            folder.set_aside(&folder.rejections()).map(|()| Self::default())
        })
    }

    pub(in crate::index) fn load(folder: &Folder) -> Result<Self> {
        Self::parse(&read_required(&folder.ledger())?, folder)
    }

    pub(super) fn parse(text: &[u8], folder: &Folder) -> Result<Self> {
        let parse = || {
            let mut ledger: Self = serde_json::from_slice(text)?;
            match ledger.file_count {
                Some(count) => ensure!(count == ledger.files.len(), "it has lost a file's entry"),
                None => ledger.upgrade_from_format_1(),
            }
            Ok(ledger)
        };
        parse().with_context(|| damaged(&folder.ledger()))
    }

    fn upgrade_from_format_1(&mut self) {
        for entry in &mut self.files {
            self.last_file.0 += 1;
            (entry.id, entry.counted_below) = (self.last_file, self.next_sequence);
            entry
                .problems
                .iter_mut()
                .for_each(|problem| problem.upgrade_from_release_1(&entry.name));
        }
    }

    pub(in crate::index) fn save(&mut self, folder: &Folder) -> Result<()> {
        self.file_count = Some(self.files.len());
        write_atomically(&folder.ledger(), &serde_json::to_vec(self)?)
    }

    /// Returns its position.
    pub(in crate::index) fn add_file(&mut self, entry: FileEntry) -> usize {
        self.last_file.0 += 1;
        self.files.push(FileEntry { id: self.last_file, ..entry });
        self.files.len() - 1
    }

    /// Tells by an event's file and number whether that file's entry has counted it.
    pub(in crate::index) fn counts_event(&self) -> impl Fn(FileId, u64) -> bool + use<> {
        let limits: HashMap<_, _> = self.files.iter().map(|it| (it.id, it.counted_below)).collect();
        move |file, sequence| limits.get(&file).is_some_and(|&limit| sequence < limit)
    }
}
