//! What is unusual among hits, and what is new.

use std::slice;
use std::sync::atomic::AtomicBool;

use anyhow::{Context, Result};

use super::Investigation;
use crate::event::Timestamp;
use crate::index::{Condensing, Engine, Facet, FacetRequest, Request};
use crate::query::{Node, Subject};
use crate::summary::{Comparison, FirstSeen, Unusual};

impl<E: Engine> Investigation<E> {
    /// What sets the hits apart from the rest of the case: about `top` values of each subject.
    pub(crate) fn unusual(
        &mut self,
        filter: &Node,
        subjects: &[Subject],
        top: usize,
        cancel: &AtomicBool,
    ) -> Result<Unusual> {
        let mut tallies = Vec::from_iter(subjects.iter().cloned().map(Comparison::new));
        let columns = (subjects, Condensing::UNTIMED);
        let hits = self
            .each_column(filter, columns, cancel, &mut |at, batch| tallies[at].add_hits(&batch))?;
        let all = self.each_column(&Node::ALL, columns, cancel, &mut |at, batch| {
            tallies[at].add_all(&batch)
        })?;
        Unusual::compare(filter, [hits, all], tallies, top)
    }

    /// The facet with the values that were first seen last, and those times.
    pub(crate) fn first_seen(
        &mut self,
        filter: &Node,
        wanted: &FacetRequest,
        cancel: &AtomicBool,
    ) -> Result<(Facet, Vec<Option<Timestamp>>)> {
        let counted = filter.conjuncts().into_iter().filter(|node| !wanted.looks_beyond(node));
        let filter = Node::And(counted.cloned().collect());
        let facets = vec![FacetRequest { top: usize::MAX, ..wanted.clone() }];
        let mut response =
            self.search(&Request { facets, ..Request::new(filter.clone()) }, cancel)?;
        let facet = response.facets.pop().context("the engine gave no facet")?;
        let mut first_seen = FirstSeen::default();
        let subjects = slice::from_ref(&wanted.subject);
        self.each_batch(&filter, (subjects, Some(Condensing::TIMED)), cancel, &mut |batch| {
            first_seen.add(&batch)
        })?;
        Ok(first_seen.newest(facet, wanted.top))
    }
}
