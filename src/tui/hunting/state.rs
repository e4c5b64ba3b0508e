//! When to hunt, and what the last hunt gave.

use std::sync::Arc;
use std::time::{Duration, Instant};

use anyhow::Result;

use super::found::Found;
use crate::investigation::AnyInvestigation;
use crate::query::TimeRange;
use crate::tui::task::{Cancel, Lane, Task};

/// While logs are followed, hunts are at least this far apart.
const SHORTEST_REST: Duration = Duration::from_secs(10);
/// They also take no more than one part in this many of the time.
const REST_FACTOR: u32 = 10;

#[derive(Default)]
pub struct Hunting {
    pub found: Option<Arc<Found>>,
    /// Why the last hunt gave nothing.
    pub failure: Option<String>,
    /// Counts the changes to what rules read.
    version: u64,
    /// That of the latest hunt, whatever came of it.
    tried: Option<u64>,
    found_version: u64,
    running: Option<Run>,
    rests_until: Option<Instant>,
}

struct Run {
    cancel: Cancel,
    /// The responder has asked for its page.
    is_awaited: bool,
}

/// The end of a hunt.
pub struct Hunted {
    found: Result<Box<Found>, String>,
    version: u64,
    rests_until: Instant,
}

/// A hunt with the dismissals that the case has now.
pub struct Reviewed {
    found: Arc<Found>,
    notice: Option<String>,
}

/// Makes `change` to the case, which gives a notice, and then reads the dismissals anew.
pub fn review(
    found: &Arc<Found>,
    change: impl FnOnce(&AnyInvestigation) -> Result<Option<String>> + Send + 'static,
) -> Task<Reviewed> {
    let found = Arc::clone(found);
    Task::new(Lane::Case, move |investigation, _| {
        let notice = change(investigation)?;
        Ok(Reviewed { found: found.with(&investigation.dismissals()?), notice })
    })
}

impl Hunting {
    /// What rules read has changed.
    pub fn outdate(&mut self) {
        self.version += 1;
    }

    /// Whether a hunt now might find something else than the last one did.
    pub fn is_outdated(&self) -> bool {
        self.found.is_none() || self.found_version != self.version
    }

    pub fn is_running(&self) -> bool {
        self.running.as_ref().is_some_and(|run| !run.cancel.is_set())
    }

    /// One that failed or was stopped is not tried again unasked on the same events.
    pub fn is_due(&self) -> bool {
        !self.is_running() && self.tried != Some(self.version)
    }

    pub fn rests_until(&self) -> Option<Instant> {
        self.rests_until
    }

    pub fn start(&mut self) -> Task<Hunted> {
        let version = self.version;
        let task = Task::new(Lane::Detached, move |investigation, cancel| {
            let started = Instant::now();
            let found =
                investigation.hunt(TimeRange::default(), cancel).map(Found::new).map(Box::new);
            let rests_until = Instant::now() + SHORTEST_REST.max(REST_FACTOR * started.elapsed());
            Ok(Hunted { found: found.map_err(|error| format!("{error:#}")), version, rests_until })
        });
        self.tried = Some(version);
        self.running = Some(Run { cancel: task.canceller(), is_awaited: false });
        task
    }

    /// Has the running hunt open its page when it ends. Returns what stops it.
    pub fn wait(&mut self) -> Option<Cancel> {
        let run = self.running.as_mut()?;
        run.is_awaited = true;
        Some(run.cancel.clone())
    }

    /// Returns its notice. If a newer hunt has ended meanwhile, that one's review is still to come.
    pub fn take_review(&mut self, Reviewed { found, notice }: Reviewed) -> Option<String> {
        if self.found.as_ref().is_some_and(|own| own.is_same_hunt(&found)) {
            self.found = Some(found);
        }
        notice
    }

    /// Returns whether the responder was waiting for it.
    pub fn finish(&mut self, hunted: Hunted) -> bool {
        self.rests_until = Some(hunted.rests_until);
        self.failure = match hunted.found {
            Ok(found) => {
                (self.found, self.found_version) = (Some(found.into()), hunted.version);
                None
            }
            Err(why) => Some(why),
        };
        self.running.take().is_some_and(|run| run.is_awaited)
    }
}
