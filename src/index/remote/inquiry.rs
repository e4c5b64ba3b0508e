//! What every step of one call to the engine works with.

use std::collections::{HashMap, HashSet};
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Mutex};

use anyhow::{Result, ensure};

use super::clause::Clause;
use super::document::StoredEvent;
use super::layout::IRREGULAR;
use super::spool::Spool;
use super::view::View;
use crate::event::Field;
use crate::index::LabelSets;
use crate::index::read::LazyCatalog;
use crate::query::Node;
use crate::text::{grouped, plural};

/// What a record says of its address: the values of each of [`Field::OF_ADDRESS`].
pub type Said = [Vec<String>; Field::OF_ADDRESS.len()];

/// The spellings of each folded value.
pub type Spellings = HashMap<String, Vec<String>>;

/// A field's values in the whole case.
pub struct Outline {
    /// About how many there are.
    pub values: i64,
    /// The folded values that some event spells otherwise, each with its spelling if it has only that.
    /// `None` if they are many.
    pub spelt: Option<HashMap<String, Option<String>>>,
}

/// What is known of one state of the events. Forks share it.
pub struct Knowledge {
    pub events: u64,
    pub catalog: Arc<LazyCatalog>,
    /// The values of [`IRREGULAR`] that occur.
    pub irregular: HashSet<String>,
    /// `None` for a field with too many values.
    pub dictionaries: Mutex<HashMap<Field, Option<Arc<Spellings>>>>,
    pub outlines: Mutex<HashMap<Field, Arc<Outline>>>,
    /// Of the addresses that have been asked about.
    pub said: Mutex<HashMap<String, Vec<Said>>>,
    /// The latest last.
    pub spools: Mutex<Vec<Arc<Spool>>>,
    /// The latest filters whose hits the server can give, with the labels that they were given.
    pub decided: Mutex<Vec<(Node, LabelSets, Clause)>>,
}

pub struct Inquiry<'a> {
    pub view: &'a View,
    pub known: &'a Knowledge,
    pub labels: &'a LabelSets,
    pub cancel: &'a AtomicBool,
    /// Held while a spool is made, so that parts of a request which need the same one fetch it once.
    pub spooling: Mutex<()>,
}

impl<'a> Inquiry<'a> {
    pub fn new(
        view: &'a View,
        known: &'a Knowledge,
        labels: &'a LabelSets,
        cancel: &'a AtomicBool,
    ) -> Self {
        Self { view, known, labels, cancel, spooling: Mutex::default() }
    }

    pub fn count(&self, query: &Clause) -> Result<u64> {
        if *query == Clause::ALL {
            Ok(self.known.events)
        } else {
            self.view.count(query, self.cancel)
        }
    }

    /// The events with a value of this field that the server does not have.
    pub fn irregular(&self, name: &str) -> Clause {
        if self.known.irregular.contains(name) {
            Clause::term(IRREGULAR, name)
        } else {
            Clause::NONE
        }
    }

    pub fn fetch_limit(&self) -> u64 {
        self.view.case.options.fetch_limit
    }

    /// Gives `take` the events of `query`, unless they are over the limit.
    pub fn fetch(
        &self,
        query: &Clause,
        mut take: impl FnMut(StoredEvent<'static>) -> Result<()>,
    ) -> Result<()> {
        let (total, limit) = (self.count(query)?, self.fetch_limit());
        ensure!(
            total <= limit,
            "the server cannot answer this by itself, and settling it here would fetch {}, over \
             the limit of {}: narrow it by time, a field or a word, or raise --fetch-limit",
            plural(total, "event"),
            grouped(limit)
        );
        let (meter, step) = (&self.labels.meter, self.labels.meter.step("fetching events", total));
        self.view.each_event(query, total, self.cancel, |event| {
            step.advance(1);
            meter.add_records(1);
            take(event)
        })
    }
}
