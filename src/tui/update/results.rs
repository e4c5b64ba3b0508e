//! Keys on the main screen: the table, the facets and the timeline.

use super::query::TOP;
use crate::index::{Anchor, Sort};
use crate::query::{Choice, TimeRange, term_text};
use crate::tui::action::Action;
use crate::tui::state::{App, Focus, Reader, View};

const BARS_A_PAGE: usize = 10;

impl App {
    pub(super) fn act_on_results(&mut self, action: Action) {
        match (action, self.focus) {
            (Action::Search, _) => self.start_typing(),
            (Action::Clear, _) => _ = self.set_query(String::new(), self.anchor()),
            (Action::Undo, _) => self.undo(),
            (Action::Redo, _) => self.redo(),
            (Action::NextPane | Action::PreviousPane, _) => self.change_pane(action),
            (Action::Timeline, _) => self.focus_on(Focus::Timeline),
            (Action::ChooseFacets, _) => self.choose_facets(),
            (Action::ChooseColumns, _) => self.choose_columns(),
            (Action::JumpToTime, _) => self.jump_to_time(),
            (Action::Coverage, _) => self.open_coverage(),
            (Action::Export, _) => self.ask_to_export(),
            (Action::Hunt, _) => self.hunt(),
            (Action::Zone, _) => self.change_zone(),
            (Action::Find, Focus::Facet(at)) => self.filter_facet(at),
            (Action::Back, Focus::Table) => self.views.extend(self.left_page.take()),
            (Action::Back, _) => self.focus_on(Focus::Table),
            (Action::ToggleFacets, _) => {
                self.facets.is_shown = !self.facets.is_shown;
                self.focus_on(Focus::Table);
            }
            (Action::Problems, _) if self.evidence.problems.is_empty() => {
                self.notice = Some("no record was rejected, and no file is unfinished".into());
            }
            (Action::Problems, _) => {
                let reader = Reader::new("not in the index", self.evidence.problems.clone());
                self.views.push(View::Text(reader));
            }
            (_, Focus::Table) => self.act_on_table(action),
            (_, Focus::Facet(at)) => self.act_on_facet(action, at),
            (_, Focus::Timeline) => self.act_on_timeline(action),
            (_, Focus::Search) => {}
        }
    }

    fn change_pane(&mut self, action: Action) {
        let facets = (0..self.facets.lists.len()).filter(|_| self.facets.is_shown);
        let mut panes = vec![Focus::Table];
        panes.extend(facets.map(Focus::Facet).chain([Focus::Timeline]));
        let at = panes.iter().position(|&pane| pane == self.focus).unwrap_or(0);
        let step = if action == Action::NextPane { 1 } else { panes.len() - 1 };
        self.focus_on(panes[(at + step) % panes.len()]);
    }

    fn focus_on(&mut self, focus: Focus) {
        (self.focus, self.timeline.mark) = (focus, None);
        self.point_timeline_at_selection();
    }

    pub(super) fn point_timeline_at_selection(&mut self) {
        let time = self.table.selected().and_then(|row| row.hit.event.time);
        self.timeline.cursor = time.and_then(|time| self.timeline.bucket_of(time)).unwrap_or(0);
    }

    fn act_on_table(&mut self, action: Action) {
        let (panes, column) = (self.panes(), self.table.column);
        let subject = self.table.columns[column].clone();
        let fitted = self.table.fit(panes.table.width, self.context.zone);
        let mut shown = fitted.into_iter().map(|(at, _)| at);
        match action {
            Action::Open => self.is_opening = true,
            Action::Left => self.table.column = shown.rfind(|&at| at < column).unwrap_or(column),
            Action::Right => self.table.column = shown.find(|&at| at > column).unwrap_or(column),
            Action::Sort => {
                let descending = self.table.sort.by == subject && !self.table.sort.descending;
                self.table.sort = Sort { by: subject, descending };
                self.go_to(TOP);
            }
            Action::Keep | Action::Drop | Action::Pivot => {
                let value = self.table.selected().and_then(|row| row.cells[column].first());
                self.act_on_value(action, value.map(|value| (subject, value.clone())));
            }
            // The end of the hits that are coming, not of those that are going.
            Action::Last if self.searches.is_moving() => self.go_to(Anchor::Position(u64::MAX)),
            _ => self.move_in_table(action),
        }
    }

    pub(super) fn move_in_table(&mut self, action: Action) {
        let rows = self.panes().table_rows();
        let scroll = &mut self.table.scroll;
        let Some(cursor) = action.moved(scroll.cursor, self.table.total, rows) else { return };
        if matches!(action, Action::PageUp | Action::PageDown) {
            scroll.top = (scroll.top + cursor).saturating_sub(scroll.cursor);
        }
        scroll.cursor = cursor;
    }

    fn act_on_facet(&mut self, action: Action, at: usize) {
        let heights = self.facets.heights(self.panes().facets.height, Some(at));
        let is_last = at + 1 == self.facets.lists.len();
        let list = &mut self.facets.lists[at];
        let (cursor, count) = (list.scroll.cursor, list.facet.values.len());
        match action {
            Action::Right => self.focus_on(Focus::Table),
            Action::Up if cursor == 0 && at > 0 => self.focus_on(Focus::Facet(at - 1)),
            Action::Down if cursor + 1 >= count && !is_last => self.focus_on(Focus::Facet(at + 1)),
            Action::Sort => {
                list.rarest_first = !list.rarest_first;
                list.clear();
                self.search_again(self.anchor());
            }
            Action::Keep | Action::Drop | Action::Pivot => {
                let Some((value, _)) = list.selected() else { return };
                let (subject, query) = (&list.facet.subject, &self.bar.query);
                let wanted =
                    Some(if action == Action::Drop { Choice::Dropped } else { Choice::Kept });
                let text = match action {
                    Action::Pivot => term_text(subject, value),
                    _ if query.choice(subject, value) == wanted => {
                        query.choose(subject, value, None)
                    }
                    _ => query.choose(subject, value, wanted),
                };
                self.set_query(text, TOP);
            }
            _ => {
                let page = heights[at].unwrap_or(1);
                list.scroll.cursor = action.moved(cursor, count, page).unwrap_or(cursor);
            }
        }
    }

    fn act_on_timeline(&mut self, action: Action) {
        let (cursor, buckets) = (self.timeline.cursor, self.timeline.buckets());
        let has_events = |&at: &usize| buckets[at].events > 0;
        let moved = match action {
            Action::Drop => return self.zoom(TimeRange::default(), self.anchor()),
            Action::Down => return self.focus_on(Focus::Table),
            _ if buckets.is_empty() => None,
            Action::Keep => {
                // A bar may reach past the query's own limits, and zooming in must not widen them.
                let limits = self.bar.query.filter().time_range();
                return self.zoom(self.timeline.selected_range().intersection(limits), TOP);
            }
            Action::Mark => {
                self.timeline.mark = self.timeline.mark.xor(Some(cursor));
                None
            }
            Action::Left => (0..cursor).rfind(has_events),
            Action::Right => (cursor + 1..buckets.len()).find(has_events),
            Action::Up => None,
            _ => action.moved(cursor, buckets.len(), BARS_A_PAGE),
        };
        if let Some((bucket, start)) = moved.and_then(|at| Some((at, self.timeline.start_of(at)?)))
        {
            self.timeline.cursor = bucket;
            self.go_to(Anchor::Time(start));
        }
    }

    fn zoom(&mut self, range: TimeRange, anchor: Anchor) {
        self.set_query(self.bar.query.during(range, self.context.zone), anchor);
    }
}
