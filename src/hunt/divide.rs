//! From the moments at which a rule holds to its finding and its leads.

use std::cmp::Reverse;
use std::sync::Arc;

use anyhow::Result;
use foldhash::HashMap;
use rsigma_parser::Level;
use smallvec::SmallVec;

use super::finding::Finding;
use super::hits::{ACTOR, IP, Leads};
use super::lead::{Key, Lead};
use super::occurrences::{FieldColumns, Row, Run};
use super::overlap::SHORT_LEAD;
use super::rule::{About, Logic, Rule};
use super::template::Among;
use super::unlisted::{Unlisted, UnlistedBuilder};
use super::values::Symbol;
use crate::event::{EventId, Field, Timestamp};
use crate::query::{Subject, TimeRange};

/// Matches further apart than this, and than their correlation's window, are separate leads.
const GAP_SECONDS: i64 = 6 * 3600;

type Concern = SmallVec<[Option<Symbol>; 3]>;

/// One event of a finding.
#[derive(Clone, Copy)]
struct Match {
    id: EventId,
    time: Option<Timestamp>,
    row: Row,
    /// The event that completed its occurrence, which may be itself.
    last: Row,
}

impl Match {
    fn order(&self) -> (bool, Option<Timestamp>, EventId, bool) {
        (self.time.is_none(), self.time, self.id, self.row != self.last)
    }
}

/// What makes the leads of one rule.
struct Divider<'r> {
    run: &'r Run<'r>,
    rule: &'r Rule,
    name: Arc<str>,
    /// With `None`, the actor or else the address.
    fields: Option<Vec<FieldColumns>>,
    /// The position among the rule's grades of each event that has one.
    grades: HashMap<EventId, usize>,
}

impl Run<'_> {
    /// Each once, the commonest first.
    fn ranked(&self, rows: impl Iterator<Item = Row>, subject: &Subject) -> Vec<&Arc<str>> {
        let mut all: SmallVec<[Symbol; 8]> =
            rows.flat_map(|row| self.symbols(row, subject)).copied().collect();
        if all.len() == 1 {
            return vec![self.values.spelling(all[0])];
        }
        let as_met: HashMap<_, _> = all.iter().copied().zip(0_usize..all.len()).rev().collect();
        all.sort_unstable();
        let mut runs: Vec<_> = all.chunk_by(|a, b| a == b).collect();
        runs.sort_by_key(|run| (Reverse(run.len()), as_met[&run[0]]));
        runs.into_iter().map(|run| self.values.spelling(run[0])).collect()
    }

    /// Those with most events first, and then by name.
    fn actors(&self, matches: &[Match]) -> Vec<String> {
        let mut counts = HashMap::<Symbol, u64>::default();
        let actors = matches.iter().flat_map(|it| self.symbols(it.row, &ACTOR));
        actors.for_each(|&actor| *counts.entry(actor).or_default() += 1);
        let spelled = |(actor, count)| (Reverse(count), self.values.spelling(actor));
        let mut actors: Vec<_> = counts.into_iter().map(spelled).collect();
        actors.sort_unstable();
        actors.into_iter().map(|(_, actor)| actor.to_string()).collect()
    }

    pub fn finding(&self, position: usize) -> Result<Option<Finding>> {
        let (range, mut matches) = (self.brief.range, Vec::new());
        for occurrence in self.occurrences(position)? {
            matches.extend(occurrence.events.into_iter().map(|row| {
                let (id, time) = self.event(row);
                Match { id, time, row, last: occurrence.last }
            }));
        }
        matches.retain(|it| {
            range == TimeRange::default() || it.time.is_some_and(|t| range.contains(t))
        });
        matches.sort_unstable_by_key(Match::order);
        matches.dedup_by_key(|it| it.id);
        if matches.is_empty() {
            return Ok(None);
        }
        let about = &self.rules[position].about;
        let (leads, lead_count, unlisted) = match self.brief.leads {
            Leads::None => Default::default(),
            Leads::Top(most) | Leads::Ranked(most) => {
                Divider::new(self, position)?.leads(&matches, most)
            }
            Leads::Streamed(_) => Divider::new(self, position)?.leads(&matches, usize::MAX),
        };
        let level = leads.iter().map(|lead| lead.level).max_by_key(|&level| level as u8);
        Ok(Some(Finding {
            about: About { level: level.unwrap_or(about.level), ..about.clone() },
            count: matches.len() as u64,
            actors: self.actors(&matches),
            first: matches[0].time,
            last: matches.iter().rev().find_map(|it| it.time),
            ids: matches.iter().map(|it| it.id).collect(),
            leads,
            lead_count,
            unlisted,
        }))
    }
}

impl<'r> Divider<'r> {
    fn new(run: &'r Run<'r>, position: usize) -> Result<Self> {
        let (rule, mut grades) = (&run.rules[position], HashMap::default());
        for (at, grade) in rule.grades.iter().enumerate().rev() {
            grades.extend(run.occurrences(grade.rule)?.iter().map(|it| (run.event(it.last).0, at)));
        }
        let columns = |all: &Vec<String>| all.iter().map(|it| run.columns(position, it)).collect();
        let fields = rule.lead_fields.as_ref().map(columns).transpose()?;
        Ok(Self { run, rule, name: rule.about.name.as_str().into(), fields, grades })
    }

    fn concern(&self, row: Row) -> Concern {
        let first = |subject| self.run.symbols(row, subject).first().copied();
        match (&self.fields, first(&ACTOR)) {
            (Some(fields), _) => fields.iter().map(|it| self.run.field(row, it).next()).collect(),
            (None, Some(actor)) => Concern::from_slice(&[Some(actor)]),
            (None, None) => Concern::from_slice(&[None, first(&IP)]),
        }
    }

    /// The fields of a concern, if a query on them and on time can tell any lead's events.
    fn key_fields(&self, matches: &[Match]) -> Option<Vec<Field>> {
        let field = |columns: &FieldColumns| match *columns.only()? {
            Subject::Field(Field::Changes | Field::Details | Field::Time) => None,
            Subject::Field(field) if !field.is_list() => Some(field),
            _ => None,
        };
        let is_own =
            |it: &Match| it.row == it.last || self.concern(it.row) == self.concern(it.last);
        let usual = || Some(vec![Field::Actor, Field::Ip]);
        let fields = self.fields.as_ref().map_or_else(usual, |all| all.iter().map(field).collect());
        fields.filter(|_| matches.iter().all(is_own))
    }

    /// The `most` severe leads, and how many there are. Both they and `matches` are in order of time.
    fn leads(&self, matches: &[Match], most: usize) -> (Vec<Lead>, usize, Unlisted) {
        let gap = match &self.rule.logic {
            Ok(Logic::Correlation(correlation)) => correlation.seconds.max(GAP_SECONDS),
            _ => GAP_SECONDS,
        };
        let (mut bursts, mut latest) = (Vec::<SmallVec<[Match; 1]>>::new(), HashMap::default());
        for &one in matches {
            let at = latest.entry(self.concern(one.last)).or_insert(usize::MAX);
            let goes_on = |before: &Match| match (before.time, one.time) {
                (Some(before), Some(time)) => time <= before.plus_seconds(gap),
                (before, time) => before == time,
            };
            if !bursts.get(*at).and_then(|burst| burst.last()).is_some_and(goes_on) {
                *at = bursts.len();
                bursts.push(SmallVec::new());
            }
            bursts[*at].push(one);
        }
        let fields = self.key_fields(matches);
        let (count, mut unlisted) = (bursts.len(), UnlistedBuilder::default());
        if count > most {
            bursts.sort_by_cached_key(|burst| Reverse(self.level(self.grade(burst)) as u8));
            let (is_ranked, mut positions) =
                (matches!(self.run.brief.leads, Leads::Ranked(_)), 0..);
            bursts.truncate(if is_ranked { count } else { most });
            bursts.retain(|burst| {
                // A long lead would be copied for each of its addresses.
                positions.next() < Some(most) || burst.len() > SHORT_LEAD || {
                    let lead = self.bare_lead(burst, self.grade(burst));
                    if lead.dismissed.is_none() {
                        unlisted.add(&lead);
                    }
                    lead.dismissed.is_some()
                }
            });
            bursts.sort_by_key(|burst| burst[0].order());
        }
        let leads = bursts.iter().map(|burst| self.lead(burst, fields.as_deref()));
        (leads.collect(), count, unlisted.finish())
    }

    fn level(&self, grade: Option<usize>) -> Level {
        grade.map_or(self.rule, |at| &self.run.rules[self.rule.grades[at].rule]).about.level
    }

    /// The one that gives a burst its level.
    fn grade(&self, burst: &[Match]) -> Option<usize> {
        let grades = burst.iter().map(|it| self.grades.get(&it.id).copied());
        grades.min_by_key(|&it| (Reverse(self.level(it) as u8), it.is_none(), it)).flatten()
    }

    /// The matches that gave a burst its level, of which its summary tells.
    fn told<'m>(
        &self,
        burst: &'m [Match],
        grade: Option<usize>,
    ) -> impl Iterator<Item = &'m Match> {
        burst.iter().filter(move |it| self.grades.get(&it.id).copied() == grade)
    }

    /// With no summary and no key.
    fn bare_lead(&self, burst: &[Match], grade: Option<usize>) -> Lead {
        let [actors, ips] =
            [ACTOR, IP].map(|subject| self.involved(self.told(burst, grade), &subject));
        let ids = Vec::from_iter(burst.iter().map(|it| it.id));
        Lead {
            summary: String::new(),
            level: self.level(grade),
            actor: actors.first().cloned(),
            ip: ips.first().cloned(),
            first: burst[0].time,
            last: burst[burst.len() - 1].time,
            dismissed: self.run.brief.dismissals.and_then(|all| all.of(&self.name, &ids)),
            ids,
            rule: Arc::clone(&self.name),
            actors,
            ips,
            key: None,
        }
    }

    fn lead(&self, burst: &[Match], fields: Option<&[Field]>) -> Lead {
        let grade = self.grade(burst);
        let told = || self.told(burst, grade);
        let values = |subject: &Subject, among| {
            let rows = told().filter_map(|it| match among {
                Among::All => Some(it.row),
                Among::Last => Some(it.last),
                Among::Earlier => (it.row != it.last).then_some(it.row),
            });
            self.run.ranked(rows, subject).into_iter().map(|value| &**value).collect()
        };
        let summary = grade.and_then(|at| self.rule.grades[at].summary.as_ref());
        let spelled =
            |value: Option<Symbol>| value.map(|it| Arc::clone(self.run.values.spelling(it)));
        let key = |fields: &[Field]| -> Key {
            fields
                .iter()
                .copied()
                .zip(self.concern(burst[0].last).into_iter().map(spelled))
                .collect()
        };
        Lead {
            summary: summary.unwrap_or(&self.rule.summary).fill(told().count() as u64, values),
            key: fields.map(key),
            ..self.bare_lead(burst, grade)
        }
    }

    /// Of a sequence, those of the events that completed it. None of what a correlation counts.
    fn involved<'m>(
        &self,
        matches: impl Iterator<Item = &'m Match>,
        subject: &Subject,
    ) -> Box<[Arc<str>]> {
        let correlation = match &self.rule.logic {
            Ok(Logic::Correlation(correlation)) => Some(correlation),
            _ => None,
        };
        let is_sequence = correlation.is_some_and(|it| it.is_temporal());
        let mut counted = correlation.iter().flat_map(|it| &it.measured);
        let is_tried = *subject == ACTOR && counted.any(|field| field == Field::Actor.name());
        let rows =
            matches.filter(|_| !is_tried).map(|it| if is_sequence { it.last } else { it.row });
        self.run.ranked(rows, subject).into_iter().cloned().collect()
    }
}
