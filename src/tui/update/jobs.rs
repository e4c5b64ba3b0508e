//! What to ask the index, and what to do with its answer.

use std::ops::Range;
use std::time::Duration;

use anyhow::Result;

use crate::index::{Anchor, HistogramRequest, Page, Request, Response};
use crate::query::Choice;
use crate::tui::state::{App, FacetList, Running, Timeline};

/// How many screens of rows are fetched on each side of the cursor.
const SCREENS_AHEAD: usize = 3;

pub struct Job {
    pub serial: u64,
    pub request: Request,
}

pub struct Answer {
    pub serial: u64,
    pub result: Result<Response>,
    pub took: Duration,
}

impl App {
    /// The search that the screen needs, if it is not running already. It replaces any that is.
    pub fn next_job(&mut self) -> Option<Job> {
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
        self.searches.running = Some(Running { page, moves_cursor });
        self.searches.serial += 1;
        Some(Job { serial: self.searches.serial, request })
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
        self.go_to(anchor);
    }

    pub(super) fn go_to(&mut self, anchor: Anchor) {
        (self.searches.wanted, self.searches.running) = (Some(anchor), None);
    }

    pub(super) fn receive(&mut self, answer: Answer) {
        let is_latest = answer.serial == self.searches.serial;
        let Some(running) = self.searches.running.take_if(|_| is_latest) else { return };
        if self.searches.is_stale {
            self.searches.took = answer.took;
        }
        let shown = answer.result.and_then(|response| self.show(response, running));
        self.searches.failure = shown.err().map(|error| format!("{error:#}"));
        self.searches.is_stale = false;
        if self.searches.failure.is_some() {
            // Older results must not pass for this query's.
            self.table.clear();
            self.timeline = Timeline::default();
            self.facets.lists.iter_mut().for_each(FacetList::clear);
        }
    }

    fn show(&mut self, response: Response, running: Running) -> Result<()> {
        let (focused, table) = (self.focused_facet(), &mut self.table);
        if self.searches.is_stale {
            table.clear();
        }
        table.total = response.total as usize;
        table.receive(response.first as usize, response.hits, &self.evidence.catalog)?;
        if running.moves_cursor {
            let line = table.scroll.cursor.saturating_sub(table.scroll.top);
            table.scroll.cursor = response.anchor as usize;
            table.scroll.top = table.scroll.cursor.saturating_sub(line);
        }
        for (at, (list, facet)) in self.facets.lists.iter_mut().zip(response.facets).enumerate() {
            let dropped = self.bar.query.chosen(&facet.subject, Choice::Dropped);
            list.receive(facet, &dropped, focused == Some(at));
        }
        if response.histogram.is_some() {
            self.timeline = Timeline { histogram: response.histogram, ..Timeline::default() };
            self.point_timeline_at_selection();
        }
        Ok(())
    }
}
