//! Sending events to the server, and counting what it then has.

use std::collections::{BTreeMap, HashMap, VecDeque};
use std::thread::JoinHandle;

use anyhow::{Result, anyhow, bail};
use serde::Deserialize;
use serde_json::json;

use super::accounts::Account;
use super::case::ServerCase;
use super::clause::Clause;
use super::document::{DocumentWriter, Normalized, Reader, Source, StoredEvent};
use super::layout::{CLUES, HAS_DOUBTS, ORIGIN, Part};
use super::view::{Bucket, Only, View};
use crate::event::Field;
use crate::ingest::DoubtTally;
use crate::server::{Bulk, GO_ON, Operation, Outcome};
use crate::sources::Catalog;

/// How many requests are on their way at once. With their size, this bounds the memory.
const IN_FLIGHT: usize = 3;

/// An event that the server will not take, and why.
pub type Refusal = (StoredEvent<'static>, String);

pub struct Upload {
    case: ServerCase,
    operation: Operation,
    writer: DocumentWriter,
    bulk: Bulk,
    sent: VecDeque<JoinHandle<Result<Vec<Refusal>>>>,
    refused: Vec<Refusal>,
}

/// For each origin, how many events the server has of each product.
pub type Census = HashMap<u32, BTreeMap<String, u64>>;

fn send(case: &ServerCase, bulk: &Bulk) -> Result<Vec<Refusal>> {
    let outcomes = case.client.bulk(&Part::Events.alias(&case.url().name), bulk)?;
    let refused = outcomes.into_iter().enumerate().filter_map(|(at, outcome)| match outcome {
        Outcome::Refused(why) => Some((at, why)),
        Outcome::Written { .. } | Outcome::Exists => None,
    });
    let event = |at| serde_json::from_slice::<Source>(bulk.document(at))?.stored.unpacked();
    refused.map(|(at, why)| Ok((event(at)?, why))).collect()
}

impl Upload {
    pub fn new(case: &ServerCase, operation: Operation) -> Self {
        let (writer, bulk, sent, refused) = Default::default();
        Self { case: case.clone(), operation, writer, bulk, sent, refused }
    }

    pub fn add(&mut self, from: &StoredEvent, made: &Normalized) -> Result<()> {
        self.bulk
            .add(self.operation, &from.id.to_string(), |out| self.writer.write(from, made, out))?;
        if self.bulk.is_full() { self.dispatch(IN_FLIGHT - 1) } else { Ok(()) }
    }

    /// Sends what has been gathered, once at most `others` are still on their way.
    fn dispatch(&mut self, others: usize) -> Result<()> {
        /// A server that refuses so many does not refuse them for what they are.
        const MAX_REFUSED: usize = 1000;
        while self.sent.len() > others
            && let Some(oldest) = self.sent.pop_front()
        {
            self.refused.extend(oldest.join().map_err(|_| anyhow!("a thread has failed"))??);
        }
        if let Some((_, why)) = self.refused.get(MAX_REFUSED) {
            bail!("{} refused more than {MAX_REFUSED} events: {why}", self.case.url().server);
        }
        if !self.bulk.is_empty() {
            let (case, bulk) = (self.case.clone(), std::mem::take(&mut self.bulk));
            self.sent.push_back(std::thread::Builder::new().spawn(move || send(&case, &bulk))?);
        }
        Ok(())
    }

    /// Waits until the server has all the events, and searches see them. Returns those it refused.
    pub fn flush(&mut self) -> Result<Vec<Refusal>> {
        self.dispatch(IN_FLIGHT - 1)?;
        self.dispatch(0)?;
        self.case.client.refresh(&self.case.index(Part::Events))?;
        Ok(std::mem::take(&mut self.refused))
    }

    /// For events that the server had, or that an index had accepted.
    pub fn flush_all(&mut self) -> Result<()> {
        let Some((event, why)) = self.flush()?.pop() else { return Ok(()) };
        Err(anyhow!("{} refused the event {}: {why}", self.case.url().server, event.id))
    }
}

impl ServerCase {
    /// Of the events of these origins that searches see now.
    pub(super) fn census(&self, origins: &[u32]) -> Result<Census> {
        #[derive(Deserialize)]
        struct Page {
            buckets: Vec<Bucket<Key>>,
            after_key: Option<serde_json::Value>,
        }
        #[derive(Deserialize)]
        struct Key {
            origin: u32,
            product: Option<String>,
        }
        const PAGE: usize = 10_000;
        let source = |name: &str| json!({name: {"terms": {"field": name, "missing_bucket": true}}});
        let composite =
            json!({"size": PAGE, "sources": [source(ORIGIN), source(Field::Product.name())]});
        let mut body = json!({"query": Clause::terms(ORIGIN, origins), "size": 0, "aggs": {"only": {"composite": composite}}});
        let (mut census, index) = (Census::new(), self.index(Part::Events));
        loop {
            let found =
                self.client.search::<Only<Page>, ()>(&index, &body, None, &GO_ON)?.aggregations();
            let Page { buckets, after_key } =
                found.ok_or_else(|| self.client.unexpected("it has no aggregations"))?.only;
            let after = after_key.filter(|_| buckets.len() == PAGE);
            for bucket in buckets {
                let products = census.entry(bucket.key.origin).or_default();
                products.insert(bucket.key.product.unwrap_or_default(), bucket.doc_count);
            }
            let Some(after) = after else { return Ok(census) };
            body["aggs"]["only"]["composite"]["after"] = after;
        }
    }

    /// Works out anew, from the events that the server has of them, what was not understood.
    pub(super) fn tally_doubts(
        &self,
        accounts: &mut [&mut Account],
        catalog: &Catalog,
    ) -> Result<()> {
        if accounts.is_empty() {
            return Ok(());
        }
        let origins = Clause::terms(ORIGIN, accounts.iter().map(|account| account.number));
        let (view, query) =
            (View::open(self, &GO_ON)?, origins.and(Clause::term(CLUES, HAS_DOUBTS)));
        let (mut reader, mut tallies) = (Reader::new(catalog), HashMap::<_, DoubtTally>::new());
        view.each_event(&query, view.count(&query, &GO_ON)?, &GO_ON, |stored| {
            reader.with(&stored, |Normalized { event, record, doubts }| {
                tallies.entry(stored.origin).or_default().add(doubts, event, record);
                Ok(())
            })
        })?;
        for account in accounts {
            account.doubts = tallies.remove(&account.number).unwrap_or_default();
        }
        Ok(())
    }
}

pub fn events_of(census: &Census, origin: u32) -> u64 {
    census.get(&origin).map_or(0, |products| products.values().sum())
}
