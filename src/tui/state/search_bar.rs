//! The query as typed, the last one that made sense, and those before it.

use tui_input::Input;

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
}

/// A query, and where the cursor was among its hits.
pub struct Visit {
    pub text: String,
    pub anchor: Anchor,
}

impl SearchBar {
    pub fn replace(&mut self, text: String, context: &Context) {
        self.input = Input::new(text);
        self.parse(context);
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
