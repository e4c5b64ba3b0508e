//! Which index a command uses, and bringing it up to date.

use std::collections::HashSet;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use sha2::{Digest, Sha256};

use super::Options;
use super::output::{console, progress};
use crate::case::{AnyAct, Case, Journal};
use crate::index::{
    Busy, EvidenceFile, Notice, Progress, Summary, Writer, copy_index, io_error_kind, is_index,
    successions,
};
use crate::input::resolved;
use crate::places;
use crate::server::is_url;
use crate::text::hex;
use crate::unix::{self, TempFolder, is_pipe};

/// Where an index is.
pub struct IndexLocation {
    pub path: PathBuf,
    /// Holds the index if it lasts only as long as the command.
    pub scratch: Option<TempFolder>,
}

/// Named after the first of the logs, and told from others by the hash of all their paths.
pub fn private_name(paths: &[PathBuf]) -> String {
    let mut paths: Vec<_> = paths.iter().map(|path| resolved(path)).collect();
    paths.sort();
    paths.dedup();
    let names: Vec<_> = paths.iter().map(|path| unix::path_bytes(path)).collect();
    let first = paths.first().and_then(|path| path.file_stem()).unwrap_or_default();
    let label: String =
        first.to_string_lossy().chars().filter(char::is_ascii_alphanumeric).take(24).collect();
    format!("{label}-{}", hex(&Sha256::digest(names.join(&0))[..8]))
}

/// Fails if there is nothing to read. Among others, a missing path is only unreadable input.
pub fn require_some(paths: &[PathBuf]) -> Result<()> {
    // The URL is not repeated, since it may hold a password.
    ensure!(
        !paths.iter().any(|path| is_url(path)),
        "a URL is no log: name a case on a server with --index"
    );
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

/// Fails if they are plainly not what was meant.
pub fn check_logs(paths: &[PathBuf]) -> Result<()> {
    require_some(paths)?;
    if let Some(index) = paths.iter().find(|path| is_index(path)) {
        bail!("{0} is an index, not a folder of logs: open it with --index {0}", index.display());
    }
    Ok(())
}

/// Adds what is new in `paths`, and prints their problems.
pub fn build(writer: &mut Writer, paths: &[PathBuf]) -> Result<Summary> {
    if writer.will_migrate() {
        console::note("note", "the index is in an earlier format: migrating it");
    } else if writer.is_stale() {
        console::note("note", "source definitions have changed: normalizing the index again");
    }
    let state = Progress::default();
    let summary = progress::shown(&state, || writer.add(paths, &state))?;
    print_problems(&summary);
    Ok(summary)
}

pub fn print_problems(summary: &Summary) {
    let files = summary.files.iter();
    console::problems(files.flat_map(|file| file.problems.iter().map(|it| (&*file.path, it))));
}

/// What bringing an index up to date came to.
#[derive(Default)]
pub struct Updated {
    /// Some of the named input is missing from the index.
    pub is_partial: bool,
    /// The path and the hash of each file whose problems were printed.
    listed: HashSet<(PathBuf, Option<String>)>,
}

impl Updated {
    pub fn of(summary: Summary) -> Self {
        let is_partial = summary.is_partial();
        let listed = summary.files.into_iter().filter(|file| !file.problems.is_empty());
        let listed = listed.map(|file| (resolved(file.path.as_ref()), file.sha256));
        Self { is_partial, listed: listed.collect() }
    }

    pub fn has_listed(&self, file: &EvidenceFile) -> bool {
        let sha256 = file.digested.as_ref().map(|digested| digested.sha256.clone());
        self.listed.contains(&(PathBuf::from(&file.path), sha256))
    }
}

/// Indexing the logs anew may give other ids than an earlier release gave, so before its events are
/// discarded, their marks go to those too. A damaged index cannot say, and is discarded all the same.
pub fn carry_marks_forward(index: &Path, options: &Options) -> Result<()> {
    let Ok(mut case) = Case::open(index) else { return Ok(()) };
    let (marked, definitions) = (case.contents.marked(), options.definitions()?);
    if marked.is_empty() {
        return Ok(());
    }
    let found = successions(index, &definitions, &|id| marked.contains(&id));
    found.map_or(Ok(()), |successions| case.carry_over(&successions))
}

impl IndexLocation {
    pub fn of(paths: &[PathBuf], options: &Options) -> Result<Self> {
        check_logs(paths)?;
        if let Some(path) = &options.index {
            return Ok(Self { path: path.clone(), scratch: None });
        }
        ensure!(!paths.is_empty(), "name the logs to read, or an index with --index DIR");
        // What a pipe holds is new each time, and two cases must never mix.
        if paths.iter().any(|path| is_pipe(path)) {
            return Self::temporary();
        }
        match places::private_indexes().filter(|folder| unix::create_private_folder(folder).is_ok())
        {
            Some(folder) => Ok(Self { path: folder.join(private_name(paths)), scratch: None }),
            None => {
                let message = "there is no data directory, so this index is not kept: use --index";
                console::note("warning", message);
                Self::temporary()
            }
        }
    }

    fn temporary() -> Result<Self> {
        let scratch = TempFolder::new("auditlens-")
            .context("cannot make a temporary index: name a folder for it with --index DIR")?;
        Ok(Self { path: scratch.path().to_owned(), scratch: Some(scratch) })
    }

    /// Its changes go into the journal. With `prints`, those to stored events are also said.
    pub fn writer(&self, options: &Options, prints: bool) -> Result<Writer> {
        let (mut journal, path) = (Journal::new(&self.path), self.path.clone());
        let writer = Writer::new(&self.path, &options.definitions()?, options.build())?;
        Ok(writer.with_observer(move |notice| match notice {
            Notice::Intake(files) => journal.append_intake(files),
            Notice::Successions(successions) => Case::open(&path)?.carry_over(successions),
            Notice::Obsolete(ids) => {
                let marked = Case::open(&path)?.contents.marked();
                ids.retain(|id| !marked.contains(id));
                Ok(())
            }
            Notice::Amendment(amendment) => {
                amendment.news().filter(|_| prints).inspect(|news| console::note("note", news));
                journal.append_any(AnyAct::Amendment(amendment))
            }
        }))
    }

    /// As `build`, for a command that must answer even from an index that it cannot write to.
    pub fn update(&mut self, paths: &[PathBuf], options: &Options) -> Result<Updated> {
        if paths.is_empty() && !is_index(&self.path) {
            return Ok(Updated::default());
        }
        match build(&mut self.writer(options, true)?, paths) {
            Ok(summary) => Ok(Updated::of(summary)),
            Err(error) => self.recover(error, paths, options),
        }
    }

    /// The rest of `update`, after a build that failed with `error`.
    pub fn recover(
        &mut self,
        error: anyhow::Error,
        paths: &[PathBuf],
        options: &Options,
    ) -> Result<Updated> {
        use ErrorKind::*;
        let is_stale = is_index(&self.path) && self.writer(options, false)?.is_stale();
        let is_unwritable = match io_error_kind(&error) {
            Some(PermissionDenied | ReadOnlyFilesystem) => true,
            // The events must stay within reach where there is no room to migrate them.
            Some(StorageFull | QuotaExceeded) => is_stale,
            _ => false,
        };
        if !is_index(&self.path) || !(is_unwritable || error.is::<Busy>()) {
            return Err(error);
        }
        if !is_unwritable && !is_stale {
            let message = "another auditlens is writing to this index: reading what it has so far";
            console::note("warning", message);
            return Ok(Updated { is_partial: true, ..Updated::default() });
        }
        console::note("note", "the index cannot be written to: updating a temporary copy of it");
        let copy = Self::temporary()?;
        copy_index(&self.path, &copy.path)?;
        *self = copy;
        build(&mut self.writer(options, true)?, paths).map(Updated::of)
    }
}
