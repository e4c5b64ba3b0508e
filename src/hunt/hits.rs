//! The events of the rules that match single events, fetched from the engine in one call.

use std::collections::BTreeMap;
use std::sync::atomic::AtomicBool;

use anyhow::{Result, anyhow};

use super::finding::Finding;
use super::rule::{Logic, Rule};
use super::sigma::{self, Compiled};
use super::values::{List, Values};
use crate::case::Dismissals;
use crate::event::{EventId, Field, Timestamp};
use crate::index::{Batch, ColumnRequest, Engine, LabelSets};
use crate::query::{Node, Subject, TimeRange};

pub(super) const ACTOR: Subject = Subject::Field(Field::Actor);
pub(super) const IP: Subject = Subject::Field(Field::Ip);

/// What rules are run on.
#[derive(Clone, Copy)]
pub(crate) struct Events<'a> {
    pub engine: &'a dyn Engine,
    pub labels: &'a LabelSets,
    pub cancel: &'a AtomicBool,
}

/// What a run of rules is to find.
#[derive(Clone, Copy)]
pub(super) struct Brief<'a> {
    /// Which rules, by name.
    pub wanted: &'a dyn Fn(&str) -> bool,
    /// The rules see no other events.
    pub among: &'a Node,
    /// They see the events outside it, but do not report them.
    pub range: TimeRange,
    pub leads: Leads<'a>,
    pub dismissals: Option<&'a Dismissals>,
}

/// Which leads of each finding are wanted. A large case has too many to keep all.
#[derive(Clone, Copy)]
pub(crate) enum Leads<'a> {
    None,
    /// So many of the most severe.
    Top(usize),
    /// The same and any that are long or dismissed, with the others added up for rankings.
    Ranked(usize),
    /// This gets each finding with all its leads and ids, which are then dropped.
    Streamed(&'a dyn Fn(&Finding) -> Result<()>),
}

impl Leads<'_> {
    /// For the report and the screen.
    pub const LISTED: Self = Self::Ranked(10_000);
}

/// An event's id and time, in three fifths of the room, since there may be millions.
#[derive(Clone, Copy)]
pub(super) struct PackedEvent {
    id: EventId,
    nanos: u32,
    seconds: i64,
}

impl PackedEvent {
    fn new((id, time): (EventId, Option<Timestamp>)) -> Self {
        let (seconds, nanos) = time.map_or((i64::MIN, 0), |time| (time.seconds(), time.nanos()));
        Self { id, nanos, seconds }
    }

    pub fn unpacked(self) -> (EventId, Option<Timestamp>) {
        (self.id, Timestamp::new(self.seconds, self.nanos))
    }
}

/// One rule's hits, as columns.
#[derive(Default)]
pub(super) struct RuleHits {
    pub events: Vec<PackedEvent>,
    /// Whether the index has any of the events that the rule is about.
    pub has_logs: bool,
    /// The position of the last rule that needs them.
    pub last_use: usize,
    columns: Vec<(Subject, Vec<List>)>,
}

/// What to fetch for a rule.
struct Wanted<'r> {
    compiled: &'r Compiled,
    subjects: Vec<Subject>,
    last_use: usize,
}

impl RuleHits {
    /// Empty unless it was fetched.
    pub fn column(&self, subject: &Subject) -> &[List] {
        self.columns.iter().find(|(own, _)| own == subject).map_or(&[], |(_, lists)| lists)
    }

    fn add(&mut self, batch: Batch, values: &mut Values) {
        self.events.extend(batch.events.into_iter().map(PackedEvent::new));
        for ((_, lists), column) in self.columns.iter_mut().zip(&batch.columns) {
            lists.extend(values.lists(column));
        }
    }
}

/// The matching rules to fetch, by position.
struct Plan<'r> {
    rules: &'r [Rule],
    wanted: BTreeMap<usize, Wanted<'r>>,
}

impl<'r> Plan<'r> {
    fn add_listed(&mut self, top: usize, with_leads: bool) -> Result<()> {
        let rule = &self.rules[top];
        if !with_leads {
            return self.add(top, top, &[], &[&ACTOR]);
        }
        let graded = rule.grades.iter().filter_map(|grade| grade.summary.as_ref());
        let told = graded.chain([&rule.summary]).flat_map(|summary| summary.subjects());
        let fields = Vec::from_iter(rule.lead_fields.iter().flatten().map(String::as_str));
        self.add(top, top, &fields, &Vec::from_iter(told.chain([&ACTOR, &IP])))?;
        rule.grades.iter().try_for_each(|grade| self.add(top, grade.rule, &[], &[]))
    }

    /// Adds the matching rules under `position`, for the listed rule at `top`. `fields` are as
    /// that rule names them.
    fn add(
        &mut self,
        top: usize,
        position: usize,
        fields: &[&'r str],
        told: &[&Subject],
    ) -> Result<()> {
        let rule = &self.rules[position];
        match &rule.logic {
            Err(_) => Ok(()),
            Ok(Logic::Correlation(correlation)) => (correlation.inputs_with(fields).iter())
                .try_for_each(|(input, fields)| self.add(top, *input, fields, told)),
            Ok(Logic::Match { compiled, logsource, new_for_actor }) => {
                let judged = [new_for_actor, &rule.outside].into_iter().flatten();
                let mut subjects = Vec::from_iter(told.iter().copied().cloned());
                subjects.extend(judged.clone().next().map(|_| ACTOR));
                for field in fields.iter().copied().chain(judged.map(String::as_str)) {
                    subjects.extend(sigma::subjects(logsource, field).map_err(|why| anyhow!(why))?);
                }
                let new = || Wanted { compiled, subjects: Vec::new(), last_use: top };
                let own = self.wanted.entry(position).or_insert_with(new);
                own.last_use = own.last_use.max(top);
                for subject in subjects {
                    own.subjects.extend((!own.subjects.contains(&subject)).then_some(subject));
                }
                Ok(())
            }
        }
    }
}

impl Events<'_> {
    /// The hits of every matching rule at or under `positions`, by its position.
    pub(super) fn fetch(
        self,
        rules: &[Rule],
        positions: &[usize],
        brief: Brief,
        values: &mut Values,
    ) -> Result<BTreeMap<usize, RuleHits>> {
        let mut plan = Plan { rules, wanted: BTreeMap::new() };
        positions
            .iter()
            .try_for_each(|&at| plan.add_listed(at, !matches!(brief.leads, Leads::None)))?;
        let own_scopes = plan.wanted.values().map(|it| match *brief.among == Node::ALL {
            true => it.compiled.scope.clone(),
            false => Node::And(vec![it.compiled.scope.clone(), brief.among.clone()]),
        });
        let (own_scopes, wanted) = (Vec::from_iter(own_scopes), &plan.wanted);
        let (everything, mut requests, mut hits) = (Node::ALL, Vec::new(), Vec::new());
        for (Wanted { compiled, subjects, last_use }, scope) in wanted.values().zip(&own_scopes) {
            let filter = &compiled.detection;
            requests.push(ColumnRequest { scope, filter, subjects: Some(subjects) });
            let columns = subjects.iter().map(|subject| (subject.clone(), Vec::new())).collect();
            hits.push(RuleHits { columns, last_use: *last_use, ..RuleHits::default() });
        }
        // Each scope is also counted by itself, which tells whether a rule has logs to run on.
        let mut scopes: Vec<&Node> = Vec::new();
        for ColumnRequest { scope, .. } in &requests {
            scopes.extend((!scopes.contains(scope)).then_some(*scope));
        }
        let count = |&scope| ColumnRequest { scope, filter: &everything, subjects: None };
        requests.extend(scopes.iter().map(count));
        let counts =
            self.engine.columns(&requests, self.labels, self.cancel, &mut |at, batch| {
                hits[at].add(batch, values);
                Ok(())
            })?;
        let sizes = || scopes.iter().zip(&counts[wanted.len()..]);
        for (hits, request) in hits.iter_mut().zip(&requests) {
            hits.has_logs = sizes().any(|(scope, &size)| size > 0 && *scope == request.scope);
        }
        Ok(wanted.keys().copied().zip(hits).collect())
    }

    /// For each scope and filter, how many events match both.
    pub(super) fn count(self, pairs: &[(Node, Node)]) -> Result<Vec<u64>> {
        let requests =
            pairs.iter().map(|(scope, filter)| ColumnRequest { scope, filter, subjects: None });
        let requests: Vec<_> = requests.collect();
        self.engine.columns(&requests, self.labels, self.cancel, &mut |_, _| Ok(()))
    }
}
