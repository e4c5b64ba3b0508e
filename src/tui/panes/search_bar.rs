//! The query as typed, and those before it. Every change of query passes through here.

mod candidates;
mod completion;
mod draw;
mod history;
mod last_term;
mod summary_words;

use std::ops::Range;

use tui_input::{Input, InputRequest};

use crate::index::Anchor;
use crate::query::{QueryError, parse};
use crate::tui::action::Action;
use crate::tui::search::TOP;
use crate::tui::task::{Lane, Task};
use crate::tui::view::{Candidate, Focus, Message, Outbox, Shared};
use completion::Completion;
use history::History;

#[derive(Default)]
pub struct SearchBar {
    input: Input,
    error: Option<QueryError>,
    earlier: Vec<Visit>,
    later: Vec<Visit>,
    /// Where things stood when typing began.
    before_typing: Option<Visit>,
    completion: Option<Completion>,
    /// Read when it is first needed.
    history: Option<History>,
}

/// A query, and where the cursor was among its hits.
struct Visit {
    text: String,
    anchor: Anchor,
}

impl Visit {
    fn current(shared: &Shared) -> Self {
        Self { text: shared.search.query.text().to_owned(), anchor: shared.anchor() }
    }
}

impl SearchBar {
    pub fn new(text: String, shared: &Shared, out: &mut Outbox) -> Self {
        let mut bar = Self { input: Input::new(text), ..Self::default() };
        bar.search_as_typed(shared, out);
        bar
    }

    pub fn has_error(&self) -> bool {
        self.error.is_some()
    }

    /// Leaves the cursor where a new term can be typed.
    pub fn start_typing(&mut self, shared: &Shared) {
        let text = shared.search.query.text().trim_end();
        self.input = if text.is_empty() { String::new() } else { format!("{text} ") }.into();
        (self.before_typing, self.completion) = (Some(Visit::current(shared)), None);
        self.history(shared).stop_walking();
    }

    pub fn edit(&mut self, edit: InputRequest, shared: &Shared, out: &mut Outbox) {
        self.completion = None;
        if self.input.handle(edit).is_some_and(|changed| changed.value) {
            self.search_as_typed(shared, out);
            self.history(shared).stop_walking();
            self.offer_completions(shared);
        }
    }

    pub fn paste(&mut self, text: &str, shared: &Shared, out: &mut Outbox) {
        // In one piece: inserting character by character takes quadratic time.
        let text = text.trim_end_matches(['\r', '\n']).replace(['\r', '\n', '\t'], " ");
        let at = self.cursor_byte();
        self.splice(at..at, &text, shared, out);
        out.send(Message::SearchAgain(TOP));
        self.history(shared).stop_walking();
        self.offer_completions(shared);
    }

    pub fn act(&mut self, action: Action, shared: &Shared, out: &mut Outbox) {
        match action {
            Action::NextPane | Action::PreviousPane if self.complete(action, shared, out) => {}
            Action::Clear => self.edit(InputRequest::DeleteLine, shared, out),
            Action::Up | Action::Down => self.walk_history(action, shared, out),
            Action::Open | Action::NextPane if self.error.is_none() => {
                self.add_to_history(shared, out);
                self.stop_typing(shared, out);
                out.extend((action == Action::NextPane).then_some(Message::NextPane));
            }
            Action::Back => self.stop_typing(shared, out),
            _ => {}
        }
    }

    /// Returns whether `text` was a valid query. If not, nothing changes but the notice.
    pub fn set_query(
        &mut self,
        text: String,
        anchor: Anchor,
        shared: &Shared,
        out: &mut Outbox,
    ) -> bool {
        let is_valid = self.go_to(Visit { text: text.clone(), anchor }, shared, out);
        if is_valid {
            self.remember(Visit::current(shared), &text);
        }
        is_valid
    }

    /// Replaces the query as part of the last change, so that one undo takes back both.
    pub fn amend(&mut self, text: String, shared: &Shared, out: &mut Outbox) {
        if text != shared.search.query.text() {
            self.go_to(Visit { text, anchor: shared.anchor() }, shared, out);
        }
    }

    pub fn undo(&mut self, shared: &Shared, out: &mut Outbox) {
        match self.earlier.pop().map(|visit| self.go_to(visit, shared, out)) {
            Some(has_moved) => self.later.extend(has_moved.then(|| Visit::current(shared))),
            None => out.notice("there is no earlier query"),
        }
    }

    pub fn redo(&mut self, shared: &Shared, out: &mut Outbox) {
        match self.later.pop().map(|visit| self.go_to(visit, shared, out)) {
            Some(has_moved) => self.earlier.extend(has_moved.then(|| Visit::current(shared))),
            None => out.notice("there is no later query"),
        }
    }

    /// Asks for completions only once the search is answered, and the next key cancels the asking.
    pub fn update(&mut self, is_focused: bool, shared: &Shared, out: &mut Outbox) {
        self.completion.take_if(|_| !is_focused);
        let completion = self.completion.as_mut().filter(|_| !shared.search.is_moving());
        if let Some(lookup) = completion.and_then(|it| it.start_lookup(&shared.clock)) {
            out.run(lookup.map(Message::Candidates));
        }
    }

    pub fn receive(&mut self, found: Vec<Candidate>, shared: &Shared, out: &mut Outbox) {
        if let Some(key) =
            self.completion.as_mut().and_then(|it| it.receive(found, self.input.value()))
        {
            self.act(key, shared, out);
        }
    }

    fn stop_typing(&mut self, shared: &Shared, out: &mut Outbox) {
        let text = shared.search.query.text().trim_end();
        (self.input, self.error) = (text.into(), None);
        if let Some(left) = self.before_typing.take() {
            self.remember(left, text);
        }
        out.send(Message::Focus(Focus::Hits));
    }

    fn go_to(&mut self, visit: Visit, shared: &Shared, out: &mut Outbox) -> bool {
        match parse(&visit.text, &shared.clock) {
            Ok(query) => {
                (self.input, self.error, self.completion) = (visit.text.into(), None, None);
                out.extend([Message::Parsed(query), Message::SearchAgain(visit.anchor)]);
                true
            }
            Err(error) => {
                out.notice(error.to_string());
                false
            }
        }
    }

    /// Makes `left` the place that undo returns to, unless its query is the same as `now`.
    fn remember(&mut self, left: Visit, now: &str) {
        if left.text.trim() != now.trim() {
            self.earlier.push(left);
            self.later.clear();
        }
    }

    fn search_as_typed(&mut self, shared: &Shared, out: &mut Outbox) {
        self.error = None;
        match parse(self.input.value(), &shared.clock) {
            Ok(query) => {
                let shown = &shared.search.query;
                let is_new = query.filter() != shown.filter() || query.stats() != shown.stats();
                out.send(Message::Parsed(query));
                out.extend(is_new.then_some(Message::SearchAgain(TOP)));
            }
            Err(error) => self.error = Some(error),
        }
    }

    /// Replaces these bytes of the input, and leaves the cursor after `text`.
    fn splice(&mut self, bytes: Range<usize>, text: &str, shared: &Shared, out: &mut Outbox) {
        let mut value = self.input.value().to_owned();
        let cursor = value[..bytes.start].chars().count() + text.chars().count();
        value.replace_range(bytes, text);
        self.input = value.into();
        self.input.handle(InputRequest::SetCursor(cursor));
        self.search_as_typed(shared, out);
    }

    /// Puts the next or previous candidate in the query. Returns whether there is or may be one.
    fn complete(&mut self, key: Action, shared: &Shared, out: &mut Outbox) -> bool {
        let Some(completion) = &mut self.completion else { return false };
        if completion.defer(key) {
            return true;
        }
        let Some((span, text)) = completion.step(key == Action::NextPane) else { return false };
        let (is_settled, is_value) = (completion.candidates.len() == 1, completion.is_value());
        self.splice(span, &text, shared, out);
        match (is_settled, is_value) {
            (true, true) => self.completion = None,
            (true, false) => self.offer_completions(shared),
            _ => {}
        }
        true
    }

    fn walk_history(&mut self, action: Action, shared: &Shared, out: &mut Outbox) {
        let (shown, history) = (self.input.value().to_owned(), self.history(shared));
        let query = if action == Action::Up { history.earlier(&shown) } else { history.later() };
        if let Some(query) = query {
            self.completion = None;
            self.splice(0..shown.len(), &query, shared, out);
        }
    }

    fn cursor_byte(&self) -> usize {
        let text = self.input.value();
        text.char_indices().nth(self.input.cursor()).map_or(text.len(), |(at, _)| at)
    }

    fn offer_completions(&mut self, shared: &Shared) {
        self.completion = Completion::at(self.input.value(), self.cursor_byte(), &shared.clock);
    }

    fn history(&mut self, shared: &Shared) -> &mut History {
        self.history.get_or_insert_with(|| {
            shared.overview.home.folder().map(History::load).unwrap_or_default()
        })
    }

    fn add_to_history(&mut self, shared: &Shared, out: &mut Outbox) {
        let query = shared.search.query.text().trim().to_owned();
        if !query.is_empty() {
            let save =
                self.history(shared).add(query, shared.overview.home.folder().map(Into::into));
            out.run(Task::new(Lane::Search, |_, _| {
                save();
                Ok(Message::Nothing)
            }));
        }
    }
}

#[cfg(test)]
impl SearchBar {
    pub fn typed(&self) -> &str {
        self.input.value()
    }

    pub fn candidates(&self) -> &[Candidate] {
        self.completion.as_ref().map_or(&[], |completion| &completion.candidates)
    }
}
