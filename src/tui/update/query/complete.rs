//! Asking for completions, and taking them.

use crate::tui::action::Action;
use crate::tui::state::{App, Focus};

impl App {
    /// Asks the index only once the search is answered, and the next key cancels the asking.
    pub(in crate::tui::update) fn look_up_completions(&mut self) {
        if self.focus != Focus::Search {
            self.bar.completion = None;
        }
        let completion = self.bar.completion.as_ref().filter(|_| !self.searches.is_moving());
        let Some(work) = completion.and_then(|it| it.due_lookup(&self.context)) else { return };
        self.bar.lookups += 1;
        let serial = self.bar.lookups;
        let cancel = self.spawn(work, move |app, found| {
            let completion = app.bar.completion.as_mut().filter(|_| serial == app.bar.lookups);
            if let Some(key) = completion.and_then(|it| it.receive(found, app.bar.input.value())) {
                app.act_on_search_bar(key);
            }
        });
        if let Some(completion) = &mut self.bar.completion {
            completion.await_lookup(cancel);
        }
    }

    /// Puts the next or previous candidate in the query. Returns whether there is or may be one.
    pub(super) fn complete(&mut self, key: Action) -> bool {
        let Some(completion) = &mut self.bar.completion else { return false };
        if completion.defer(key) {
            return true;
        }
        let Some((span, text)) = completion.step(key == Action::NextPane) else { return false };
        let (is_settled, is_value) = (completion.candidates.len() == 1, completion.is_value());
        self.splice(span, &text);
        match (is_settled, is_value) {
            (true, true) => self.bar.completion = None,
            (true, false) => self.bar.offer_completions(),
            _ => {}
        }
        true
    }
}
