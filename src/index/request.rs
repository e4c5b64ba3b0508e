//! A search as plain values: what is asked, and what comes back.

use std::fmt;
use std::str::FromStr;

use super::hit::Hit;
use crate::event::{EventId, Field, Timestamp, Zone};
use crate::query::{Node, Subject, TimeRange};

#[derive(Clone, Debug, PartialEq)]
pub struct Request {
    pub filter: Node,
    pub sort: Sort,
    pub page: Option<Page>,
    pub facets: Vec<FacetRequest>,
    pub histogram: Option<HistogramRequest>,
}

impl Request {
    /// Asks only how many events match.
    pub fn new(filter: Node) -> Self {
        Self { filter, sort: Sort::default(), page: None, facets: Vec::new(), histogram: None }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Response {
    pub total: u64,
    /// Where the page's anchor is among all hits, from 0.
    pub anchor: u64,
    /// Where the first of `hits` is.
    pub first: u64,
    pub hits: Vec<Hit>,
    pub facets: Vec<Facet>,
    pub histogram: Option<Histogram>,
}

/// Events with no value come last in either direction. Equal values are in order of time, and
/// equal times in the order they were read. Newest first reverses that order too.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sort {
    pub by: Subject,
    pub descending: bool,
}

impl Default for Sort {
    fn default() -> Self {
        Self { by: Subject::Field(Field::Time), descending: false }
    }
}

impl FromStr for Sort {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (name, descending) = match text.rsplit_once(':').filter(|_| !text.ends_with('"')) {
            None => (text, false),
            Some((name, way)) if way.eq_ignore_ascii_case("asc") => (name, false),
            Some((name, way)) if way.eq_ignore_ascii_case("desc") => (name, true),
            Some((_, way)) => return Err(format!("{way:?} is neither asc nor desc")),
        };
        Ok(Self { by: name.parse()?, descending })
    }
}

impl fmt::Display for Sort {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.by, if self.descending { "desc" } else { "asc" })
    }
}

/// The anchor's hit, with up to this many before it and after it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Page {
    pub anchor: Anchor,
    pub before: u64,
    pub after: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Anchor {
    /// Past the end, the last hit.
    Position(u64),
    /// If that event is no hit, the hit nearest to it in time.
    Event(EventId),
    /// The earliest hit from then on, or else the latest before.
    Time(Timestamp),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FacetRequest {
    pub subject: Subject,
    pub top: usize,
    pub rarest_first: bool,
    /// Lists only the values that hold this text.
    pub containing: String,
    /// Counts as if the filter chose no values of this subject, so that the others stay listed.
    /// Chosen values are then listed even if they are not among the top ones.
    pub beyond_choice: bool,
}

impl FacetRequest {
    pub fn new(subject: Subject, top: usize) -> Self {
        Self { subject, top, rarest_first: false, containing: String::new(), beyond_choice: false }
    }

    /// Whether it counts as if this conjunct of the filter were not there.
    pub(crate) fn looks_beyond(&self, node: &Node) -> bool {
        self.beyond_choice && node.choice().is_some_and(|(subject, _)| *subject == self.subject)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Facet {
    pub subject: Subject,
    /// Values that differ only in letter case are one, in their commonest spelling.
    pub values: Vec<(String, u64)>,
    pub distinct: u64,
    /// How many events have no value.
    pub missing: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct HistogramRequest {
    pub max_buckets: usize,
    /// Without both ends, it spans the hits, less any that lie far from the rest.
    pub range: TimeRange,
    /// Buckets start at round times in this zone.
    pub zone: Zone,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Histogram {
    pub start: Timestamp,
    pub bucket_seconds: i64,
    /// Empty if no hit has a time.
    pub buckets: Vec<Bucket>,
    /// The hits that are in no bucket.
    pub earlier: u64,
    pub later: u64,
    pub untimed: u64,
    /// The first and last hit's times, to the second.
    pub extent: Option<(Timestamp, Timestamp)>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Bucket {
    pub events: u64,
    pub failures: u64,
}
