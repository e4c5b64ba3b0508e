//! Rows of text wrapped into lines. A line is only a range, so a huge value is never copied.

use std::ops::Range;

use unicode_width::UnicodeWidthChar;

use super::Scroll;
use crate::text::is_invisible;
use crate::tui::action::Action;

/// The part of a row's text that is on one line.
pub struct Piece {
    pub row: usize,
    pub bytes: Range<usize>,
    pub is_first: bool,
}

#[derive(Default)]
pub struct Sheet {
    /// In order of their rows.
    pub lines: Vec<Piece>,
    pub scroll: Scroll,
}

/// How many bytes from the start of `text` fit in `width` columns once made visible.
fn fitting(text: &str, width: usize) -> usize {
    let head = &text.as_bytes()[..text.len().min(width + 1)];
    if head.iter().all(|byte| (b' '..=b'~').contains(byte)) {
        return head.len().min(width);
    }
    let mut used = 0;
    // A flood of combining marks has no width, so length is bounded too.
    let overflows = |&(at, character): &(usize, char)| {
        used += match is_invisible(character) {
            true => character.escape_default().len(),
            false => character.width().unwrap_or(0),
        };
        used > width || at > 16 * width
    };
    text.char_indices().find(overflows).map_or(text.len(), |(at, _)| at)
}

/// As [`fitting`], but it ends at a space or punctuation if one is near.
fn line_end(text: &str, width: usize) -> usize {
    let end = fitting(text, width);
    let pause = text[..end].rfind([' ', '@', '/', ',', ';', '-']).map(|at| at + 1);
    pause.filter(|&pause| end < text.len() && 2 * pause > end).unwrap_or(end)
}

impl Sheet {
    /// Adds a row that has `first` columns on its first line and `rest` on the others.
    pub fn push(&mut self, row: usize, text: &str, first: usize, rest: usize) {
        let mut end = line_end(text, first);
        if end < text.len() && fitting(text, rest) == text.len() {
            // Better whole on a line of its own than in two parts.
            end = 0;
        }
        self.lines.push(Piece { row, bytes: 0..end, is_first: true });
        while end < text.len() {
            let start = end;
            end = text.ceil_char_boundary(start + line_end(&text[start..], rest).max(1));
            self.lines.push(Piece { row, bytes: start..end, is_first: false });
        }
    }

    /// The row under the cursor.
    pub fn row(&self) -> usize {
        self.lines.get(self.scroll.cursor).map_or(0, |piece| piece.row)
    }

    fn lines_of(&self, row: usize) -> Range<usize> {
        self.lines.partition_point(|p| p.row < row)..self.lines.partition_point(|p| p.row <= row)
    }

    pub fn select(&mut self, row: usize) {
        self.scroll.cursor = self.lines_of(row).start;
    }

    /// Selects `row`, and brings it to the middle if it is out of sight.
    pub fn reveal(&mut self, row: usize, height: usize) {
        self.reveal_byte(row, None, height);
    }

    /// As `reveal`, on the line that holds this byte of the row's text.
    pub fn reveal_byte(&mut self, row: usize, byte: Option<usize>, height: usize) {
        let lines = self.lines_of(row);
        let is_above = |piece: &Piece| byte.is_some_and(|byte| piece.bytes.end <= byte);
        self.scroll.cursor = lines.start + self.lines[lines].partition_point(is_above);
        if !self.scroll.shown(self.lines.len(), height).contains(&self.scroll.cursor) {
            self.scroll.top = self.scroll.cursor.saturating_sub(height / 2);
        }
    }

    /// A row that fits the pane is one step. A longer one is walked line by line.
    pub fn step(&mut self, action: Action, height: usize) {
        let lines = self.lines_of(self.row());
        let from = match action {
            Action::Up if lines.len() <= height => lines.start,
            Action::Down if lines.len() <= height => lines.end.saturating_sub(1),
            _ => self.scroll.cursor,
        };
        if let Some(cursor) = action.moved(from, self.lines.len(), height) {
            self.scroll.cursor = cursor;
        }
    }

    pub fn settle(&mut self, height: usize) {
        self.scroll.settle(self.lines.len(), height);
        let lines = self.lines_of(self.row());
        if lines.len() <= height {
            self.scroll.top =
                self.scroll.top.max(lines.end.saturating_sub(height)).min(lines.start);
        }
    }

    pub fn shown(&self, height: u16) -> &[Piece] {
        &self.lines[self.scroll.shown(self.lines.len(), height.into())]
    }
}

/// Plain text to scroll through.
pub struct Reader {
    pub title: &'static str,
    pub rows: Vec<String>,
    pub sheet: Sheet,
    width: Option<u16>,
}

impl Reader {
    pub fn new(title: &'static str, rows: Vec<String>) -> Self {
        Self { title, rows, sheet: Sheet::default(), width: None }
    }

    pub fn wrap(&mut self, width: u16) {
        if self.width.replace(width) != Some(width) {
            self.sheet.lines.clear();
            for (row, text) in self.rows.iter().enumerate() {
                self.sheet.push(row, text, width.into(), width.into());
            }
        }
    }
}
