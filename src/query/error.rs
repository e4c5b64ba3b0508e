//! A mistake in a query, and where it is.

use std::ops::Range;

use unicode_width::UnicodeWidthStr;

use crate::text::visible;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}: {suggestion}")]
pub struct QueryError {
    /// In bytes of the query's text.
    pub span: Range<usize>,
    pub message: String,
    pub suggestion: String,
}

impl QueryError {
    pub(super) fn new(
        span: Range<usize>,
        message: impl Into<String>,
        suggestion: impl Into<String>,
    ) -> Self {
        Self { span, message: message.into(), suggestion: suggestion.into() }
    }

    /// The message, the query with carets under the mistake, and the suggestion.
    pub fn render(&self, query: &str) -> String {
        const CONTEXT: usize = 60;
        let before = &query[..self.span.start];
        let before = &before[before.ceil_char_boundary(before.len().saturating_sub(CONTEXT))..];
        let rest = &query[self.span.start..];
        let rest = &rest[..rest.floor_char_boundary(2 * CONTEXT)];
        let (before, marked) = (visible(before), visible(&rest[..self.span.len().min(rest.len())]));
        format!(
            "{}\n  {before}{}\n  {}{}\n  {}",
            visible(&self.message),
            visible(rest),
            " ".repeat(before.width()),
            "^".repeat(marked.width().max(1)),
            visible(&self.suggestion),
        )
    }
}
