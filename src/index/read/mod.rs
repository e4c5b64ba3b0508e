//! Answering requests.

mod facets;
mod histogram;
mod hit;
mod labels;
mod order;
mod request;
mod scan;
mod searcher;
mod select;
mod table;

pub use hit::{Explained, Hit};
pub use labels::Labels;
pub use request::{
    Anchor, Bucket, Cancelled, Facet, FacetRequest, Histogram, HistogramRequest, Page, Request,
    Response, Sort,
};
pub use searcher::Searcher;
pub use table::{Matches, Symbols};

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};

use anyhow::{Result, ensure};

use super::storage::{Bits, Segment};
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
    compiled: OnceLock<Arc<Catalog>>,
}

impl LazyCatalog {
    fn get(&self) -> Result<&Arc<Catalog>> {
        if let Some(catalog) = self.compiled.get() {
            return Ok(catalog);
        }
        let catalog = Arc::new(Catalog::compile(&self.definitions)?);
        Ok(self.compiled.get_or_init(|| catalog))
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
