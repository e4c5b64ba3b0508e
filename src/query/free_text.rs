//! Terms that name no field.

use std::net::{IpAddr, Ipv4Addr};
use std::ops::Range;
use std::sync::Arc;

use regex::Regex;

use super::expression::Expression;
use super::indicators::Indicators;
use super::word_expression::word_expression;
use crate::text::{fold, is_boundary, is_word_char, wildcard_matches, word_spans, words};

/// It is looked for in every value of the raw record, and in `actor`, `action` and `target`.
/// All the text that its methods take must be folded.
#[derive(Clone, Debug, PartialEq)]
pub struct FreeText {
    shape: Shape,
    /// Whether any part of `actor`, `action` or `target` will do, and not only whole words.
    inside_names: Option<String>,
    /// It also matches an event with this `ip`, however the record spells it.
    pub address: Option<IpAddr>,
}

#[derive(Clone, Debug, PartialEq)]
enum Shape {
    Word(WordPattern),
    /// Words in a row, whatever stands between them.
    Phrase(Vec<WordPattern>),
    /// Text that starts and ends at the edge of a word.
    Literal(String),
    /// The same, with anything but white space between its pieces.
    Wildcard(Vec<String>),
    /// With the expression for a word that each match holds, if there is one.
    Regex(Expression, Option<Expression>),
    Indicators(Arc<Indicators>),
}

/// One word: these pieces, with any letters between them.
#[derive(Clone, Debug, PartialEq)]
pub struct WordPattern(Vec<String>);

impl WordPattern {
    pub fn pieces(&self) -> &[String] {
        &self.0
    }

    pub fn matches(&self, word: &str) -> bool {
        wildcard_matches(self.0.iter().map(String::as_str), word)
    }
}

/// The words that text must hold in order to hold `pieces`, with anything between them.
pub(super) fn words_in(pieces: &[String]) -> Vec<WordPattern> {
    let mut needed = Vec::new();
    for (position, piece) in pieces.iter().enumerate() {
        for span in word_spans(piece) {
            let open_start = position > 0 && span.start == 0;
            let open_end = position + 1 < pieces.len() && span.end == piece.len();
            let parts = [open_start.then_some(""), Some(&piece[span]), open_end.then_some("")];
            needed.push(WordPattern(parts.into_iter().flatten().map(str::to_owned).collect()));
        }
    }
    needed
}

impl FreeText {
    fn of(shape: Shape) -> Self {
        Self { shape, inside_names: None, address: None }
    }

    pub(super) fn bare(text: &str) -> Self {
        let text = fold(text).into_owned();
        let pieces: Vec<_> = text.split('*').map(str::to_owned).collect();
        // With a letter for each star, a pattern for one word is one word.
        let sample = text.replace('*', "a");
        let shape = match (words(&sample).next() == Some(&sample), pieces.len()) {
            (true, _) => Shape::Word(WordPattern(pieces)),
            (false, 1) => Shape::Literal(text.clone()),
            (false, _) => Shape::Wildcard(pieces),
        };
        let address = text.parse::<IpAddr>().ok().map(|address| address.to_canonical());
        let is_fragment = address.is_none() && !text.contains('*') && !is_identifier(&text);
        Self { shape, inside_names: is_fragment.then_some(text), address }
    }

    /// With `open_end`, the last word may go on.
    pub(super) fn quoted(text: &str, open_end: bool) -> Self {
        let text = fold(text).into_owned();
        let mut phrase: Vec<_> = words(&text).map(|word| WordPattern(vec![word.into()])).collect();
        if let Some(last) = phrase.last_mut().filter(|_| open_end && text.ends_with(is_word_char)) {
            last.0.push(String::new());
        }
        Self::of(match phrase.len() {
            0 => Shape::Literal(text),
            1 => Shape::Word(phrase.remove(0)),
            _ => Shape::Phrase(phrase),
        })
    }

    pub(super) fn regex(expression: Expression) -> Self {
        let word = word_expression(expression.0.as_str()).map(Expression);
        Self::of(Shape::Regex(expression, word))
    }

    pub(crate) fn any_of(list: Arc<Indicators>) -> Self {
        Self::of(Shape::Indicators(list))
    }

    pub(crate) fn indicators(&self) -> Option<&Arc<Indicators>> {
        match &self.shape {
            Shape::Indicators(list) => Some(list),
            _ => None,
        }
    }

    /// Words that every matching value holds, and whether holding them is enough.
    pub fn needed_words(&self) -> (Vec<WordPattern>, bool) {
        match &self.shape {
            Shape::Word(word) => (vec![word.clone()], true),
            Shape::Phrase(phrase) => (phrase.clone(), false),
            Shape::Literal(text) => (words_in(std::slice::from_ref(text)), false),
            Shape::Wildcard(pieces) => (words_in(pieces), false),
            Shape::Regex(..) | Shape::Indicators(_) => (Vec::new(), false),
        }
    }

    /// Matches a word that every matching value holds, and no id.
    pub(crate) fn word_expression(&self) -> Option<&Regex> {
        match &self.shape {
            Shape::Regex(_, word) => word.as_ref().map(|word| &word.0),
            _ => None,
        }
    }

    /// The IPv4 address that it is, if it is written with dots alone.
    pub(crate) fn dotted_address(&self) -> Option<Ipv4Addr> {
        match &self.shape {
            Shape::Literal(text) if self.address.is_some() => text.parse().ok(),
            _ => None,
        }
    }

    /// Text without which nothing matches: a quick way to pass over most values.
    pub fn longest_piece(&self) -> &str {
        let pieces: Vec<&String> = match &self.shape {
            Shape::Word(word) => word.0.iter().collect(),
            Shape::Phrase(phrase) => phrase.iter().flat_map(|word| &word.0).collect(),
            Shape::Literal(text) => vec![text],
            Shape::Wildcard(pieces) => pieces.iter().collect(),
            Shape::Regex(..) | Shape::Indicators(_) => Vec::new(),
        };
        pieces.into_iter().max_by_key(|piece| piece.len()).map_or("", String::as_str)
    }

    pub fn is_in_value(&self, text: &str) -> bool {
        self.find(text, &mut |_| true)
    }

    /// Whether any part of a name will do, and not only whole words.
    pub(crate) fn matches_inside_words(&self) -> bool {
        self.inside_names.is_some()
    }

    /// That part.
    pub(crate) fn name_fragment(&self) -> Option<&str> {
        self.inside_names.as_deref()
    }

    pub fn is_in_name(&self, text: &str) -> bool {
        match &self.inside_names {
            Some(fragment) => text.contains(fragment),
            None => self.is_in_value(text),
        }
    }

    pub(super) fn marks(&self, text: &str) -> Vec<Range<usize>> {
        const MAX_MARKS: usize = 100;
        let mut marks = Vec::new();
        self.find(text, &mut |span| {
            marks.push(span);
            marks.len() == MAX_MARKS
        });
        if let Some(fragment) = self.inside_names.as_ref().filter(|_| marks.is_empty()) {
            marks.extend(text.find(fragment).map(|at| at..at + fragment.len()));
        }
        marks
    }

    /// Offers each match until one is taken.
    fn find(&self, text: &str, take: &mut dyn FnMut(Range<usize>) -> bool) -> bool {
        match &self.shape {
            Shape::Word(word) => {
                text.contains(&word.0[0])
                    && word_spans(text).filter(|span| word.matches(&text[span.clone()])).any(take)
            }
            Shape::Phrase(phrase) if text.contains(&phrase[0].0[0]) => {
                let spans: Vec<_> = word_spans(text).collect();
                let fits = |run: &&[Range<usize>]| {
                    run.iter().zip(phrase).all(|(span, word)| word.matches(&text[span.clone()]))
                };
                let mut runs = spans.windows(phrase.len()).filter(fits);
                runs.any(|run| take(run[0].start..run[run.len() - 1].end))
            }
            Shape::Phrase(_) => false,
            Shape::Literal(literal) => occurrences(text, literal, 0)
                .filter(|span| is_boundary(text, span.start) && is_boundary(text, span.end))
                .filter(|span| !(self.is_ipv6(literal) && has_more_groups(text, span)))
                .any(take),
            Shape::Wildcard(pieces) => {
                let mut offset = 0;
                text.split_inclusive(char::is_whitespace).any(|chunk| {
                    let start = offset;
                    offset += chunk.len();
                    wildcard_span(pieces, chunk.trim_end())
                        .is_some_and(|span| take(start + span.start..start + span.end))
                })
            }
            Shape::Regex(expression, _) => {
                expression.0.find_iter(text).map(|m| m.range()).any(take)
            }
            Shape::Indicators(list) => list.find(text, &mut |_, span| take(span)),
        }
    }

    fn is_ipv6(&self, literal: &str) -> bool {
        self.address.is_some() && literal.contains(':')
    }
}

/// Something pasted whole, of which a longer name that holds it is a different one.
fn is_identifier(text: &str) -> bool {
    let is_mail = text.split_once('@').is_some_and(|(user, host)| {
        !user.is_empty() && host.contains('.') && host.ends_with(is_word_char)
    });
    let is_hash = text.len() >= 32 && text.chars().all(|c| c.is_ascii_hexdigit() || c == '-');
    is_mail || is_hash || text.starts_with("arn:") || text.contains("://")
}

/// Whether the IPv6 address at `span` is only part of a longer one.
fn has_more_groups(text: &str, span: &Range<usize>) -> bool {
    let is_group = |word: &str| {
        (1..=4).contains(&word.len()) && word.bytes().all(|byte| byte.is_ascii_hexdigit())
    };
    let (before, after) = (&text[..span.start], &text[span.end..]);
    let (own, gap) = (&text[span.clone()], |c| !is_word_char(c));
    let after = if own.ends_with(':') { Some(after) } else { after.strip_prefix(':') };
    let before = if own.starts_with(':') { Some(before) } else { before.strip_suffix(':') };
    after.and_then(|rest| rest.split(gap).next()).is_some_and(is_group)
        || before.and_then(|rest| rest.rsplit(gap).next()).is_some_and(is_group)
}

/// Overlapping ones too: in `11.1.1`, only the second `1.1` starts a word.
fn occurrences<'a>(
    text: &'a str,
    piece: &'a str,
    mut from: usize,
) -> impl Iterator<Item = Range<usize>> + 'a {
    std::iter::from_fn(move || {
        let start = from + text.get(from..)?.find(piece)?;
        from = start + text[start..].chars().next().map_or(1, char::len_utf8);
        Some(start..start + piece.len())
    })
}

fn wildcard_span(pieces: &[String], text: &str) -> Option<Range<usize>> {
    let [first, middle @ .., last] = pieces else { return None };
    let head = occurrences(text, first, 0).find(|span| is_boundary(text, span.start))?;
    let at =
        middle.iter().try_fold(head.end, |at, p| Some(occurrences(text, p, at).next()?.end))?;
    let tail = occurrences(text, last, at).find(|span| is_boundary(text, span.end))?;
    Some(head.start..tail.end)
}
