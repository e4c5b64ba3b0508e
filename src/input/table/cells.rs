//! The cells of one row, quoted as in RFC 4180. A quote inside an unquoted cell is only text.

use std::borrow::Cow;
use std::ops::Range;

use memchr::{memchr, memchr2};

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(super) enum QuoteError {
    #[error("a quote is never closed")]
    Unclosed,
    #[error("a stray quote")]
    Stray,
}

pub(super) struct Cell {
    /// Without the quotes around it.
    pub span: Range<usize>,
    pub quoted: bool,
}

impl Cell {
    /// A line break in a cell is `\n`, whichever system saved the file.
    pub fn text<'a>(&self, row: &'a str) -> Cow<'a, str> {
        let text = &row[self.span.clone()];
        if !self.quoted || memchr2(b'"', b'\r', text.as_bytes()).is_none() {
            return Cow::Borrowed(text);
        }
        let (bytes, mut plain, mut from) = (text.as_bytes(), String::with_capacity(text.len()), 0);
        for at in memchr::memchr2_iter(b'"', b'\r', bytes) {
            if bytes[at] == b'"' && at >= from {
                plain.push_str(&text[from..=at]);
                from = at + 2;
            } else if bytes[at..].starts_with(b"\r\n") {
                plain.push_str(&text[from..at]);
                from = at + 1;
            }
        }
        plain.push_str(&text[from..]);
        Cow::Owned(plain)
    }
}

/// The cells of the row that some bytes start with. It ends at a line break outside quotes.
pub(super) struct Cells<'a> {
    bytes: &'a [u8],
    delimiter: u8,
    /// After the last cell, the row's length without its `\n`.
    pub at: usize,
    ended: bool,
}

impl<'a> Cells<'a> {
    pub fn new(bytes: &'a [u8], delimiter: u8) -> Self {
        Self { bytes, delimiter, at: 0, ended: false }
    }

    fn past_spaces(&self, at: usize) -> usize {
        at + self.bytes[at..].iter().take_while(|byte| matches!(byte, b' ' | b'\r')).count()
    }

    /// The next cell, and where what follows it stands.
    fn read(&self) -> Result<(Cell, usize), QuoteError> {
        let (bytes, opening) = (self.bytes, self.past_spaces(self.at));
        if bytes.get(opening) != Some(&b'"') {
            let rest = &bytes[self.at..];
            let end = self.at + memchr2(self.delimiter, b'\n', rest).unwrap_or(rest.len());
            return Ok((Cell { span: self.at..end, quoted: false }, end));
        }
        let mut closing = opening + 1;
        loop {
            closing += memchr(b'"', &bytes[closing..]).ok_or(QuoteError::Unclosed)?;
            if bytes.get(closing + 1) != Some(&b'"') {
                break;
            }
            closing += 2;
        }
        let end = self.past_spaces(closing + 1);
        match bytes.get(end) {
            Some(&next) if next != self.delimiter && next != b'\n' => Err(QuoteError::Stray),
            _ => Ok((Cell { span: opening + 1..closing, quoted: true }, end)),
        }
    }
}

impl Iterator for Cells<'_> {
    type Item = Result<Cell, QuoteError>;

    fn next(&mut self) -> Option<Self::Item> {
        if std::mem::replace(&mut self.ended, true) {
            return None;
        }
        Some(self.read().map(|(cell, end)| {
            self.ended = self.bytes.get(end) != Some(&self.delimiter);
            self.at = end + usize::from(!self.ended);
            cell
        }))
    }
}

/// The trimmed cells of the row that `text` starts with, and its length without its `\n`.
pub(super) fn trimmed(text: &str, delimiter: u8) -> Option<(Vec<String>, usize)> {
    let mut cells = Cells::new(text.as_bytes(), delimiter);
    let texts = cells.by_ref().map(|cell| Some(cell.ok()?.text(text).trim().to_owned()));
    Some((texts.collect::<Option<_>>()?, cells.at))
}

/// Whether a line holds no value. 0x1A ends a file that Windows copied.
pub(super) fn is_blank(line: &[u8], delimiter: u8) -> bool {
    line.iter().all(|&byte| matches!(byte, b' ' | b'\t' | b'\r' | b'"' | 0x1A) || byte == delimiter)
}
