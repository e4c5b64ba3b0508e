//! An open index in a local folder.

use std::ops::ControlFlow;
use std::path::Path;
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Mutex};

use anyhow::Result;

use super::address_facts::{AddressBooks, AddressFacts};
use super::cache::Cache;
use super::catalog::LazyCatalog;
use super::kept::KeptValues;
use super::search::Search;
use crate::index::storage::{FileDoubts, Folder, Ledger, Segment, SegmentList, Snapshot};
use crate::index::{
    Batch, ColumnRequest, Engine, EvidenceFile, Health, Hit, LabelSets, Meter, Rejections, Render,
    Request, Response, Sort, locked,
};
use crate::ingest::DoubtTally;
use crate::query::Node;
use crate::sources::Catalog;

/// Sees the index as it was when it was opened or last refreshed.
pub struct Searcher {
    folder: Folder,
    list: Arc<SegmentList>,
    ledger: Arc<Ledger>,
    health: Arc<Health>,
    segments: Vec<Arc<Segment>>,
    catalog: Arc<LazyCatalog>,
    /// The latest, which forks share.
    address_facts: Arc<Mutex<Option<Arc<AddressFacts>>>>,
    /// Those of the whole case, if this is a part of one.
    books: AddressBooks,
    cache: Cache,
    /// Forks share them.
    pub(super) kept: Arc<KeptValues>,
    /// For the methods in `legacy`, which take none.
    pub(crate) own_labels: LabelSets,
}

pub(super) fn health_of(ledger: &Ledger, doubts: &FileDoubts, segments: &[Arc<Segment>]) -> Health {
    let files = ledger.files.iter().map(|file| EvidenceFile {
        name: file.name.clone(),
        path: file.path.clone(),
        digested: file.digested.clone(),
        replaced: file.replaced,
        counts: file.counts,
        problems: file.all_problems(doubts.get(&file.id)),
        not_understood: doubts.get(&file.id).map(DoubtTally::counts).unwrap_or_default(),
    });
    Health {
        events: segments.iter().map(|segment| u64::from(segment.size())).sum(),
        missing_events: ledger.missing.events,
        missing_rejections: ledger.missing.rejections,
        unfinished: ledger.unfinished.iter().cloned().collect(),
        files: files.collect(),
        excerpt: ledger.excerpt.clone(),
    }
}

impl Searcher {
    pub fn open(path: &Path) -> Result<Self> {
        let folder = Folder::open(path)?;
        let list = SegmentList::open(&folder)?;
        let Snapshot { ledger, manifest, segments } = Snapshot::take(&folder, &list, &[])?;
        Ok(Self {
            folder,
            list: Arc::new(list),
            health: Arc::new(health_of(&ledger, &manifest.doubts_by_file(&ledger), &segments)),
            ledger: Arc::new(ledger),
            segments,
            catalog: Arc::new(LazyCatalog::new(manifest.definitions)),
            address_facts: Arc::default(),
            books: AddressBooks::default(),
            cache: Cache::default(),
            kept: Arc::default(),
            own_labels: LabelSets::default(),
        })
    }

    /// For an index that holds some events of a case, whose definitions and books these are.
    pub(in crate::index) fn into_part(
        self,
        catalog: Arc<LazyCatalog>,
        books: AddressBooks,
    ) -> Self {
        Self { catalog, books, ..self }
    }

    /// Verifies every checksum.
    pub fn check(&self) -> Result<()> {
        self.check_counting(&Meter::default())
    }

    pub(crate) fn check_counting(&self, meter: &Meter) -> Result<()> {
        let step = meter.step("checking the index", self.events());
        for segment in &self.segments {
            segment.check()?;
            step.advance(segment.size().into());
        }
        Engine::rejections(self)?.try_for_each(|rejection| rejection.map(drop))
    }

    pub fn path(&self) -> &Path {
        &self.folder.0
    }

    pub fn events(&self) -> u64 {
        self.health.events
    }

    pub fn ledger(&self) -> &Ledger {
        &self.ledger
    }

    pub(super) fn start<'a>(&'a self, labels: &'a LabelSets, cancel: &'a AtomicBool) -> Search<'a> {
        let mut latest = locked(&self.address_facts);
        latest.take_if(|facts| !facts.is_with(labels.geo()));
        let new =
            || Arc::new(AddressFacts::new(&self.segments, labels.geo()).with_books(&self.books));
        let address_facts = Arc::clone(latest.get_or_insert_with(new));
        let kept = labels.keeps_values.then_some(&*self.kept);
        Search {
            segments: &self.segments,
            catalog: &self.catalog,
            labels,
            address_facts,
            kept,
            cancel,
        }
    }
}

impl Engine for Searcher {
    fn search(
        &mut self,
        request: &Request,
        labels: &LabelSets,
        cancel: &AtomicBool,
    ) -> Result<Response> {
        let mut cache = std::mem::take(&mut self.cache);
        let response = self.start(labels, cancel).answer(request, &mut cache);
        self.cache = cache;
        response
    }

    fn each_hit(
        &self,
        filter: &Node,
        sort: &Sort,
        labels: &LabelSets,
        cancel: &AtomicBool,
        take: &mut dyn FnMut(Hit) -> Result<ControlFlow<()>>,
    ) -> Result<u64> {
        self.start(labels, cancel).each_hit(filter, sort, take)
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
        self.start(labels, cancel).each_row(filter, sort, render, take)
    }

    fn columns(
        &self,
        requests: &[ColumnRequest],
        labels: &LabelSets,
        cancel: &AtomicBool,
        take: &mut dyn FnMut(usize, Batch) -> Result<()>,
    ) -> Result<Vec<u64>> {
        // A hunt asks of hundreds of paths at once, and would push out those that are being typed.
        const FEW: usize = 8;
        let mut search = self.start(labels, cancel);
        search.kept.take_if(|_| requests.len() > FEW);
        search.columns(requests, take)
    }

    fn health(&self) -> &Health {
        &self.health
    }

    fn rejections(&self) -> Result<Rejections> {
        Ok(Box::new(self.ledger.rejections(&self.folder)?))
    }

    fn catalog(&self) -> Result<Arc<Catalog>> {
        self.catalog.get(None)
    }

    fn refresh(&mut self) -> Result<bool> {
        let Snapshot { ledger, manifest, segments } =
            Snapshot::take(&self.folder, &self.list, &self.segments)?;
        self.health = Arc::new(health_of(&ledger, &manifest.doubts_by_file(&ledger), &segments));
        self.ledger = Arc::new(ledger);
        if segments.iter().map(Arc::as_ptr).eq(self.segments.iter().map(Arc::as_ptr)) {
            return Ok(false);
        }
        if manifest.definitions != self.catalog.definitions {
            self.catalog = Arc::new(LazyCatalog::new(manifest.definitions));
            self.kept = Arc::default();
        }
        (self.segments, self.cache) = (segments, Cache::default());
        self.address_facts = Arc::default();
        Ok(true)
    }

    fn fork(&self) -> Box<dyn Engine> {
        Box::new(Self {
            folder: self.folder.clone(),
            list: Arc::clone(&self.list),
            ledger: Arc::clone(&self.ledger),
            health: Arc::clone(&self.health),
            segments: self.segments.clone(),
            catalog: Arc::clone(&self.catalog),
            address_facts: Arc::clone(&self.address_facts),
            books: self.books.clone(),
            cache: Cache::default(),
            kept: Arc::clone(&self.kept),
            own_labels: LabelSets::default(),
        })
    }
}
