//! The definitions that an index's events were normalized with.

use std::collections::HashMap;
use std::sync::{Arc, Mutex};

use anyhow::Result;

use crate::event::Field;
use crate::index::locked;
use crate::index::storage::Segment;
use crate::sources::{Catalog, DefinitionSet};

/// Compiled on first use, which counting by columns and words never makes.
pub(in crate::index) struct LazyCatalog {
    pub definitions: DefinitionSet,
    /// Of one product, or with `None` of all.
    compiled: Mutex<HashMap<Option<String>, Arc<Catalog>>>,
}

impl LazyCatalog {
    pub fn new(definitions: DefinitionSet) -> Self {
        Self { definitions, compiled: Mutex::default() }
    }

    pub fn get(&self, product: Option<&str>) -> Result<Arc<Catalog>> {
        let mut compiled = locked(&self.compiled);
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
    pub fn for_events<'a>(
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
