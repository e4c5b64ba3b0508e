//! Words and letter case. The index and the query both rest on these definitions.

use std::borrow::Cow;
use std::ops::Range;

/// One spelling for all letter cases of `character`. Never changes the number of characters.
pub fn fold_char(character: char) -> char {
    if character.is_ascii() {
        return character.to_ascii_lowercase();
    }
    // Going through upper case unites letters with two lower cases, such as σ and ς.
    let mut upper = character.to_uppercase();
    let single = if upper.len() == 1 { upper.next() } else { None };
    single.unwrap_or(character).to_lowercase().next().unwrap_or(character)
}

#[inline]
pub fn fold(text: &str) -> Cow<'_, str> {
    // With no early exit, this is vectorized.
    if !text.bytes().fold(false, |any, byte| any | !byte.is_ascii() | byte.is_ascii_uppercase()) {
        return Cow::Borrowed(text);
    }
    let mut folded = String::new();
    fold_into(text, &mut folded);
    Cow::Owned(folded)
}

/// Replaces the contents of `out` with `text`, folded.
pub fn fold_into(text: &str, out: &mut String) {
    out.clear();
    if text.is_ascii() {
        out.push_str(text);
        out.make_ascii_lowercase();
    } else {
        // Most of such a text is still ASCII, which is copied in runs.
        let mut rest = text;
        while let Some(at) = rest.bytes().position(|byte| !byte.is_ascii()) {
            let mut characters = rest[at..].chars();
            out.push_str(&rest[..at]);
            out.extend(characters.next().map(fold_char));
            rest = characters.as_str();
        }
        out.push_str(rest);
        out.make_ascii_lowercase();
    }
}

/// Letters, digits and combining accents.
pub fn is_word_char(character: char) -> bool {
    character.is_alphanumeric() || ('\u{300}'..='\u{36f}').contains(&character)
}

/// Scripts written without spaces. Each of their characters is a word, so any run is a phrase.
fn is_unspaced(character: char) -> bool {
    matches!(
        u32::from(character),
        0x0E00..=0x0FFF // Thai, Lao, Tibetan
        | 0x1000..=0x109F // Myanmar
        | 0x1780..=0x17FF // Khmer
        | 0x3005..=0x9FFF // Kana, Bopomofo, Han
        | 0xAC00..=0xD7AF // Hangul, which joins particles to words
        | 0xF900..=0xFAFF
        | 0xFF66..=0xFF9F
        | 0x20000..=0x3FFFF
    )
}

fn joins(character: char) -> bool {
    is_word_char(character) && !is_unspaced(character)
}

/// Whether the byte offset `at` is anywhere but inside a word.
pub fn is_boundary(text: &str, at: usize) -> bool {
    let (before, after) = text.split_at(at);
    !(before.chars().next_back().is_some_and(joins) && after.chars().next().is_some_and(joins))
}

pub fn word_spans(text: &str) -> impl Iterator<Item = Range<usize>> {
    let mut characters = text.char_indices().peekable();
    std::iter::from_fn(move || {
        let (start, first) = characters.find(|&(_, character)| is_word_char(character))?;
        if joins(first) {
            while characters.next_if(|&(_, character)| joins(character)).is_some() {}
        }
        Some(start..characters.peek().map_or(text.len(), |&(end, _)| end))
    })
}

pub fn words(text: &str) -> impl Iterator<Item = &str> {
    word_spans(text).map(|span| &text[span])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn punctuation_divides_words_and_each_ideograph_is_one() {
        let found: Vec<_> = words("New-InboxRule a_b café 東京x1").collect();
        assert_eq!(found, ["New", "InboxRule", "a", "b", "café", "東", "京", "x1"]);
    }

    #[test]
    fn folding_unites_every_case() {
        assert_eq!(fold("ΟΔΟΣ İÉЖẞ"), fold("οδος iéжß"));
    }
}
