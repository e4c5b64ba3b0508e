//! Counting hits by value on the server, exactly, without fetching every value.

use std::collections::HashMap;

use anyhow::{Result, ensure};
use serde::Deserialize;
use serde_json::{Value, json};

use super::clause::Clause;
use super::combinations::{Combination, Timing};
use super::inquiry::Inquiry;
use super::layout::is_plain;
use super::view::{Buckets, Only};
use crate::event::Field;
use crate::index::read::{distinct, listed};
use crate::index::{Counts, Dictionary, Facet, FacetRequest};
use crate::text::{fold, grouped};

/// Together they stay under the server's default for `search.max_buckets`, which is 65,535.
const PARTITION: usize = 55_000;
const MAX_TOP: usize = 4000;
const MAX_PARTITIONS: usize = 256;

/// Folded, with their counts.
type Values = HashMap<String, u64>;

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
    fn add(&mut self, page: Vec<Combination>, is_wanted: &dyn Fn(&str) -> bool) -> Result<()> {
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
        let piece = fold(&request.containing);
        let holding =
            Clause::wildcard(field.name(), &["", &piece, ""]).filter(|_| !piece.is_empty());
        if Field::OF_ADDRESS.contains(&field)
            || holding.is_none() && (top > MAX_TOP || !piece.is_empty())
        {
            self.filled_combinations(hits, (&[field], Timing::Untimed), &mut |page| {
                tally.add(page, &|_| true)
            })?;
            return tally.facet(request, chosen, 0);
        }
        let irregular = hits.and(self.irregular(field.name()));
        let (mut values, distinct) = self.top_values(
            hits,
            field,
            if holding.is_some() { 1 } else { top.max(1) },
            request.rarest_first,
        )?;
        if let Some(holding) = holding {
            let is_wanted = |value: &str| is_plain(&fold(value)) && fold(value).contains(&*piece);
            self.combinations(&hits.and(holding), (&[field], Timing::Untimed), &mut |page| {
                tally.add(page, &is_wanted)
            })?;
        } else {
            let folded =
                Vec::from_iter(chosen.iter().map(|value| fold(value)).filter(|it| is_plain(it)));
            values.extend(self.counts_of(hits, field, &folded)?);
            for (spelling, events) in self.spellings(hits, field, values)? {
                tally.dictionary.count_text(&spelling, events, &mut tally.counts)?;
            }
        }
        let unlisted =
            distinct.saturating_sub(tally.dictionary.values(&tally.counts)?.len() as u64);
        self.fetched_combinations(&irregular, &[field], &mut |page| {
            tally.add(page, &|it| !is_plain(&fold(it)))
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
    ) -> Result<(Values, u64)> {
        if self.outline(field)?.values <= top as i64 {
            let aggregations = json!({"only": terms(field, top, (0, 1), &by_count(rarest_first))});
            let Only::<Buckets<_>> { only } =
                self.view.aggregate(hits, aggregations, None, self.cancel)?;
            if only.sum_other_doc_count == 0 {
                let count = only.buckets.len() as u64;
                return Ok((
                    only.buckets.into_iter().map(|it| (it.key, it.doc_count)).collect(),
                    count,
                ));
            }
        }
        let mut parts = 1;
        loop {
            if let Some(found) = self.top_of_parts(hits, field, (top, rarest_first), parts)? {
                return Ok(found);
            }
            parts = (2 * parts).max(self.estimate(hits, field)? as usize * 5 / 4 / PARTITION + 1);
            ensure!(
                parts <= MAX_PARTITIONS,
                "{field} has too many values for a facet on a server, where the limit is about {}: \
                 narrow the query",
                grouped((MAX_PARTITIONS * PARTITION * 4 / 5) as u64)
            );
        }
    }

    /// Nothing if a part does not fit.
    fn top_of_parts(
        &self,
        hits: &Clause,
        field: Field,
        (top, rarest_first): (usize, bool),
        parts: usize,
    ) -> Result<Option<(Values, u64)>> {
        let (mut values, mut distinct) = (Vec::new(), 0);
        let step = self.labels.meter.step("counting on the server", parts as u64);
        for part in 0..parts {
            let aggregations = json!({
                "top": terms(field, top, (part, parts), &by_count(rarest_first)),
                "all": terms(field, PARTITION, (part, parts), &json!({"_key": "asc"})),
                "distinct": {"stats_bucket": {"buckets_path": "all>_count"}},
            });
            let found: Partition = self.view.aggregate(
                hits,
                aggregations,
                Some("aggregations.all.buckets"),
                self.cancel,
            )?;
            if found.all.sum_other_doc_count > 0 || found.distinct.count >= PARTITION as u64 {
                return Ok(None);
            }
            values.extend(found.top.buckets.into_iter().map(|it| (it.key, it.doc_count)));
            distinct += found.distinct.count;
            step.advance(1);
        }
        values.sort_unstable_by(|a, b| {
            if rarest_first { a.1.cmp(&b.1) } else { b.1.cmp(&a.1) }.then(a.0.cmp(&b.0))
        });
        Ok(Some((values.into_iter().take(top).collect(), distinct)))
    }
}

fn by_count(rarest_first: bool) -> Value {
    json!([{"_count": if rarest_first { "asc" } else { "desc" }}, {"_key": "asc"}])
}

fn terms(field: Field, size: usize, (part, parts): (usize, usize), order: &Value) -> Value {
    let mut terms =
        json!({"field": field.name(), "size": size, "shard_size": PARTITION, "order": order});
    if parts > 1 {
        terms["include"] = json!({"partition": part, "num_partitions": parts});
    }
    json!({"terms": terms})
}
