//! The leads that responders have set aside, each with a reason.

use std::collections::HashMap;
use std::sync::Arc;

use anyhow::{Result, ensure};
use serde::{Deserialize, Serialize};

use super::files::{DISMISSALS, Home};
use super::log::{Log, Sum};
use super::responder;
use crate::event::{EventId, Timestamp};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Dismissal {
    pub reason: String,
    pub by: String,
    pub at: Timestamp,
}

/// With no reason, it takes earlier ones back.
#[derive(Serialize, Deserialize)]
pub(super) struct Line {
    at: Timestamp,
    by: String,
    rule: String,
    reason: Option<String>,
    ids: Vec<EventId>,
}

/// They are kept by rule and event, so a lead that gains events comes back.
#[derive(Default)]
pub(crate) struct Dismissals(HashMap<String, HashMap<EventId, Arc<Dismissal>>>);

impl Sum for Dismissals {
    type Line = Line;

    fn add(&mut self, Line { at, by, rule, reason, ids }: Line) {
        let events = self.0.entry(rule).or_default();
        match reason.map(|reason| Arc::new(Dismissal { reason, by, at })) {
            Some(new) => events.extend(ids.into_iter().map(|id| (id, Arc::clone(&new)))),
            None => ids.iter().for_each(|id| _ = events.remove(id)),
        }
    }
}

impl Dismissals {
    pub fn read(home: &Home) -> Result<Self> {
        let mut all = Self::default();
        Log::new(home, DISMISSALS).read_new(&mut all).map(|_| all)
    }

    /// With no reason, the events are no longer dismissed.
    pub fn record(home: &Home, rule: &str, ids: &[EventId], reason: Option<&str>) -> Result<()> {
        let reason = reason.map(|text| text.trim().to_owned());
        ensure!(reason.as_deref() != Some(""), "a lead is dismissed only with a reason");
        let (rule, ids) = (rule.to_owned(), ids.to_vec());
        let line = Line { at: Timestamp::now(), by: responder(), rule, reason, ids };
        Log::new(home, DISMISSALS).append(&mut Self::default(), |_| Ok(&line))
    }

    /// The latest dismissal of these events, if every one of them has been dismissed.
    pub fn of(&self, rule: &str, ids: &[EventId]) -> Option<Arc<Dismissal>> {
        let events = self.0.get(rule)?;
        let all: Vec<_> = ids.iter().map(|id| events.get(id)).collect::<Option<_>>()?;
        all.into_iter().max_by_key(|dismissal| dismissal.at).cloned()
    }
}
