//! A rule's matches that concern one actor, address or thing, in one burst of time.

use std::sync::Arc;

use rsigma_parser::Level;
use serde::Serialize;

use super::rule::level_name;
use crate::case::Dismissal;
use crate::event::{EventId, Field, Timestamp, Zone};
use crate::query::{Label, Subject, term_text};

#[derive(Clone, Debug, Serialize)]
pub struct Lead {
    /// Who did what to what, from where. It is one line, with nothing that a terminal acts on.
    pub summary: String,
    #[serde(serialize_with = "level_name")]
    pub(crate) level: Level,
    /// The first of `actors`.
    pub actor: Option<Arc<str>>,
    /// The first of `ips`.
    pub ip: Option<Arc<str>>,
    pub first: Option<Timestamp>,
    pub last: Option<Timestamp>,
    /// Oldest first.
    pub ids: Vec<EventId>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) dismissed: Option<Arc<Dismissal>>,
    #[serde(skip)]
    pub(crate) rule: Arc<str>,
    /// Those that it counts against, the commonest first. The accounts that a spray only tried, and
    /// the addresses that only came before, are not among them.
    #[serde(skip)]
    pub(super) actors: Box<[Arc<str>]>,
    #[serde(skip)]
    pub(super) ips: Box<[Arc<str>]>,
    /// What tells its events from the rule's others of that time, if fields can.
    #[serde(skip)]
    pub(super) key: Option<Key>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, clap::ValueEnum)]
pub(crate) enum By {
    Actor,
    Ip,
}

/// Fields, each with the value that all events of a lead have.
pub(super) type Key = Box<[(Field, Option<Arc<str>>)]>;

impl Lead {
    pub fn level(&self) -> &'static str {
        self.level.as_str()
    }

    /// The actors or the addresses that it counts against.
    pub(super) fn involved(&self, by: By) -> &[Arc<str>] {
        if by == By::Actor { &self.actors } else { &self.ips }
    }

    /// Whether it is above `low`, and still stands.
    pub(crate) fn is_notable(&self) -> bool {
        self.level as u8 > Level::Low as u8 && self.dismissed.is_none()
    }

    /// Such as `2026-03-17 02:10:08 to 2026-03-17 02:13:41 UTC`.
    pub(crate) fn period(&self, zone: Zone) -> String {
        period(self.first, self.last, zone)
    }

    /// Finds exactly its events.
    pub(crate) fn query(&self, zone: Zone) -> String {
        let Some(key) = &self.key else {
            return format!(
                "id:({})",
                Vec::from_iter(self.ids.iter().map(|id| id.to_string())).join(" OR ")
            );
        };
        let mut terms = vec![term_text(&Subject::Label(Label::Rule), &self.rule)];
        terms.extend(key.iter().map(|(field, value)| match value {
            Some(value) => term_text(&Subject::Field(*field), value),
            None => format!("-{field}:*"),
        }));
        let second = |time: Timestamp| Timestamp::from_seconds(time.seconds()).rfc3339(zone);
        terms.push(match self.first.zip(self.last) {
            Some((first, last)) => format!("time:{}..{}", second(first), second(last)),
            None => "-time:*".to_owned(),
        });
        terms.join(" ")
    }
}

pub(crate) fn period(first: Option<Timestamp>, last: Option<Timestamp>, zone: Zone) -> String {
    match first.zip(last).map(|(a, b)| (a.wall_clock(zone), b.wall_clock(zone))) {
        None => "no time".to_owned(),
        Some((first, last)) if first == last => format!("{first} {zone}"),
        Some((first, last)) => format!("{first} to {last} {zone}"),
    }
}
