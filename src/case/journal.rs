//! What was done to an index, and by whom: a chain of entries that is only added to.

use std::path::Path;

use anyhow::Result;
use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

use super::files::{Home, JOURNAL};
use super::log::{Log, Sum};
use super::{Link, responder};
use crate::event::Timestamp;
use crate::index::{Amendment, Intake, Summary};
use crate::ingest::Counts;

#[derive(Debug, Serialize, Deserialize)]
pub struct Entry<A = Act> {
    pub when: Timestamp,
    pub who: String,
    /// Of auditlens.
    pub version: String,
    #[serde(flatten)]
    pub act: A,
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(tag = "act", rename_all = "snake_case")]
pub enum Act {
    Build {
        #[serde(flatten)]
        counts: Counts,
        files: Vec<ReadFile>,
    },
    Export {
        file: String,
        format: String,
        query: String,
        from: Option<Timestamp>,
        before: Option<Timestamp>,
        rows: u64,
        final_hash: Link,
    },
    /// All events were discarded.
    Removal,
}

/// Anything that an entry may be about.
#[derive(Debug, Serialize, Deserialize)]
#[serde(untagged)]
pub(crate) enum AnyAct {
    Act(Act),
    Amendment(Amendment),
}

#[derive(Debug, Serialize, Deserialize)]
pub struct ReadFile {
    pub path: String,
    pub sha256: Option<String>,
    #[serde(flatten)]
    pub counts: Counts,
}

/// The hash covers the entry's exact text.
#[derive(Serialize, Deserialize)]
pub(super) struct Line {
    pub entry: Box<RawValue>,
    hash: Link,
}

/// That of the last line.
impl Sum for Link {
    type Line = Line;

    fn add(&mut self, line: Line) {
        *self = line.hash;
    }
}

pub struct Journal {
    pub(super) log: Log,
    last: Link,
}

/// An entry as it is found.
pub struct Found<A = Act> {
    pub entry: Entry<A>,
    pub hash: Link,
    /// Whether `hash` is that of this entry after the one before it.
    pub is_intact: bool,
}

impl Journal {
    pub fn new(index: &Path) -> Self {
        Self::at(&Home::Folder(index.to_owned()))
    }

    pub(crate) fn at(home: &Home) -> Self {
        Self { log: Log::new(home, JOURNAL), last: Link::first(b"") }
    }

    /// The builds, exports and removals. A broken link in an entry of another kind is put down
    /// to the next of these.
    pub fn entries(mut self) -> Result<Vec<Found>> {
        let (mut entries, mut is_unbroken) = (Vec::new(), true);
        for Found { entry: Entry { when, who, version, act }, hash, is_intact } in
            self.read_entries()?
        {
            is_unbroken &= is_intact;
            if let AnyAct::Act(act) = act {
                let is_intact = std::mem::replace(&mut is_unbroken, true);
                entries.push(Found { entry: Entry { when, who, version, act }, hash, is_intact });
            }
        }
        Ok(entries)
    }

    pub(crate) fn read_entries(&mut self) -> Result<Vec<Found<AnyAct>>> {
        let mut lines: Vec<Line> = Vec::new();
        self.log.read_new(&mut lines)?;
        let found = lines.into_iter().map(|Line { entry, hash }| {
            let is_intact =
                std::mem::replace(&mut self.last, hash).next(entry.get().as_bytes()) == hash;
            Ok(Found { entry: serde_json::from_str(entry.get())?, hash, is_intact })
        });
        found.collect()
    }

    /// Fails if `append` could not read what is there. Ask before doing what cannot be undone.
    pub fn check(&mut self) -> Result<()> {
        self.log.read_new(&mut self.last).map(drop)
    }

    pub fn append(&mut self, act: Act) -> Result<()> {
        self.append_any(AnyAct::Act(act))
    }

    pub(crate) fn append_any(&mut self, act: AnyAct) -> Result<()> {
        let version = env!("CARGO_PKG_VERSION").to_owned();
        // The time is taken in turn, so that the entries' times are in order.
        self.append_with(|| {
            let entry = Entry {
                when: Timestamp::now(),
                who: responder(),
                version: version.clone(),
                act: &act,
            };
            Ok(serde_json::value::to_raw_value(&entry)?)
        })
    }

    pub(super) fn append_with(&mut self, make: impl Fn() -> Result<Box<RawValue>>) -> Result<()> {
        self.log.append(&mut self.last, |last| {
            make().map(|entry| Line { hash: last.next(entry.get().as_bytes()), entry })
        })
    }

    /// A build that took in nothing is left out.
    pub fn append_build(&mut self, summary: &Summary) -> Result<()> {
        self.append_intake(Intake::of(&summary.files))
    }

    pub(crate) fn append_intake(&mut self, files: Vec<Intake>) -> Result<()> {
        let mut counts = Counts::default();
        files.iter().for_each(|file| counts += file.counts);
        let files = files.into_iter().map(|Intake { path, sha256, counts }| ReadFile {
            path,
            sha256,
            counts,
        });
        match files.collect::<Vec<_>>() {
            files if files.is_empty() => Ok(()),
            files => self.append(Act::Build { counts, files }),
        }
    }
}
