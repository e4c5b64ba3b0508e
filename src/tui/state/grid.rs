//! The coverage grid: event types down, sources across.

use ratatui::layout::Rect;

use super::Scroll;
use crate::coverage::Source;
use crate::event::EventType;
use crate::query::TimeRange;
use crate::tui::action::Action;

pub struct Grid {
    /// Never empty.
    pub sources: Vec<Source>,
    pub range: TimeRange,
    pub rows: Scroll,
    pub columns: Scroll,
}

impl Grid {
    /// With its gap. It holds a count of up to 999,999,999.
    pub const COLUMN_WIDTH: usize = 12;
    /// Two lines of headings, and one on the selected cell.
    const OTHER_LINES: usize = 3;

    pub fn new(sources: Vec<Source>, range: TimeRange) -> Option<Self> {
        let (rows, columns) = Default::default();
        (!sources.is_empty()).then_some(Self { sources, range, rows, columns })
    }

    pub fn label_width(page: Rect) -> usize {
        let longest = EventType::ALL.iter().map(|kind| kind.name().len()).max().unwrap_or(0);
        (longest + 1).min(usize::from(page.width).saturating_sub(Self::COLUMN_WIDTH))
    }

    /// How many rows and columns fit.
    pub fn fit(page: Rect) -> (usize, usize) {
        let columns = (usize::from(page.width) - Self::label_width(page)) / Self::COLUMN_WIDTH;
        (usize::from(page.height).saturating_sub(Self::OTHER_LINES), columns)
    }

    pub fn selected(&self) -> (&Source, EventType) {
        (&self.sources[self.columns.cursor], EventType::ALL[self.rows.cursor])
    }

    pub fn step(&mut self, action: Action, page: Rect) {
        let (row, column) = (self.rows.cursor, self.columns.cursor);
        self.rows.cursor =
            action.moved(row, EventType::ALL.len(), Self::fit(page).0).unwrap_or(row);
        self.columns.cursor = match action {
            Action::Left => column.saturating_sub(1),
            Action::Right => (column + 1).min(self.sources.len() - 1),
            _ => column,
        };
    }

    pub fn settle(&mut self, page: Rect) {
        let (rows, columns) = Self::fit(page);
        self.rows.settle(EventType::ALL.len(), rows);
        self.columns.settle(self.sources.len(), columns);
    }
}
