//! Answering requests.

mod dictionary;
mod facets;
mod histogram;
mod hit;
mod labels;
mod order;
mod request;
mod scan;
mod searcher;
mod select;
mod stretches;
mod table;

pub use hit::{Explained, Hit};
pub use labels::Labels;
pub use request::{
    Anchor, Bucket, Cancelled, Facet, FacetRequest, Histogram, HistogramRequest, Page, Request,
    Response, Sort,
};
pub use searcher::Searcher;
pub use table::{Matches, Symbols};

use std::collections::HashMap;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

use anyhow::{Result, ensure};

use super::storage::{Bits, Segment};
use crate::event::Field;
use crate::sources::{Catalog, DefinitionSet};

/// Some of the index's events: a set for each segment.
type Selection = Vec<Bits>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Address {
    segment: u32,
    doc: u32,
}

/// Compiled on first use, which counting by columns and words never makes.
struct LazyCatalog {
    definitions: DefinitionSet,
    /// Of one product, or with `None` of all.
    compiled: Mutex<HashMap<Option<String>, Arc<Catalog>>>,
}

impl LazyCatalog {
    fn new(definitions: DefinitionSet) -> Self {
        Self { definitions, compiled: Mutex::default() }
    }

    fn get(&self, product: Option<&str>) -> Result<Arc<Catalog>> {
        let mut compiled = self.compiled.lock().unwrap_or_else(PoisonError::into_inner);
        let product = product.map(str::to_owned);
        if let Some(catalog) = compiled.get(&None).or(compiled.get(&product)) {
            return Ok(Arc::clone(catalog));
        }
        let catalog = match &product {
            Some(product) => Catalog::of_product(&self.definitions, product)?,
            None => Catalog::compile(&self.definitions)?,
        };
        Ok(Arc::clone(compiled.entry(product).or_insert(Arc::new(catalog))))
    }

    /// One that can read these events.
    fn for_events<'a>(
        &self,
        events: impl Iterator<Item = (&'a Segment, u32)>,
    ) -> Result<Arc<Catalog>> {
        const FEW: usize = 1000;
        let mut product = None;
        for (count, (segment, doc)) in events.enumerate() {
            let own = segment.columns()?.text(Field::Product)?.values_of(doc).next();
            if count == FEW || *product.get_or_insert(own) != own {
                return self.get(None);
            }
        }
        self.get(product.flatten())
    }
}

/// What every step of one search works with.
#[derive(Clone, Copy)]
struct Search<'a> {
    segments: &'a [Arc<Segment>],
    catalog: &'a LazyCatalog,
    labels: &'a labels::AllLabels,
    cancel: &'a AtomicBool,
}

impl Search<'_> {
    fn go_on(&self) -> Result<()> {
        ensure!(!self.cancel.load(Ordering::Relaxed), Cancelled);
        Ok(())
    }

    /// Runs `work` on all segments at once, with the position of each.
    fn each_segment<T: Send>(
        &self,
        work: impl Fn(usize, &Segment) -> Result<T> + Sync,
    ) -> Result<Vec<T>> {
        const WORTH_A_THREAD: u64 = 4096;
        let events: u64 = self.segments.iter().map(|segment| u64::from(segment.size())).sum();
        let threads = if events < WORTH_A_THREAD { 1 } else { super::threads() };
        super::in_parallel(self.segments.len(), threads, |at| {
            self.go_on()?;
            work(at, &self.segments[at])
        })
    }
}
