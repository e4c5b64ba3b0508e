//! Which actors and addresses do the leads point to most?

use std::cmp::Reverse;
use std::collections::BTreeMap;

use foldhash::HashMap;
use rsigma_parser::Level;
use serde::Serialize;

use super::finding::{Finding, Hunt};
use super::lead::{By, Lead, period};
use super::overlap::Overlap;
use super::rule::level_name;
use crate::event::{EventId, Timestamp, Zone};
use crate::text::fold;

/// For each stage of an attack after the first.
const STAGE_POINTS: u64 = 10;

/// A lead, by its finding's position in the hunt and its own there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct LeadAt {
    pub finding: usize,
    pub lead: usize,
}

/// An actor or an address.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Ranked {
    pub value: String,
    /// The sum of `terms` and `stage_points`.
    pub score: u64,
    /// In the order of `terms`.
    pub rules: Vec<String>,
    /// Of events.
    pub count: u64,
    pub first: Option<Timestamp>,
    pub last: Option<Timestamp>,
    /// The largest first.
    pub terms: Vec<ScoreTerm>,
    /// The main tactic of each of its rules above `low`.
    pub stages: Vec<String>,
    pub stage_points: u64,
    /// Those that are listed: the most severe first, and then the oldest.
    #[serde(skip)]
    pub leads: Vec<LeadAt>,
}

/// What one rule adds to a score, however many leads it has for that value.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct ScoreTerm {
    pub rule: String,
    /// Of the most severe of those leads.
    #[serde(serialize_with = "level_name")]
    pub level: Level,
    pub points: u64,
    /// How many actors or addresses the rule has leads of that level for.
    pub values: u64,
    /// What the points are multiplied by.
    pub rarity: u64,
}

/// What counts against a value.
#[derive(Clone, Copy)]
struct Stake {
    finding: u32,
    /// A position among the finding's leads, or past those among its shares.
    position: u32,
}

struct Weight<'h> {
    level: Level,
    first: Option<Timestamp>,
    last: Option<Timestamp>,
    ids: &'h [EventId],
}

impl ScoreTerm {
    fn new(rule: &str, level: Level, values: u64) -> Self {
        let points = match level {
            Level::Informational => 0,
            Level::Low => 1,
            Level::Medium => 5,
            Level::High => 15,
            Level::Critical => 40,
        };
        let rarity = match values {
            ..=2 => 3,
            3..=10 => 2,
            _ => 1,
        };
        Self { rule: rule.to_owned(), level, points, values, rarity }
    }

    pub fn score(&self) -> u64 {
        self.points * self.rarity
    }
}

impl Ranked {
    /// Such as `password_spray 15 x 3 + attack_tool 15 x 2 + 2 stages 10`.
    pub fn sum(&self) -> String {
        let terms =
            self.terms.iter().map(|it| format!("{} {} x {}", it.rule, it.points, it.rarity));
        let stages = (self.stage_points > 0)
            .then(|| format!("{} stages {}", self.stages.len(), self.stage_points));
        Vec::from_iter(terms.chain(stages)).join(" + ")
    }

    /// Whether a lead above `low` counts against it.
    pub fn is_notable(&self) -> bool {
        self.terms.iter().any(|term| term.level as u8 > Level::Low as u8)
    }

    pub fn period(&self, zone: Zone) -> String {
        period(self.first, self.last, zone)
    }
}

impl Hunt {
    pub(crate) fn lead(&self, at: LeadAt) -> (&Finding, &Lead) {
        let finding = &self.findings[at.finding];
        (finding, &finding.leads[at.lead])
    }

    /// Dismissed ones too.
    pub(crate) fn leads(&self) -> impl Iterator<Item = (LeadAt, &Lead)> {
        self.findings.iter().enumerate().flat_map(|(finding, Finding { leads, .. })| {
            leads.iter().enumerate().map(move |(lead, it)| (LeadAt { finding, lead }, it))
        })
    }

    /// All leads in order of time, with the dismissed ones.
    pub(crate) fn story(&self) -> Vec<LeadAt> {
        let mut all = Vec::from_iter(self.leads());
        all.sort_by_key(|(_, lead)| (lead.first.is_none(), lead.first, lead.last));
        all.into_iter().map(|(at, _)| at).collect()
    }

    /// The highest score first. A dismissed lead counts for nothing, and one that names no actor,
    /// or no address, is in no line.
    pub(crate) fn ranking(&self, by: By) -> Vec<Ranked> {
        let mut by_value = BTreeMap::<_, (&str, Vec<Stake>)>::new();
        for (finding, Finding { leads, unlisted, .. }) in (0..).zip(&self.findings) {
            let listed =
                leads.iter().map(|it| if it.dismissed.is_none() { it.involved(by) } else { &[] });
            let shares = unlisted.shares(by).iter().map(|it| std::slice::from_ref(&it.value));
            for (position, values) in (0..).zip(listed.chain(shares)) {
                for value in values {
                    let (_, stakes) = by_value.entry(fold(value)).or_insert((value, Vec::new()));
                    stakes.push(Stake { finding, position });
                }
            }
        }
        let mut values = HashMap::<_, u64>::default();
        for (_, stakes) in by_value.values() {
            self.top_levels(stakes, by).for_each(|top| *values.entry(top).or_default() += 1);
        }
        let overlap = Overlap::of(self);
        let lines = by_value
            .into_values()
            .map(|(value, own)| self.ranked(value, &own, by, &values, &overlap));
        let mut lines: Vec<_> = lines.collect();
        lines.sort_by_key(|line| (Reverse(line.score), line.first.is_none(), line.first));
        lines
    }

    fn weight(&self, stake: Stake, by: By) -> Weight<'_> {
        let Finding { leads, unlisted, .. } = &self.findings[stake.finding as usize];
        match leads.get(stake.position as usize) {
            Some(&Lead { level, first, last, ref ids, .. }) => Weight { level, first, last, ids },
            None => {
                let share = &unlisted.shares(by)[stake.position as usize - leads.len()];
                Weight { level: share.level, first: share.first, last: share.last, ids: &share.ids }
            }
        }
    }

    /// For each finding among `stakes`, which are in the hunt's order, its highest level there.
    fn top_levels(&self, stakes: &[Stake], by: By) -> impl Iterator<Item = (usize, Level)> {
        stakes.chunk_by(|a, b| a.finding == b.finding).filter_map(move |own| {
            let levels = own.iter().map(|&stake| self.weight(stake, by).level);
            Some((own[0].finding as usize, levels.max_by_key(|&level| level as u8)?))
        })
    }

    fn ranked(
        &self,
        value: &str,
        stakes: &[Stake],
        by: By,
        values: &HashMap<(usize, Level), u64>,
        overlap: &Overlap,
    ) -> Ranked {
        let (mut terms, mut stages) = (Vec::new(), Vec::new());
        for top @ (finding, level) in self.top_levels(stakes, by) {
            let about = &self.findings[finding].about;
            terms.push(ScoreTerm::new(&about.name, level, values[&top]));
            let stage = about.tactics.first().filter(|_| level as u8 > Level::Low as u8);
            stages.extend(stage.filter(|&stage| !stages.contains(stage)).cloned());
        }
        terms.sort_by_key(|term| Reverse(term.score()));
        let places = stakes
            .iter()
            .map(|it| LeadAt { finding: it.finding as usize, lead: it.position as usize });
        let mut leads =
            Vec::from_iter(places.filter(|at| at.lead < self.findings[at.finding].leads.len()));
        leads.sort_by_key(|&at| (Reverse(self.lead(at).1.level as u8), self.lead(at).1.first));
        let each = || stakes.iter().map(|&stake| self.weight(stake, by));
        let parts = stakes.iter().map(|&it| ((it.finding, it.position), self.weight(it, by).ids));
        let stage_points = STAGE_POINTS * stages.len().saturating_sub(1) as u64;
        Ranked {
            value: value.to_owned(),
            score: terms.iter().map(ScoreTerm::score).sum::<u64>() + stage_points,
            rules: terms.iter().map(|term| term.rule.clone()).collect(),
            count: overlap.count(parts),
            first: each().filter_map(|it| it.first).min(),
            last: each().filter_map(|it| it.last).max(),
            terms,
            stages,
            stage_points,
            leads,
        }
    }
}
