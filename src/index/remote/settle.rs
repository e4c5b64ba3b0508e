//! Deciding where a filter's hits are to be had, and fetching the events that are in doubt.

use std::collections::{BTreeSet, HashSet};
use std::sync::{Arc, Mutex};

use anyhow::{Context, Result};
use log::debug;

use super::clause::Clause;
use super::document::Reader;
use super::inquiry::Inquiry;
use super::spool::{IndexWriter, Spool};
use crate::event::{EventId, Field};
use crate::index::storage::Ledger;
use crate::index::{ColumnRequest, Engine, Searcher, locked};
use crate::query::Node;
use crate::text::plural;
use crate::unix::TempFolder;

/// So many events in doubt can be named to the server, once they are settled.
const MAX_NAMED: u64 = 20_000;
const KEPT_SPOOLS: usize = 3;
const KEPT_DECISIONS: usize = 16;

pub enum Hits {
    /// Exactly these.
    OnServer(Clause),
    /// Some of these, which only their records can tell.
    Among(Clause),
}

impl Hits {
    pub fn at_least(&self) -> &Clause {
        let (Self::OnServer(clause) | Self::Among(clause)) = self;
        clause
    }
}

impl Inquiry<'_> {
    pub fn decide(&self, filter: &Node) -> Result<Hits> {
        let is_same = |(other, labels, _): &&(Node, _, _)| {
            other == filter && !self.labels.differing(labels).any(|changed| filter.reads(&changed))
        };
        if let Some((.., clause)) = locked(&self.known.decided).iter().find(is_same) {
            return Ok(Hits::OnServer(clause.clone()));
        }
        let bounds = self.bounds(filter)?;
        let doubtful = bounds.doubtful();
        let count = self.count(&doubtful)?;
        debug!("the server leaves {} in doubt", plural(count, "event"));
        let clause = if count == 0 {
            bounds.sure
        } else if count > MAX_NAMED
            || bounds.sure == Clause::NONE
            || self.kept_spool(&bounds.possible).is_some()
        {
            return Ok(Hits::Among(bounds.possible));
        } else {
            bounds.sure.or(Clause::terms(Field::Id.name(), self.ids_here(filter, &doubtful)?))
        };
        let mut decided = locked(&self.known.decided);
        let surplus = (decided.len() + 1).saturating_sub(KEPT_DECISIONS);
        decided.drain(..surplus);
        decided.push((filter.clone(), self.labels.clone(), clause.clone()));
        Ok(Hits::OnServer(clause))
    }

    pub fn kept_spool(&self, query: &Clause) -> Option<Arc<Spool>> {
        let mut spools = locked(&self.known.spools);
        let at = spools.iter().rposition(|spool| spool.query.covers(query))?;
        spools[at..].rotate_left(1);
        spools.last().cloned()
    }

    /// One that has at least these events.
    pub fn spool(&self, query: &Clause) -> Result<Arc<Spool>> {
        let _turn = locked(&self.spooling);
        if let Some(spool) = self.kept_spool(query) {
            return Ok(spool);
        }
        let folder = TempFolder::new("auditlens-")
            .context("cannot make a folder for the events to settle here: set TMPDIR")?;
        let mut writer = IndexWriter::create(folder.path(), &self.known.catalog.definitions)?;
        let (catalog, mut addresses) = (self.known.catalog.get(None)?, BTreeSet::new());
        let mut reader = Reader::new(&catalog);
        self.fetch(query, |stored| {
            reader.with(&stored, |made| {
                addresses.extend(made.event.ip);
                writer.add(&stored, made)
            })
        })?;
        writer.finish(Ledger::default())?;
        let books = self.books(addresses.iter().map(ToString::to_string).collect())?;
        let searcher =
            Searcher::open(folder.path())?.into_part(Arc::clone(&self.known.catalog), books);
        let spool = Arc::new(Spool {
            query: query.clone(),
            searcher: Mutex::new(searcher),
            _folder: folder,
        });
        let mut spools = locked(&self.known.spools);
        spools.retain(|other| !query.covers(&other.query));
        let surplus = (spools.len() + 1).saturating_sub(KEPT_SPOOLS);
        spools.drain(..surplus);
        spools.push(Arc::clone(&spool));
        Ok(spool)
    }

    /// Those of the hits among the candidates, and maybe others of them.
    pub fn ids_here(&self, filter: &Node, candidates: &Clause) -> Result<HashSet<EventId>> {
        let (mut ids, request) =
            (HashSet::new(), ColumnRequest { scope: &Node::ALL, filter, subjects: Some(&[]) });
        self.local_engine(candidates)?.columns(
            &[request],
            self.labels,
            self.cancel,
            &mut |_, batch| {
                ids.extend(batch.events.iter().map(|(id, _)| *id));
                Ok(())
            },
        )?;
        Ok(ids)
    }

    /// Of at least these events.
    pub fn local_engine(&self, query: &Clause) -> Result<Box<dyn Engine>> {
        Ok(locked(&self.spool(query)?.searcher).fork())
    }
}
