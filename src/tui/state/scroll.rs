//! A cursor in a list that is longer than its pane.

use std::ops::Range;

#[derive(Clone, Copy, Debug, Default)]
pub struct Scroll {
    pub cursor: usize,
    pub top: usize,
}

impl Scroll {
    /// Scrolls no further than it takes to show the cursor and fill the pane.
    pub fn settle(&mut self, count: usize, height: usize) {
        self.cursor = self.cursor.min(count.saturating_sub(1));
        let lowest = (self.cursor + 1).saturating_sub(height.max(1));
        self.top = self.top.clamp(lowest, self.cursor).min(count.saturating_sub(height.max(1)));
    }

    pub fn shown(self, count: usize, height: usize) -> Range<usize> {
        self.top.min(count)..(self.top + height).min(count)
    }
}
