//! Hits in order of time, without sorting them all: one pass counts them by spans of time, and
//! only the spans that are looked at are sorted. So any page costs the same.

use std::ops::RangeInclusive;
use std::sync::{Arc, OnceLock};

use anyhow::Result;

use super::search::{Address, Search, Selection};
use crate::event::Timestamp;
use crate::index::Anchor;
use crate::index::storage::{Bits, NO_TIME, cached, stored_seconds};

/// How many events' times are tried as borders between spans.
const BORDERS: u64 = 1024;
/// Each span that is sorted may cost a pass over all events, so small ones are joined.
const MAX_SPANS: u64 = 256;
const MIN_SPAN_HITS: u64 = 256;

pub(super) struct TimeOrder {
    hits: Arc<Selection>,
    descending: bool,
    /// In the order asked for. None is empty, and the hits with no time are in the last.
    spans: Vec<Span>,
    /// For each span. One second may hold every hit, so none is sorted twice.
    sorted: Vec<OnceLock<Vec<Address>>>,
    /// The hits of each segment.
    segments: Vec<Span>,
}

/// All the hits of some whole seconds, as they are stored.
#[derive(Clone, Copy)]
struct Span {
    earliest: u64,
    latest: u64,
    hits: u64,
}

impl Span {
    const EMPTY: Self = Self { earliest: u64::MAX, latest: 0, hits: 0 };

    #[inline]
    fn with(self, other: Self) -> Self {
        Self {
            earliest: self.earliest.min(other.earliest),
            latest: self.latest.max(other.latest),
            hits: self.hits + other.hits,
        }
    }

    #[inline]
    fn holds(self, seconds: u64) -> bool {
        (self.earliest <= seconds) & (seconds <= self.latest)
    }
}

/// The hits before the first border, from there to the next, and so on.
fn count_between(borders: &[u64], seconds: &[u64], docs: &Bits) -> Vec<Span> {
    let mut spans = vec![Span::EMPTY; borders.len() + 1];
    // Logs are mostly in order, so a hit is seldom in another span than the one before.
    let (mut at, mut bounds, mut run) = (0, 0..0, Span::EMPTY);
    docs.iter().for_each(|doc| {
        let time = seconds[doc as usize];
        if !bounds.contains(&time) {
            spans[at] = spans[at].with(std::mem::replace(&mut run, Span::EMPTY));
            at = borders.partition_point(|&border| border <= time);
            let start = borders[..at].last().copied().unwrap_or(0);
            bounds = start..borders.get(at).copied().unwrap_or(u64::MAX);
        }
        run = run.with(Span { earliest: time, latest: time, hits: 1 });
    });
    spans[at] = spans[at].with(run);
    spans
}

impl TimeOrder {
    pub fn new(search: &Search, hits: Arc<Selection>, descending: bool) -> Result<Self> {
        let seconds = search.each_segment(|at, _| match hits[at].is_empty() {
            true => Ok(&[][..]),
            false => search.segments[at].columns()?.seconds(),
        })?;
        let stride = search.events().div_ceil(BORDERS).max(1) as usize;
        let sample = seconds.iter().flat_map(|column| column.iter().copied().step_by(stride));
        let mut borders: Vec<_> = sample.chain([NO_TIME]).collect();
        borders.sort_unstable();
        borders.dedup();
        let counted =
            search.each_segment(|at, _| Ok(count_between(&borders, seconds[at], &hits[at])))?;

        let whole = |parts: &Vec<Span>| parts.iter().copied().fold(Span::EMPTY, Span::with);
        let segments: Vec<_> = counted.iter().map(whole).collect();
        let enough = (whole(&segments).hits / MAX_SPANS).max(MIN_SPAN_HITS);
        let across = |at: usize| counted.iter().fold(Span::EMPTY, |sum, of| sum.with(of[at]));
        let mut spans: Vec<Span> = Vec::new();
        for next in (0..borders.len()).map(across).filter(|span| span.hits > 0) {
            match spans.last_mut().filter(|last| last.hits < enough) {
                Some(last) => *last = last.with(next),
                None => spans.push(next),
            }
        }
        if descending {
            spans.reverse();
        }
        spans.extend(Some(across(borders.len())).filter(|untimed| untimed.hits > 0));
        let sorted = vec![OnceLock::new(); spans.len()];
        Ok(Self { hits, descending, spans, sorted, segments })
    }

    /// A span at a time, which takes far less memory than one sort of all hits.
    pub fn whole(&self, search: &Search) -> Result<Vec<Address>> {
        let mut order = Vec::with_capacity(self.spans.iter().map(|it| it.hits as usize).sum());
        for &span in &self.spans {
            order.extend(self.sort(search, span)?);
        }
        Ok(order)
    }

    fn sorted(&self, search: &Search, at: usize) -> Result<&Vec<Address>> {
        cached(&self.sorted[at], || self.sort(search, self.spans[at]))
    }

    fn sort(&self, search: &Search, span: Span) -> Result<Vec<Address>> {
        let within = search.each_segment(|at, segment| {
            let Span { earliest, latest, .. } = self.segments[at];
            if latest < span.earliest || span.latest < earliest {
                return Ok(Bits::none(0));
            }
            let seconds = segment.columns()?.seconds()?;
            Ok(Bits::matching(seconds, |&time| span.holds(time)).and(&self.hits[at]))
        })?;
        let mut order = search.by_time(&within)?;
        if self.descending && span.latest != NO_TIME {
            order.reverse();
        }
        Ok(order)
    }

    /// Each span with the position of its first hit.
    fn with_positions(&self) -> impl Iterator<Item = (u64, Span)> {
        self.spans
            .iter()
            .scan(0, |first, &span| Some((std::mem::replace(first, *first + span.hits), span)))
    }

    pub fn window(&self, search: &Search, positions: RangeInclusive<u64>) -> Result<Vec<Address>> {
        let mut window = Vec::new();
        for (at, (first, span)) in self.with_positions().enumerate() {
            let start = positions.start().saturating_sub(first);
            let end = (positions.end() + 1).saturating_sub(first).min(span.hits);
            if start < end {
                window.extend(&self.sorted(search, at)?[start as usize..end as usize]);
            }
        }
        Ok(window)
    }

    pub fn position(&self, search: &Search, anchor: Anchor) -> Result<u64> {
        let (time, is_hit) = match anchor {
            Anchor::Position(at) => {
                let total: u64 = self.spans.iter().map(|span| span.hits).sum();
                return Ok(at.min(total.saturating_sub(1)));
            }
            Anchor::Time(time) => (Some(time), false),
            Anchor::Event(id) => {
                let Some(Address { segment, doc }) = search.find(id)? else { return Ok(0) };
                let time = search.segments[segment as usize].columns()?.time(doc)?;
                (time, self.hits[segment as usize].contains(doc))
            }
        };
        let seconds = stored_seconds(if is_hit { time } else { time.or(Some(Timestamp::MAX)) });
        let distance = |(_, (_, span)): &(usize, (u64, Span))| {
            let lacks_time = span.latest == NO_TIME && seconds != NO_TIME;
            (lacks_time, span.latest < seconds, span.latest.abs_diff(seconds))
        };
        let Some((at, (first, _))) = self.with_positions().enumerate().min_by_key(distance) else {
            return Ok(0);
        };
        Ok(first + search.position(self.sorted(search, at)?, anchor)? as u64)
    }
}
