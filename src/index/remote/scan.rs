//! Fetching events in order of time, page after page.

use std::ops::ControlFlow;
use std::sync::atomic::AtomicBool;

use anyhow::Result;
use serde::de::{DeserializeOwned, IgnoredAny};
use serde_json::{Value, json};

use super::clause::Clause;
use super::document::{Source, StoredEvent};
use super::layout::{NANO, SECOND, SEQUENCE, STORED};
use super::view::View;
use crate::event::Field;
use crate::server::Found;

const FIRST_PAGE: u64 = 64;
const LARGEST_PAGE: u64 = 5000;
const PAGE_BYTES: u64 = 8 << 20;

/// Hits that one sort puts in order. Those with a time come first, and then those without.
#[derive(Clone)]
pub struct Section {
    pub query: Clause,
    /// The numbers to sort by.
    pub keys: &'static [&'static str],
    pub descending: bool,
}

impl Section {
    pub fn both(query: &Clause, descending: bool) -> [Self; 2] {
        let timed = Clause::exists(SECOND);
        [
            Self { query: query.and(timed.clone()), keys: &[SECOND, NANO, SEQUENCE], descending },
            Self { query: query.and(timed.negated()), keys: &[SEQUENCE], descending: false },
        ]
    }

    /// The id comes last, so that no tie can make a page skip an event.
    pub fn sort(&self) -> Value {
        let order = if self.descending { "desc" } else { "asc" };
        self.keys.iter().copied().chain([Field::Id.name()]).map(|key| json!({key: order})).collect()
    }
}

/// Where to start in a [`Section`]: after the hit with these values of its sort, or at the top.
pub type After = Option<Vec<Value>>;

pub type Flow = Result<ControlFlow<()>>;

impl View {
    /// `source` says which members of the documents are wanted.
    pub fn documents<D: DeserializeOwned>(
        &self,
        section: &Section,
        (after, size): (&After, u64),
        source: Value,
        cancel: &AtomicBool,
    ) -> Result<Vec<Found<D>>> {
        let mut rest = json!({"size": size, "sort": section.sort(), "_source": source, "track_total_hits": false});
        after.as_ref().inspect(|after| rest["search_after"] = json!(after));
        Ok(self.search::<IgnoredAny, D>(&section.query, rest, None, cancel)?.found())
    }

    /// Gives `take` the next `count` events, which must be there.
    pub fn scan_section(
        &self,
        section: &Section,
        (mut after, mut count): (After, u64),
        cancel: &AtomicBool,
        take: &mut dyn FnMut(Vec<StoredEvent<'static>>) -> Flow,
    ) -> Flow {
        let mut size = if count <= 8 * FIRST_PAGE { count } else { FIRST_PAGE };
        while count > 0 {
            let found = self.documents::<Source>(
                section,
                (&after, size.min(count)),
                json!([STORED]),
                cancel,
            )?;
            let missing = || self.unexpected("it gave fewer events than it counted");
            after = Some(found.last().ok_or_else(missing)?.sort.clone());
            let events =
                found.into_iter().map(|it| it.source.ok_or_else(missing)?.stored.unpacked());
            let events: Vec<_> = events.collect::<Result<_>>()?;
            let (length, bytes) =
                (events.len() as u64, events.iter().map(|it| it.stored.raw.bytes.len() as u64));
            size = (PAGE_BYTES * length / bytes.sum::<u64>().max(1))
                .clamp(1, LARGEST_PAGE.min(8 * length));
            count = count.saturating_sub(length);
            if take(events)?.is_break() {
                return Ok(ControlFlow::Break(()));
            }
        }
        Ok(ControlFlow::Continue(()))
    }

    /// Each with its number of hits, of which there are `total`.
    pub fn sections(
        &self,
        query: &Clause,
        (total, descending): (u64, bool),
        cancel: &AtomicBool,
    ) -> Result<[(Section, u64); 2]> {
        let [timed, untimed] = Section::both(query, descending);
        let without_time = if total == 0 { 0 } else { self.count(&untimed.query, cancel)? };
        Ok([(timed, total.saturating_sub(without_time)), (untimed, without_time)])
    }

    /// Gives `take` all `total` hits in order, until it breaks off.
    pub fn scan(
        &self,
        query: &Clause,
        (total, descending): (u64, bool),
        cancel: &AtomicBool,
        take: &mut dyn FnMut(Vec<StoredEvent<'static>>) -> Flow,
    ) -> Result<()> {
        for (section, count) in self.sections(query, (total, descending), cancel)? {
            if self.scan_section(&section, (None, count), cancel, take)?.is_break() {
                break;
            }
        }
        Ok(())
    }

    /// The same, one at a time and to the end.
    pub fn each_event(
        &self,
        query: &Clause,
        total: u64,
        cancel: &AtomicBool,
        mut take: impl FnMut(StoredEvent<'static>) -> Result<()>,
    ) -> Result<()> {
        self.scan(query, (total, false), cancel, &mut |events| {
            events.into_iter().try_for_each(&mut take).map(ControlFlow::Continue)
        })
    }
}
