//! The seam between the places where events are kept and all that reads them.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use anyhow::Result;

use super::batch::{Batch, ColumnRequest, Condensing};
use super::health::Health;
use super::hit::Hit;
use super::labels::LabelSets;
use super::request::{Request, Response, Sort};
use crate::ingest::Rejection;
use crate::query::Node;
use crate::sources::Catalog;

pub type Rejections = Box<dyn Iterator<Item = Result<Rejection>>>;

/// Appends a hit's row to a buffer.
pub type Render<'r> = &'r (dyn Fn(&Hit, &mut Vec<u8>) -> Result<()> + Sync);

/// Events as they were when it was opened or last refreshed.
///
/// Every answer is exact, or else an error. Once `cancel` is set, a call soon fails with
/// [`super::Cancelled`]. A filter on a kind of label that `labels` lacks is an error.
pub trait Engine: Send {
    fn search(
        &mut self,
        request: &Request,
        labels: &LabelSets,
        cancel: &AtomicBool,
    ) -> Result<Response>;

    /// Gives `take` every hit in order, until it breaks off. Returns how many hits there are.
    fn each_hit(
        &self,
        filter: &Node,
        sort: &Sort,
        labels: &LabelSets,
        cancel: &AtomicBool,
        take: &mut dyn FnMut(Hit) -> Result<ControlFlow<()>>,
    ) -> Result<u64>;

    /// As [`Self::each_hit`], but `take` gets each hit's row, which may be made on another thread.
    fn each_row(
        &self,
        filter: &Node,
        sort: &Sort,
        labels: &LabelSets,
        cancel: &AtomicBool,
        render: Render,
        take: &mut dyn FnMut(&[u8]) -> Result<ControlFlow<()>>,
    ) -> Result<u64> {
        let mut row = Vec::new();
        self.each_hit(filter, sort, labels, cancel, &mut |hit| {
            row.clear();
            render(&hit, &mut row).and_then(|()| take(&row))
        })
    }

    /// Gives `take` the hits of all `requests` in batches, each with its request's position.
    /// Returns how many hits each has. They come together so that a record is read once for all.
    fn columns(
        &self,
        requests: &[ColumnRequest],
        labels: &LabelSets,
        cancel: &AtomicBool,
        take: &mut dyn FnMut(usize, Batch) -> Result<()>,
    ) -> Result<Vec<u64>>;

    /// As [`Self::columns`], for work that need not tell events with the same values apart. An engine
    /// that can count them without reading each gives condensed batches.
    fn condensed_columns(
        &self,
        requests: &[ColumnRequest],
        _how: Condensing,
        labels: &LabelSets,
        cancel: &AtomicBool,
        take: &mut dyn FnMut(usize, Batch) -> Result<()>,
    ) -> Result<Vec<u64>> {
        self.columns(requests, labels, cancel, take)
    }

    fn health(&self) -> &Health;

    /// The text that could not be read as records.
    fn rejections(&self) -> Result<Rejections>;

    /// The definitions that the events were normalized with.
    fn catalog(&self) -> Result<Arc<Catalog>>;

    /// Takes in what has been added since. Returns whether the events have changed.
    fn refresh(&mut self) -> Result<bool>;

    /// A cheap second handle on the same events. Refreshing one does not affect the other.
    fn fork(&self) -> Box<dyn Engine>;
}

impl Engine for Box<dyn Engine> {
    fn search(
        &mut self,
        request: &Request,
        labels: &LabelSets,
        cancel: &AtomicBool,
    ) -> Result<Response> {
        (**self).search(request, labels, cancel)
    }

    fn each_hit(
        &self,
        filter: &Node,
        sort: &Sort,
        labels: &LabelSets,
        cancel: &AtomicBool,
        take: &mut dyn FnMut(Hit) -> Result<ControlFlow<()>>,
    ) -> Result<u64> {
        (**self).each_hit(filter, sort, labels, cancel, take)
    }

    fn each_row(
        &self,
        filter: &Node,
        sort: &Sort,
        labels: &LabelSets,
        cancel: &AtomicBool,
        render: Render,
        take: &mut dyn FnMut(&[u8]) -> Result<ControlFlow<()>>,
    ) -> Result<u64> {
        (**self).each_row(filter, sort, labels, cancel, render, take)
    }

    fn columns(
        &self,
        requests: &[ColumnRequest],
        labels: &LabelSets,
        cancel: &AtomicBool,
        take: &mut dyn FnMut(usize, Batch) -> Result<()>,
    ) -> Result<Vec<u64>> {
        (**self).columns(requests, labels, cancel, take)
    }

    fn condensed_columns(
        &self,
        requests: &[ColumnRequest],
        how: Condensing,
        labels: &LabelSets,
        cancel: &AtomicBool,
        take: &mut dyn FnMut(usize, Batch) -> Result<()>,
    ) -> Result<Vec<u64>> {
        (**self).condensed_columns(requests, how, labels, cancel, take)
    }

    fn health(&self) -> &Health {
        (**self).health()
    }

    fn rejections(&self) -> Result<Rejections> {
        (**self).rejections()
    }

    fn catalog(&self) -> Result<Arc<Catalog>> {
        (**self).catalog()
    }

    fn refresh(&mut self) -> Result<bool> {
        (**self).refresh()
    }

    fn fork(&self) -> Box<dyn Engine> {
        (**self).fork()
    }
}
