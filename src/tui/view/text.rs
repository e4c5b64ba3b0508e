//! Log text made harmless and cut to size.

use std::net::IpAddr;
use std::ops::Range;

use ratatui::style::Style;
use ratatui::text::Span;
use unicode_width::UnicodeWidthStr;

use super::Look;
use crate::event::Outcome;
use crate::query::Query;
use crate::text::{ellipsize, visible};

/// How far to each side of a line a search term is looked for.
const MARK_REACH: usize = 1024;

impl Look {
    /// At most `width` columns, at a cost that does not grow with the text.
    pub(super) fn clip(&self, text: &str, width: usize) -> String {
        let head = &text[..text.floor_char_boundary(16 * width + 16)];
        let mut shown = visible(head).into_owned();
        shown.extend((head.len() < text.len()).then_some(self.glyphs.ellipsis));
        ellipsize(&shown, width, self.glyphs.ellipsis).into_owned()
    }

    /// Exactly `width` columns. An address loses its middle, since neighbours differ at the end.
    pub(super) fn cell(&self, text: &str, width: usize) -> String {
        if (3..text.len()).contains(&width) && text.parse::<IpAddr>().is_ok() {
            let (head, tail) = (&text[..width / 3], &text[text.len() + width / 3 + 1 - width..]);
            return format!("{head}{}{tail}", self.glyphs.ellipsis);
        }
        let text = self.clip(text, width);
        let padding = " ".repeat(width.saturating_sub(text.width()));
        text + &padding
    }

    /// The `part` of `text`, with what the query looks for marked.
    pub(super) fn marked(
        &self,
        text: &str,
        part: Range<usize>,
        style: Style,
        query: &Query,
    ) -> Vec<Span<'static>> {
        let start = text.floor_char_boundary(part.start.saturating_sub(MARK_REACH));
        let mut marks = query.marks(&text[start..text.ceil_char_boundary(part.end + MARK_REACH)]);
        marks.sort_by_key(|mark| mark.start);
        let (mut spans, mut at) = (Vec::new(), part.start);
        let mut advance = |to: usize, style| {
            let to = to.clamp(at, part.end);
            spans.extend(
                (at < to).then(|| Span::styled(visible(&text[at..to]).into_owned(), style)),
            );
            at = to;
        };
        for mark in marks {
            advance(start + mark.start, style);
            advance(start + mark.end, style.patch(self.theme.found));
        }
        advance(part.end, style);
        spans
    }

    pub(super) fn outcome(&self, outcome: Outcome) -> (&'static str, Style) {
        match outcome {
            Outcome::Success => (self.glyphs.success, self.theme.success),
            Outcome::Failure => (self.glyphs.failure, self.theme.failure),
            Outcome::Unknown => ("?", self.theme.muted),
        }
    }
}
