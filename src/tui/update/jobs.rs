//! What to ask the index, and what to do with its answer.

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

use anyhow::Result;

use crate::index::{Anchor, HistogramRequest, Hit, Page, Request, Response};
use crate::investigation::Investigation;
use crate::query::{Label, Subject};
use crate::tui::state::{App, Building, Evidence, FacetList, Focus, Running, Timeline};

/// How many screens of rows are fetched on each side of the cursor.
const SCREENS_AHEAD: usize = 3;

pub struct Job {
    pub serial: u64,
    pub request: Request,
    /// Take in what has been added to the index first.
    refresh: bool,
    /// A column shows the rules, so all must have run.
    shows_rules: bool,
}

impl Job {
    pub fn run(&self, investigation: &mut Investigation, cancel: &AtomicBool) -> Answer {
        let (started, mut evidence) = (Instant::now(), None);
        investigation.forget_left_out();
        let mut search = || {
            if self.refresh {
                investigation.refresh()?;
                evidence = Some(Evidence::of(investigation, String::new())?);
            }
            if self.shows_rules {
                investigation.prepare(&self.request.filter, true, cancel)?;
            }
            investigation.search(&self.request, cancel)
        };
        let (result, left_out) = (search(), investigation.left_out().keys().cloned().collect());
        Answer { serial: self.serial, result, left_out, evidence, took: started.elapsed() }
    }
}

pub struct Answer {
    pub serial: u64,
    pub result: Result<Response>,
    left_out: Vec<String>,
    evidence: Option<Evidence>,
    pub took: Duration,
}

impl App {
    /// The search that the screen needs, if it is not running already. It replaces any that is.
    pub fn next_job(&mut self) -> Option<Job> {
        // New events wait for a running search, which a steady stream of them would starve.
        let is_idle = self.searches.running.is_none() && self.searches.wanted.is_none();
        let is_refresh = self.searches.has_grown && is_idle && self.timeline.mark.is_none();
        if is_refresh {
            // During a first build, the top of the list is a place, and not yet an event.
            let is_first_build =
                matches!(self.building, Building::Indexing { .. } | Building::Done);
            let is_at_top =
                is_first_build && self.table.scroll.cursor == 0 && self.views.is_empty();
            self.search_again(if is_at_top { Anchor::Position(0) } else { self.anchor() });
        }
        let moves_cursor = self.searches.wanted.is_some();
        let anchor = self.searches.wanted.take().or_else(|| self.missing_rows())?;
        let panes = self.panes();
        let reach = (SCREENS_AHEAD * panes.table_rows()) as u64;
        let page = Page { anchor, before: reach, after: reach };
        let mut request = Request::new(self.bar.query.filter());
        (request.sort, request.page) = (self.table.sort.clone(), Some(page));
        if self.searches.is_stale {
            request.facets = self.facets.lists.iter().map(FacetList::request).collect();
            request.histogram = Some(HistogramRequest {
                max_buckets: panes.timeline.width.into(),
                range: request.filter.time_range(),
                zone: self.context.zone,
            });
        }
        self.searches.running = Some(Running { page, moves_cursor, is_refresh });
        self.searches.serial += 1;
        // Only a search that starts afresh may see more events, or positions would shift.
        let refresh = self.searches.has_grown && self.searches.is_stale;
        self.searches.has_grown &= !refresh;
        self.searches.awaits_evidence |= refresh;
        let shows_rules = self.table.columns.contains(&Subject::Label(Label::Rule));
        Some(Job {
            serial: self.searches.serial,
            request,
            shows_rules,
            refresh: self.searches.awaits_evidence,
        })
    }

    /// Where to fetch rows, if the cursor is within a screen of the end of those held.
    fn missing_rows(&self) -> Option<Anchor> {
        let (cursor, rows) = (self.table.scroll.cursor, self.panes().table_rows());
        let covers = |held: Range<usize>, margin: usize| {
            held.start <= cursor.saturating_sub(margin)
                && (cursor + margin + 1).min(self.table.total) <= held.end
        };
        let is_covered = match self.searches.running {
            Some(Running { moves_cursor: true, .. }) => true,
            // A held key must not keep cancelling the fetch that it is waiting for.
            Some(Running {
                page: Page { anchor: Anchor::Position(at), before, after }, ..
            }) => covers(at.saturating_sub(before) as usize..(at + after + 1) as usize, 0),
            _ => self.table.total == 0 || covers(self.table.held(), rows + rows / 2),
        };
        (!is_covered).then_some(Anchor::Position(cursor as u64))
    }

    /// Where the cursor is, or is about to be, in terms that outlast a change of query.
    pub(super) fn anchor(&self) -> Anchor {
        let running = self.searches.running.filter(|running| running.moves_cursor);
        let coming = self.searches.wanted.or(running.map(|running| running.page.anchor));
        coming.unwrap_or(match self.table.selected() {
            Some(row) => Anchor::Event(row.hit.event.id),
            None => Anchor::Position(self.table.scroll.cursor as u64),
        })
    }

    pub(super) fn search_again(&mut self, anchor: Anchor) {
        self.searches.is_stale = true;
        self.forget_diagnosis();
        self.go_to(anchor);
    }

    pub(super) fn go_to(&mut self, anchor: Anchor) {
        (self.searches.wanted, self.searches.running) = (Some(anchor), None);
    }

    pub(super) fn receive(&mut self, answer: Answer) {
        let is_latest = answer.serial == self.searches.serial;
        let Some(running) = self.searches.running.take_if(|_| is_latest) else { return };
        if let Some(evidence) = answer.evidence {
            self.evidence =
                Evidence { title: std::mem::take(&mut self.evidence.title), ..evidence };
        }
        self.searches.awaits_evidence = false;
        if self.searches.is_stale {
            (self.searches.took, self.searches.left_out) = (answer.took, answer.left_out);
        }
        let shown = answer.result.and_then(|response| self.show(response, running));
        self.searches.failure = shown.err().map(|error| format!("{error:#}"));
        let was_stale = std::mem::take(&mut self.searches.is_stale);
        if was_stale && self.searches.failure.is_none() {
            self.diagnose();
        }
        let id = |hit: &Arc<Hit>| hit.event.id;
        let is_open =
            self.current_hit().as_ref().map(id) == self.table.selected().map(|row| id(&row.hit));
        if std::mem::take(&mut self.searches.labels_changed) && is_open {
            self.reopen_record();
        }
        if self.searches.failure.is_some() {
            // Older results must not pass for this query's.
            self.table.clear();
            self.timeline = Timeline::default();
            self.facets.lists.iter_mut().for_each(FacetList::clear);
        }
    }

    fn show(&mut self, response: Response, running: Running) -> Result<()> {
        let (focused, table) = (self.focused_facet(), &mut self.table);
        // The responder may have moved on while new events were being taken in.
        let meanwhile = table.selected().map(|row| row.hit.event.id).filter(|_| running.is_refresh);
        let moved = response.hits.iter().position(|hit| Some(hit.event.id) == meanwhile);
        let is_pinned = running.page.anchor == Anchor::Position(0) && table.scroll.cursor == 0;
        let anchor = moved
            .filter(|_| !is_pinned)
            .map_or(response.anchor as usize, |at| response.first as usize + at);
        if self.searches.is_stale && !running.is_refresh {
            table.clear();
        }
        table.total = response.total as usize;
        table.receive(response.first as usize, response.hits, &self.evidence.catalog)?;
        if running.moves_cursor {
            let line = table.scroll.cursor.saturating_sub(table.scroll.top);
            table.scroll.cursor = anchor;
            table.scroll.top = table.scroll.cursor.saturating_sub(line);
        }
        for (at, (list, facet)) in self.facets.lists.iter_mut().zip(response.facets).enumerate() {
            list.receive(facet, &self.bar.query, focused == Some(at));
        }
        if response.histogram.is_some() {
            let pointed = self.timeline.start_of(self.timeline.cursor);
            self.timeline = Timeline { histogram: response.histogram, ..Timeline::default() };
            self.point_timeline_at_selection();
            let pointed = pointed.filter(|_| running.is_refresh && self.focus == Focus::Timeline);
            let bucket = pointed.and_then(|time| self.timeline.bucket_of(time));
            self.timeline.cursor = bucket.unwrap_or(self.timeline.cursor);
        }
        Ok(())
    }
}
