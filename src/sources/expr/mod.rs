//! The small language in which a definition names values and conditions.

mod eval;
mod gate;
mod parse;

use std::sync::{Arc, OnceLock};

use foldhash::HashMap;
use regex::{Regex, RegexBuilder};

use crate::event::Field;
use crate::json::Key;

pub(super) use eval::{AllFound, Found, Scope};
pub(super) use gate::Gate;
pub(super) use parse::Parser;

/// A look-up table, keyed by folded text.
pub(super) type Table = HashMap<String, String>;

#[derive(Clone, Debug)]
pub(super) enum Expr {
    Path(Path),
    Literal(String),
    /// A field normalized earlier.
    Field(Field),
    /// The key of the member in scope.
    Key,
    Template(Vec<Expr>),
    Filtered(Box<Expr>, Filter),
    /// The first of these that gives anything.
    First(Vec<Expr>),
    Union(Vec<Expr>),
    Guarded(Box<Expr>, Box<Condition>),
}

impl Default for Expr {
    fn default() -> Self {
        Self::First(Vec::new())
    }
}

impl Expr {
    /// Whether every result is a value of the record, or whole words of one.
    pub fn is_verbatim(&self) -> bool {
        match self {
            Self::Path(_) => true,
            Self::First(all) | Self::Union(all) => all.iter().all(Self::is_verbatim),
            Self::Guarded(inner, _)
            | Self::Filtered(inner, Filter::Except(_) | Filter::First | Filter::Last) => {
                inner.is_verbatim()
            }
            _ => false,
        }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Path {
    root: Root,
    steps: Vec<Step>,
    /// The steps as one key, which is how CSV and some collectors flatten them.
    flattened: Option<Key>,
}

#[derive(Clone, Copy, Debug)]
enum Root {
    This,
    Body,
    Record,
    Item,
}

#[derive(Clone, Debug)]
enum Step {
    Key(Key),
    Index(usize),
    Members,
    Where(Condition),
}

#[derive(Clone, Debug)]
pub(super) enum Filter {
    Lookup(Arc<Table>),
    Capture(Pattern),
    Except(Vec<String>),
    Split(String),
    Join(String),
    Replace(String, String),
    /// Evaluated from each element in turn.
    Map(Box<Expr>),
    Lower,
    First,
    Last,
    Json,
    Keys,
}

#[derive(Clone, Debug)]
pub(super) enum Condition {
    Any(Vec<Condition>),
    All(Vec<Condition>),
    Not(Box<Condition>),
    /// The key is there, whatever it holds.
    Exists(Path),
    Filled(Expr),
    OneOf(Expr, Vec<String>),
    Same(Expr, Expr),
    Matches(Expr, Pattern),
    Within(Expr, std::ops::RangeInclusive<f64>),
}

/// A regular expression compiled at first use, since a run needs few of the built-in ones.
#[derive(Clone, Debug)]
pub(super) struct Pattern(Arc<(String, OnceLock<Result<Regex, regex::Error>>)>);

impl Pattern {
    fn new(text: String) -> Self {
        Self(Arc::new((text, OnceLock::new())))
    }

    fn regex(&self) -> Result<&Regex, &regex::Error> {
        let (text, compiled) = &*self.0;
        compiled.get_or_init(|| RegexBuilder::new(text).case_insensitive(true).build()).as_ref()
    }
}
