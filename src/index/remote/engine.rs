//! The engine of a case on a server.

use std::ops::ControlFlow;
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Mutex};

use anyhow::{Result, ensure};
use serde_json::json;

use super::accounts::{Account, health_of};
use super::case::{ServerCase, ServerOptions};
use super::clause::Clause;
use super::inquiry::{Inquiry, Knowledge};
use super::layout::IRREGULAR;
use super::view::View;
use crate::index::read::LazyCatalog;
use crate::index::{
    Batch, ColumnRequest, Condensing, Engine, Health, Hit, LabelSets, Rejections, Request,
    Response, Sort, locked,
};
use crate::query::Node;
use crate::server::GO_ON;
use crate::sources::{Catalog, DefinitionSet};

/// The error of a call after the server has forgotten the events as they were, and has others now.
/// A refresh mends it.
#[derive(Debug, thiserror::Error)]
#[error("the case on the server has changed meanwhile: try again")]
pub struct Outdated;

/// Sees the case as it was when it was opened or last refreshed.
#[derive(Clone)]
pub struct ServerIndex {
    pub(super) case: ServerCase,
    /// Forks share it. It is replaced when the server has lost it.
    view: Arc<Mutex<Arc<View>>>,
    revision: u64,
    pub(super) known: Arc<Knowledge>,
    pub(super) accounts: Arc<[Account]>,
    health: Arc<Health>,
}

impl ServerIndex {
    /// With the default limits, and the credentials of the environment.
    pub fn open(url: &str) -> Result<Self> {
        Self::of(ServerCase::new(url.parse()?, ServerOptions::default())?)
    }

    pub(crate) fn of(case: ServerCase) -> Result<Self> {
        case.require()?;
        // The accounts first: they must not call a load finished whose events are not seen.
        let (manifest, accounts) = (case.usable_manifest()?, case.accounts()?);
        let view = View::open(&case, &GO_ON)?;
        let events = view.count(&Clause::ALL, &GO_ON)?;
        let names = json!({"terms": {"field": IRREGULAR, "size": 100}});
        let irregular = view.buckets(&Clause::exists(IRREGULAR), names, &GO_ON)?;
        let (dictionaries, outlines, said, spools, decided) = Default::default();
        let known = Knowledge {
            events,
            catalog: Arc::new(LazyCatalog::new(manifest.definitions)),
            irregular: irregular.into_iter().map(|bucket| bucket.key).collect(),
            dictionaries,
            outlines,
            said,
            spools,
            decided,
        };
        Ok(Self {
            case,
            view: Arc::new(Mutex::new(Arc::new(view))),
            revision: manifest.revision,
            known: Arc::new(known),
            health: Arc::new(health_of(&accounts, events)),
            accounts: accounts.into(),
        })
    }

    /// Those that its events were normalized with.
    pub(crate) fn definitions(&self) -> &DefinitionSet {
        &self.known.catalog.definitions
    }

    /// Events are only added, unless the revision changes. So the same count means the same events.
    pub(super) fn view(&self, cancel: &AtomicBool) -> Result<Arc<View>> {
        let mut view = locked(&self.view);
        if !view.is_alive() {
            let new = View::open(&self.case, cancel)?;
            let state = (new.count(&Clause::ALL, cancel)?, self.case.usable_manifest()?.revision);
            ensure!(state == (self.known.events, self.revision), Outdated);
            *view = Arc::new(new);
        }
        Ok(Arc::clone(&view))
    }

    fn inquire<'q, T>(
        &self,
        filters: impl IntoIterator<Item = &'q Node>,
        labels: &LabelSets,
        cancel: &AtomicBool,
        ask: impl FnOnce(Inquiry) -> Result<T>,
    ) -> Result<T> {
        labels.check_answerable(filters)?;
        ask(Inquiry::new(&*self.view(cancel)?, &self.known, labels, cancel))
    }
}

fn filters<'q>(requests: &[ColumnRequest<'q>]) -> impl Iterator<Item = &'q Node> {
    requests.iter().flat_map(|request| [request.scope, request.filter])
}

impl Engine for ServerIndex {
    fn search(
        &mut self,
        request: &Request,
        labels: &LabelSets,
        cancel: &AtomicBool,
    ) -> Result<Response> {
        self.inquire([&request.filter], labels, cancel, |inquiry| inquiry.answer(request))
    }

    fn each_hit(
        &self,
        filter: &Node,
        sort: &Sort,
        labels: &LabelSets,
        cancel: &AtomicBool,
        take: &mut dyn FnMut(Hit) -> Result<ControlFlow<()>>,
    ) -> Result<u64> {
        self.inquire([filter], labels, cancel, |inquiry| inquiry.each_hit(filter, sort, take))
    }

    fn columns(
        &self,
        requests: &[ColumnRequest],
        labels: &LabelSets,
        cancel: &AtomicBool,
        take: &mut dyn FnMut(usize, Batch) -> Result<()>,
    ) -> Result<Vec<u64>> {
        self.inquire(filters(requests), labels, cancel, |inquiry| inquiry.columns(requests, take))
    }

    fn condensed_columns(
        &self,
        requests: &[ColumnRequest],
        how: Condensing,
        labels: &LabelSets,
        cancel: &AtomicBool,
        take: &mut dyn FnMut(usize, Batch) -> Result<()>,
    ) -> Result<Vec<u64>> {
        self.inquire(filters(requests), labels, cancel, |it| {
            it.condensed_columns(requests, how, take)
        })
    }

    fn health(&self) -> &Health {
        &self.health
    }

    fn rejections(&self) -> Result<Rejections> {
        Ok(self.case.rejections(&self.accounts))
    }

    fn catalog(&self) -> Result<Arc<Catalog>> {
        self.known.catalog.get(None)
    }

    fn refresh(&mut self) -> Result<bool> {
        let new = Self::of(self.case.clone())?;
        let has_changed = (new.known.events, new.revision) != (self.known.events, self.revision);
        *self = if has_changed { new } else { Self { known: Arc::clone(&self.known), ..new } };
        Ok(has_changed)
    }

    fn fork(&self) -> Box<dyn Engine> {
        Box::new(self.clone())
    }
}
