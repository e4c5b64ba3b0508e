//! An index that is up to date and open, for a command that reads.

use std::path::PathBuf;

use anyhow::{Result, ensure};

use super::location::{IndexLocation, Updated};
use super::output::activity::Activity;
use super::output::console;
use super::{Options, Status, server_index};
use crate::case::Change;
use crate::index::Meter;
use crate::investigation::{AnyInvestigation, Investigation};
use crate::unix::TempFolder;

/// An index that is open for a reading command.
pub struct OpenIndex {
    pub investigation: AnyInvestigation,
    /// Some of the named input is not in the index, or the index has lost events.
    is_partial: bool,
    /// Holds the index if it lasts only as long as the command.
    scratch: Option<TempFolder>,
    _activity: Activity,
}

impl OpenIndex {
    pub fn open(paths: &[PathBuf], options: &Options) -> Result<Self> {
        let geo = options.open_geo()?;
        let meter = Meter::default();
        let (investigation, updated, scratch, _activity) = match options.server_case()? {
            Some(case) => {
                let loaded = (!paths.is_empty()).then(|| server_index::load(&case, paths, options));
                let updated = loaded.transpose()?.map(Updated::of).unwrap_or_default();
                let activity = Activity::start(meter.clone());
                (server_index::open(&case, options)?.boxed(), updated, None, activity)
            }
            None => {
                let mut location = IndexLocation::of(paths, options)?;
                let (updated, activity) =
                    (location.update(paths, options)?, Activity::start(meter.clone()));
                (Investigation::open(&location.path)?.boxed(), updated, location.scratch, activity)
            }
        };
        let mut investigation = investigation.with_rules(&options.rules).with_geo(geo);
        investigation.set_meter(meter);
        // An answer from an index that lacks something must not look whole.
        let health = investigation.health();
        health
            .warnings(&|file| updated.has_listed(file))
            .iter()
            .for_each(|text| console::note("warning", text));
        let is_partial = updated.is_partial || health.is_damaged();
        Ok(Self { investigation, is_partial, scratch, _activity })
    }

    pub fn is_temporary(&self) -> bool {
        self.scratch.is_some()
    }

    pub fn record(&mut self, change: Change) -> Result<()> {
        ensure!(
            !self.is_temporary(),
            "this index is temporary, so nothing would be kept: name a writable one with --index"
        );
        self.investigation.record(change)
    }

    pub fn status(&self, hits: u64) -> Status {
        // As for `hunt`: with a rule that could not run, finding nothing is no all-clear.
        let is_open = !self.investigation.left_out().is_empty()
            && (hits == 0 || !self.investigation.has_findings());
        let is_cut_short = self.investigation.trace_gaps().any(|gap| gap.is_cut_short());
        match (self.is_partial || is_open || is_cut_short, hits) {
            (true, _) => Status::Partial,
            (false, 0) => Status::NoHits,
            (false, _) => Status::Done,
        }
    }
}

/// Here no command can forget it, not even one that a closed pipe ends early.
impl Drop for OpenIndex {
    fn drop(&mut self) {
        for warning in self.investigation.left_out_warnings() {
            console::note("warning", &warning);
        }
    }
}
