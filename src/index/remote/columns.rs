//! Chosen columns of the hits: condensed by the server, or else from their records.

use anyhow::Result;

use super::clause::Clause;
use super::combinations::{Combination, Timing};
use super::inquiry::Inquiry;
use super::layout::column_of;
use super::settle::Hits;
use super::translate::MAX_SIZE;
use crate::event::EventId;
use crate::index::{Batch, Column, ColumnRequest, Condensing};
use crate::query::Node;

type Take<'t> = &'t mut dyn FnMut(usize, Batch) -> Result<()>;

fn filter_of(request: &ColumnRequest) -> Node {
    Node::And(vec![request.scope.clone(), request.filter.clone()])
}

/// A row for the first of each combination's events, and one that weighs nothing for its last.
fn batch_of(page: &[Combination], columns: usize) -> Batch {
    let mut batch = Batch { columns: vec![Column::default(); columns], ..Batch::default() };
    for Combination { values, events, times } in page {
        let last = times.filter(|(first, last)| first != last).map(|(_, last)| (Some(last), 0));
        let rows = Vec::from_iter([(times.map(|it| it.0), *events)].into_iter().chain(last));
        for (column, values) in batch.columns.iter_mut().zip(values) {
            let entry = column.entries.push(values.iter().map(String::as_str));
            column.rows.extend(rows.iter().map(|_| entry));
        }
        batch.events.extend(rows.iter().map(|(time, _)| (EventId::default(), *time)));
        batch.weights.extend(rows.iter().map(|(_, weight)| weight));
    }
    batch
}

impl Inquiry<'_> {
    pub fn columns(&self, requests: &[ColumnRequest], take: Take) -> Result<Vec<u64>> {
        let (mut counts, mut open, mut fetched) = (vec![0; requests.len()], Vec::new(), 0);
        for (at, request) in requests.iter().enumerate() {
            let filter = filter_of(request);
            if self.kept_spool(&Clause::ALL).is_some() {
                open.push((at, Clause::ALL));
                continue;
            }
            let bounds = self.bounds(&filter)?;
            let count = self.count(&bounds.possible)?;
            if count == 0 || request.subjects.is_none() && self.count(&bounds.doubtful())? == 0 {
                counts[at] = count;
            } else {
                open.push((at, bounds.possible));
                fetched += count;
            }
        }
        // A hunt asks for the same events again and again.
        if open.len() > 1
            && fetched > self.known.events / 2
            && self.known.events <= self.fetch_limit()
        {
            open.iter_mut().for_each(|(_, candidates)| *candidates = Clause::ALL);
        }
        let mut size = 0;
        for group in open.chunk_by(|_, (_, next)| {
            size = Some(size + next.size()).filter(|&size| size <= MAX_SIZE).unwrap_or(0);
            size > 0
        }) {
            let engine = self.local_engine(&Clause::any(group.iter().map(|(_, it)| it.clone())))?;
            let own = Vec::from_iter(group.iter().map(|(at, _)| requests[*at]));
            let found = engine.columns(&own, self.labels, self.cancel, &mut |at, batch| {
                take(group[at].0, batch)
            })?;
            group.iter().zip(found).for_each(|((at, _), count)| counts[*at] = count);
        }
        Ok(counts)
    }

    pub fn condensed_columns(
        &self,
        requests: &[ColumnRequest],
        how: Condensing,
        take: Take,
    ) -> Result<Vec<u64>> {
        let Some(all) = self.condensed(requests, how)? else { return self.columns(requests, take) };
        let each = all.into_iter().enumerate().map(|(at, batches)| {
            let count = batches.iter().flat_map(|batch| &batch.weights).sum();
            batches.into_iter().try_for_each(|batch| take(at, batch)).map(|()| count)
        });
        each.collect()
    }

    /// The batches of each request, unless the server cannot give them for all.
    fn condensed(
        &self,
        requests: &[ColumnRequest],
        how: Condensing,
    ) -> Result<Option<Vec<Vec<Batch>>>> {
        let mut all = Vec::new();
        for request in requests {
            let fields = request.subjects.unwrap_or_default().iter().map(column_of);
            let Some(fields) = fields.collect::<Option<Vec<_>>>() else { return Ok(None) };
            let Hits::OnServer(hits) = self.decide(&filter_of(request))? else { return Ok(None) };
            let timing = match how.grain {
                Some(seconds) => Timing::Within(seconds),
                None if how.needs_times || fields.is_empty() => Timing::Timed,
                None => Timing::Untimed,
            };
            let (batches, mut fits) = (all.push_mut(Vec::new()), true);
            self.filled_combinations(&hits, (&fields, timing), &mut |page| {
                fits &= page
                    .iter()
                    .flat_map(|it| it.times)
                    .all(|(first, last)| (how.may_join)(first, last));
                batches.push(batch_of(&page, fields.len()));
                Ok(())
            })?;
            if !fits {
                return Ok(None);
            }
        }
        Ok(Some(all))
    }
}
