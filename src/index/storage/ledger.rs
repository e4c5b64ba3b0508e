//! Which files have been read, and what became of their records.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::{BufRead, BufReader, BufWriter, Read, Seek, SeekFrom, Write};

use anyhow::{Context, Result};
use serde::{Deserialize, Serialize};

use super::Folder;
use super::folder::{damaged, write_atomically};
use crate::event::TimeHints;
use crate::ingest::{Counts, Rejection};
use crate::input::{Digested, FileStamp, Problem};

/// It is saved when a build ends. A build that does not end leaves its files out of it, so that
/// the next one reads them again and adds the events that are missing.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Ledger {
    pub files: Vec<FileEntry>,
    /// The absolute paths named to builds that are running or were cut off.
    pub unfinished: BTreeSet<String>,
    /// Events numbered from here on were committed by such a build.
    pub(in crate::index) next_sequence: u64,
    /// How much of the log of rejections belongs to builds that ended.
    pub(in crate::index) rejection_bytes: u64,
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
    /// Every name under which it has been read.
    pub(in crate::index) names: BTreeSet<String>,
    pub(in crate::index) stamp: Option<FileStamp>,
    pub(in crate::index) hints: TimeHints,
    /// Where the last whole record ends in the decoded text, and its number.
    pub(in crate::index) fence: u64,
    pub(in crate::index) records: u64,
    /// Some record has no vendor's id, so its own depends on the records before it.
    pub(in crate::index) has_anonymous: bool,
    /// Rejected text after the fence, which more bytes could still make a record.
    pub(in crate::index) unfinished_text: Vec<Rejection>,
}

impl FileEntry {
    /// Its hints with `given` laid over them, if that changes them.
    pub(in crate::index) fn with_hints(&self, given: TimeHints) -> Option<TimeHints> {
        let TimeHints { zone, order } = self.hints;
        let hints = TimeHints { zone: given.zone.or(zone), order: given.order.or(order) };
        (hints != self.hints).then_some(hints)
    }
}

impl Ledger {
    /// A sentence for each way in which the index falls short of the logs.
    pub fn shortfalls(&self) -> impl Iterator<Item = String> {
        let unfinished =
            self.unfinished.iter().map(|path| format!("Indexing {path} has not finished."));
        let problems = self.files.iter().flat_map(|file| {
            file.problems.iter().map(|problem| {
                let line = problem.line.map(|line| format!(":{line}")).unwrap_or_default();
                format!("{}{line}: {}", file.name, problem.message)
            })
        });
        unfinished.chain(problems)
    }

    pub fn rejected(&self) -> u64 {
        self.files.iter().map(|file| file.counts.rejected).sum()
    }

    pub(in crate::index) fn load(folder: &Folder) -> Result<Self> {
        let path = folder.ledger();
        let load = || anyhow::Ok(serde_json::from_slice(&fs::read(&path)?)?);
        load().with_context(|| damaged(&path))
    }

    pub(in crate::index) fn save(&self, folder: &Folder) -> Result<()> {
        write_atomically(&folder.ledger(), &serde_json::to_vec(self)?)
    }

    pub(in crate::index) fn rejections(
        &self,
        folder: &Folder,
    ) -> Result<impl Iterator<Item = Result<Rejection>> + use<>> {
        let path = folder.rejections();
        let file = (self.rejection_bytes > 0).then(|| File::open(&path)).transpose();
        let file = file.with_context(|| damaged(&path))?.map(|f| f.take(self.rejection_bytes));
        let lines = file.into_iter().flat_map(|file| BufReader::new(file).lines());
        let logged = lines.map(move |line| {
            line.and_then(|line| Ok(serde_json::from_str(&line)?)).with_context(|| damaged(&path))
        });
        let unfinished: Vec<_> =
            self.files.iter().flat_map(|f| f.unfinished_text.clone()).collect();
        Ok(logged.chain(unfinished.into_iter().map(Ok)))
    }
}

pub struct RejectionLog(BufWriter<File>);

impl RejectionLog {
    /// Drops what a build that was cut off has added.
    pub fn open(folder: &Folder, ledger: &Ledger) -> Result<Self> {
        let mut options = File::options();
        let mut file = options.write(true).create(true).open(folder.rejections())?;
        file.set_len(ledger.rejection_bytes)?;
        file.seek(SeekFrom::End(0))?;
        Ok(Self(BufWriter::new(file)))
    }

    pub fn add(&mut self, rejection: &Rejection) -> Result<()> {
        serde_json::to_writer(&mut self.0, rejection)?;
        Ok(self.0.write_all(b"\n")?)
    }

    /// Returns its length.
    pub fn finish(self) -> Result<u64> {
        let mut file = self.0.into_inner()?;
        file.sync_all()?;
        Ok(file.stream_position()?)
    }
}
