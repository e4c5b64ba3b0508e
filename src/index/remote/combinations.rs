//! Which combinations of values the hits have, and how often, without fetching the hits.

use std::sync::Arc;

use anyhow::{Result, ensure};
use serde::Deserialize;
use serde_json::{Map, Value, json};

use super::clause::Clause;
use super::document::Reader;
use super::inquiry::{Inquiry, Spellings};
use super::layout::{self, ERA, NANO, PREFIX_BYTES, SECOND};
use super::view::{Metric, Only};
use crate::event::{Field, Timestamp};
use crate::index::locked;
use crate::text::{fold, grouped};

/// Half of the server's default for `search.max_buckets`.
const PAGE: usize = 30_000;
const MAX_DICTIONARY: i64 = 100_000;

/// The same one may come several times.
pub struct Combination {
    /// Of each field, as the events spell them.
    pub values: Vec<Vec<String>>,
    pub events: u64,
    /// The first and the last, if they were asked for and the events have any.
    pub times: Option<(Timestamp, Timestamp)>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Timing {
    Untimed,
    Timed,
    /// No combination reaches across a multiple of so many seconds since 1970.
    Within(i64),
}

#[derive(Deserialize)]
struct Page {
    buckets: Vec<Row>,
    after_key: Option<Value>,
}

#[derive(Deserialize)]
struct Row {
    key: Map<String, Value>,
    doc_count: u64,
    first: Option<Metric>,
    last: Option<Metric>,
}

/// A list is taken whole, since the server would count an event once for each of its values.
fn sources(field: Field) -> Vec<String> {
    match field.is_list() {
        true => vec![layout::listed(field)],
        false => vec![field.name().to_owned(), layout::spelt(field)],
    }
}

impl Row {
    fn values(&self, field: Field) -> Option<Vec<String>> {
        let texts: Vec<_> =
            sources(field).iter().map(|it| self.key.get(it)).collect::<Option<_>>()?;
        Some(match texts[..] {
            [Value::Null, ..] => Vec::new(),
            [list] => serde_json::from_str(list.as_str()?).ok()?,
            [folded, Value::Null] => vec![folded.as_str()?.to_owned()],
            [.., spelt] => vec![spelt.as_str()?.get(PREFIX_BYTES..)?.to_owned()],
            [] => return None,
        })
    }

    fn combination(&self, fields: &[Field]) -> Option<Combination> {
        let values = fields.iter().map(|&field| self.values(field)).collect::<Option<_>>()?;
        let times = match self.key.get(ERA).and_then(Value::as_i64) {
            None => None,
            Some(era) => {
                let time = |nano: &Option<Metric>| layout::join_time(era, nano.as_ref()?.whole()?);
                Some((time(&self.first)?, time(&self.last)?))
            }
        };
        Some(Combination { values, events: self.doc_count, times })
    }
}

fn aggregation(fields: &[Field], timing: Timing) -> Value {
    let mut names = Vec::from_iter(fields.iter().copied().flat_map(sources));
    names.extend((timing != Timing::Untimed).then(|| ERA.to_owned()));
    names.sort_unstable();
    names.dedup();
    let source = |name: &String| json!({name: {"terms": {"field": name, "missing_bucket": true}}});
    let mut sources = Vec::from_iter(names.iter().map(source));
    if let Timing::Within(seconds) = timing {
        let spans = json!({"field": SECOND, "interval": seconds, "missing_bucket": true});
        sources.push(json!({SECOND: {"histogram": spans}}));
    }
    let mut aggregation = json!({"composite": {"size": PAGE, "sources": sources}});
    if timing != Timing::Untimed {
        aggregation["aggs"] =
            json!({"first": {"min": {"field": NANO}}, "last": {"max": {"field": NANO}}});
    }
    aggregation
}

impl Inquiry<'_> {
    /// Of what the records themselves say. There must be a field, or times.
    pub fn combinations(
        &self,
        query: &Clause,
        (fields, timing): (&[Field], Timing),
        take: &mut dyn FnMut(Vec<Combination>) -> Result<()>,
    ) -> Result<()> {
        let irregular = Clause::any(fields.iter().map(|field| self.irregular(field.name())));
        let (regular, limit) = (query.and(irregular.clone().negated()), self.fetch_limit());
        let (mut aggregation, mut count) = (aggregation(fields, timing), 0);
        let step = self.labels.meter.step("counting on the server", self.known.events);
        loop {
            let Only { only: Page { buckets, after_key } } =
                self.view.aggregate(&regular, json!({"only": aggregation}), None, self.cancel)?;
            count += buckets.len() as u64;
            ensure!(
                count <= limit,
                "this has more than the limit of {} combinations of values to fetch from the \
                 server: narrow it by time, a field or a word, or raise --fetch-limit",
                grouped(limit)
            );
            step.advance(buckets.iter().map(|row| row.doc_count).sum());
            let page = buckets.iter().map(|row| row.combination(fields)).collect::<Option<_>>();
            take(page.ok_or_else(|| self.view.unexpected("a bucket is not whole"))?)?;
            match after_key.filter(|_| buckets.len() == PAGE) {
                Some(after) => aggregation["composite"]["after"] = after,
                None => return self.fetched_combinations(&query.and(irregular), fields, take),
            }
        }
    }

    /// One for each event, from its record.
    pub fn fetched_combinations(
        &self,
        query: &Clause,
        fields: &[Field],
        take: &mut dyn FnMut(Vec<Combination>) -> Result<()>,
    ) -> Result<()> {
        if *query == Clause::NONE {
            return Ok(());
        }
        let catalog = self.known.catalog.get(None)?;
        let (mut reader, mut some) = (Reader::new(&catalog), Vec::new());
        self.fetch(query, |stored| {
            let event = reader.event(&stored)?;
            let own = |&field| event.values(field).into_iter().map(String::from).collect();
            let (values, times) = (fields.iter().map(own).collect(), event.time.map(|it| (it, it)));
            some.push(Combination { values, events: 1, times });
            if some.len() < 256 { Ok(()) } else { take(std::mem::take(&mut some)) }
        })?;
        take(some)
    }

    /// About how many values a field has among the hits.
    pub fn estimate(&self, query: &Clause, field: Field) -> Result<i64> {
        let aggregations = json!({"only": {"cardinality": {"field": field.name()}}});
        let found: Only<Metric> = self.view.aggregate(query, aggregations, None, self.cancel)?;
        found.only.whole().ok_or_else(|| self.view.unexpected("it has no estimate"))
    }

    /// All values of a field in the case, unless they are too many to be worth fetching.
    pub fn dictionary(&self, field: Field) -> Result<Option<Arc<Spellings>>> {
        if let Some(known) = locked(&self.known.dictionaries).get(&field) {
            return Ok(known.clone());
        }
        // A list has more combinations than values.
        let size = self.estimate(&Clause::ALL, field)? * if field.is_list() { 4 } else { 1 };
        let mut all =
            (size <= MAX_DICTIONARY.min(self.fetch_limit() as i64 / 2)).then(Spellings::new);
        if let Some(all) = &mut all {
            let regular = self.irregular(field.name()).negated();
            self.combinations(&regular, (&[field], Timing::Untimed), &mut |page| {
                for spelling in page.into_iter().flat_map(|it| it.values).flatten() {
                    let known = all.entry(fold(&spelling).into_owned()).or_default();
                    known.extend((!known.contains(&spelling)).then_some(spelling));
                }
                Ok(())
            })?;
        }
        let all = all.map(Arc::new);
        locked(&self.known.dictionaries).insert(field, all.clone());
        Ok(all)
    }
}
