//! Clicks, drags and the wheel.

use crossterm::event::MouseEvent;

use crate::tui::state::App;

impl App {
    pub(super) fn point(&mut self, _event: MouseEvent) {}
}
