//! Counting hits by time on the server.

use std::ops::RangeInclusive;

use anyhow::Result;
use serde_json::json;

use super::clause::Clause;
use super::inquiry::Inquiry;
use super::layout::SECOND;
use super::pages::span_at;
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
        let mut histogram = lay_out(extent, request, || {
            let plausible = self.plausible(&timed, count, extent)?;
            match plausible.contains(&extent.0) && plausible.contains(&extent.1) {
                true => Ok(None),
                false => self.extent(
                    &hits.and(Clause::between(SECOND, plausible.start(), plausible.end())),
                    SECOND,
                ),
            }
        })?;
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
        if extent.0 < start {
            histogram.earlier = self.count(&hits.and(Clause::compared(SECOND, "lt", start)))?;
        }
        histogram.later = count.saturating_sub(within + histogram.earlier);
        histogram.untimed = total.saturating_sub(count);
        Ok(histogram)
    }

    /// The times that are not far from the bulk of the `count` hits, or a part of them that holds all.
    fn plausible(
        &self,
        timed: &Section,
        count: u64,
        extent: (i64, i64),
    ) -> Result<RangeInclusive<i64>> {
        let Some([low, high]) = trimmed(count) else { return Ok(extent.0..=extent.1) };
        // Coarse counts mostly show that no time is far out.
        let spans = self.spans(&timed.query, SECOND, extent)?;
        if let Some(((low, _), (high, _))) = span_at(&spans, low).zip(span_at(&spans, high)) {
            let surely = around(low.last, high.first);
            if surely.contains(&extent.0) && surely.contains(&extent.1) {
                return Ok(surely);
            }
        }
        let second = |position| {
            let values = self.sort_values(timed, position)?.unwrap_or_default();
            values
                .first()
                .and_then(|it| it.as_i64())
                .ok_or_else(|| self.view.unexpected("a key is no number"))
        };
        Ok(around(second(low)?, second(high)?))
    }
}
