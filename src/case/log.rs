//! Lines of JSON that only grow, in a file or on a server, to which several responders may add.

use anyhow::{Context, Result, ensure};
use serde::Serialize;
use serde::de::{DeserializeOwned, IgnoredAny};

use super::files::{Home, folder};
use super::log_file::LogFile;
use crate::index::ServerCase;

pub(super) struct Log {
    store: Store,
    /// For messages.
    place: String,
    lines_read: u64,
}

enum Store {
    File(LogFile),
    Server(ServerCase, &'static str),
}

/// What the lines of a log add up to.
pub(super) trait Sum {
    type Line: DeserializeOwned;
    fn add(&mut self, line: Self::Line);
}

impl<T: DeserializeOwned> Sum for Vec<T> {
    type Line = T;

    fn add(&mut self, line: T) {
        self.push(line);
    }
}

impl Log {
    pub fn new(home: &Home, name: &'static str) -> Self {
        let (place, store) = match home {
            Home::Folder(index) => {
                let path = folder(index).join(name);
                (path.display().to_string(), Store::File(LogFile::new(path)))
            }
            Home::Server(case) => {
                let name = name.trim_end_matches(".jsonl");
                (format!("{home}/{name}"), Store::Server(case.clone(), name))
            }
        };
        Self { store, place, lines_read: 0 }
    }

    /// Adds to `sum` the lines that it has not had yet. Returns whether there were any.
    pub fn read_new(&mut self, sum: &mut impl Sum) -> Result<bool> {
        let (before, Self { store, place, lines_read }) = (self.lines_read, &mut *self);
        let mut take = |line: &[u8], count: &mut u64| {
            let damaged =
                || format!("{place}:{} is damaged, or from a newer auditlens", *count + 1);
            sum.add(serde_json::from_slice(line).with_context(damaged)?);
            *count += 1;
            Ok(())
        };
        match store {
            Store::File(file) => file.read_new(&mut |line| take(line, lines_read))?,
            Store::Server(case, name) => loop {
                let lines = case.lines(name, *lines_read)?;
                lines.iter().try_for_each(|line| take(line.as_bytes(), lines_read))?;
                if lines.is_empty() {
                    break;
                }
            },
        }
        Ok(self.lines_read > before)
    }

    /// Adds the line that `make` gives for the sum of all before it. If another responder comes
    /// first, `make` is asked again.
    pub fn append<S: Sum, L: Serialize>(
        &mut self,
        sum: &mut S,
        make: impl Fn(&S) -> Result<L>,
    ) -> Result<()> {
        loop {
            let turn = if let Store::File(file) = &self.store { Some(file.lock()?) } else { None };
            self.read_new(sum)?;
            let line = serde_json::to_string(&make(sum)?)?;
            let is_added = match &self.store {
                Store::Server(case, name) => case.add_line(name, self.lines_read + 1, &line)?,
                Store::File(_) => turn.map(|turn| turn.append(&line)).transpose()?.is_some(),
            };
            if is_added {
                return self.read_new(sum).map(drop);
            }
        }
    }

    /// Whether a file goes on past the lines that have been read.
    pub fn has_more(&self) -> bool {
        matches!(&self.store, Store::File(file) if file.has_more())
    }

    /// Fails if a line has been taken out of a server's log, which hides those after it.
    pub fn check_whole(home: &Home, name: &'static str) -> Result<()> {
        let mut log = Self::new(home, name);
        let Store::Server(case, name) = &log.store else { return Ok(()) };
        let count = case.line_count(name)?;
        log.read_new(&mut Vec::<IgnoredAny>::new())?;
        ensure!(log.lines_read >= count, "{}:{} has been removed", log.place, log.lines_read + 1);
        Ok(())
    }
}
