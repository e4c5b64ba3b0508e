//! What a build did.

use std::collections::BTreeMap;

use serde::Serialize;

use crate::index::storage::{FileDoubts, FileEntry};
use crate::ingest::{Counts, NotUnderstood};
use crate::input::Problem;

#[derive(Clone, Debug, Default, Serialize)]
pub struct Summary {
    #[serde(flatten)]
    pub counts: Counts,
    /// How many events were added, by product.
    pub products: BTreeMap<String, u64>,
    pub files: Vec<FileReport>,
}

#[derive(Clone, Debug, Serialize)]
pub struct FileReport {
    pub path: String,
    /// `None` if it could not be read to its end.
    pub sha256: Option<String>,
    pub status: FileStatus,
    /// Of this build alone.
    #[serde(flatten)]
    pub counts: Counts,
    pub products: BTreeMap<String, u64>,
    /// Of the whole file, whichever build found them.
    pub problems: Vec<Problem>,
    /// Of all its events.
    pub not_understood: NotUnderstood,
    /// Named by the user, not found in a folder.
    #[serde(skip)]
    pub named: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum FileStatus {
    New,
    Unchanged,
    Appended,
    Renamed,
    Rewritten,
}

impl FileReport {
    pub(super) fn with_doubts(mut self, entry: &FileEntry, doubts: &FileDoubts) -> Self {
        if let Some(tally) = doubts.get(&entry.id) {
            self.problems.extend(tally.problems(&entry.name, entry.counts.indexed));
            self.not_understood = tally.counts();
        }
        self
    }
}

impl Summary {
    pub(in crate::index) fn of(files: Vec<FileReport>) -> Self {
        let mut summary = Self::default();
        for file in &files {
            summary.counts += file.counts;
            for (product, events) in &file.products {
                *summary.products.entry(product.clone()).or_default() += events;
            }
        }
        Self { files, ..summary }
    }

    /// Whether some input could not be read.
    pub fn is_partial(&self) -> bool {
        self.files.iter().any(|file| file.problems.iter().any(|p| p.loses_input(file.named)))
    }
}
