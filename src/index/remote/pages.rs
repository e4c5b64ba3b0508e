//! Finding any place among hits in order of time. The server skips at most 10,000 hits, so counts by
//! spans of the sort's keys first lead close to it.

use std::ops::ControlFlow;

use anyhow::Result;
use serde::de::IgnoredAny;
use serde_json::{Value, json};

use super::clause::Clause;
use super::document::{Reader, StoredEvent};
use super::inquiry::Inquiry;
use super::layout::SECOND;
use super::scan::{After, Section};
use crate::event::{EventId, Field, Timestamp};
use crate::index::storage::Stored;
use crate::index::{Anchor, Hit, Page, Response};

const MAX_SKIPPED: u64 = 2000;
const SPANS: u64 = 128;

/// Whole numbers from `first` to `last`, and how many hits have one.
#[derive(Clone, Copy)]
pub struct Span {
    pub first: i64,
    pub last: i64,
    pub hits: u64,
}

/// The span in which the hit at `position` is, and its position there.
pub fn span_at<'s>(
    spans: impl IntoIterator<Item = &'s Span>,
    mut position: u64,
) -> Option<(Span, u64)> {
    let holds =
        |span: &&Span| position.checked_sub(span.hits).map(|rest| position = rest).is_none();
    spans.into_iter().find(holds).map(|span| (*span, position))
}

impl Inquiry<'_> {
    /// The least and the greatest value of `key`.
    pub fn extent(&self, hits: &Clause, key: &str) -> Result<Option<(i64, i64)>> {
        // A sort skips most hits, where an aggregation would go through all.
        let query = hits.and(Clause::exists(key));
        let end = |order: &str| {
            let rest = json!({"size": 1, "sort": [{key: order}], "_source": false, "track_total_hits": false});
            let found = self
                .view
                .search::<IgnoredAny, IgnoredAny>(&query, rest, None, self.cancel)?
                .found()
                .pop();
            let number = |values: Vec<Value>| values.first()?.as_i64();
            found
                .map(|it| number(it.sort).ok_or_else(|| self.view.unexpected("a key is no number")))
                .transpose()
        };
        Ok(end("asc")?.zip(end("desc")?))
    }

    /// In ascending order. None is empty.
    fn spans(&self, hits: &Clause, key: &str, (first, last): (i64, i64)) -> Result<Vec<Span>> {
        // Doubles divide by a power of two exactly.
        let width = (first.abs_diff(last) / SPANS + 1).next_power_of_two() as i64;
        let histogram = json!({"histogram": {"field": key, "interval": width, "min_doc_count": 1}});
        let buckets = self.view.buckets::<f64>(hits, histogram, self.cancel)?.into_iter();
        Ok(buckets
            .map(|it| Span {
                first: it.key as i64,
                last: it.key as i64 + width - 1,
                hits: it.doc_count,
            })
            .collect())
    }

    /// The values by which the hit at `position` is sorted.
    pub fn sort_values(&self, section: &Section, mut position: u64) -> Result<After> {
        let (mut near, mut keys) = (section.clone(), section.keys);
        let lost = || self.view.unexpected("its counts do not add up");
        while let (true, [key, finer @ ..]) = (position > MAX_SKIPPED, keys) {
            let (first, last) = self.extent(&near.query, key)?.ok_or_else(lost)?;
            if first == last {
                keys = finer;
                continue;
            }
            let mut spans = self.spans(&near.query, key, (first, last))?;
            if section.descending {
                spans.reverse();
            }
            let (span, within) = span_at(&spans, position).ok_or_else(lost)?;
            (near.query, position) =
                (near.query.and(Clause::between(key, span.first, span.last)), within);
        }
        let rest = json!({"from": position, "size": 1, "sort": near.sort(), "_source": false, "track_total_hits": false});
        let found =
            self.view.search::<IgnoredAny, IgnoredAny>(&near.query, rest, None, self.cancel)?;
        Ok(Some(found.found().pop().ok_or_else(lost)?.sort))
    }

    /// Of the first hit in the nearest second from `time` on, or else before it.
    fn position_at(&self, timed: &Section, time: Timestamp) -> Result<u64> {
        let later = timed.query.and(Clause::compared(SECOND, "gte", time.seconds()));
        let nearest = match self.extent(&later, SECOND)? {
            Some((first, _)) => Some(first),
            None => self.extent(&timed.query, SECOND)?.map(|(_, last)| last),
        };
        let before =
            |second| Clause::compared(SECOND, if timed.descending { "gt" } else { "lt" }, second);
        nearest.map_or(Ok(0), |second| self.count(&timed.query.and(before(second))))
    }

    fn position_of(&self, sections: &[(Section, u64); 2], id: EventId) -> Result<u64> {
        let (only, mut earlier) = (Clause::term(Field::Id.name(), id), 0);
        for (section, count) in sections {
            let own = Section { query: section.query.and(only.clone()), ..section.clone() };
            if let Some(found) = self
                .view
                .documents::<IgnoredAny>(&own, (&None, 1), json!(false), self.cancel)?
                .pop()
            {
                let (mut before, side) =
                    (Clause::NONE, if section.descending { "gt" } else { "lt" });
                for (key, value) in section.keys.iter().zip(&found.sort).rev() {
                    let value =
                        value.as_i64().ok_or_else(|| self.view.unexpected("a key is no number"))?;
                    before =
                        Clause::compared(key, side, value).or(Clause::term(key, value).and(before));
                }
                return Ok(earlier + self.count(&section.query.and(before))?);
            }
            earlier += count;
        }
        self.time_of(id)?.map_or(Ok(0), |time| self.position_at(&sections[0].0, time))
    }

    /// To the second, and the end of time if it has none. Nothing if there is no such event.
    pub fn time_of(&self, id: EventId) -> Result<Option<Timestamp>> {
        let only = Clause::term(Field::Id.name(), id);
        Ok(match self.extent(&only, SECOND)? {
            Some((second, _)) => Some(Timestamp::from_seconds(second)),
            None => (self.count(&only)? > 0).then_some(Timestamp::MAX),
        })
    }

    /// `response` has its total, which is not 0.
    pub fn fill_page(
        &self,
        hits: &Clause,
        (page, descending): (Page, bool),
        response: &mut Response,
    ) -> Result<()> {
        let sections = self.view.sections(hits, (response.total, descending), self.cancel)?;
        response.anchor = match page.anchor {
            Anchor::Position(at) => at.min(response.total - 1),
            Anchor::Time(time) => self.position_at(&sections[0].0, time)?,
            Anchor::Event(id) => self.position_of(&sections, id)?,
        };
        response.first = response.anchor.saturating_sub(page.before);
        let (end, mut earlier) = (response.anchor.saturating_add(page.after).saturating_add(1), 0);
        let catalog = self.known.catalog.get(None)?;
        let mut reader = Reader::new(&catalog);
        for (section, count) in &sections {
            let [start, end] =
                [response.first, end].map(|at| at.saturating_sub(earlier).min(*count));
            earlier += count;
            if start == end {
                continue;
            }
            let after =
                start.checked_sub(1).map_or(Ok(None), |at| self.sort_values(section, at))?;
            let scanned =
                self.view.scan_section(section, (after, end - start), self.cancel, &mut |events| {
                    response.hits.extend(self.hits(events, &mut reader)?);
                    Ok(ControlFlow::Continue(()))
                });
            scanned.map(drop)?;
        }
        Ok(())
    }

    pub fn hits(&self, events: Vec<StoredEvent<'static>>, reader: &mut Reader) -> Result<Vec<Hit>> {
        let hits = events.into_iter().map(|from| {
            let (event, Stored { raw, part, hints }) = (reader.event(&from)?, from.stored);
            let labels = self.labels.of(event.id);
            Ok(Hit { event, raw, labels, part, hints, address_sources: Vec::new() })
        });
        let mut hits: Vec<_> = hits.collect::<Result<_>>()?;
        self.fill(&mut hits).map(|()| hits)
    }
}
