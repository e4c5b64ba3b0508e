//! What was done to an index, and by whom: a chain of entries that is only added to.

use std::path::Path;

use anyhow::Result;
use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

use super::log::Log;
use super::{JOURNAL, Link, folder, responder};
use crate::event::Timestamp;
use crate::index::{FileStatus, Summary};
use crate::ingest::Counts;

#[derive(Debug, Serialize, Deserialize)]
pub struct Entry {
    pub when: Timestamp,
    pub who: String,
    /// Of auditlens.
    pub version: String,
    #[serde(flatten)]
    pub act: Act,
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

#[derive(Debug, Serialize, Deserialize)]
pub struct ReadFile {
    pub path: String,
    pub sha256: Option<String>,
    #[serde(flatten)]
    pub counts: Counts,
}

/// The hash covers the entry's exact text.
#[derive(Serialize, Deserialize)]
struct Line {
    entry: Box<RawValue>,
    hash: Link,
}

pub struct Journal {
    pub(super) log: Log,
    last: Link,
}

/// An entry as it is found.
pub struct Found {
    pub entry: Entry,
    pub hash: Link,
    /// Whether `hash` is that of this entry after the one before it.
    pub is_intact: bool,
}

impl Journal {
    pub fn new(index: &Path) -> Self {
        Self { log: Log::new(folder(index).join(JOURNAL)), last: Link::first(b"") }
    }

    pub fn entries(mut self) -> Result<Vec<Found>> {
        self.read_entries()
    }

    pub(super) fn read_entries(&mut self) -> Result<Vec<Found>> {
        let mut lines: Vec<Line> = Vec::new();
        self.log.read_new(|line| lines.push(line))?;
        let found = lines.into_iter().map(|Line { entry, hash }| {
            let is_intact =
                std::mem::replace(&mut self.last, hash).next(entry.get().as_bytes()) == hash;
            Ok(Found { entry: serde_json::from_str(entry.get())?, hash, is_intact })
        });
        found.collect()
    }

    /// Fails if `append` could not read what is there. Ask before doing what cannot be undone.
    pub fn check(&mut self) -> Result<()> {
        self.log.read_new(|line: Line| self.last = line.hash).map(drop)
    }

    pub fn append(&mut self, act: Act) -> Result<()> {
        let turn = self.log.lock()?;
        self.check()?;
        let version = env!("CARGO_PKG_VERSION").to_owned();
        let entry = Entry { when: Timestamp::now(), who: responder(), version, act };
        let entry = serde_json::value::to_raw_value(&entry)?;
        turn.append(&Line { hash: self.last.next(entry.get().as_bytes()), entry })
    }

    /// A build that took in nothing is left out.
    pub fn append_build(&mut self, summary: &Summary) -> Result<()> {
        let files = summary.files.iter().filter(|file| {
            file.counts.read > 0 || (file.status != FileStatus::Unchanged && file.sha256.is_some())
        });
        let files: Vec<_> = files
            .map(|file| ReadFile {
                path: file.path.clone(),
                sha256: file.sha256.clone(),
                counts: file.counts,
            })
            .collect();
        if files.is_empty() {
            Ok(())
        } else {
            self.append(Act::Build { counts: summary.counts, files })
        }
    }
}
