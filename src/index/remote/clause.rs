//! A set of events, as the server is asked for it.
//!
//! A value only ever goes into a JSON string of a `term`, `terms`, `range` or `wildcard` query. The
//! last is the only one with a syntax, and `wildcard` escapes that.

use std::sync::Arc;

use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};
use serde_json::{Value, json};

/// The server's default for `index.max_terms_count` is 65,536.
const MAX_TERMS: usize = 60_000;

#[derive(Clone, Debug, PartialEq)]
pub enum Clause {
    /// With no children, every event.
    And(Vec<Clause>),
    /// With no children, none.
    Or(Vec<Clause>),
    Not(Box<Clause>),
    Leaf(Arc<Value>),
}

impl Clause {
    pub const ALL: Self = Self::And(Vec::new());
    pub const NONE: Self = Self::Or(Vec::new());

    fn leaf(query: Value) -> Self {
        Self::Leaf(Arc::new(query))
    }

    pub fn exists(field: &str) -> Self {
        Self::leaf(json!({"exists": {"field": field}}))
    }

    pub fn term(field: &str, value: impl Serialize) -> Self {
        Self::leaf(json!({"term": {field: {"value": value}}}))
    }

    pub fn terms<T: Serialize + Ord>(field: &str, values: impl IntoIterator<Item = T>) -> Self {
        // In order, so that the same set gives an equal clause.
        let mut values = Vec::from_iter(values);
        values.sort_unstable();
        values.dedup();
        Self::any(values.chunks(MAX_TERMS).map(|some| Self::leaf(json!({"terms": {field: some}}))))
    }

    /// `operator` is `gt`, `gte`, `lt` or `lte`.
    pub fn compared(field: &str, operator: &str, limit: i64) -> Self {
        Self::leaf(json!({"range": {field: {operator: limit}}}))
    }

    /// With both ends.
    pub fn between<T: Serialize>(field: &str, first: T, last: T) -> Self {
        Self::leaf(json!({"range": {field: {"gte": first, "lte": last}}}))
    }

    /// The pieces, with anything between them. Nothing if the server might find that too complex.
    pub fn wildcard(field: &str, pieces: &[impl AsRef<str>]) -> Option<Self> {
        const MAX_PIECES: usize = 5;
        const MAX_BYTES: usize = 200;
        let escaped =
            |piece: &str| piece.replace('\\', r"\\").replace('*', r"\*").replace('?', r"\?");
        let pattern = Vec::from_iter(pieces.iter().map(|it| escaped(it.as_ref()))).join("*");
        (pieces.len() <= MAX_PIECES && pattern.len() <= MAX_BYTES)
            .then(|| Self::leaf(json!({"wildcard": {field: {"value": pattern}}})))
    }

    pub fn all(clauses: impl IntoIterator<Item = Self>) -> Self {
        let mut flat = Vec::new();
        for clause in clauses {
            match clause {
                Self::And(inner) => flat.extend(inner),
                none if none == Self::NONE => return none,
                other => flat.push(other),
            }
        }
        <[Self; 1]>::try_from(flat).map_or_else(Self::And, |[only]| only)
    }

    pub fn any(clauses: impl IntoIterator<Item = Self>) -> Self {
        let mut flat = Vec::new();
        for clause in clauses {
            match clause {
                Self::Or(inner) => flat.extend(inner),
                all if all == Self::ALL => return all,
                other => flat.push(other),
            }
        }
        <[Self; 1]>::try_from(flat).map_or_else(Self::Or, |[only]| only)
    }

    pub fn and(&self, other: Self) -> Self {
        Self::all([self.clone(), other])
    }

    pub fn or(&self, other: Self) -> Self {
        Self::any([self.clone(), other])
    }

    pub fn negated(self) -> Self {
        match self {
            Self::Not(inner) => *inner,
            all if all == Self::ALL => Self::NONE,
            none if none == Self::NONE => Self::ALL,
            other => Self::Not(Box::new(other)),
        }
    }

    /// How many of the server's 1,024 clauses it takes at most.
    pub fn size(&self) -> usize {
        match self {
            Self::And(inner) | Self::Or(inner) => {
                inner.iter().map(Self::size).sum::<usize>().max(1)
            }
            Self::Not(inner) => 1 + inner.size(),
            Self::Leaf(_) => 1,
        }
    }

    /// True only if it has every event of `other`.
    pub fn covers(&self, other: &Self) -> bool {
        self == other
            || match (self, other) {
                (Self::And(own), _) => own.iter().all(|it| it.covers(other)),
                (_, Self::Or(others)) => others.iter().all(|it| self.covers(it)),
                (Self::Or(own), _) if own.iter().any(|it| it.covers(other)) => true,
                (_, Self::And(others)) => others.iter().any(|it| self.covers(it)),
                _ => false,
            }
    }
}

/// An object with one member.
struct Named<T>(&'static str, T);

impl<T: Serialize> Serialize for Named<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(Some(1))?;
        map.serialize_entry(self.0, &self.1)?;
        map.end()
    }
}

impl Serialize for Clause {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            all if *all == Self::ALL => json!({"match_all": {}}).serialize(serializer),
            none if *none == Self::NONE => json!({"match_none": {}}).serialize(serializer),
            Self::And(inner) => Named("bool", Named("filter", inner)).serialize(serializer),
            Self::Or(inner) => Named("bool", Named("should", inner)).serialize(serializer),
            Self::Not(inner) => Named("bool", Named("must_not", inner)).serialize(serializer),
            Self::Leaf(query) => query.serialize(serializer),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_text_of_a_wildcard_stays_text() {
        let clause = Clause::wildcard("actor", &[r#"a*?\"}"#, ""]).unwrap();
        assert_eq!(json!(clause), json!({"wildcard": {"actor": {"value": r#"a\*\?\\"}*"#}}}));
    }

    #[test]
    fn only_a_wider_clause_covers() {
        let [a, b] = ["a", "b"].map(Clause::exists);
        for (wide, narrow) in [(&Clause::ALL, &a), (&a, &a.and(b.clone())), (&a.or(b.clone()), &b)]
        {
            assert!(wide.covers(narrow) && !narrow.covers(wide));
        }
    }
}
