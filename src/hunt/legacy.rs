//! What release 1 exported, for callers that hold a [`Searcher`].

use std::sync::atomic::AtomicBool;

use anyhow::Result;

use super::finding::{Finding, Hunt};
use super::hits::{Events, Leads};
use super::rules::Rules;
use crate::index::Searcher;
use crate::query::TimeRange;

impl Rules {
    #[deprecated(note = "use Investigation::hunt")]
    pub fn hunt(&self, searcher: &Searcher, range: TimeRange, cancel: &AtomicBool) -> Result<Hunt> {
        self.run_all(
            Events { engine: searcher, labels: &searcher.own_labels, cancel },
            range,
            Leads::LISTED,
            None,
        )
    }

    #[deprecated(note = "use Investigation::hunt, or search for rule:NAME")]
    pub fn findings(
        &self,
        searcher: &Searcher,
        wanted: &dyn Fn(&str) -> bool,
        cancel: &AtomicBool,
    ) -> Result<Vec<Finding>> {
        self.run_some(Events { engine: searcher, labels: &searcher.own_labels, cancel }, wanted)
    }
}
