//! Counting hits by time.

use std::ops::RangeInclusive;

use anyhow::Result;

use super::search::{Search, Selection, count};
use crate::event::{Field, Outcome};
use crate::index::histogram::{around, empty_histogram, lay_out, trimmed};
use crate::index::storage::seconds_of;
use crate::index::{Bucket, Histogram, HistogramRequest};

const SAMPLE: u64 = 4096;

impl Search<'_> {
    pub fn histogram(&self, hits: &Selection, request: &HistogramRequest) -> Result<Histogram> {
        let total = count(hits);
        let Some(extent) = self.extent(hits, i64::MIN..=i64::MAX)? else {
            return Ok(empty_histogram(total));
        };
        let mut histogram = lay_out(extent, request, || {
            let holds_all =
                |it: &RangeInclusive<i64>| it.contains(&extent.0) && it.contains(&extent.1);
            let plausible = self.plausible(hits, total)?.filter(|times| !holds_all(times));
            plausible.map_or(Ok(None), |times| self.extent(hits, times))
        })?;
        histogram.untimed = total;
        self.fill(hits, &mut histogram).map(|()| histogram)
    }

    /// The times that are not far from the bulk of a sample.
    fn plausible(&self, hits: &Selection, total: u64) -> Result<Option<RangeInclusive<i64>>> {
        let stride = total.div_ceil(SAMPLE).max(1) as usize;
        let samples = self.each_segment(|at, segment| {
            let seconds = segment.columns()?.seconds()?;
            let docs = hits[at].iter().step_by(stride);
            Ok(docs.filter_map(|doc| seconds_of(seconds[doc as usize])).collect::<Vec<_>>())
        })?;
        let mut sample = samples.concat();
        sample.sort_unstable();
        let bulk = trimmed(sample.len() as u64).map(|ends| ends.map(|at| sample[at as usize]));
        Ok(bulk.map(|[low, high]| around(low, high)))
    }

    fn extent(&self, hits: &Selection, within: RangeInclusive<i64>) -> Result<Option<(i64, i64)>> {
        let widen = |a: (i64, i64), b: (i64, i64)| (a.0.min(b.0), a.1.max(b.1));
        let extents = self.each_segment(|at, segment| {
            let seconds = segment.columns()?.seconds()?;
            let times = hits[at].iter().filter_map(|doc| seconds_of(seconds[doc as usize]));
            Ok(times.filter(|time| within.contains(time)).map(|time| (time, time)).reduce(widen))
        })?;
        Ok(extents.into_iter().flatten().reduce(widen))
    }

    fn fill(&self, hits: &Selection, histogram: &mut Histogram) -> Result<()> {
        let count = histogram.buckets.len();
        let (start, step) = (histogram.start.seconds(), histogram.bucket_seconds);
        // With one more at each end, for what lies outside.
        let parts = self.each_segment(|at, segment| {
            let (columns, mut buckets) = (segment.columns()?, vec![Bucket::default(); count + 2]);
            let failed =
                columns.text(Field::Outcome)?.matching(&hits[at], |o| o == Outcome::Failure.name());
            let seconds = columns.seconds()?;
            hits[at].iter().for_each(|doc| {
                if let Some(time) = seconds_of(seconds[doc as usize]) {
                    let at = ((time - start + step).max(0) / step).min(count as i64 + 1) as usize;
                    buckets[at].events += 1;
                    buckets[at].failures += u64::from(failed.contains(doc));
                }
            });
            Ok(buckets)
        })?;
        let sum = |at: usize| Bucket {
            events: parts.iter().map(|part| part[at].events).sum(),
            failures: parts.iter().map(|part| part[at].failures).sum(),
        };
        histogram.buckets = (1..=count).map(sum).collect();
        (histogram.earlier, histogram.later) = (sum(0).events, sum(count + 1).events);
        histogram.untimed -= parts.iter().flatten().map(|bucket| bucket.events).sum::<u64>();
        Ok(())
    }
}
