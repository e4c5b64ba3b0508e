//! What has been asked of the index, and what still has to be.

use std::ops::Range;
use std::time::{Duration, Instant};

use super::diagnosis::Diagnosis;
use super::job::{Answer, Job};
use crate::index::{Anchor, Page, Request, Sort};
use crate::query::{Context, Query};
use crate::trace::Gap;
use crate::tui::task::{Cancel, CancelOnDrop, Task};

pub const TOP: Anchor = Anchor::Position(0);
/// How many screens of rows are fetched on each side of the cursor.
const SCREENS_AHEAD: usize = 3;

#[derive(Default)]
pub struct Search {
    /// The query that the results answer. It lags behind the search bar while that has an error.
    pub query: Query,
    pub sort: Sort,
    pub diagnosis: Diagnosis,
    /// The rules that the query, a facet or a column takes in, but that cannot run.
    pub left_out: Vec<String>,
    /// What the traces in the query may lack.
    pub trace_gaps: Vec<Gap>,
    pub took: Duration,
    pub failure: Option<String>,
    /// Where to put the cursor with the next job.
    wanted: Option<Anchor>,
    is_stale: bool,
    /// The index has more than the screen has seen.
    has_grown: bool,
    /// A job that takes that in has yet to be answered.
    awaits_overview: bool,
    running: Option<Fetch>,
    /// Of the latest job.
    cancel: Cancel,
    is_stopped: bool,
    /// The server failed, and the results on screen are the last that it gave.
    is_cut_off: bool,
    diagnosing: Option<CancelOnDrop>,
    serial: u64,
}

/// What a job was sent for.
#[derive(Clone, Copy)]
pub struct Fetch {
    pub page: Page,
    /// It asks for the counts too, since those on screen are another query's.
    pub is_recount: bool,
    /// Otherwise it only fetches rows near the cursor.
    pub moves_cursor: bool,
    /// It only takes in new events, and the responder may be moving meanwhile.
    pub is_refresh: bool,
}

/// The part of the hits that the screen has.
pub struct Window {
    pub held: Range<usize>,
    pub cursor: usize,
    pub total: usize,
    /// How many rows are in sight at once.
    pub height: usize,
}

impl Search {
    /// Whether the counts on screen are not those of the current query.
    pub fn is_stale(&self) -> bool {
        self.is_stale
    }

    /// Whether the selected row is about to be another.
    pub fn is_moving(&self) -> bool {
        self.destination().is_some()
    }

    /// Where the cursor is about to be, if it is moving.
    pub fn destination(&self) -> Option<Anchor> {
        let running = self.running.filter(|running| running.moves_cursor);
        self.wanted.or(running.map(|running| running.page.anchor))
    }

    /// Asks for the counts and the rows anew.
    pub fn restart(&mut self, anchor: Anchor) {
        (self.is_stale, self.diagnosis, self.diagnosing) = (true, Diagnosis::default(), None);
        self.go_to(anchor);
    }

    pub fn go_to(&mut self, anchor: Anchor) {
        if std::mem::take(&mut self.is_stopped) {
            (self.is_stale, self.failure) = (true, None);
            self.has_grown |= std::mem::take(&mut self.is_cut_off);
        }
        (self.wanted, self.running) = (Some(anchor), None);
    }

    /// Whether a job is running that the responder asked for.
    pub fn is_awaited(&self) -> bool {
        self.running.is_some_and(|fetch| fetch.moves_cursor && !fetch.is_refresh)
    }

    /// How far such a job has come, if it is slow.
    pub fn progress(&self, now: Instant) -> Option<String> {
        self.cancel.progress(now).filter(|_| self.is_awaited())
    }

    /// Gives the job up. Nothing is searched until the responder asks again.
    pub fn stop(&mut self, explanation: String) {
        self.cancel.set();
        (self.running, self.is_stale, self.is_stopped) = (None, false, true);
        (self.left_out, self.trace_gaps, self.failure) =
            (Vec::new(), Vec::new(), Some(explanation));
    }

    /// As [`Self::stop`], but the next search also takes in the case as it then is.
    pub fn cut_off(&mut self, explanation: String) {
        self.stop(explanation);
        self.is_cut_off = true;
    }

    pub fn is_cut_off(&self) -> bool {
        self.is_cut_off
    }

    pub fn is_stopped(&self) -> bool {
        self.is_stopped
    }

    pub fn note_growth(&mut self) {
        self.has_grown = true;
    }

    /// Whether the screen shows the answer to its query, over all events that it knows of.
    pub fn is_settled(&self) -> bool {
        !self.is_stale && !self.has_grown
    }

    /// New events wait for a running search, which a steady stream of them would starve.
    pub fn is_refresh_due(&self) -> bool {
        self.has_grown && self.running.is_none() && self.wanted.is_none() && !self.is_stopped
    }

    /// The job for the rows that are needed, if it is not running already. It replaces any that is.
    pub fn next_job(&mut self, window: Window, is_refresh: bool) -> Option<Job> {
        if self.is_stopped {
            // Any rows on screen are an earlier query's.
            return None;
        }
        let Window { cursor, total, height: rows, held } = window;
        let covers = |fetched: Range<usize>, margin: usize| {
            fetched.start <= cursor.saturating_sub(margin)
                && (cursor + margin + 1).min(total) <= fetched.end
        };
        let is_covered = match self.running {
            Some(Fetch { moves_cursor: true, .. }) => true,
            // A held key must not keep cancelling the fetch that it is waiting for.
            Some(Fetch { page: Page { anchor: Anchor::Position(at), before, after }, .. }) => {
                covers(at.saturating_sub(before) as usize..(at + after + 1) as usize, 0)
            }
            _ => total == 0 || covers(held, rows + rows / 2),
        };
        let missing = (!is_covered).then_some(Anchor::Position(cursor as u64));
        let (moves_cursor, anchor) = (self.wanted.is_some(), self.wanted.take().or(missing)?);
        let reach = (SCREENS_AHEAD * rows) as u64;
        let page = Page { anchor, before: reach, after: reach };
        self.running = Some(Fetch { page, is_recount: self.is_stale, moves_cursor, is_refresh });
        (self.serial, self.cancel) = (self.serial + 1, Cancel::default());
        // Only a search that starts afresh may see more events, or positions would shift.
        self.awaits_overview |= self.is_stale && std::mem::take(&mut self.has_grown);
        let mut request = Request::new(self.query.filter());
        (request.sort, request.page) = (self.sort.clone(), Some(page));
        Some(Job {
            serial: self.serial,
            request,
            shows_rules: false,
            survey: Default::default(),
            refresh: self.awaits_overview,
            cancel: self.cancel.clone(),
        })
    }

    /// Returns what `answer` was sent for, unless another job has replaced its own.
    pub fn accept(&mut self, answer: &Answer) -> Option<Fetch> {
        let fetch = self.running.take_if(|_| answer.serial == self.serial)?;
        self.awaits_overview = false;
        if std::mem::take(&mut self.is_stale) {
            (self.took, self.left_out) = (answer.took, answer.left_out.clone());
            self.trace_gaps.clone_from(&answer.trace_gaps);
        }
        Some(fetch)
    }

    /// The next search cancels it.
    pub fn diagnose(&mut self, has_hits: bool, clock: &Context) -> Option<Task<Diagnosis>> {
        let task = Diagnosis::task(&self.query, has_hits, clock)?;
        self.diagnosing = Some(task.cancel_on_drop());
        Some(task)
    }
}
