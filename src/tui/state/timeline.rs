//! The histogram, and the bars selected in it.

use std::ops::RangeInclusive;

use crate::event::Timestamp;
use crate::index::{Bucket, Histogram};
use crate::query::TimeRange;

#[derive(Default)]
pub struct Timeline {
    pub histogram: Option<Histogram>,
    pub cursor: usize,
    /// The other end of the selection.
    pub mark: Option<usize>,
}

impl Timeline {
    pub fn buckets(&self) -> &[Bucket] {
        self.histogram.as_ref().map_or(&[], |histogram| &histogram.buckets)
    }

    pub fn selection(&self) -> RangeInclusive<usize> {
        let mark = self.mark.unwrap_or(self.cursor);
        mark.min(self.cursor)..=mark.max(self.cursor)
    }

    pub fn start_of(&self, bucket: usize) -> Option<Timestamp> {
        let histogram = self.histogram.as_ref().filter(|h| !h.buckets.is_empty())?;
        Some(histogram.start.plus_seconds(bucket as i64 * histogram.bucket_seconds))
    }

    pub fn bucket_of(&self, time: Timestamp) -> Option<usize> {
        let histogram = self.histogram.as_ref()?;
        let at = (time.seconds() - histogram.start.seconds()).div_euclid(histogram.bucket_seconds);
        usize::try_from(at).ok().filter(|&at| at < histogram.buckets.len())
    }

    pub fn selected_range(&self) -> TimeRange {
        let (first, last) = self.selection().into_inner();
        TimeRange { from: self.start_of(first), before: self.start_of(last + 1) }
    }
}
