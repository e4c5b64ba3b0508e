//! What a hunt found.

use std::collections::BTreeMap;

use rsigma_parser::Level;
use serde::Serialize;

use super::lead::{Lead, period};
use super::rule::About;
use super::unlisted::Unlisted;
use crate::case::Dismissals;
use crate::event::{EventId, Timestamp, Zone};
use crate::text::{grouped, plural};

const LISTED_ACTORS: usize = 3;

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
    /// Oldest first. The level in `about` is that of the most severe.
    pub leads: Vec<Lead>,
    /// More than there are in `leads`, if only the most severe were asked for.
    #[serde(skip)]
    pub(crate) lead_count: usize,
    #[serde(skip)]
    pub(crate) unlisted: Unlisted,
}

#[derive(Clone, Debug, Default)]
pub struct Hunt {
    /// The most severe first.
    pub findings: Vec<Finding>,
    /// The rules that ran on some events and found nothing, by position.
    pub(super) clean: Vec<usize>,
    /// Rules that need a field which none of their events has. By name, each with a sentence.
    pub lacking: Vec<(String, String)>,
    /// Rules that name such a field anywhere, whatever they found. As `lacking`.
    pub absent: Vec<(String, String)>,
    /// Rules that found nothing, but might have in records that lost values or in a rendering that
    /// hides fields. As `lacking`.
    pub undecided: Vec<(String, String)>,
    /// How many events no source recognised, so that rules saw only guesses.
    pub(super) unrecognised: u64,
    /// How many are about logs that the index does not hold.
    pub without_logs: u64,
    /// By name, each with its reason.
    pub unusable: Vec<(String, String)>,
}

impl Finding {
    /// Such as `2026-03-17 02:10:08 to 2026-03-17 02:13:41 UTC`.
    pub fn period(&self, zone: Zone) -> String {
        period(self.first, self.last, zone)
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
    pub(crate) fn apply(&mut self, dismissals: &Dismissals) {
        for lead in self.findings.iter_mut().flat_map(|finding| &mut finding.leads) {
            lead.dismissed = dismissals.of(&lead.rule, &lead.ids);
        }
    }

    /// The rules with leads that count in rankings but are not listed. As `lacking`.
    pub(crate) fn abridged(&self) -> Vec<(String, String)> {
        let abridged = self.findings.iter().filter(|it| it.unlisted.count() > 0).map(|it| {
            let [listed, all] = [it.leads.len(), it.lead_count].map(|count| grouped(count as u64));
            let why = format!(
                "only {listed} of its {all} leads are listed: all count in the \
                 rankings, and `hunt --format jsonl` prints all"
            );
            (it.about.name.clone(), why)
        });
        abridged.collect()
    }

    /// How many leads stand at each level, listed or not, the most severe first.
    pub(crate) fn levels(&self) -> Vec<(Level, u64)> {
        let listed = self.findings.iter().flat_map(|it| &it.leads);
        let listed = listed.filter(|it| it.dismissed.is_none()).map(|it| (it.level, 1));
        let unlisted = self.findings.iter().flat_map(|it| it.unlisted.levels.iter().copied());
        let mut levels = BTreeMap::new();
        for (level, count) in listed.chain(unlisted) {
            levels.entry(level as u8).or_insert((level, 0)).1 += count;
        }
        levels.into_values().rev().collect()
    }

    /// The same for the levels above `low`.
    pub(crate) fn notable_levels(&self) -> Vec<(Level, u64)> {
        self.levels().into_iter().filter(|(level, _)| *level as u8 > Level::Low as u8).collect()
    }

    pub fn summary(&self) -> String {
        let found = plural(self.findings.len() as u64, "finding");
        let rules = [
            (self.clean.len() as u64, "found nothing"),
            (self.lacking.len() as u64, "lacked a field"),
            (self.undecided.len() as u64, "could not judge some events"),
            (self.without_logs, "had no logs to run on"),
            (self.unusable.len() as u64, "could not run"),
        ];
        let rules = rules.into_iter().filter(|(count, _)| *count > 0);
        let rules = rules.map(|(count, what)| format!("{} {what}", plural(count, "rule")));
        let guessed = (self.unrecognised > 0).then(|| {
            format!(
                "rules may have missed {} of no known source",
                plural(self.unrecognised, "event")
            )
        });
        Vec::from_iter([found].into_iter().chain(rules).chain(guessed)).join("; ")
    }
}
