//! The parsed form of a query.

use std::fmt;
use std::ops::Range;
use std::str::FromStr;

use super::{FreeText, Test, TimeRange};
use crate::event::Field;
use crate::text::{closest, fold};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Query {
    pub(super) text: String,
    /// What must all hold. These are the units that an edit adds and removes.
    pub(super) clauses: Vec<Clause>,
    /// Remarks on terms that are valid but may not say what was meant.
    pub hints: Vec<String>,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Clause {
    pub span: Range<usize>,
    pub node: Node,
    /// An `OR` outside parentheses, which needs them before anything is added.
    pub is_open: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Node {
    /// With no children, everything.
    And(Vec<Node>),
    Or(Vec<Node>),
    Not(Box<Node>),
    Term(Term),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Term {
    Text(FreeText),
    Value(Subject, Test),
    Time(TimeRange),
    /// The two have a value in common. Only a rule can say this.
    Same(Subject, Subject),
}

/// Something that has values in an event.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Subject {
    Field(Field),
    /// A path in the raw record.
    Raw(String),
    Detail(String),
    Label(Label),
}

/// What is attached to an event from outside its record.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Label {
    Tag,
    Note,
    Rule,
}

impl Label {
    pub const ALL: &[Self] = &[Self::Tag, Self::Note, Self::Rule];
    /// Those that a responder gives, and that an export therefore carries.
    pub const OF_CASE: &[Self] = &[Self::Tag, Self::Note];

    pub fn name(self) -> &'static str {
        match self {
            Self::Tag => "tag",
            Self::Note => "note",
            Self::Rule => "rule",
        }
    }
}

impl Query {
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The text of each thing that must hold.
    pub fn terms(&self) -> impl Iterator<Item = &str> {
        self.clauses.iter().map(|clause| &self.text[clause.span.clone()])
    }

    pub fn filter(&self) -> Node {
        Node::And(self.clauses.iter().map(|clause| clause.node.clone()).collect())
    }

    /// The parts of `text`, a value of some record, that the query looks for. They may overlap.
    pub fn marks(&self, text: &str) -> Vec<Range<usize>> {
        let (folded, mut marks) = (fold(text), Vec::new());
        // Folding keeps the number of characters, but not always their length in bytes.
        let unfolded = |at: usize| match text.is_ascii() {
            true => at,
            false => {
                let characters = folded[..at].chars().count();
                text.char_indices().nth(characters).map_or(text.len(), |(at, _)| at)
            }
        };
        for term in self.clauses.iter().flat_map(|clause| clause.node.wanted_terms()) {
            match term {
                Term::Text(free) => marks.extend(
                    free.marks(&folded).into_iter().map(|m| unfolded(m.start)..unfolded(m.end)),
                ),
                Term::Value(_, test) if *test != Test::Present && test.accepts(text) => {
                    marks.push(0..text.len());
                }
                _ => {}
            }
        }
        marks
    }
}

impl Node {
    pub const ALL: Self = Self::And(Vec::new());

    /// An exact value of a field.
    pub fn equals(field: Field, value: &str) -> Self {
        Self::Term(Term::Value(Subject::Field(field), Test::equals(value)))
    }

    /// The nodes that must all hold for this one to.
    pub fn conjuncts(&self) -> Vec<&Self> {
        match self {
            Self::And(nodes) => nodes.iter().flat_map(Self::conjuncts).collect(),
            _ => vec![self],
        }
    }

    /// The terms that are not under a negation.
    pub fn wanted_terms(&self) -> Vec<&Term> {
        match self {
            Self::And(nodes) | Self::Or(nodes) => {
                nodes.iter().flat_map(Self::wanted_terms).collect()
            }
            Self::Not(_) => Vec::new(),
            Self::Term(term) => vec![term],
        }
    }

    /// The subject and its values, if all this does is to choose among exact values of one.
    pub fn choice(&self) -> Option<(&Subject, Vec<&str>)> {
        match self {
            Self::Term(Term::Value(
                subject,
                Test::Equals { typed, .. } | Test::Says { typed, .. },
            )) => Some((subject, vec![typed])),
            Self::Or(nodes) => {
                let mut choices = nodes.iter().map(Self::choice);
                let (subject, mut values) = choices.next()??;
                for choice in choices {
                    values.extend(choice.filter(|(other, _)| *other == subject)?.1);
                }
                Some((subject, values))
            }
            _ => None,
        }
    }

    /// The times to which this node confines its hits, as far as its conjuncts say.
    pub fn time_range(&self) -> TimeRange {
        self.conjuncts().into_iter().fold(TimeRange::default(), |range, node| match node {
            Self::Term(Term::Time(other)) => range.intersection(*other),
            _ => range,
        })
    }
}

impl Subject {
    /// The names that may stand before a colon.
    pub fn names() -> impl Iterator<Item = &'static str> {
        Field::ALL
            .iter()
            .map(|field| field.name())
            .chain(Label::ALL.iter().map(|label| label.name()))
    }

    pub(super) fn from_name(name: &str) -> Option<Self> {
        let Some((head, rest)) = name.split_once('.').filter(|(_, rest)| !rest.is_empty()) else {
            let label = Label::ALL.iter().find(|label| label.name().eq_ignore_ascii_case(name));
            return Field::from_name(name).map(Self::Field).or(label.copied().map(Self::Label));
        };
        match head.to_ascii_lowercase().as_str() {
            "raw" => Some(Self::Raw(rest.to_owned())),
            "details" => Some(Self::Detail(rest.to_ascii_lowercase())),
            _ => None,
        }
    }
}

impl FromStr for Subject {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        let name = name.trim();
        super::term::subject(name)
            .filter(|(_, length)| *length == name.len())
            .map(|(subject, _)| subject)
            .or_else(|| Self::from_name(name))
            .ok_or_else(|| match closest(name, Self::names()) {
                Some(near) => format!("there is no field {name:?}: did you mean {near}?"),
                None => format!(
                    "there is no field {name:?}: `auditlens fields` lists them, and a path in \
                     the raw record is written raw.{name}"
                ),
            })
    }
}

/// As it is written in a query.
impl fmt::Display for Subject {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (head, path) = match self {
            Self::Field(field) => return field.fmt(f),
            Self::Label(label) => return f.pad(label.name()),
            Self::Raw(path) => ("raw", path),
            Self::Detail(key) => ("details", key),
        };
        match path.chars().all(|c| c.is_ascii_alphanumeric() || "._-@$[]".contains(c)) {
            true => f.pad(&format!("{head}.{path}")),
            false => f.pad(&format!("{head}.{}", super::edit::quoted(path))),
        }
    }
}
