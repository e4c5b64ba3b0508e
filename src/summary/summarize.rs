//! From a filter and its `stats` to the table.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::sync_channel;

use anyhow::{Result, ensure};

use super::accumulator::Accumulator;
use super::arithmetic::{Extreme, Sum};
use super::bin::Bins;
use super::counting::{Count, Distinct};
use super::first_last::{End, EndTime, EndValue};
use super::groups::{Groups, PREFETCHED};
use super::limits::Limits;
use super::numbering::{NumberedBatch, Numberings, Spellings};
use super::plan::{Key, Plan, TIME};
use super::stages::Rows;
use super::table::{ColumnKind, SummaryColumn, SummaryTable};
use crate::event::{Timestamp, Zone};
use crate::index::{Batch, Cancelled, ColumnRequest, Condensing, Engine, LabelSets, threads};
use crate::query::{Function, Node, Stats, Subject};

/// How many members are gathered before the aggregates take them.
const MEMBERS: usize = 8192;

/// No filter in it may still hold a nested query.
#[derive(Clone, Copy)]
pub(crate) struct SummaryRequest<'a> {
    pub filter: &'a Node,
    pub stats: &'a Stats,
    /// Of bins, and of the times that `where` sees as text.
    pub zone: Zone,
}

/// The groups and their aggregates so far.
struct Tally {
    groups: Groups,
    accumulators: Vec<Box<dyn Accumulator>>,
}

/// Adds to `plan` what it needs.
fn accumulator(function: &Function, plan: &mut Plan, limits: Limits) -> Box<dyn Accumulator> {
    match function {
        Function::Count(None) => Box::new(Count::new(0)),
        Function::Count(Some(filter)) => Box::new(Count::new(plan.request(filter))),
        Function::Distinct(of) => Box::new(Distinct::new(plan.numbered_column(of), false, limits)),
        Function::Values(of) => Box::new(Distinct::new(plan.numbered_column(of), true, limits)),
        Function::First(TIME) | Function::Min(TIME) => Box::new(EndTime::new(End::Low)),
        Function::Last(TIME) | Function::Max(TIME) => Box::new(EndTime::new(End::High)),
        Function::First(of) => Box::new(EndValue::new(End::Low, plan.column(of), limits)),
        Function::Last(of) => Box::new(EndValue::new(End::High, plan.column(of), limits)),
        Function::Min(of) => Box::new(Extreme::new(End::Low, plan.column(of))),
        Function::Max(of) => Box::new(Extreme::new(End::High, plan.column(of))),
        Function::Sum(of) => Box::new(Sum::new(plan.column(of), false)),
        Function::Avg(of) => Box::new(Sum::new(plan.column(of), true)),
    }
}

impl Tally {
    fn add(&mut self, numbered: &NumberedBatch, cancel: &AtomicBool) -> Result<()> {
        let takers = self.accumulators.iter_mut().filter(|it| it.request() == numbered.request);
        let mut takers: Vec<_> = takers.collect();
        takers.iter_mut().try_for_each(|taker| taker.start(numbered))?;
        let (events, mut members) = (numbered.batch.events.len(), Vec::new());
        for event in 0..events {
            if event % PREFETCHED == 0 {
                self.groups.prefetch(numbered, event..events.min(event + PREFETCHED));
            }
            self.groups.assign(numbered, event, &mut members)?;
            if members.len() >= MEMBERS || event + 1 == events {
                ensure!(!cancel.load(Ordering::Relaxed), Cancelled);
                for taker in &mut takers {
                    taker.grow(self.groups.count());
                    taker.add(numbered, &members)?;
                }
                members.clear();
            }
        }
        Ok(())
    }

    /// Adds the batches that `read` gives out, on a second thread where there is one.
    fn add_all<T>(
        &mut self,
        cancel: &AtomicBool,
        read: impl FnOnce(&mut dyn FnMut(NumberedBatch) -> Result<()>) -> Result<T>,
    ) -> Result<T> {
        if threads() == 1 {
            return read(&mut |numbered| self.add(&numbered, cancel));
        }
        std::thread::scope(|scope| {
            let (sender, receiver) = sync_channel(2);
            let adding =
                scope.spawn(move || receiver.into_iter().try_for_each(|it| self.add(&it, cancel)));
            // Sending fails only if adding has, whose error then comes first.
            let read = read(&mut move |numbered| sender.send(numbered).or(Err(Cancelled.into())));
            adding.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))?;
            read
        })
    }

    /// Returns the warnings.
    fn finish(&mut self, stats: &Stats) -> Vec<String> {
        let warnings =
            self.accumulators.iter_mut().zip(&stats.aggregates).filter_map(|(it, asked)| {
                it.grow(self.groups.count());
                Some(format!("{} {}", asked.name, it.finish()?))
            });
        warnings.collect()
    }

    fn columns(&self, stats: &Stats, plan: &Plan) -> Vec<SummaryColumn> {
        let of_keys = plan.keys.iter().map(|key| match *key {
            Key::Value(column) if plan.subjects[column] == TIME => ColumnKind::Time,
            Key::Value(_) => ColumnKind::Text,
            Key::Bin(bins) => ColumnKind::Bin(bins),
        });
        let kinds = of_keys.chain(self.accumulators.iter().map(|it| it.kind()));
        let names = stats.by.iter().map(|it| &it.name);
        let names = names.chain(stats.aggregates.iter().map(|it| &it.name)).cloned();
        names.zip(kinds).map(|(name, kind)| SummaryColumn { name, kind }).collect()
    }

    fn spellings<'n>(&self, plan: &Plan, numberings: &'n Numberings) -> Result<Vec<Spellings<'n>>> {
        let listed = self.accumulators.iter().filter_map(|it| it.shown_column());
        numberings.spellings(plan, &Vec::from_iter((0..plan.group_subjects).chain(listed)))
    }
}

fn column_requests(plan: &Plan) -> Vec<ColumnRequest<'_>> {
    let request = |(at, filter)| {
        let count = if at == 0 { plan.subjects.len() } else { plan.group_subjects };
        ColumnRequest {
            scope: const { &Node::ALL },
            filter,
            subjects: Some(&plan.subjects[..count]),
        }
    };
    plan.filters.iter().enumerate().map(request).collect()
}

/// Condensed, unless an aggregate needs each event by itself.
fn read_columns(
    plan: &Plan,
    stats: &Stats,
    (engine, labels): (&dyn Engine, &LabelSets),
    cancel: &AtomicBool,
    take: &mut dyn FnMut(usize, Batch) -> Result<()>,
) -> Result<Vec<u64>> {
    use Function::*;
    let (requests, mut needs_times) = (column_requests(plan), false);
    for aggregate in &stats.aggregates {
        match aggregate.function {
            Count(_) | Distinct(_) | Values(_) => {}
            First(TIME) | Last(TIME) | Min(TIME) | Max(TIME) => needs_times = true,
            _ => return engine.columns(&requests, labels, cancel, take),
        }
    }
    let bins = || {
        plan.keys.iter().filter_map(|key| if let Key::Bin(bins) = key { Some(*bins) } else { None })
    };
    let may_join = &|first: Timestamp, last: Timestamp| {
        bins().all(|bins| bins.around(first.seconds()).contains(&last.seconds()))
    };
    let how = Condensing { needs_times, grain: bins().map(Bins::grain).min(), may_join };
    engine.condensed_columns(&requests, how, labels, cancel, take)
}

impl SummaryRequest<'_> {
    fn plan(&self, limits: Limits) -> (Plan, Vec<Box<dyn Accumulator>>) {
        let mut plan = Plan::new(self.filter, self.stats, self.zone);
        let functions = self.stats.aggregates.iter().map(|it| &it.function);
        let accumulators = functions.map(|it| accumulator(it, &mut plan, limits)).collect();
        (plan, accumulators)
    }

    /// One that has the terms of every filter which the engine will be asked.
    pub fn all_filters(&self) -> Node {
        Node::Or(self.plan(Limits::STATED).0.filters)
    }

    /// Whether it groups or aggregates the values of `subject`.
    pub fn reads(&self, subject: &Subject) -> bool {
        self.plan(Limits::STATED).0.subjects.contains(subject)
    }

    pub fn answer(
        &self,
        engine: &dyn Engine,
        labels: &LabelSets,
        cancel: &AtomicBool,
    ) -> Result<SummaryTable> {
        self.answer_within(Limits::STATED, engine, labels, cancel)
    }

    pub(super) fn answer_within(
        &self,
        limits: Limits,
        engine: &dyn Engine,
        labels: &LabelSets,
        cancel: &AtomicBool,
    ) -> Result<SummaryTable> {
        let (Self { stats, zone, .. }, (plan, accumulators)) = (*self, self.plan(limits));
        let mut tally = Tally { groups: Groups::new(&plan.keys, limits), accumulators };
        let mut numberings = Numberings::new(&plan);
        let hits = tally.add_all(cancel, |add| {
            let take = &mut |request, batch| add(numberings.number(request, batch, &limits)?);
            read_columns(&plan, stats, (engine, labels), cancel, take)
        })?;
        let (warnings, columns) = (tally.finish(stats), tally.columns(stats, &plan));
        let (spellings, group_columns) = (tally.spellings(&plan, &numberings)?, stats.by.len());
        let cell = |group: u32, column: usize| match column.checked_sub(group_columns) {
            Some(at) => tally.accumulators[at].cell(group as usize, &spellings),
            None => tally.groups.cell(group, column, &spellings),
        };
        let rows = Rows { cell: &cell, zone, limits, cancel };
        let groups = rows.after_stages(tally.groups.count(), stats)?;
        let rows = rows.cells(&groups, columns.len())?;
        Ok(SummaryTable { columns, group_columns, rows, events: hits[0], warnings })
    }
}
