//! Which buckets a histogram has. Each engine counts them in its own way.

use std::ops::RangeInclusive;

use anyhow::Result;

use super::request::{Bucket, Histogram, HistogramRequest};
use crate::event::Timestamp;

const MINUTE: i64 = 60;
const HOUR: i64 = 60 * MINUTE;
const DAY: i64 = 24 * HOUR;

/// The shortest round length of time that is at least this long.
fn round_step(seconds: i64) -> i64 {
    let sixtieths = [1, 2, 3, 4, 5, 6, 10, 12, 15, 20, 30];
    let steps = sixtieths.into_iter().chain(sixtieths.map(|count| count * MINUTE));
    let mut steps = steps.chain([1, 2, 3, 4, 6, 8, 12].map(|count| count * HOUR));
    steps.find(|&step| step >= seconds).unwrap_or((seconds + DAY - 1) / DAY * DAY)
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

/// Among so many times in order, the positions of the first and the last of their bulk.
pub fn trimmed(count: u64) -> Option<[u64; 2]> {
    (count >= 4).then(|| [count.div_ceil(50), count - 1 - count.div_ceil(50)])
}

/// The times that are not far from a bulk that reaches from `low` to `high`.
pub fn around(low: i64, high: i64) -> RangeInclusive<i64> {
    let slack = (3 * (high - low)).max(30 * DAY);
    low - slack..=high + slack
}

/// Of hits that have no time.
pub fn empty_histogram(untimed: u64) -> Histogram {
    let (start, buckets) = (Timestamp::MIN, Vec::new());
    Histogram { start, bucket_seconds: 1, buckets, earlier: 0, later: 0, untimed, extent: None }
}

/// With nothing counted yet. `without_outliers` gives the extent of the hits that are [`around`]
/// the bulk, or nothing if that is `extent`. All are seconds since 1970.
pub fn lay_out(
    extent: (i64, i64),
    request: &HistogramRequest,
    without_outliers: impl FnOnce() -> Result<Option<(i64, i64)>>,
) -> Result<Histogram> {
    let (first, last) = match request.range.from.zip(request.range.before) {
        Some((from, before)) => (from.seconds(), before.plus_nanos(-1).seconds()),
        None => without_outliers()?.unwrap_or(extent),
    };
    let (start, step) = start_and_step(first, last, request);
    let start = Timestamp::from_seconds(start);
    Ok(Histogram {
        start,
        bucket_seconds: step,
        buckets: vec![Bucket::default(); ((last - start.seconds()) / step + 1).max(1) as usize],
        extent: Some((Timestamp::from_seconds(extent.0), Timestamp::from_seconds(extent.1))),
        ..empty_histogram(0)
    })
}
