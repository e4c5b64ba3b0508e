//! Making hits of stored records.

use std::ops::ControlFlow;
use std::sync::{Arc, Mutex};

use anyhow::Result;

use super::address_facts::AddressBooks;
use super::order::Order;
use super::search::{Address, Search, count};
use crate::event::Field;
use crate::index::parallel::{in_order, until_break};
use crate::index::record::parse;
use crate::index::storage::Stored;
use crate::index::{Hit, Render, Sort, in_parallel, locked, threads};
use crate::json::Document;
use crate::query::Node;
use crate::sources::{Catalog, Depth, Normalizer, Recogniser};

/// How many hits one thread makes at a time.
const RUN: usize = 256;

type Flow = Result<ControlFlow<()>>;

/// Gathers a run of hits into a `T`, on any thread.
type Gather<'g, T> = &'g (dyn Fn(&mut T, Hit) -> Result<()> + Sync);

/// What makes hits. It learns from each, so it is kept for the next run.
struct Maker<'c> {
    document: Document,
    recogniser: Recogniser,
    normalizer: Normalizer<'c>,
}

struct Loader<'a> {
    search: &'a Search<'a>,
    catalog: &'a Catalog,
    books: AddressBooks,
    idle: Mutex<Vec<Maker<'a>>>,
}

impl Search<'_> {
    pub fn each_hit(
        &self,
        filter: &Node,
        sort: &Sort,
        take: &mut dyn FnMut(Hit) -> Flow,
    ) -> Result<u64> {
        self.each_run(filter, sort, &push, &mut |hits| until_break(hits, &mut *take))
    }

    pub fn each_row(
        &self,
        filter: &Node,
        sort: &Sort,
        render: Render,
        take: &mut dyn FnMut(&[u8]) -> Flow,
    ) -> Result<u64> {
        let gather = |(bytes, ends): &mut (Vec<u8>, Vec<usize>), hit: Hit| {
            render(&hit, bytes).map(|()| ends.push(bytes.len()))
        };
        self.each_run(filter, sort, &gather, &mut |(bytes, ends)| {
            let mut start = 0;
            until_break(ends, |end| take(&bytes[std::mem::replace(&mut start, end)..end]))
        })
    }

    pub fn load(&self, addresses: &[Address]) -> Result<Vec<Hit>> {
        let (catalog, mut all) = (self.catalog_for(addresses)?, Vec::new());
        let records = self.read_records(addresses)?;
        let loaded =
            Loader::new(self, &catalog, addresses)?.load(addresses, records, &push, &mut |hits| {
                all.extend(hits);
                Ok(ControlFlow::Continue(()))
            });
        loaded.map(|_| all)
    }

    fn catalog_for(&self, addresses: &[Address]) -> Result<Arc<Catalog>> {
        self.catalog
            .for_events(addresses.iter().map(|at| (&*self.segments[at.segment as usize], at.doc)))
    }

    fn each_run<T: Default + Send>(
        &self,
        filter: &Node,
        sort: &Sort,
        gather: Gather<T>,
        take: &mut dyn FnMut(T) -> Flow,
    ) -> Result<u64> {
        // Hits that follow each other in time may be far apart in the store. Reading many at once
        // unpacks each block seldom, and a small first batch keeps the first line quick.
        const FIRST_BATCH: u64 = 64;
        const BATCH_BYTES: usize = 64 << 20;
        let hits = Arc::new(self.select(filter)?);
        let total = count(&hits);
        if total == 0 {
            return Ok(0);
        }
        let order = Order::new(self, &hits, sort)?;
        let (mut first, mut batch) = (0, order.window(self, 0..=FIRST_BATCH.min(total) - 1)?);
        let catalog =
            if total > FIRST_BATCH { self.catalog.get(None)? } else { self.catalog_for(&batch)? };
        let loader = Loader::new(self, &catalog, &batch)?;
        let step = self.labels.meter.step("writing hits", total.div_ceil(RUN as u64));
        let take = &mut |run| take(run).inspect(|_| step.advance(1));
        loop {
            let records = self.read_records(&batch)?;
            let bytes: usize =
                records.iter().map(|it| it.raw.bytes.len() + size_of::<Stored>()).sum();
            first += batch.len() as u64;
            if loader.load(&batch, records, gather, take)?.is_break() || first == total {
                return Ok(total);
            }
            let size = (BATCH_BYTES / bytes.div_ceil(batch.len())).clamp(1, 8 * batch.len());
            batch = order.window(self, first..=(first + size as u64).min(total) - 1)?;
        }
    }

    /// Reads them in the order of the store, and returns them in the order asked for.
    fn read_records(&self, addresses: &[Address]) -> Result<Vec<Stored<'static>>> {
        let mut wanted: Vec<_> = addresses.iter().copied().zip(0_usize..).collect();
        wanted.sort_unstable();
        let segments = wanted.chunk_by(|a, b| a.0.segment == b.0.segment);
        let runs: Vec<_> = segments.flat_map(|run| run.chunks(16 * RUN)).collect();
        let read = in_parallel(runs.len(), threads(), |run| {
            let mut records = self.segments[runs[run][0].0.segment as usize].records()?;
            let stored = runs[run].iter().map(|&(address, position)| {
                self.check_cancelled()?;
                Ok((position, records.get(address.doc)?.into_owned()))
            });
            stored.collect::<Result<Vec<_>>>()
        })?;
        let mut placed = Vec::from_iter(addresses.iter().map(|_| None));
        read.into_iter().flatten().for_each(|(position, stored)| placed[position] = Some(stored));
        Ok(placed.into_iter().flatten().collect())
    }
}

fn push(hits: &mut Vec<Hit>, hit: Hit) -> Result<()> {
    hits.push(hit);
    Ok(())
}

impl<'a> Loader<'a> {
    /// If `first` is one hit, it is for that one alone.
    fn new(search: &'a Search<'a>, catalog: &'a Catalog, first: &[Address]) -> Result<Self> {
        let books = match first {
            _ if search.labels.has_plain_hits => AddressBooks::default(),
            &[Address { segment, doc }] => {
                let addresses = search.segments[segment as usize].columns()?.text(Field::Ip)?;
                let books = |only| search.address_facts.books(Some(only));
                addresses.values_of(doc).next().map(books).transpose()?.unwrap_or_default()
            }
            _ => search.address_facts.books(None)?,
        };
        Ok(Self { search, catalog, books, idle: Mutex::default() })
    }

    fn load<T: Default + Send>(
        &self,
        addresses: &[Address],
        records: Vec<Stored<'static>>,
        gather: Gather<T>,
        take: &mut dyn FnMut(T) -> Flow,
    ) -> Flow {
        let mut records = records.into_iter();
        let runs = addresses
            .chunks(RUN)
            .map(|run| (run, Mutex::new(Vec::from_iter(records.by_ref().take(run.len())))));
        let runs = Vec::from_iter(runs);
        let idle = || locked(&self.idle);
        let work = |at: usize| {
            self.search.check_cancelled()?;
            let ((addresses, records), mut gathered) = (&runs[at], T::default());
            let records = std::mem::take(&mut *locked(records));
            let mut maker = idle().pop().unwrap_or_else(|| Maker {
                document: Document::default(),
                recogniser: Recogniser::default(),
                normalizer: Normalizer::new(self.catalog),
            });
            for (&address, stored) in addresses.iter().zip(records) {
                gather(&mut gathered, self.hit(address, stored, &mut maker)?)?;
            }
            idle().push(maker);
            Ok(gathered)
        };
        in_order(runs.len(), threads(), work, take)
    }

    fn hit(&self, address: Address, stored: Stored<'static>, maker: &mut Maker) -> Result<Hit> {
        let (Stored { raw, part, hints }, Maker { document, recogniser, normalizer }) =
            (stored, maker);
        let root = parse(&raw, document)?;
        let recognition = recogniser.recognise(self.catalog, document.value(root));
        let mut event = normalizer.event(document, recognition, part, hints, Depth::Full);
        self.search.segments[address.segment as usize].identify(address.doc, &mut event)?;
        let labels = self.search.labels.of(event.id);
        let mut hit = Hit { event, raw, labels, part, hints, address_sources: Vec::new() };
        self.search.address_facts.fill(&mut hit, &self.books)?;
        Ok(hit)
    }
}
