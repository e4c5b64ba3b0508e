//! Which events match a filter?
//!
//! Columns and words first bound each term from both sides. The events that the bounds leave in
//! doubt are then settled against their stored records, all in one pass.

use std::collections::HashSet;

use anyhow::Result;

use super::hit::{any_at, any_scalar, event_values, raw_values};
use super::scan::{Opened, numeric_text, text_field};
use super::{Search, Selection};
use crate::event::{EventId, Field, Timestamp};
use crate::index::storage::{Bits, Bounds, Segment, seconds_of};
use crate::json::Kind;
use crate::query::{FreeText, Node, Subject, Term, Test, TimeRange, WordPattern};
use crate::text::{fold, fold_into};

/// A filter's node, with its bounds in one segment.
pub(super) struct Bounded<'q> {
    node: &'q Node,
    pub bounds: Bounds,
    children: Vec<Bounded<'q>>,
}

/// What may be consulted to bound a term.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Means {
    Columns,
    ColumnsAndWords,
}

impl Search<'_> {
    pub fn select(&self, filter: &Node) -> Result<Selection> {
        self.each_segment(|_, segment| self.select_in(segment, filter, &Bits::all(segment.size())))
    }

    pub fn select_in(&self, segment: &Segment, filter: &Node, among: &Bits) -> Result<Bits> {
        let bounded = self.bound(segment, filter, Means::ColumnsAndWords)?;
        let Bounds { sure, possible } = &bounded.bounds;
        let (mut found, mut scratch) = (sure.clone().and(among), String::new());
        self.scan(segment, &possible.clone().without(sure).and(among), |doc, opened| {
            if bounded.holds(doc, opened, &mut scratch) {
                found.insert(doc);
            }
        })?;
        Ok(found)
    }

    pub fn bound<'q>(
        &self,
        segment: &Segment,
        node: &'q Node,
        means: Means,
    ) -> Result<Bounded<'q>> {
        self.go_on()?;
        let size = segment.size();
        let children = match node {
            Node::And(nodes) | Node::Or(nodes) => &nodes[..],
            Node::Not(inner) => std::slice::from_ref(&**inner),
            Node::Term(_) => &[],
        };
        let children: Vec<_> = children
            .iter()
            .map(|child| self.bound(segment, child, means))
            .collect::<Result<_>>()?;
        let parts = children.iter().map(|child| &child.bounds);
        let bounds = match node {
            Node::And(_) => parts.fold(Bounds::exactly(Bits::all(size)), Bounds::and),
            Node::Or(_) => parts.fold(Bounds::exactly(Bits::none(size)), Bounds::or),
            Node::Not(_) => children[0].bounds.negated(size),
            Node::Term(Term::Text(_) | Term::Value(Subject::Raw(_), _))
                if means == Means::Columns =>
            {
                with_words(segment, Vec::new())?
            }
            Node::Term(Term::Text(text)) => bound_text(segment, text)?,
            Node::Term(Term::Value(Subject::Label(label), test)) => {
                Bounds::exactly(self.labels(*label)?.matching(segment, test)?)
            }
            Node::Term(Term::Value(subject, test)) => bound_value(segment, subject, test)?,
            Node::Term(Term::Same(..)) => with_words(segment, Vec::new())?,
            Node::Term(Term::Time(range)) => Bounds::exactly(during(segment, *range)?),
        };
        Ok(Bounded { node, bounds, children })
    }
}

/// A filter that may say yes too often, but never wrongly no.
fn with_words(segment: &Segment, mut words: Vec<WordPattern>) -> Result<Bounds> {
    // A word with an open start is found by going through all terms, which seldom pays.
    let is_anchored = |word: &WordPattern| !word.pieces()[0].is_empty();
    if words.iter().any(is_anchored) {
        words.retain(is_anchored);
    }
    let mut possible = Bits::all(segment.size());
    for word in &words {
        if !possible.is_empty() {
            possible = possible.and(&segment.words()?.holding(word)?.possible);
        }
    }
    Ok(Bounds { sure: Bits::none(segment.size()), possible })
}

fn bound_text(segment: &Segment, text: &FreeText) -> Result<Bounds> {
    let mut bounds = match text.needed_words() {
        (words, true) => segment.words()?.holding(&words[0])?,
        (words, false) => with_words(segment, words)?,
    };
    let (columns, mut folded) = (segment.columns()?, String::new());
    let piece = memchr::memmem::Finder::new(text.longest_piece());
    for field in [Field::Actor, Field::Action, Field::Target] {
        if !columns.may_hold(field, &piece)? {
            continue;
        }
        bounds = bounds.or(&Bounds::exactly(columns.text(field)?.matching(|name| {
            fold_into(name, &mut folded);
            piece.find(folded.as_bytes()).is_some() && text.is_in_name(&folded)
        })));
    }
    if let Some(address) = text.address.map(|address| address.to_string()) {
        bounds = bounds.or(&Bounds::exactly(columns.text(Field::Ip)?.matching(|ip| ip == address)));
    }
    Ok(bounds)
}

fn wants_null(test: &Test) -> bool {
    matches!(test, Test::Equals { folded, .. } if folded == "null")
}

fn bound_value(segment: &Segment, subject: &Subject, test: &Test) -> Result<Bounds> {
    let columns = segment.columns()?;
    if let Some(field) = text_field(subject) {
        return Ok(Bounds::exactly(columns.text(field)?.matching(|value| test.accepts(value))));
    }
    match (subject, test) {
        (Subject::Field(Field::Id), Test::Equals { folded, .. }) => {
            let wanted = folded.parse().ok();
            Ok(Bounds::exactly(Bits::matching(columns.ids()?, |&id| Some(EventId(id)) == wanted)))
        }
        (&Subject::Field(field @ (Field::Id | Field::Record | Field::Time)), _) => {
            let mut found = Bits::none(segment.size());
            for doc in 0..segment.size() {
                if numeric_text(columns, field, doc)?.is_some_and(|text| test.accepts(&text)) {
                    found.insert(doc);
                }
            }
            Ok(Bounds::exactly(found))
        }
        // These values stand in the record as they are, so their words are in the index.
        (Subject::Raw(_) | Subject::Field(Field::EventId | Field::Correlation), _)
            if !wants_null(test) =>
        {
            with_words(segment, test.needed_words())
        }
        _ => with_words(segment, Vec::new()),
    }
}

fn during(segment: &Segment, range: TimeRange) -> Result<Bits> {
    let columns = segment.columns()?;
    let first = range.from.map_or(i64::MIN, Timestamp::seconds);
    let last = range.before.map_or(i64::MAX, Timestamp::seconds);
    let seconds = columns.seconds()?;
    let mut found =
        Bits::matching(seconds, |&s| seconds_of(s).is_some_and(|s| first < s && s < last));
    let at_edge =
        Bits::matching(seconds, |&s| seconds_of(s).is_some_and(|s| s == first || s == last));
    for doc in at_edge.iter() {
        if columns.time(doc)?.is_some_and(|time| range.contains(time)) {
            found.insert(doc);
        }
    }
    Ok(found)
}

impl Bounded<'_> {
    pub fn holds(&self, doc: u32, opened: &mut Opened, folded: &mut String) -> bool {
        if self.bounds.sure.contains(doc) || !self.bounds.possible.contains(doc) {
            return self.bounds.sure.contains(doc);
        }
        let mut children = self.children.iter();
        match self.node {
            Node::And(_) => children.all(|child| child.holds(doc, opened, folded)),
            Node::Or(_) => children.any(|child| child.holds(doc, opened, folded)),
            Node::Not(_) => !children.any(|child| child.holds(doc, opened, folded)),
            Node::Term(_) => holds(self.node, opened, folded),
        }
    }
}

/// Goes by the record alone. `folded` is scratch space.
fn holds(node: &Node, opened: &mut Opened, folded: &mut String) -> bool {
    let (document, recognition) = (opened.document, opened.recognition);
    let mut values = |subject: &Subject| match subject {
        Subject::Raw(path) => raw_values(document, recognition, path),
        _ => event_values(opened.event(), subject),
    };
    match node {
        Node::And(nodes) => nodes.iter().all(|node| holds(node, opened, folded)),
        Node::Or(nodes) => nodes.iter().any(|node| holds(node, opened, folded)),
        Node::Not(inner) => !holds(inner, opened, folded),
        Node::Term(Term::Text(text)) => document.value(recognition.root).any_text(&mut |value| {
            fold_into(value, folded);
            text.is_in_value(folded)
        }),
        Node::Term(Term::Value(Subject::Raw(path), test)) => {
            any_at(document, recognition, path, &mut |value| match value.kind() {
                Kind::Null => wants_null(test),
                _ => any_scalar(value, |text| test.accepts(text)),
            })
        }
        Node::Term(Term::Value(subject, test)) => {
            values(subject).iter().any(|value| test.accepts(value))
        }
        Node::Term(Term::Same(one, other)) => {
            let others: HashSet<_> =
                values(other).iter().map(|value| fold(value).into_owned()).collect();
            values(one).iter().any(|value| others.contains(&*fold(value)))
        }
        Node::Term(Term::Time(range)) => opened.event().time.is_some_and(|t| range.contains(t)),
    }
}
