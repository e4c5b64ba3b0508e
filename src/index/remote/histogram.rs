//! Counting hits by time on the server.

use anyhow::Result;
use serde_json::json;

use super::clause::Clause;
use super::inquiry::Inquiry;
use super::layout::SECOND;
use super::pages::{Span, span_at};
use super::scan::Section;
use crate::event::{Field, Outcome};
use crate::index::histogram::{around, empty_histogram, lay_out, trimmed};
use crate::index::{Histogram, HistogramRequest};

const BUCKETS_AT_ONCE: usize = 50_000;

impl Inquiry<'_> {
    /// There are `total` hits.
    pub fn histogram(
        &self,
        hits: &Clause,
        total: u64,
        request: &HistogramRequest,
    ) -> Result<Histogram> {
        let Some(extent) = self.extent(hits, SECOND)? else { return Ok(empty_histogram(total)) };
        let [timed, _] = Section::both(hits, false);
        let count = self.count(&timed.query)?;
        let whole = self.counted(hits, lay_out(extent, request, || Ok(None))?, (count, total))?;
        let Some(bulk) = trimmed(count).filter(|&bulk| !shows_no_outliers(&whole, bulk, extent))
        else {
            return Ok(whole);
        };
        let narrower = lay_out(extent, request, || {
            let [low, high] = bulk.map(|position| self.second_at(&timed, position));
            let plausible = around(low?, high?);
            self.extent(
                &hits.and(Clause::between(SECOND, plausible.start(), plausible.end())),
                SECOND,
            )
        })?;
        let frame = |it: &Histogram| (it.start, it.bucket_seconds, it.buckets.len());
        if frame(&narrower) == frame(&whole) {
            Ok(whole)
        } else {
            self.counted(hits, narrower, (count, total))
        }
    }

    /// Of `total` hits, `count` have a time.
    fn counted(
        &self,
        hits: &Clause,
        mut histogram: Histogram,
        (count, total): (u64, u64),
    ) -> Result<Histogram> {
        let (start, step) = (histogram.start.seconds(), histogram.bucket_seconds);
        let failed = Clause::term(Field::Outcome.name(), Outcome::Failure.name());
        let (mut first, mut within) = (start, 0);
        for buckets in histogram.buckets.chunks_mut(BUCKETS_AT_ONCE) {
            let end = first + step * buckets.len() as i64;
            let some = hits.and(Clause::between(SECOND, first, end - 1));
            let spans = json!({"field": SECOND, "interval": step, "offset": start.rem_euclid(step), "min_doc_count": 1});
            for (query, is_failed) in [(some.and(failed.clone()), true), (some, false)] {
                for found in
                    self.view.buckets::<f64>(&query, json!({"histogram": spans}), self.cancel)?
                {
                    let bucket = buckets.get_mut(((found.key as i64 - first) / step) as usize);
                    let bucket =
                        bucket.ok_or_else(|| self.view.unexpected("a bucket is out of range"))?;
                    *(if is_failed { &mut bucket.failures } else { &mut bucket.events }) +=
                        found.doc_count;
                }
            }
            (first, within) = (end, within + buckets.iter().map(|it| it.events).sum::<u64>());
        }
        if histogram.extent.is_some_and(|(earliest, _)| earliest < histogram.start) {
            histogram.earlier = self.count(&hits.and(Clause::compared(SECOND, "lt", start)))?;
        }
        histogram.later = count.saturating_sub(within + histogram.earlier);
        histogram.untimed = total.saturating_sub(count);
        Ok(histogram)
    }

    fn second_at(&self, timed: &Section, position: u64) -> Result<i64> {
        let values = self.sort_values(timed, position)?.unwrap_or_default();
        values
            .first()
            .and_then(|it| it.as_i64())
            .ok_or_else(|| self.view.unexpected("a key is no number"))
    }
}

/// Whether its buckets alone prove that no hit is far from those at the positions `bulk`.
fn shows_no_outliers(
    histogram: &Histogram,
    bulk: [u64; 2],
    (earliest, latest): (i64, i64),
) -> bool {
    let (start, step) = (histogram.start.seconds(), histogram.bucket_seconds);
    let spans = (start..).step_by(step as usize).zip(&histogram.buckets);
    let spans = Vec::from_iter(spans.map(|(first, it)| Span {
        first,
        last: first + step - 1,
        hits: it.events,
    }));
    let [Some((low, _)), Some((high, _))] = bulk.map(|position| span_at(&spans, position)) else {
        return false;
    };
    let surely = around(low.last, high.first);
    surely.contains(&earliest) && surely.contains(&latest)
}
