//! The events at one moment, and the searches that are made of them.

use std::sync::Mutex;
use std::sync::atomic::AtomicBool;
use std::time::SystemTime;

use anyhow::Result;
use serde::de::{DeserializeOwned, IgnoredAny};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::case::ServerCase;
use super::clause::Clause;
use super::layout::Part;
use crate::index::locked;
use crate::server::{Answer, PointInTime, ServerError};

/// Every search of it sees the same events, so that an answer made of several adds up.
pub struct View {
    pub case: ServerCase,
    point: PointInTime,
    /// `None` once a search has failed. This clock also runs while the machine sleeps.
    last_used: Mutex<Option<SystemTime>>,
}

#[derive(Serialize)]
struct Body<'a> {
    pit: Value,
    query: &'a Clause,
    #[serde(flatten)]
    rest: Value,
}

/// Of a `terms` or a `histogram` aggregation.
#[derive(Deserialize)]
pub struct Buckets<K> {
    #[serde(default = "Vec::new")]
    pub buckets: Vec<Bucket<K>>,
    /// Of `terms`: the events of the values that it has left out.
    #[serde(default)]
    pub sum_other_doc_count: u64,
}

#[derive(Deserialize)]
pub struct Bucket<K> {
    pub key: K,
    pub doc_count: u64,
}

/// Of `min`, `max` or `cardinality`.
#[derive(Deserialize)]
pub struct Metric {
    value: Option<f64>,
}

impl Metric {
    pub fn whole(&self) -> Option<i64> {
        self.value.map(|value| value as i64)
    }
}

/// The answer to a request with one aggregation, which is named so.
#[derive(Deserialize)]
pub struct Only<T> {
    pub only: T,
}

impl View {
    pub fn open(case: &ServerCase, cancel: &AtomicBool) -> Result<Self> {
        let point = case.client.point_in_time(&case.index(Part::Events), cancel)?;
        Ok(Self { case: case.clone(), point, last_used: Mutex::new(Some(SystemTime::now())) })
    }

    /// Whether the server can be expected still to have it.
    pub fn is_alive(&self) -> bool {
        let idle = locked(&self.last_used).and_then(|time| time.elapsed().ok());
        idle.is_some_and(|idle| idle < PointInTime::KEEP_ALIVE * 3 / 4)
    }

    pub fn unexpected(&self, what: &str) -> anyhow::Error {
        self.case.client.unexpected(what)
    }

    /// `rest` has the other members of the request.
    pub fn search<A: DeserializeOwned, D: DeserializeOwned>(
        &self,
        query: &Clause,
        rest: Value,
        omitted: Option<&str>,
        cancel: &AtomicBool,
    ) -> Result<Answer<A, D>> {
        let body = Body { pit: self.point.reference(), query, rest };
        let answer = self.case.client.search("", &body, omitted, cancel);
        let mut last_used = locked(&self.last_used);
        match &answer {
            Ok(_) => *last_used = last_used.map(|_| SystemTime::now()),
            Err(error) if error.is::<ServerError>() => *last_used = None,
            Err(_) => {}
        }
        answer
    }

    pub fn count(&self, query: &Clause, cancel: &AtomicBool) -> Result<u64> {
        if *query == Clause::NONE {
            return Ok(0);
        }
        let rest = json!({"size": 0, "track_total_hits": true});
        let total = self.search::<IgnoredAny, IgnoredAny>(query, rest, None, cancel)?.total();
        total.ok_or_else(|| self.unexpected("it has no exact total"))
    }

    pub fn aggregate<A: DeserializeOwned>(
        &self,
        query: &Clause,
        aggregations: Value,
        omitted: Option<&str>,
        cancel: &AtomicBool,
    ) -> Result<A> {
        let rest = json!({"size": 0, "track_total_hits": true, "aggs": aggregations});
        let found = self.search::<A, IgnoredAny>(query, rest, omitted, cancel)?.aggregations();
        found.ok_or_else(|| self.unexpected("it has no aggregations"))
    }

    /// The buckets of one aggregation, which must leave nothing out.
    pub fn buckets<K: DeserializeOwned>(
        &self,
        query: &Clause,
        aggregation: Value,
        cancel: &AtomicBool,
    ) -> Result<Vec<Bucket<K>>> {
        let found: Only<Buckets<K>> =
            self.aggregate(query, json!({"only": aggregation}), None, cancel)?;
        match found.only {
            Buckets { buckets, sum_other_doc_count: 0 } => Ok(buckets),
            _ => Err(self.unexpected("it has more values than one answer may hold")),
        }
    }
}
