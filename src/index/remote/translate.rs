//! What the server can tell of a filter: the events that surely match, and those that possibly do.

use anyhow::Result;
use ipnet::IpNet;

use super::clause::Clause;
use super::inquiry::Inquiry;
use super::layout::{
    ADDRESS, CLUES, HAS_CHANGES, NANO, SECOND, WORDS, address_key, column_of, is_plain, split_time,
};
use crate::event::{Field, Timestamp};
use crate::query::{FreeText, Node, Subject, Term, Test, TimeRange, WordPattern};
use crate::sources::Presence;

/// Of each bound. One request may hold both, and more, within the server's 1,024 clauses.
pub const MAX_SIZE: usize = 400;

#[derive(Clone)]
pub struct Bounds {
    pub sure: Clause,
    pub possible: Clause,
}

impl Bounds {
    fn exactly(clause: Clause) -> Self {
        Self { sure: clause.clone(), possible: clause }
    }

    fn at_most(possible: Clause) -> Self {
        Self { sure: Clause::NONE, possible }
    }

    fn or(self, other: Self) -> Self {
        Self { sure: self.sure.or(other.sure), possible: self.possible.or(other.possible) }
    }

    pub fn doubtful(&self) -> Clause {
        match self.sure == self.possible {
            true => Clause::NONE,
            false => self.possible.and(self.sure.clone().negated()),
        }
    }
}

/// As many of `clauses` as the server takes. Of the bounds that this widens, each stays one.
fn within_size(clauses: Vec<Clause>, needs_all: bool, may_widen: bool) -> Clause {
    let (mut size, count) = (0, clauses.len());
    let fits = |clause: &Clause| {
        (size + clause.size() <= MAX_SIZE).then(|| size += clause.size()).is_some()
    };
    let kept = Vec::from_iter(clauses.into_iter().filter(fits));
    match (needs_all, may_widen, kept.len() == count) {
        (true, false, false) => Clause::NONE,
        (false, true, false) => Clause::ALL,
        (true, ..) => Clause::all(kept),
        (false, ..) => Clause::any(kept),
    }
}

/// The events on one side of `time`, which is itself on the later one.
fn beside(time: Timestamp, is_later: bool) -> Clause {
    let (second, [whole, part]) =
        (time.seconds(), if is_later { ["gt", "gte"] } else { ["lt", "lt"] });
    match time.nanos() {
        0 => Clause::compared(SECOND, part, second),
        _ => Clause::compared(SECOND, whole, second)
            .or(Clause::term(SECOND, second).and(Clause::compared(NANO, part, split_time(time).1))),
    }
}

fn during(TimeRange { from, before }: TimeRange) -> Clause {
    let ends =
        from.map(|it| beside(it, true)).into_iter().chain(before.map(|it| beside(it, false)));
    Some(Clause::all(ends)).filter(|it| *it != Clause::ALL).unwrap_or(Clause::exists(SECOND))
}

fn in_network(network: &IpNet) -> Clause {
    Clause::between(ADDRESS, address_key(network.network()), address_key(network.broadcast()))
}

fn among<'v>(field: &str, values: impl IntoIterator<Item = &'v str>) -> Clause {
    Clause::terms(field, values.into_iter().filter(|value| is_plain(value)))
}

/// The events with a plain value that passes, if the server has a query for that.
fn native(field: Field, test: &Test) -> Option<Clause> {
    let name = field.name();
    let clause = match test {
        _ if test.accepts_any() => Clause::exists(name),
        _ if let Some(listed) = test.listed() => among(name, listed),
        Test::Wildcard(pieces) => Clause::wildcard(name, pieces)?,
        Test::Network(network) if field == Field::Ip => in_network(network),
        Test::AnyOf(_) if field == Field::Ip => {
            let (listed, networks) = test.listed_with_networks()?;
            among(name, listed).or(Clause::any(networks.iter().map(in_network)))
        }
        Test::Any(tests) => {
            let others =
                tests.iter().filter(|it| it.listed().is_none()).map(|it| native(field, it));
            let listed = among(name, tests.iter().filter_map(Test::listed).flatten());
            listed.or(Clause::any(others.collect::<Option<Vec<_>>>()?))
        }
        _ => return None,
    };
    (clause.size() <= MAX_SIZE / 4).then_some(clause)
}

/// Many exact values of one field take one clause together.
fn merged(nodes: &[Node]) -> Vec<Node> {
    let (mut others, mut choices) = (Vec::new(), Vec::<(&Subject, Vec<Test>)>::new());
    for node in nodes {
        match node {
            Node::Term(Term::Value(subject, test @ Test::Equals { .. }))
                if column_of(subject).is_some() =>
            {
                match choices.iter_mut().find(|(other, _)| *other == subject) {
                    Some((_, tests)) => tests.push(test.clone()),
                    None => choices.push((subject, vec![test.clone()])),
                }
            }
            _ => others.push(node.clone()),
        }
    }
    let term = |(subject, tests): (&Subject, _)| {
        Node::Term(Term::Value(subject.clone(), Test::Any(tests)))
    };
    choices.into_iter().map(term).chain(others).collect()
}

impl Inquiry<'_> {
    pub fn bounds(&self, node: &Node) -> Result<Bounds> {
        let join = |nodes: &[Node], needs_all| {
            let each = nodes.iter().map(|node| self.bounds(node).map(|it| (it.sure, it.possible)));
            let (sure, possible) = each.collect::<Result<_>>()?;
            let sure = within_size(sure, needs_all, false);
            Ok(Bounds { sure, possible: within_size(possible, needs_all, true) })
        };
        match node {
            Node::And(nodes) => join(nodes, true),
            Node::Or(nodes) => join(&merged(nodes), false),
            Node::Not(inner) => {
                let Bounds { sure, possible } = self.bounds(inner)?;
                Ok(Bounds { sure: possible.negated(), possible: sure.negated() })
            }
            Node::Term(Term::Time(range)) => Ok(Bounds::exactly(during(*range))),
            Node::Term(Term::Text(text)) => Ok(self.bound_text(text)),
            Node::Term(Term::Value(subject, test)) if test.reference().is_none() => {
                self.bound_value(subject, test)
            }
            Node::Term(term) => {
                let each = term.subjects().into_iter().map(|subject| self.may_have(subject));
                Ok(Bounds::at_most(Clause::all(each.collect::<Result<Vec<_>>>()?)))
            }
        }
    }

    /// At least the events that have a value of `subject`.
    pub fn may_have(&self, subject: &Subject) -> Result<Clause> {
        Ok(match (subject, column_of(subject)) {
            (_, Some(field)) if Field::OF_ADDRESS.contains(&field) => Clause::ALL,
            (_, Some(field)) => Clause::exists(field.name()).or(self.irregular(field.name())),
            (Subject::Label(label), _) => {
                Clause::terms(Field::Id.name(), self.labels.get(*label)?.events(&|_| true))
            }
            (Subject::Field(Field::Changes), _) => Clause::term(CLUES, HAS_CHANGES),
            (Subject::Detail(key), _) => Clause::any(self.with_detail(key)?),
            _ => Clause::ALL,
        })
    }

    fn bound_value(&self, subject: &Subject, test: &Test) -> Result<Bounds> {
        if let Some(field) = column_of(subject) {
            return self.bound_column(field, test);
        }
        Ok(match subject {
            Subject::Label(label) => {
                let ids = self.labels.get(*label)?.events(&|value| test.accepts(value));
                Bounds::exactly(Clause::terms(Field::Id.name(), ids))
            }
            Subject::Field(Field::Time) if test.accepts_any() => {
                Bounds::exactly(Clause::exists(SECOND))
            }
            Subject::Field(Field::Changes) if test.accepts_any() => {
                Bounds::exactly(self.may_have(subject)?)
            }
            Subject::Detail(key) => {
                let [verbatim, derived] = self.with_detail(key)?;
                Bounds::at_most(verbatim.and(self.with_words(test.needed_words())).or(derived))
            }
            Subject::Raw(_) if !test.wants_null() => Bounds::at_most(self.with_needed_words(test)),
            _ => Bounds::at_most(self.may_have(subject)?),
        })
    }

    fn bound_column(&self, field: Field, test: &Test) -> Result<Bounds> {
        let (name, irregular) = (field.name(), self.irregular(field.name()));
        let own = match native(field, test) {
            Some(clause) => Bounds::exactly(clause),
            // Each value is tried here, and the server is told those that pass.
            None if let Some(all) = self.dictionary(field)? => {
                let passed = all.iter().map(|(folded, spellings)| {
                    (
                        &**folded,
                        spellings.iter().filter(|it| test.accepts(it)).count(),
                        spellings.len(),
                    )
                });
                let passed = Vec::from_iter(passed.filter(|(_, passed, _)| *passed > 0));
                let sure = passed.iter().filter(|(_, passed, all)| passed == all).map(|it| it.0);
                let sure = among(name, sure).and(irregular.clone().negated());
                Bounds { sure, possible: among(name, passed.iter().map(|it| it.0)) }
            }
            None => Bounds::at_most(Clause::exists(name)),
        };
        let added = match Field::OF_ADDRESS.contains(&field) {
            true => self.passing_by_address(field, test)?,
            false => Clause::NONE,
        };
        Ok(own.or(Bounds::exactly(added)).or(Bounds::at_most(irregular)))
    }

    /// The events whose source may give them this detail: as a value of the record, and otherwise.
    fn with_detail(&self, key: &str) -> Result<[Clause; 2]> {
        let (catalog, name) = (self.known.catalog.get(None)?, Field::Source.name());
        let Some(sources) = self.dictionary(Field::Source)? else {
            return Ok([Clause::NONE, Clause::ALL]);
        };
        Ok([Presence::Verbatim, Presence::Derived].map(|wanted| {
            let has = |spellings: &[String]| {
                spellings.iter().any(|it| catalog.presence(it, key) == wanted)
            };
            among(name, sources.iter().filter(|(_, all)| has(all)).map(|(folded, _)| &**folded))
        }))
    }

    fn with_word(&self, word: &WordPattern) -> Bounds {
        match word.pieces() {
            [whole] if is_plain(whole) => Bounds::exactly(Clause::term(WORDS, whole)),
            [_] => Bounds::at_most(self.irregular(WORDS)),
            pieces => Clause::wildcard(WORDS, pieces).map_or(Bounds::at_most(Clause::ALL), |it| {
                Bounds::exactly(it).or(Bounds::at_most(self.irregular(WORDS)))
            }),
        }
    }

    fn with_words(&self, mut words: Vec<WordPattern>) -> Clause {
        const ENOUGH: usize = 8;
        // The server finds a word with an open start by going through all its terms.
        let is_anchored = |word: &WordPattern| !word.pieces()[0].is_empty();
        if words.iter().any(is_anchored) {
            words.retain(is_anchored);
        }
        words.sort_by_key(|word| std::cmp::Reverse(word.pieces()[0].len()));
        Clause::all(words.iter().take(ENOUGH).map(|word| self.with_word(word).possible))
    }

    fn with_needed_words(&self, test: &Test) -> Clause {
        let Test::Any(tests) = test else { return self.with_words(test.needed_words()) };
        let each = Clause::any(tests.iter().map(|test| self.with_needed_words(test)));
        if each.size() <= MAX_SIZE / 4 { each } else { self.with_words(test.needed_words()) }
    }

    fn bound_text(&self, text: &FreeText) -> Bounds {
        if let Some(address) = text.dotted_address() {
            return Bounds::exactly(Clause::term(CLUES, address));
        }
        let (piece, (words, is_enough)) = (text.longest_piece(), text.needed_words());
        let mut bounds = match is_enough {
            true => self.with_word(&words[0]),
            false => Bounds::at_most(self.with_words(words)),
        };
        for name in [Field::Actor, Field::Action, Field::Target].map(Field::name) {
            let in_name = match text.name_fragment() {
                Some(fragment) => Clause::wildcard(name, &["", fragment, ""])
                    .map_or(Bounds::at_most(Clause::exists(name)), Bounds::exactly)
                    .or(Bounds::at_most(self.irregular(name))),
                // This spares fetching the events of an account whose address was pasted.
                None if !is_enough && text.is_in_name(piece) => {
                    Bounds::exactly(among(name, [piece]))
                }
                None => continue,
            };
            bounds = bounds.or(in_name);
        }
        let address = text.address.map(|address| Clause::term(Field::Ip.name(), address));
        bounds.or(Bounds::exactly(address.unwrap_or(Clause::NONE)))
    }
}
