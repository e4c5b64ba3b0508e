//! Counting hits by time.

use std::ops::RangeInclusive;

use anyhow::Result;

use super::search::{Search, Selection, count};
use crate::event::{Field, Outcome, Timestamp};
use crate::index::storage::seconds_of;
use crate::index::{Bucket, Histogram, HistogramRequest};

const MINUTE: i64 = 60;
const HOUR: i64 = 60 * MINUTE;
const DAY: i64 = 24 * HOUR;
const SAMPLE: u64 = 4096;

/// The shortest round length of time that is at least this long.
fn round_step(seconds: i64) -> i64 {
    let sixtieths = [1, 2, 3, 4, 5, 6, 10, 12, 15, 20, 30];
    let steps = sixtieths.into_iter().chain(sixtieths.map(|count| count * MINUTE));
    let mut steps = steps.chain([1, 2, 3, 4, 6, 8, 12].map(|count| count * HOUR));
    steps.find(|&step| step >= seconds).unwrap_or((seconds + DAY - 1) / DAY * DAY)
}

/// The times that are not far from the bulk of `sample`.
fn plausible(mut sample: Vec<i64>) -> RangeInclusive<i64> {
    if sample.len() < 4 {
        return i64::MIN..=i64::MAX;
    }
    sample.sort_unstable();
    let trimmed = sample.len().div_ceil(50);
    let (low, high) = (sample[trimmed], sample[sample.len() - 1 - trimmed]);
    let slack = (3 * (high - low)).max(30 * DAY);
    low - slack..=high + slack
}

/// The round start and length of the shortest buckets that reach from `first` to `last`.
fn start_and_step(first: i64, last: i64, request: &HistogramRequest) -> (i64, i64) {
    let zoned = Timestamp::from_seconds(first).in_zone(request.zone);
    let (offset, wanted) = (zoned.offset().local_minus_utc(), request.max_buckets.max(2) as i64);
    let start_for = |step: i64| first - (first + i64::from(offset)).rem_euclid(step.min(DAY));
    let mut step = round_step((last - first) / wanted + 1);
    while (last - start_for(step)) / step >= wanted {
        step = round_step(step + 1);
    }
    (start_for(step), step)
}

impl Search<'_> {
    pub fn histogram(&self, hits: &Selection, request: &HistogramRequest) -> Result<Histogram> {
        let total = count(hits);
        let stride = total.div_ceil(SAMPLE).max(1) as usize;
        let samples = self.each_segment(|at, segment| {
            let seconds = segment.columns()?.seconds()?;
            let docs = hits[at].iter().step_by(stride);
            Ok(docs.filter_map(|doc| seconds_of(seconds[doc as usize])).collect::<Vec<_>>())
        })?;
        let extent = self.extent(hits, i64::MIN..=i64::MAX)?;
        let mut histogram = Histogram {
            start: Timestamp::MIN,
            bucket_seconds: 1,
            buckets: Vec::new(),
            earlier: 0,
            later: 0,
            untimed: total,
            extent: extent.map(|(a, b)| (Timestamp::from_seconds(a), Timestamp::from_seconds(b))),
        };
        let Some((earliest, latest)) = extent else { return Ok(histogram) };
        let plausible = plausible(samples.concat());
        let (first, last) = match request.range.from.zip(request.range.before) {
            Some((from, before)) => (from.seconds(), before.plus_nanos(-1).seconds()),
            None if plausible.contains(&earliest) && plausible.contains(&latest) => {
                (earliest, latest)
            }
            None => self.extent(hits, plausible)?.unwrap_or((earliest, latest)),
        };
        let (start, step) = start_and_step(first, last, request);
        (histogram.start, histogram.bucket_seconds) = (Timestamp::from_seconds(start), step);
        let count = ((last - histogram.start.seconds()) / step + 1).max(1);
        self.fill(hits, count as usize, &mut histogram)?;
        Ok(histogram)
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

    fn fill(&self, hits: &Selection, count: usize, histogram: &mut Histogram) -> Result<()> {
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
