//! Where should a responder look first? Sigma rules, built in or a user's own.

mod correlate;
mod load;
mod run;
mod sigma;
mod unseen;

use std::path::PathBuf;
use std::sync::atomic::AtomicBool;

use anyhow::Result;
use rsigma_parser::{Level, LogSource};
use serde::Serialize;

use crate::event::{EventId, Timestamp, Zone};
use crate::index::Searcher;
use crate::query::{Subject, TimeRange};
use crate::text::plural;

const LISTED_ACTORS: usize = 3;

/// What a rule says of itself.
#[derive(Clone, Debug, Serialize)]
pub struct About {
    #[serde(rename = "rule")]
    pub name: String,
    pub title: String,
    #[serde(serialize_with = "level_name")]
    level: Level,
    pub author: String,
    pub description: String,
    /// Of MITRE ATT&CK, such as `T1110.003`.
    pub techniques: Vec<String>,
}

fn level_name<S: serde::Serializer>(level: &Level, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(level.as_str())
}

impl About {
    pub fn level(&self) -> &'static str {
        self.level.as_str()
    }
}

struct Rule {
    about: About,
    /// A rule that only feeds a correlation is no finding.
    is_listed: bool,
    is_built_in: bool,
    /// Or why it cannot run.
    logic: Result<Logic, String>,
}

enum Logic {
    Match { compiled: Box<sigma::Compiled>, logsource: LogSource, new_for_actor: Option<String> },
    Correlation(correlate::Correlation),
}

pub struct Rules(Vec<Rule>);

#[derive(Clone, Debug, Serialize)]
pub struct Finding {
    #[serde(flatten)]
    pub about: About,
    pub count: u64,
    /// Those with most events first.
    pub actors: Vec<String>,
    pub first: Option<Timestamp>,
    pub last: Option<Timestamp>,
    /// Oldest first.
    pub ids: Vec<EventId>,
}

#[derive(Clone, Debug, Default)]
pub struct Hunt {
    /// The most severe first.
    pub findings: Vec<Finding>,
    /// The rules that ran on some events and found nothing, by position.
    clean: Vec<usize>,
    /// Rules that need a field which none of their events has. By name, each with a sentence.
    pub lacking: Vec<(String, String)>,
    /// How many are about logs that the index does not hold.
    pub without_logs: u64,
    /// By name, each with its reason.
    pub unusable: Vec<(String, String)>,
}

impl Rules {
    /// The built-in rules, and those in and under `folders`.
    pub fn load(folders: &[PathBuf]) -> Result<Self> {
        load::rules(folders).map(Self)
    }

    /// The rules that can be findings, each with the reason if it cannot run.
    pub fn listed(&self) -> impl Iterator<Item = (&About, Option<&String>)> {
        self.0
            .iter()
            .filter(|rule| rule.is_listed)
            .map(|rule| (&rule.about, rule.logic.as_ref().err()))
    }

    /// Whether what any of them finds depends on tags or notes.
    pub fn read_labels(&self) -> bool {
        self.0.iter().any(|rule| match &rule.logic {
            Ok(Logic::Match { compiled, .. }) => {
                compiled.fields.keys().any(|subject| matches!(subject, Subject::Label(_)))
            }
            _ => false,
        })
    }

    /// Runs every rule over all events, and reports those of their events that are in `range`: a
    /// burst that starts before it is still a burst.
    pub fn hunt(&self, searcher: &Searcher, range: TimeRange, cancel: &AtomicBool) -> Result<Hunt> {
        let mut hunt = run::hunt(&self.0, searcher, &|_| true, range, cancel)?;
        let unseen = unseen::fields(&self.0, &hunt.clean, searcher, cancel)?;
        for (position, fields) in std::mem::take(&mut hunt.clean).into_iter().zip(unseen) {
            if fields.is_empty() {
                hunt.clean.push(position);
            } else {
                let why = format!("no record of its logs has a value for {}", fields.join(" or "));
                hunt.lacking.push((self.0[position].about.name.clone(), why));
            }
        }
        Ok(hunt)
    }

    /// What the rules that are `wanted` find among all events.
    pub fn findings(
        &self,
        searcher: &Searcher,
        wanted: &dyn Fn(&str) -> bool,
        cancel: &AtomicBool,
    ) -> Result<Vec<Finding>> {
        Ok(run::hunt(&self.0, searcher, wanted, TimeRange::default(), cancel)?.findings)
    }
}

impl Finding {
    /// Such as `2026-03-17 02:10:08 to 2026-03-17 02:13:41 UTC`.
    pub fn period(&self, zone: Zone) -> String {
        match self.first.zip(self.last).map(|(a, b)| (a.wall_clock(zone), b.wall_clock(zone))) {
            None => "no time".to_owned(),
            Some((first, last)) if first == last => format!("{first} {zone}"),
            Some((first, last)) => format!("{first} to {last} {zone}"),
        }
    }

    pub fn main_actors(&self) -> String {
        let more = self.actors.len().saturating_sub(LISTED_ACTORS) as u64;
        match (self.actors[..self.actors.len() - more as usize].join(", "), more) {
            (none, _) if none.is_empty() => "no actor".to_owned(),
            (all, 0) => all,
            (some, more) => format!("{some} and {}", plural(more, "other")),
        }
    }

    /// The rule's name, its techniques, and its author, whom a rule's licence may require.
    pub fn credit(&self) -> String {
        let About { name, techniques, author, .. } = &self.about;
        let parts = [format!("rule:{name}")].into_iter().chain(techniques.iter().cloned());
        format!("{}, by {author}", Vec::from_iter(parts).join(", "))
    }
}

impl Hunt {
    pub fn summary(&self) -> String {
        let found = plural(self.findings.len() as u64, "finding");
        let rules = [
            (self.clean.len() as u64, "found nothing"),
            (self.lacking.len() as u64, "lacked a field"),
            (self.without_logs, "had no logs to run on"),
            (self.unusable.len() as u64, "could not run"),
        ];
        let rules = rules.into_iter().filter(|(count, _)| *count > 0);
        let rules = rules.map(|(count, what)| format!("{} {what}", plural(count, "rule")));
        Vec::from_iter([found].into_iter().chain(rules)).join("; ")
    }
}
