//! What the copy keys put on the clipboard.

use crate::tui::action::Action;
use crate::tui::state::App;

impl App {
    pub(super) fn copy(&mut self, _action: Action) {}
}
