//! Making a [`Test`], and trying it on a value.

use std::cmp::Ordering;
use std::collections::HashSet;
use std::sync::Arc;

use ipnet::IpNet;
use regex::Regex;

use super::expression::Expression;
use super::number::Number;
use super::reference::Reference;
use super::time_part::TimePart;
use super::tree::{Described, Nested, Test, ValueList};
use crate::event::{TimeHints, parse_address, parse_time};
use crate::text::{fold, wildcard_matches};

impl Test {
    pub fn equals(value: &str) -> Self {
        Self::Equals { typed: value.to_owned(), folded: fold(value).into_owned() }
    }

    /// One of `tests`. The word `null` is only text here, and does not ask for JSON's null.
    pub fn any(mut tests: Vec<Self>) -> Self {
        match &tests[..] {
            [Self::Equals { folded, .. }] if folded == "null" => Self::Any(tests),
            [_] => tests.remove(0),
            _ => Self::Any(tests),
        }
    }

    /// One of these folded values, each of which is only text.
    pub(crate) fn any_folded(folded: HashSet<String>) -> Self {
        Self::AnyOf(Arc::new(ValueList { folded, ..ValueList::default() }))
    }

    pub(super) fn among(query: Nested) -> Self {
        Self::AnyOf(Arc::new(ValueList { query: Some(query), ..ValueList::default() }))
    }

    pub(crate) fn nested(&self) -> Option<&Nested> {
        match self {
            Self::AnyOf(list) => list.query.as_ref(),
            _ => None,
        }
    }

    fn described(values: Described) -> Self {
        Self::AnyOf(Arc::new(ValueList { described: Some(values), ..ValueList::default() }))
    }

    /// A time whose `part` passes `test`.
    pub(crate) fn time_part(part: TimePart, test: Self) -> Self {
        Self::described(Described::Times(part, test))
    }

    /// It must be a term's whole test, where an engine sees it.
    pub(crate) fn like(reference: Reference) -> Self {
        Self::described(Described::Like(reference))
    }

    pub(crate) fn reference(&self) -> Option<&Reference> {
        match self {
            Self::AnyOf(list) if let Some(Described::Like(it)) = &list.described => Some(it),
            _ => None,
        }
    }

    /// Whether JSON's null passes, which is no text.
    pub(crate) fn wants_null(&self) -> bool {
        matches!(self, Self::Equals { folded, .. } if folded == "null")
    }

    /// Whether every value that is not empty passes.
    pub(crate) fn accepts_any(&self) -> bool {
        matches!(self, Self::Wildcard(pieces) if pieces.len() > 1 && pieces.iter().all(String::is_empty))
            || *self == Self::Present
    }

    /// The folded values that it accepts, if it is a plain list of them.
    pub(crate) fn listed(&self) -> Option<Vec<&str>> {
        self.listed_with_networks()
            .and_then(|(values, networks)| networks.is_empty().then_some(values))
    }

    /// The same, if the list may have networks too.
    pub(crate) fn listed_with_networks(&self) -> Option<(Vec<&str>, &[IpNet])> {
        match self {
            Self::Equals { folded, .. } => Some((vec![folded], &[])),
            Self::AnyOf(list) if list.described.is_none() => {
                Some((list.folded.iter().map(String::as_str).collect(), &list.networks))
            }
            _ => None,
        }
    }

    pub fn pattern(pattern: &str) -> Result<Self, regex::Error> {
        Regex::new(pattern).map(|regex| Self::Pattern(Expression(regex)))
    }

    /// Nothing if `limit` is no number.
    pub fn number(side: Ordering, or_equal: bool, limit: &str) -> Option<Self> {
        Some(Self::Number { side, or_equal, limit: Number::parse(limit)? })
    }

    pub fn accepts(&self, value: &str) -> bool {
        let is_in = |networks: &[IpNet]| {
            !networks.is_empty()
                && parse_address(value).is_some_and(|ip| networks.iter().any(|n| n.contains(&ip)))
        };
        match self {
            Self::Present => !value.is_empty(),
            Self::Equals { folded, .. } if value.is_ascii() => value.eq_ignore_ascii_case(folded),
            Self::Equals { folded, .. } => fold(value) == **folded,
            Self::Says { text, .. } => text.is_in_value(&fold(value)),
            Self::Wildcard(pieces) => {
                wildcard_matches(pieces.iter().map(String::as_str), &fold(value))
            }
            Self::Regex(expression) => expression.is_in(value),
            Self::Pattern(expression) => expression.0.is_match(value),
            Self::Any(tests) => tests.iter().any(|test| test.accepts(value)),
            // A firewall rule's value is the network itself.
            Self::Network(network) => is_in(&[*network]) || value.parse() == Ok(*network),
            Self::AnyOf(list) if let Some(Described::Times(part, test)) = &list.described => {
                part.of(value).is_some_and(|number| test.accepts(&number.to_string()))
            }
            Self::AnyOf(list) => list.folded.contains(&*fold(value)) || is_in(&list.networks),
            Self::Number { side, or_equal, limit } => Number::parse(value)
                .and_then(|number| number.compare(*limit))
                .is_some_and(|order| order == *side || (*or_equal && order.is_eq())),
            Self::Within(range) => {
                parse_time(value, TimeHints::default()).is_ok_and(|time| range.contains(time))
            }
        }
    }

    /// Words that every accepted value holds.
    pub fn needed_words(&self) -> Vec<super::WordPattern> {
        match self {
            Self::Equals { folded, .. } => super::free_text::words_in(std::slice::from_ref(folded)),
            Self::Wildcard(pieces) => super::free_text::words_in(pieces),
            Self::Any(tests) => {
                let each = tests.iter().map(Self::needed_words);
                let shared = each.reduce(|mut shared, words| {
                    shared.retain(|word| words.contains(word));
                    shared
                });
                shared.unwrap_or_default()
            }
            _ => Vec::new(),
        }
    }
}
