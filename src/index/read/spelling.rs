//! Ruling a record out by its bytes, which is far quicker than parsing it.

use std::ops::Range;

use memchr::memmem::{Finder, find};

use crate::input::{Layout, RawRecord};
use crate::query::{Subject, Term};

/// The letters outside ASCII that are another case of one inside it.
const DISGUISED: [&str; 4] = ["\u{130}", "\u{131}", "\u{17f}", "\u{212a}"];

/// Letters and digits in a row, which only an escape or one of [`DISGUISED`] can spell otherwise.
pub(super) struct Spelling(Finder<'static>);

/// A record's bytes in lower case.
#[derive(Default)]
pub(super) struct Lowered {
    bytes: Vec<u8>,
    /// Whether it may hold letters that its bytes do not show, once that has been asked.
    is_opaque: Option<bool>,
}

impl Spelling {
    /// The longest run of `texts`, if one is long enough to be rare.
    fn longest<'t>(texts: impl Iterator<Item = &'t str>) -> Option<Self> {
        let runs = texts.flat_map(|text| text.split(|c: char| !c.is_ascii_alphanumeric()));
        let run = runs.max_by_key(|run| run.len()).filter(|run| run.len() > 2)?;
        Some(Self(Finder::new(&run.to_ascii_lowercase()).into_owned()))
    }

    /// What a record must spell to have any value of `subject`.
    pub fn of_subject(subject: &Subject) -> Option<Self> {
        if let Subject::Raw(path) = subject { Self::of_path(path) } else { None }
    }

    /// A path is made of a record's keys and names, and of positions.
    fn of_path(path: &str) -> Option<Self> {
        let is_position = |step: &&str| step.bytes().all(|byte| !byte.is_ascii_alphabetic());
        Self::longest(path.split(['.', '[', ']']).filter(|step| !is_position(step)))
    }

    pub fn of_term(term: &Term) -> Vec<Self> {
        match term {
            Term::Text(text) => Vec::from_iter(Self::longest([text.longest_piece()].into_iter())),
            Term::Value(Subject::Raw(path), test) => {
                let words = if test.wants_null() { Vec::new() } else { test.needed_words() };
                let pieces = words.iter().flat_map(|word| word.pieces()).map(String::as_str);
                Self::of_path(path).into_iter().chain(Self::longest(pieces)).collect()
            }
            _ => Vec::new(),
        }
    }
}

impl Lowered {
    pub fn load(&mut self, raw: &RawRecord) {
        self.bytes.clear();
        self.bytes.extend(raw.bytes.iter().map(u8::to_ascii_lowercase));
        // A row's keys are in its table's header.
        self.is_opaque = matches!(raw.layout, Layout::Row(_)).then_some(true);
    }

    /// False only if no key and no value of the record holds it.
    pub fn may_spell(&mut self, spelling: &Spelling) -> bool {
        spelling.0.find(&self.bytes).is_some()
            || *self.is_opaque.get_or_insert_with(|| is_opaque(&self.bytes))
    }

    /// Where the record spells it, if that is in just one place.
    pub fn only_place(&mut self, spelling: &Spelling) -> Option<Range<usize>> {
        let start = spelling.0.find(&self.bytes)?;
        let is_only = spelling.0.find(&self.bytes[start + 1..]).is_none()
            && !*self.is_opaque.get_or_insert_with(|| is_opaque(&self.bytes));
        is_only.then(|| start..start + spelling.0.needle().len())
    }
}

pub(super) fn is_opaque(bytes: &[u8]) -> bool {
    // JSON has `\u`, and a Python literal in a cell also `\x` and `\U`.
    let may_be_letter = |at: usize| matches!(bytes.get(at + 1), Some(b'u' | b'x' | b'U'));
    memchr::memchr_iter(b'\\', bytes).any(may_be_letter)
        || !bytes.is_ascii()
            && DISGUISED.iter().any(|letter| find(bytes, letter.as_bytes()).is_some())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::text::fold_char;

    #[test]
    fn the_disguised_letters_are_all_that_fold_into_ascii() {
        let all = ('\u{80}'..=char::MAX).filter(|&letter| fold_char(letter).is_ascii());
        assert_eq!(Vec::from_iter(all.map(String::from)), DISGUISED);
    }
}
