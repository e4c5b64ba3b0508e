//! Counting hits by value on the server, exactly, without fetching every value.

use std::collections::HashMap;

use anyhow::{Result, ensure};
use serde::Deserialize;
use serde_json::{Value, json};

use super::clause::Clause;
use super::combinations::{Combination, Timing};
use super::inquiry::Inquiry;
use super::layout::{self, PREFIX_BYTES, is_plain};
use super::view::Buckets;
use crate::event::Field;
use crate::index::read::{distinct, listed};
use crate::index::{Counts, Dictionary, Facet, FacetRequest};
use crate::text::{fold, grouped};

/// Together they stay under the server's default for `search.max_buckets`, which is 65,535.
const PARTITION: usize = 55_000;
const MAX_TOP: usize = 4000;
const MAX_PARTITIONS: usize = 256;
/// An expression is limited to 1,000 characters.
const PREFIXES_AT_ONCE: usize = 100;

#[derive(Deserialize)]
struct Partition {
    top: Buckets<String>,
    /// Its buckets stay on the server.
    all: Buckets<String>,
    distinct: Size,
}

#[derive(Deserialize)]
struct Size {
    count: u64,
}

/// Values by their spellings, as the local engine counts them.
#[derive(Default)]
struct Tally {
    dictionary: Dictionary,
    counts: Counts,
    missing: u64,
}

impl Tally {
    fn add(&mut self, page: Vec<Combination>, is_wanted: fn(&str) -> bool) -> Result<()> {
        for Combination { values, events, .. } in page {
            let values = distinct(values.concat());
            self.missing += if values.is_empty() { events } else { 0 };
            for value in values.iter().filter(|value| is_wanted(value)) {
                self.dictionary.count_text(value, events, &mut self.counts)?;
            }
        }
        Ok(())
    }

    fn facet(&self, request: &FacetRequest, chosen: &[&str], unlisted: u64) -> Result<Facet> {
        let (values, subject) = (self.dictionary.values(&self.counts)?, request.subject.clone());
        let (distinct, missing) = (values.len() as u64 + unlisted, self.missing);
        Ok(Facet { subject, values: listed(values, request, chosen), distinct, missing })
    }
}

impl Inquiry<'_> {
    /// The `chosen` values are listed whatever their count.
    pub fn facet(
        &self,
        hits: &Clause,
        field: Field,
        request: &FacetRequest,
        chosen: &[&str],
    ) -> Result<Facet> {
        let (mut tally, top) = (Tally::default(), request.top.saturating_add(chosen.len()));
        if top > MAX_TOP || !request.containing.is_empty() || Field::OF_ADDRESS.contains(&field) {
            self.filled_combinations(hits, (&[field], Timing::Untimed), &mut |page| {
                tally.add(page, |_| true)
            })?;
            return tally.facet(request, chosen, 0);
        }
        let (mut values, distinct) =
            self.top_values(hits, field, top.max(1), request.rarest_first)?;
        let folded =
            Vec::from_iter(chosen.iter().map(|value| fold(value)).filter(|it| is_plain(it)));
        if !folded.is_empty() {
            let terms = json!({"field": field.name(), "include": folded, "size": folded.len()});
            let found = self.view.buckets(hits, json!({"terms": terms}), self.cancel)?;
            values.extend(found.into_iter().map(|bucket| (bucket.key, bucket.doc_count)));
        }
        let unlisted = distinct.saturating_sub(values.len() as u64);
        for (spelling, events) in self.spellings(hits, field, values)? {
            tally.dictionary.count_text(&spelling, events, &mut tally.counts)?;
        }
        let irregular = hits.and(self.irregular(field.name()));
        self.fetched_combinations(&irregular, &[field], &mut |page| {
            tally.add(page, |it| !is_plain(&fold(it)))
        })?;
        tally.missing = self.count(&hits.and(self.may_have(&request.subject)?.negated()))?;
        tally.facet(request, chosen, unlisted)
    }

    /// The first values in order, folded, and how many there are in all.
    ///
    /// The server's counts are exact only if each shard reports every value that it has. So the
    /// values are divided until each part is seen to fit.
    fn top_values(
        &self,
        hits: &Clause,
        field: Field,
        top: usize,
        rarest_first: bool,
    ) -> Result<(HashMap<String, u64>, u64)> {
        let order = json!([{"_count": if rarest_first { "asc" } else { "desc" }}, {"_key": "asc"}]);
        let mut parts = 1;
        'divide: loop {
            let (mut values, mut distinct) = (Vec::new(), 0);
            let step = self.labels.meter.step("counting on the server", parts as u64);
            for part in 0..parts {
                let terms = |size: usize, order: &Value| {
                    let mut terms = json!({"field": field.name(), "size": size, "shard_size": PARTITION, "order": order});
                    if parts > 1 {
                        terms["include"] = json!({"partition": part, "num_partitions": parts});
                    }
                    json!({"terms": terms})
                };
                let aggregations = json!({
                    "top": terms(top, &order),
                    "all": terms(PARTITION, &json!({"_key": "asc"})),
                    "distinct": {"stats_bucket": {"buckets_path": "all>_count"}},
                });
                let found: Partition = self.view.aggregate(
                    hits,
                    aggregations,
                    Some("aggregations.all.buckets"),
                    self.cancel,
                )?;
                if found.all.sum_other_doc_count > 0 || found.distinct.count >= PARTITION as u64 {
                    parts = (2 * parts)
                        .max(self.estimate(hits, field)? as usize * 5 / 4 / PARTITION + 1);
                    ensure!(
                        parts <= MAX_PARTITIONS,
                        "{field} has more than the limit of {} values for a facet on a server: narrow the query",
                        grouped((MAX_PARTITIONS * PARTITION * 4 / 5) as u64)
                    );
                    continue 'divide;
                }
                values.extend(found.top.buckets.into_iter().map(|it| (it.key, it.doc_count)));
                distinct += found.distinct.count;
                step.advance(1);
            }
            values.sort_unstable_by(|a, b| {
                if rarest_first { a.1.cmp(&b.1) } else { b.1.cmp(&a.1) }.then(a.0.cmp(&b.0))
            });
            return Ok((values.into_iter().take(top).collect(), distinct));
        }
    }

    /// Divides the count of each folded value among its spellings.
    fn spellings(
        &self,
        hits: &Clause,
        field: Field,
        mut values: HashMap<String, u64>,
    ) -> Result<Vec<(String, u64)>> {
        let mut prefixes =
            Vec::from_iter(values.keys().map(|value| layout::spelling_prefix(value)));
        prefixes.sort_unstable();
        prefixes.dedup();
        let mut spellings = Vec::new();
        for some in prefixes.chunks(PREFIXES_AT_ONCE) {
            let include = format!("({}).*", some.join("|"));
            let terms = json!({"field": layout::spelt(field), "include": include, "size": PARTITION, "shard_size": PARTITION});
            for bucket in self.view.buckets::<String>(hits, json!({"terms": terms}), self.cancel)? {
                let spelling = bucket.key.get(PREFIX_BYTES..).unwrap_or_default();
                if let Some(rest) = values.get_mut(&*fold(spelling)) {
                    *rest = rest.saturating_sub(bucket.doc_count);
                    spellings.push((spelling.to_owned(), bucket.doc_count));
                }
            }
        }
        spellings.extend(values);
        Ok(spellings)
    }
}
