//! The query as typed, the last one that made sense, and those before it.

mod candidates;
mod completion;
mod history;

use std::path::Path;

use tui_input::Input;

use completion::Completion;
use history::History;

use crate::index::Anchor;
use crate::query::{Context, Query, QueryError, parse};

#[derive(Default)]
pub struct SearchBar {
    pub input: Input,
    /// The query that the results answer. It lags behind the input while that has an error.
    pub query: Query,
    pub error: Option<QueryError>,
    pub earlier: Vec<Visit>,
    pub later: Vec<Visit>,
    /// Where things stood when typing began.
    pub before_typing: Option<Visit>,
    pub completion: Option<Completion>,
    /// How many times the index has been asked for completions.
    pub lookups: u64,
    /// Read when it is first needed.
    history: Option<History>,
}

/// A query, and where the cursor was among its hits.
pub struct Visit {
    pub text: String,
    pub anchor: Anchor,
}

impl SearchBar {
    pub fn replace(&mut self, text: String, context: &Context) {
        (self.input, self.completion) = (Input::new(text), None);
        self.parse(context);
    }

    pub fn cursor_byte(&self) -> usize {
        let text = self.input.value();
        text.char_indices().nth(self.input.cursor()).map_or(text.len(), |(at, _)| at)
    }

    pub fn offer_completions(&mut self) {
        self.completion = Completion::at(self.input.value(), self.cursor_byte());
    }

    pub fn history(&mut self, index: &Path) -> &mut History {
        self.history.get_or_insert_with(|| History::load(index))
    }

    pub fn parse(&mut self, context: &Context) {
        self.error = parse(self.input.value(), context).map(|query| self.query = query).err();
    }

    /// Makes `left` the place that undo returns to, unless the query is still the same.
    pub fn remember(&mut self, left: Visit) {
        if left.text.trim() != self.query.text().trim() {
            self.earlier.push(left);
            self.later.clear();
        }
    }
}
