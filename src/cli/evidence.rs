//! From the logs and the index that were named to an index that is up to date.

use std::fs::DirBuilder;
use std::io::{self, ErrorKind};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::DirBuilderExt;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use sha2::{Digest, Sha256};
use tempfile::TempDir;

use super::{Options, Status, console, progress};
use crate::index::{Busy, Progress, Searcher, Summary, Writer, copy_index, is_index};
use crate::input::{Severity, resolved};
use crate::places;
use crate::text::{hex, plural};

/// Where an index is.
pub struct Place {
    pub path: PathBuf,
    /// Holds the index if it lasts only as long as the command.
    pub scratch: Option<TempDir>,
}

/// Named after the first of the logs, and told from others by the hash of all their paths.
fn private_name(paths: &[PathBuf]) -> String {
    let mut paths: Vec<_> = paths.iter().map(|path| resolved(path)).collect();
    paths.sort();
    paths.dedup();
    let names: Vec<_> = paths.iter().map(|path| path.as_os_str().as_bytes()).collect();
    let first = paths.first().and_then(|path| path.file_stem()).unwrap_or_default();
    let label: String =
        first.to_string_lossy().chars().filter(char::is_ascii_alphanumeric).take(24).collect();
    format!("{label}-{}", hex(&Sha256::digest(names.join(&0))[..8]))
}

/// Fails if there is nothing to read. Among others, a missing path is only unreadable input.
pub fn require_some(paths: &[PathBuf]) -> Result<()> {
    let failure = |path: &PathBuf| path.metadata().err().filter(|_| path != "-");
    let Some(failures) = paths.iter().map(failure).collect::<Option<Vec<_>>>() else {
        return Ok(());
    };
    let Some((path, failure)) = paths.iter().zip(failures).next() else { return Ok(()) };
    let earlier = places::private_indexes().map(|folder| folder.join(private_name(paths)));
    let advice = earlier.filter(|index| is_index(index)).map(|index| {
        format!("; its events are still in the index that `--index {}` opens", index.display())
    });
    bail!("cannot read {}: {failure}{}", path.display(), advice.unwrap_or_default())
}

impl Place {
    pub fn of(paths: &[PathBuf], options: &Options) -> Result<Self> {
        require_some(paths)?;
        if let Some(index) = paths.iter().find(|path| is_index(path)) {
            bail!(
                "{0} is an index, not a folder of logs: open it with --index {0}",
                index.display()
            );
        }
        if let Some(path) = &options.index {
            return Ok(Self { path: path.clone(), scratch: None });
        }
        ensure!(!paths.is_empty(), "name the logs to read, or an index with --index DIR");
        // What a pipe holds is new each time, and two cases must never mix.
        let is_pipe = |path: &PathBuf| {
            path == "-"
                || path.starts_with("/dev/fd")
                || path == "/dev/stdin"
                || path.metadata().is_ok_and(|file| !file.is_file() && !file.is_dir())
        };
        if paths.iter().any(is_pipe) {
            return Self::temporary();
        }
        let make = |folder: &Path| DirBuilder::new().recursive(true).mode(0o700).create(folder);
        match places::private_indexes().filter(|folder| make(folder).is_ok()) {
            Some(folder) => Ok(Self { path: folder.join(private_name(paths)), scratch: None }),
            None => {
                let message = "there is no data directory, so this index is not kept: use --index";
                console::note("warning", message);
                Self::temporary()
            }
        }
    }

    fn temporary() -> Result<Self> {
        let scratch = TempDir::with_prefix("auditlens-")
            .context("cannot make a temporary index: name a folder for it with --index DIR")?;
        Ok(Self { path: scratch.path().to_owned(), scratch: Some(scratch) })
    }

    pub fn writer(&self, options: &Options) -> Result<Writer> {
        Writer::new(&self.path, &options.definitions()?, options.build())
    }

    /// Adds what is new in `paths`, and prints their problems.
    pub fn build(&self, paths: &[PathBuf], options: &Options) -> Result<Summary> {
        let mut writer = self.writer(options)?;
        if writer.is_stale() {
            console::note("note", "source definitions have changed: normalizing the index again");
        }
        let state = Progress::default();
        let summary = progress::shown(&state, || writer.add(paths, &state))?;
        for file in &summary.files {
            file.problems.iter().for_each(|problem| console::problem(&file.path, problem));
        }
        Ok(summary)
    }

    /// As `build`, for a command that must answer even from an index that it cannot write to.
    /// Returns whether some of `paths` is missing from the index.
    fn update(&mut self, paths: &[PathBuf], options: &Options) -> Result<bool> {
        let error = match self.build(paths, options) {
            Ok(summary) => return Ok(summary.is_partial()),
            Err(error) => error,
        };
        let is_read_only = error.downcast_ref::<io::Error>().is_some_and(|error| {
            matches!(error.kind(), ErrorKind::PermissionDenied | ErrorKind::ReadOnlyFilesystem)
        });
        if !is_index(&self.path) || !(is_read_only || error.is::<Busy>()) {
            return Err(error);
        }
        if !is_read_only && !self.writer(options)?.is_stale() {
            let message = "another auditlens is writing to this index: reading what it has so far";
            console::note("warning", message);
            return Ok(true);
        }
        console::note("note", "the index cannot be written to: updating a temporary copy of it");
        let copy = Self::temporary()?;
        copy_index(&self.path, &copy.path)?;
        *self = copy;
        Ok(self.build(paths, options)?.is_partial())
    }
}

/// An index that is open for a reading command.
pub struct Evidence {
    pub searcher: Searcher,
    /// Some of the named input is not in the index.
    is_partial: bool,
    _place: Place,
}

impl Evidence {
    pub fn open(paths: &[PathBuf], options: &Options) -> Result<Self> {
        let mut place = Place::of(paths, options)?;
        let is_partial =
            (!paths.is_empty() || is_index(&place.path)) && place.update(paths, options)?;
        let searcher = Searcher::open(&place.path)?;
        warn_of_gaps(&searcher, paths.is_empty());
        Ok(Self { searcher, is_partial, _place: place })
    }

    pub fn status(&self, hits: u64) -> Status {
        match (self.is_partial, hits) {
            (true, _) => Status::Partial,
            (false, 0) => Status::NoHits,
            (false, _) => Status::Done,
        }
    }
}

/// An answer from an index that lacks something must not look whole.
fn warn_of_gaps(searcher: &Searcher, with_problems: bool) {
    let ledger = searcher.ledger();
    for path in &ledger.unfinished {
        let message = format!("indexing {path} is running or was cut off: events may be missing");
        console::note("warning", &message);
    }
    let damaged = ledger.files.iter().filter(|file| {
        file.problems.iter().any(|problem| problem.severity == Severity::Unreadable)
    });
    let damaged: Vec<_> = damaged.map(|file| &file.name).collect();
    if let Some(first) = damaged.first().filter(|_| with_problems) {
        let (files, records) =
            (plural(damaged.len() as u64, "file"), plural(ledger.rejected(), "record"));
        console::note(
            "warning",
            &format!("{files} not read in full, such as {first}; {records} rejected"),
        );
    }
    if searcher.events() == 0 {
        console::note("warning", "the index holds no events");
    }
}
