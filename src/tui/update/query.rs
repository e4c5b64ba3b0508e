//! Changing the query: by typing, by choosing a value, and by undoing.

mod complete;

use std::ops::Range;

use tui_input::InputRequest;

use crate::event::Field;
use crate::index::Anchor;
use crate::query::{Choice, Query, Subject, parse, term_text};
use crate::tui::action::Action;
use crate::tui::state::{App, Focus, Visit};

pub(super) const TOP: Anchor = Anchor::Position(0);

impl App {
    fn visit(&self) -> Visit {
        Visit { text: self.bar.query.text().to_owned(), anchor: self.anchor() }
    }

    /// Leaves the cursor where a new term can be typed.
    pub(super) fn start_typing(&mut self) {
        (self.focus, self.bar.before_typing) = (Focus::Search, Some(self.visit()));
        let text = self.bar.query.text().trim_end();
        self.bar.input = if text.is_empty() { String::new() } else { format!("{text} ") }.into();
        self.bar.completion = None;
        self.bar.history(&self.evidence.index).stop_walking();
    }

    pub(super) fn type_in(&mut self, edits: impl IntoIterator<Item = InputRequest>) {
        let mut is_changed = false;
        for edit in edits {
            is_changed |= self.bar.input.handle(edit).is_some_and(|changed| changed.value);
        }
        self.bar.completion = None;
        if is_changed {
            self.search_as_typed();
            self.bar.history(&self.evidence.index).stop_walking();
            self.bar.offer_completions();
        }
    }

    fn search_as_typed(&mut self) {
        let before = self.bar.query.filter();
        self.bar.parse(&self.context);
        if self.bar.query.filter() != before {
            self.search_again(TOP);
        }
    }

    /// Replaces these bytes of the input, and leaves the cursor after `text`.
    fn splice(&mut self, bytes: Range<usize>, text: &str) {
        let mut value = self.bar.input.value().to_owned();
        let cursor = value[..bytes.start].chars().count() + text.chars().count();
        value.replace_range(bytes, text);
        self.bar.input = value.into();
        self.bar.input.handle(InputRequest::SetCursor(cursor));
        self.search_as_typed();
    }

    pub(super) fn paste(&mut self, text: &str) {
        if self.focus != Focus::Search {
            self.start_typing();
        }
        // In one piece: inserting character by character takes quadratic time.
        let text = text.trim_end_matches(['\r', '\n']).replace(['\r', '\n', '\t'], " ");
        let at = self.bar.cursor_byte();
        self.splice(at..at, &text);
        self.search_again(TOP);
        self.bar.history(&self.evidence.index).stop_walking();
        self.bar.offer_completions();
    }

    fn walk_history(&mut self, action: Action) {
        let (shown, history) =
            (self.bar.input.value().to_owned(), self.bar.history(&self.evidence.index));
        let query = if action == Action::Up { history.earlier(&shown) } else { history.later() };
        if let Some(query) = query {
            self.bar.completion = None;
            self.splice(0..shown.len(), &query);
        }
    }

    fn add_to_history(&mut self) {
        let (query, index) = (self.bar.query.text().trim().to_owned(), self.evidence.index.clone());
        if !query.is_empty() {
            let save = self.bar.history(&self.evidence.index).add(query, index);
            let work = move |_: &mut _, _: &_| {
                save();
                Ok(())
            };
            self.spawn(work, |_, ()| {});
        }
    }

    pub(super) fn act_on_search_bar(&mut self, action: Action) {
        let is_tab = matches!(action, Action::NextPane | Action::PreviousPane);
        if is_tab && self.complete(action) {
            return;
        }
        match action {
            Action::Clear => return self.type_in([InputRequest::DeleteLine]),
            Action::Up | Action::Down => return self.walk_history(action),
            Action::Open | Action::NextPane if self.bar.error.is_none() => self.add_to_history(),
            Action::Back => {}
            _ => return,
        }
        (self.bar.input, self.bar.error) = (self.bar.query.text().trim_end().into(), None);
        if let Some(left) = self.bar.before_typing.take() {
            self.bar.remember(left);
        }
        self.focus = Focus::Table;
        if action == Action::NextPane {
            self.act_on_results(action);
        }
    }

    /// Returns whether `text` was a valid query. If not, nothing changes but the notice.
    pub(super) fn set_query(&mut self, text: String, anchor: Anchor) -> bool {
        let left = self.visit();
        let is_valid = self.go_to_query(Visit { text, anchor });
        self.bar.remember(left);
        is_valid
    }

    fn go_to_query(&mut self, visit: Visit) -> bool {
        match parse(&visit.text, &self.context) {
            Ok(query) => (self.bar.query, self.bar.input) = (query, visit.text.into()),
            Err(error) => {
                self.notice = Some(error.to_string());
                return false;
            }
        }
        self.bar.completion = None;
        self.search_again(visit.anchor);
        true
    }

    pub(super) fn undo(&mut self) {
        let here = self.visit();
        match self.bar.earlier.pop().map(|visit| self.go_to_query(visit)) {
            Some(has_moved) => self.bar.later.extend(has_moved.then_some(here)),
            None => self.notice = Some("there is no earlier query".into()),
        }
    }

    pub(super) fn redo(&mut self) {
        let here = self.visit();
        match self.bar.later.pop().map(|visit| self.go_to_query(visit)) {
            Some(has_moved) => self.bar.earlier.extend(has_moved.then_some(here)),
            None => self.notice = Some("there is no later query".into()),
        }
    }

    /// Keeps, drops or pivots on a value of the selected event. Returns whether it could.
    pub(super) fn act_on_value(
        &mut self,
        action: Action,
        value: Option<(Subject, String)>,
    ) -> bool {
        let Some((subject, value)) = value.filter(|(_, value)| !value.is_empty()) else {
            self.notice = Some("there is no value here to search for".into());
            return false;
        };
        let blank = Query::default();
        let query = if action == Action::Pivot { &blank } else { &self.bar.query };
        let text = match (action, &subject) {
            // One instant is of no use, so a time stands for all from then on.
            (Action::Drop, Subject::Field(Field::Time)) => query.and(&format!("time<{value}")),
            (_, Subject::Field(Field::Time)) => query.and(&format!("time>={value}")),
            (Action::Drop, _) => query.choose(&subject, &value, Some(Choice::Dropped)),
            _ => query.and(&term_text(&subject, &value)),
        };
        self.set_query(text, self.anchor())
    }
}
