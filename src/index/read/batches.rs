//! Hits as plain columns, a batch for each segment.

use std::ops::ControlFlow;

use anyhow::{Context, Result};
use foldhash::HashMap;

use super::explain::Explanation;
use super::kept::is_kept;
use super::scan::{needs_record, text_field};
use super::search::{Search, Selection};
use super::select::Scoped;
use crate::event::EventId;
use crate::index::parallel::in_order;
use crate::index::storage::{Bits, Segment, TextColumn};
use crate::index::{Batch, Column, ColumnRequest, Entries};
use crate::query::{Node, Subject};

/// Of a larger index, the columns that batches unpack are not kept for the next request.
const MAX_KEPT_EVENTS: u64 = 3_000_000;

/// Makes a column of values that come one event at a time.
#[derive(Default)]
struct ColumnBuilder {
    positions: HashMap<Vec<String>, u32>,
    rows: Vec<u32>,
}

impl ColumnBuilder {
    fn push(&mut self, values: Vec<String>) {
        let next = self.positions.len() as u32;
        self.rows.push(*self.positions.entry(values).or_insert(next));
    }

    fn finish(self) -> Column {
        let mut entries = vec![Vec::new(); self.positions.len()];
        self.positions.into_iter().for_each(|(values, at)| entries[at as usize] = values);
        Column { entries: entries.into_iter().collect(), rows: self.rows }
    }
}

/// With only the entries that `docs` have.
fn copy_column(stored: &TextColumn, docs: &Bits) -> Column {
    let (mut entries, count) = (Entries::default(), docs.count() as usize);
    let (mut rows, mut add) =
        (Vec::with_capacity(count), |entry| entries.push(stored.values(entry)));
    if count < stored.entries() as usize / 16 {
        rows.extend(docs.iter().map(|doc| add(stored.entry_of(doc))));
    } else {
        let mut positions = vec![None; stored.entries() as usize];
        stored.each_entry(docs, |_, entry| {
            rows.push(*positions[entry as usize].get_or_insert_with(|| add(entry)))
        });
    }
    Column { entries, rows }
}

/// One request's hits in one segment, and their batch unless there are none or none is wanted.
type Part = (u64, Option<Batch>);

impl Search<'_> {
    pub fn columns(
        &self,
        requests: &[ColumnRequest],
        take: &mut dyn FnMut(usize, Batch) -> Result<()>,
    ) -> Result<Vec<u64>> {
        self.labels.check_answerable(requests.iter().flat_map(|it| [it.scope, it.filter]))?;
        let (mut counts, mut whole) = (vec![0; requests.len()], Explanation::default());
        let is_large = self.events() > MAX_KEPT_EVENTS;
        let pass = self.pass();
        let work = |at: usize| {
            let reopened = is_large.then(|| self.segments[at].reopened());
            let segment = reopened.as_ref().unwrap_or(&self.segments[at]);
            self.parts(segment, requests).inspect(|_| pass.advance(segment.size().into()))
        };
        in_order(self.segments.len(), self.threads(), work, |(parts, explanation)| {
            whole.add(explanation);
            for (at, (count, batch)) in parts.into_iter().enumerate() {
                counts[at] += count;
                batch.map_or(Ok(()), |batch| take(at, batch))?;
            }
            Ok(ControlFlow::Continue(()))
        })
        .map(drop)?;
        whole.log(requests.len());
        Ok(counts)
    }

    fn parts<'q>(
        &self,
        segment: &Segment,
        requests: &[ColumnRequest<'q>],
    ) -> Result<(Vec<Part>, Explanation<'q>)> {
        let (all, mut scopes) = (Bits::all(segment.size()), Vec::<(&Node, Bits)>::new());
        let mut scope_of = |scope| match scopes.iter().position(|(other, _)| *other == scope) {
            Some(at) => anyhow::Ok(at),
            None => {
                scopes.push((scope, self.select_in(segment, scope, &all)?.0));
                Ok(scopes.len() - 1)
            }
        };
        let positions = requests.iter().map(|it| scope_of(it.scope)).collect::<Result<Vec<_>>>()?;
        let scanned = |request: &ColumnRequest<'q>| {
            let subjects = request.subjects.into_iter().flatten().filter(|it| self.is_scanned(it));
            Vec::from_iter(subjects.map(|subject| (subject, ColumnBuilder::default())))
        };
        let mut scanned: Vec<_> = requests.iter().map(scanned).collect();
        let filters =
            requests.iter().zip(positions).zip(&scanned).map(|((request, scope), own)| Scoped {
                filter: request.filter,
                among: &scopes[scope].1,
                reads_hits: !own.is_empty(),
            });
        let filters = Vec::from_iter(filters);
        let (hits, explanation) = self.settle(segment, &filters, &mut |at, record| {
            scanned[at].iter_mut().try_for_each(|(subject, column)| {
                record.values(subject).map(|all| column.push(all))
            })
        })?;
        let parts = requests.iter().zip(hits).zip(scanned).map(|((request, docs), scanned)| {
            let scanned = scanned.into_iter().map(|(_, column)| column.finish());
            let subjects = request.subjects.filter(|_| !docs.is_empty());
            Ok((
                docs.count(),
                subjects.map(|it| self.batch(segment, &docs, it, scanned)).transpose()?,
            ))
        });
        Ok((parts.collect::<Result<_>>()?, explanation))
    }

    /// Of hits that are already known.
    pub fn batches(&self, hits: &Selection, subjects: &[Subject]) -> Result<Vec<Batch>> {
        self.each_segment(|at, segment| {
            let scanned = subjects.iter().filter(|it| self.is_scanned(it)).map(|subject| {
                let mut column = ColumnBuilder::default();
                self.scan(segment, &hits[at], |_, record| {
                    record.values(subject).map(|all| column.push(all))
                })?;
                Ok(column.finish())
            });
            self.batch(
                segment,
                &hits[at],
                subjects,
                scanned.collect::<Result<Vec<_>>>()?.into_iter(),
            )
        })
    }

    /// Whether its values are read from the record of each hit, and not kept.
    fn is_scanned(&self, subject: &Subject) -> bool {
        needs_record(subject) && !(self.kept.is_some() && is_kept(subject))
    }

    fn unscanned_column(
        &self,
        segment: &Segment,
        docs: &Bits,
        subject: &Subject,
    ) -> Result<Column> {
        let (mut builder, mut order) = (ColumnBuilder::default(), Vec::new());
        self.scan_values(segment, docs, subject, |doc, values| {
            order.push(doc);
            builder.push(values);
        })?;
        let mut rows = Vec::from_iter(order.into_iter().zip(builder.rows));
        rows.sort();
        builder.rows = rows.into_iter().map(|(_, entry)| entry).collect();
        Ok(builder.finish())
    }

    /// `scanned` has the columns of those subjects that are scanned.
    fn batch(
        &self,
        segment: &Segment,
        docs: &Bits,
        subjects: &[Subject],
        mut scanned: impl Iterator<Item = Column>,
    ) -> Result<Batch> {
        self.check_cancelled()?;
        let (stored, mut events) = (segment.columns()?, Vec::with_capacity(docs.count() as usize));
        let (ids, read_as) = (stored.ids()?, stored.sequences()?);
        let mut sequences = Vec::with_capacity(events.capacity());
        for doc in docs.iter() {
            sequences.push(read_as[doc as usize]);
            events.push((EventId(ids[doc as usize]), stored.time(doc)?));
        }
        self.keep_values(segment, docs, subjects)?;
        let columns = subjects.iter().map(|subject| match text_field(subject) {
            Some(field) => Ok(copy_column(self.column(segment, field)?, docs)),
            None if self.is_scanned(subject) => scanned.next().context("a column was not read"),
            None => self.unscanned_column(segment, docs, subject),
        });
        Ok(Batch {
            events,
            sequences,
            columns: columns.collect::<Result<_>>()?,
            weights: Vec::new(),
        })
    }
}
