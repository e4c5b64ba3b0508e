//! Clicks, drags and the wheel. Each moves a cursor and then does what a key would.

use crossterm::event::{MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::Position;

use crate::index::Anchor;
use crate::tui::action::Action;
use crate::tui::layout::SMALLEST;
use crate::tui::state::{App, Focus, Table};

const LINES_A_NOTCH: usize = 3;

impl App {
    pub(super) fn point(&mut self, event: MouseEvent) {
        let is_drawn = self.size.width >= SMALLEST.width && self.size.height >= SMALLEST.height;
        if self.prompt.is_some() || !is_drawn {
            return;
        }
        let at = Position::new(event.column, event.row);
        let is_dragging = self.focus == Focus::Timeline && self.timeline.mark.is_some();
        match event.kind {
            MouseEventKind::ScrollUp => self.turn_wheel(Action::Up, at),
            MouseEventKind::ScrollDown => self.turn_wheel(Action::Down, at),
            _ if !self.views.is_empty() => {}
            MouseEventKind::Down(MouseButton::Left) => self.click(at),
            MouseEventKind::Drag(MouseButton::Left) if is_dragging => {
                self.timeline.cursor = self.bucket_under(at);
            }
            MouseEventKind::Up(MouseButton::Left) if is_dragging => self.end_drag(at),
            _ => {}
        }
    }

    fn turn_wheel(&mut self, direction: Action, at: Position) {
        if !self.views.is_empty() {
            (0..LINES_A_NOTCH).for_each(|_| self.act(direction));
        } else if self.focus == Focus::Search {
            // The hits move, and the typing goes on.
            (0..LINES_A_NOTCH).for_each(|_| self.move_in_table(direction));
        } else if let Some((facet, _)) = self.facet_under(at) {
            (self.focus, self.timeline.mark) = (Focus::Facet(facet), None);
            let list = &mut self.facets.lists[facet];
            let moved = direction.moved(list.scroll.cursor, list.facet.values.len(), 1);
            list.scroll.cursor = moved.unwrap_or(list.scroll.cursor);
        } else {
            (self.focus, self.timeline.mark) = (Focus::Table, None);
            (0..LINES_A_NOTCH).for_each(|_| self.move_in_table(direction));
        }
    }

    fn click(&mut self, at: Position) {
        (self.notice, self.is_opening, self.timeline.mark) = (None, false, None);
        let (panes, focus, facet) = (self.panes(), self.focus, self.facet_under(at));
        if focus == Focus::Search {
            // Completions may cover what lies under the pointer, so this click only leaves the bar.
            if !panes.search.contains(at) {
                self.act(Action::Back);
            }
        } else if panes.search.contains(at) {
            self.act(Action::Search);
        } else if panes.timeline.contains(at) && !self.timeline.buckets().is_empty() {
            let bucket = self.bucket_under(at);
            (self.focus, self.timeline.cursor, self.timeline.mark) =
                (Focus::Timeline, bucket, Some(bucket));
        } else if let Some((facet, value)) = facet {
            self.focus = Focus::Facet(facet);
            if let Some(value) = value {
                self.facets.lists[facet].scroll.cursor = value;
                self.act(Action::Keep);
            }
        } else if panes.table.contains(at) {
            self.click_table(at);
        }
    }

    fn click_table(&mut self, at: Position) {
        let area = self.panes().table;
        let had_focus = std::mem::replace(&mut self.focus, Focus::Table) == Focus::Table;
        let mut end = usize::from(area.x) + 1;
        let column =
            self.table.fit(area.width, self.context.zone).into_iter().find(|(_, width)| {
                end += width + Table::gap(area.width);
                usize::from(at.x) < end
            });
        self.table.column = column.map_or(self.table.column, |(column, _)| column);
        let line = usize::from(at.y - area.y).checked_sub(1);
        match line.map(|line| self.table.scroll.top + line) {
            None if column.is_some() && self.table.total > 0 => self.act(Action::Sort),
            Some(row) if had_focus && row == self.table.scroll.cursor => self.act(Action::Open),
            Some(row) if row < self.table.total => self.table.scroll.cursor = row,
            _ => {}
        }
    }

    /// A drag zooms, and a mere click goes to that time.
    fn end_drag(&mut self, at: Position) {
        let bucket = self.bucket_under(at);
        self.timeline.cursor = bucket;
        if self.timeline.mark != Some(bucket) {
            self.act(Action::Keep);
        } else if let Some(start) = self.timeline.start_of(bucket) {
            self.go_to(Anchor::Time(start));
        }
        self.timeline.mark = None;
    }

    /// The nearest, if the pointer has left the timeline.
    fn bucket_under(&self, at: Position) -> usize {
        let area = self.panes().timeline;
        let column = at.x.saturating_sub(area.x).min(area.width - 1);
        usize::from(column) * self.timeline.buckets().len() / usize::from(area.width)
    }

    /// The list there, and the value unless that is its heading.
    fn facet_under(&self, at: Position) -> Option<(usize, Option<usize>)> {
        let area = Some(self.panes().facets).filter(|area| area.contains(at))?;
        let heights = self.facets.heights(area.height, self.focused_facet());
        let mut line = usize::from(at.y - area.y);
        for (facet, (list, height)) in self.facets.lists.iter().zip(heights).enumerate() {
            let Some(height) = height else { continue };
            if line <= height {
                let mut shown = list.scroll.shown(list.facet.values.len(), height);
                return Some((facet, line.checked_sub(1).and_then(|line| shown.nth(line))));
            }
            line -= height + 1;
        }
        None
    }
}
