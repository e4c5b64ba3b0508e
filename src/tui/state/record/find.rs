//! Finding text within one record.

use regex::{Regex, RegexBuilder};

use super::{Record, Side};
use crate::tui::state::Shape;

/// The count is shown as "or more" from here on.
const MAX_MATCHES: usize = 10_000;

/// In reading order: the raw side, then the fields.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Place {
    side: Side,
    row: usize,
    /// Into the row's value. A match in a key or a label has none.
    byte: Option<usize>,
}

pub struct Find {
    pub pattern: Regex,
    matches: Vec<Place>,
    current: Option<usize>,
}

impl Find {
    pub fn status(&self) -> String {
        let count = self.matches.len();
        let more = if count == MAX_MATCHES { "+" } else { "" };
        match (self.current, count) {
            (_, 0) => "no match".to_owned(),
            (None, 1) => "1 match".to_owned(),
            (None, _) => format!("{count}{more} matches"),
            (Some(at), _) => format!("match {} of {count}{more}", at + 1),
        }
    }
}

impl Record {
    /// What is being looked for.
    pub fn pattern(&self) -> Option<Regex> {
        self.find.as_ref().map(|find| find.pattern.clone())
    }

    /// Looks for `text` as it is, in any letter case.
    pub fn look_for_text(&mut self, text: &str) {
        let pattern = RegexBuilder::new(&regex::escape(text)).case_insensitive(true).build();
        self.look_for(pattern.ok().filter(|_| !text.is_empty()));
    }

    /// The start of the row under the cursor.
    pub fn place(&self) -> Place {
        let sheet = if self.side == Side::Raw { &self.outline.sheet } else { &self.sheet };
        Place { side: self.side, row: sheet.row(), byte: None }
    }

    /// Leaves the cursor where it is.
    pub fn look_for(&mut self, pattern: Option<Regex>) {
        let outline = &self.outline;
        let raw = outline.rows.iter().enumerate().filter(|(_, row)| row.shape != Shape::Close);
        let raw = raw.map(|(at, row)| {
            let key = if row.has_key { outline.value(at).key() } else { "" };
            (Side::Raw, at, key, outline.text(at))
        });
        let fields = self.fields.iter().enumerate();
        let fields = fields.map(|(at, field)| (Side::Fields, at, &*field.label, &*field.value));
        self.find = pattern.map(|pattern| {
            let places = raw.chain(fields).flat_map(|(side, row, key, text)| {
                let in_value = pattern.find_iter(text).map(|found| Some(found.start()));
                let bytes = pattern.is_match(key).then_some(None).into_iter().chain(in_value);
                bytes.map(move |byte| Place { side, row, byte })
            });
            let matches = places.take(MAX_MATCHES).collect();
            Find { pattern, matches, current: None }
        });
    }

    /// Goes to the next or previous match, round the ends. Returns whether there is any.
    pub fn go_to_match(&mut self, is_forward: bool, height: usize) -> bool {
        let here = self.place();
        let Some(find) = self.find.as_mut().filter(|find| !find.matches.is_empty()) else {
            return false;
        };
        let count = find.matches.len();
        let current = find.current.filter(|&at| Place { byte: None, ..find.matches[at] } == here);
        let from = current.unwrap_or_else(|| find.matches.partition_point(|&place| place < here));
        let step = if is_forward { usize::from(current.is_some()) } else { count - 1 };
        let at = (from + step) % count;
        find.current = Some(at);
        let place = find.matches[at];
        self.go_to(place, height);
        true
    }

    /// Unfolds whatever hides `place`.
    pub fn go_to(&mut self, Place { side, row, byte }: Place, height: usize) {
        self.side = side;
        let sheet = match side {
            Side::Raw => {
                self.outline.reveal(row, height);
                &mut self.outline.sheet
            }
            Side::Fields => &mut self.sheet,
        };
        sheet.reveal_byte(row, byte, height);
    }
}
