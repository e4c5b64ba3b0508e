//! Taking a case along with a copy of its events, and seeing that none of it has been taken out.

use std::collections::HashSet;

use anyhow::{Result, ensure};
use serde_json::value::RawValue;

use super::files::{DISMISSALS, Home, JOURNAL, MARKS};
use super::journal::{Journal, Line};
use super::log::Log;
use super::marks::{Case, Change, Recorded};

/// A case's lines as they were written, with their authors and times.
pub(crate) struct Transfer {
    marks: Vec<Box<RawValue>>,
    dismissals: Vec<Box<RawValue>>,
    entries: Vec<Box<RawValue>>,
}

/// Those of `lines` that are not `present`, so that a copy can be run again.
fn missing(lines: Vec<Box<RawValue>>, present: &[Box<RawValue>]) -> Vec<Box<RawValue>> {
    let present: HashSet<_> = present.iter().map(|line| line.get()).collect();
    lines.into_iter().filter(|line| !present.contains(line.get())).collect()
}

impl Transfer {
    fn read(home: &Home) -> Result<Self> {
        let (mut marks, mut dismissals, mut lines) = (Vec::new(), Vec::new(), Vec::<Line>::new());
        Log::new(home, MARKS).read_new(&mut marks)?;
        Log::new(home, DISMISSALS).read_new(&mut dismissals)?;
        Log::new(home, JOURNAL).read_new(&mut lines)?;
        Ok(Self { marks, dismissals, entries: lines.into_iter().map(|line| line.entry).collect() })
    }

    pub fn of(home: &Home) -> Result<Self> {
        // The entries are chained anew after any that are there, which would hide a break.
        let is_intact = Journal::at(home).read_entries()?.iter().all(|found| found.is_intact);
        ensure!(is_intact, "the journal of {home} has been altered: `auditlens verify` says where");
        check_logs(home)?;
        Self::read(home)
    }

    /// Returns the names of the saved searches that it left out, since others have them there.
    pub fn add_to(self, home: &Home) -> Result<Vec<String>> {
        let (present, mut case, mut taken) = (Self::read(home)?, Case::at(home)?, Vec::new());
        let marks = missing(self.marks, &present.marks);
        let mut own = HashSet::new();
        for line in &marks {
            match serde_json::from_str::<Recorded>(line.get())?.change {
                Change::Save { name, .. } | Change::Forget { name }
                    if !own.contains(&name) && case.contents.searches.contains_key(&name) =>
                {
                    taken.extend((!taken.contains(&name)).then_some(name));
                    continue;
                }
                Change::Save { name, .. } => _ = own.insert(name),
                _ => {}
            }
            case.log.append(&mut case.contents, |_| Ok(line))?;
        }
        let (mut log, mut read) = (Log::new(home, DISMISSALS), Vec::<Box<RawValue>>::new());
        for line in missing(self.dismissals, &present.dismissals) {
            log.append(&mut read, |_| Ok(&line))?;
        }
        let mut journal = Journal::at(home);
        for entry in missing(self.entries, &present.entries) {
            journal.append_with(|| Ok(entry.clone()))?;
        }
        Ok(taken)
    }
}

pub(crate) fn check_logs(home: &Home) -> Result<()> {
    [MARKS, DISMISSALS, JOURNAL].into_iter().try_for_each(|name| Log::check_whole(home, name))
}
