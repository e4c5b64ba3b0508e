//! Running rules over an index.

use std::cmp::Reverse;
use std::collections::{BTreeSet, HashMap};
use std::rc::Rc;
use std::sync::atomic::AtomicBool;

use anyhow::{Context, Result, anyhow};
use smallvec::{SmallVec, smallvec};

use super::correlate::{Correlation, Item, Test};
use super::{Finding, Hunt, Logic, Rule, sigma};
use crate::event::{EventId, Field, Timestamp};
use crate::index::{Matches, Searcher, Symbols};
use crate::query::{Node, Subject, TimeRange};

/// For this long after an actor first uses a value, it is new.
const NEW_SECONDS: i64 = 24 * 3600;

/// One hit of a rule that matches single events.
#[derive(Clone, Copy)]
struct Row {
    rule: u32,
    position: u32,
}

/// A time at which a rule holds.
struct Occurrence {
    /// The event that completed it, which gives its time and its values.
    last: Row,
    events: SmallVec<[Row; 2]>,
}

struct Table {
    matches: Matches,
    rows: Vec<(EventId, Option<Timestamp>)>,
    has_logs: bool,
}

struct Run<'a> {
    rules: &'a [Rule],
    searcher: &'a Searcher,
    cancel: &'a AtomicBool,
    tables: HashMap<usize, Table>,
    columns: HashMap<(usize, String), Rc<[Option<u32>]>>,
    symbols: Symbols,
}

/// The rules that match single events under `rule`.
fn leaves(rules: &[Rule], rule: usize) -> BTreeSet<usize> {
    match &rules[rule].logic {
        Ok(Logic::Correlation(inner)) => {
            inner.inputs.iter().flat_map(|&input| leaves(rules, input)).collect()
        }
        Ok(Logic::Match { .. }) => [rule].into(),
        Err(_) => BTreeSet::new(),
    }
}

pub(super) fn hunt(
    rules: &[Rule],
    searcher: &Searcher,
    wanted: &dyn Fn(&str) -> bool,
    range: TimeRange,
    cancel: &AtomicBool,
) -> Result<Hunt> {
    let listed: Vec<_> = (0..rules.len())
        .filter(|&at| rules[at].is_listed && wanted(&rules[at].about.name))
        .collect();
    let (tables, columns, symbols) = Default::default();
    let (mut run, mut hunt) =
        (Run { rules, searcher, cancel, tables, columns, symbols }, Hunt::default());
    run.find(listed.iter().flat_map(|&rule| leaves(rules, rule)).collect())?;
    for position in listed {
        let rule = &rules[position];
        if let Err(why) = &rule.logic {
            hunt.unusable.push((rule.about.name.clone(), why.clone()));
        } else if let Some(finding) = run.finding(position, range)? {
            hunt.findings.push(finding);
        } else if leaves(rules, position).iter().any(|leaf| run.tables[leaf].has_logs) {
            hunt.clean.push(position);
        } else {
            hunt.without_logs += 1;
        }
    }
    hunt.findings.sort_by_key(|finding| {
        (Reverse(finding.about.level as u8), finding.first.is_none(), finding.first)
    });
    Ok(hunt)
}

impl Run<'_> {
    fn find(&mut self, leaves: BTreeSet<usize>) -> Result<()> {
        let compiled = leaves.into_iter().filter_map(|at| match &self.rules[at].logic {
            Ok(Logic::Match { compiled, .. }) => Some((at, compiled)),
            _ => None,
        });
        // Rules over the normalized fields are mostly answered by the columns.
        let (normalized, raw): (Vec<_>, Vec<_>) =
            compiled.partition(|(_, rule)| rule.scope == Node::ALL);
        let pairs: Vec<_> = raw.iter().map(|(_, rule)| (&rule.scope, &rule.detection)).collect();
        let mut found = self.searcher.sieve(&pairs, self.cancel)?;
        for (_, rule) in &normalized {
            found.push(self.searcher.matches(&rule.detection, self.cancel)?);
        }
        let mut scopes: Vec<(&Node, bool)> = Vec::new();
        for (&(at, rule), matches) in raw.iter().chain(&normalized).zip(found) {
            if scopes.iter().all(|(scope, _)| **scope != rule.scope) {
                scopes.push((
                    &rule.scope,
                    !self.searcher.matches(&rule.scope, self.cancel)?.is_empty(),
                ));
            }
            let has_logs = scopes.contains(&(&rule.scope, true));
            self.tables.insert(
                at,
                Table { rows: self.searcher.ids_and_times(&matches)?, matches, has_logs },
            );
        }
        Ok(())
    }

    fn time(&self, row: Row) -> Option<Timestamp> {
        self.tables[&(row.rule as usize)].rows[row.position as usize].1
    }

    fn subject_column(&mut self, leaf: usize, subject: &Subject) -> Result<Rc<[Option<u32>]>> {
        let key = (leaf, subject.to_string());
        if !self.columns.contains_key(&key) {
            let column = self.searcher.column(
                &self.tables[&leaf].matches,
                subject,
                &mut self.symbols,
                self.cancel,
            )?;
            self.columns.insert(key.clone(), column.into());
        }
        Ok(Rc::clone(&self.columns[&key]))
    }

    /// A Sigma field's value in each of `rows`: the first that any of its paths has.
    fn values(&mut self, rows: &[Row], field: &str) -> Result<Vec<Option<u32>>> {
        let mut values = vec![None; rows.len()];
        for leaf in
            BTreeSet::from_iter(rows.chunk_by(|a, b| a.rule == b.rule).map(|run| run[0].rule))
        {
            let Ok(Logic::Match { logsource, .. }) = &self.rules[leaf as usize].logic else {
                continue;
            };
            for subject in sigma::subjects(logsource, field).map_err(|why| anyhow!(why))? {
                let column = self.subject_column(leaf as usize, &subject)?;
                for (value, row) in values.iter_mut().zip(rows).filter(|(_, row)| row.rule == leaf)
                {
                    *value = value.or(column[row.position as usize]);
                }
            }
        }
        Ok(values)
    }

    fn actor(&mut self, row: Row) -> Result<Rc<[Option<u32>]>> {
        self.subject_column(row.rule as usize, &Subject::Field(Field::Actor))
    }

    fn occurrences(&mut self, rule: usize) -> Result<Vec<Occurrence>> {
        let rules = self.rules;
        match rules[rule].logic.as_ref().ok().context("a rule that cannot run was run")? {
            Logic::Correlation(correlation) => self.correlate(correlation),
            Logic::Match { new_for_actor, .. } => {
                let positions = 0..self.tables[&rule].rows.len() as u32;
                let mut rows: Vec<_> =
                    positions.map(|position| Row { rule: rule as u32, position }).collect();
                if let Some(field) = new_for_actor.as_ref().filter(|_| !rows.is_empty()) {
                    rows = self.only_new(rows, field)?;
                }
                Ok(rows
                    .into_iter()
                    .map(|row| Occurrence { last: row, events: smallvec![row] })
                    .collect())
            }
        }
    }

    /// An actor's first value is not new: it is only where the logs begin.
    fn only_new(&mut self, rows: Vec<Row>, field: &str) -> Result<Vec<Row>> {
        let (actors, values) = (self.actor(rows[0])?, self.values(&rows, field)?);
        let uses = (0..rows.len())
            .filter_map(|at| Some((self.time(rows[at])?, actors[at]?, values[at]?, at)));
        let mut uses: Vec<_> = uses.collect();
        uses.sort_unstable();
        let (mut first_value, mut first_use) = (HashMap::new(), HashMap::new());
        uses.retain(|&(time, actor, value, _)| {
            let since = *first_use.entry((actor, value)).or_insert(time);
            *first_value.entry(actor).or_insert(value) != value
                && time < since.plus_seconds(NEW_SECONDS)
        });
        Ok(uses.into_iter().map(|(.., at)| rows[at]).collect())
    }

    fn correlate(&mut self, correlation: &Correlation) -> Result<Vec<Occurrence>> {
        let (mut inputs, mut items) = (Vec::new(), Vec::new());
        for (input, &rule) in correlation.inputs.iter().enumerate() {
            let occurrences = self.occurrences(rule)?;
            let rows: Vec<_> = occurrences.iter().map(|occurrence| occurrence.last).collect();
            let keys = correlation
                .group_by
                .iter()
                .map(|field| self.values(&rows, field))
                .collect::<Result<Vec<_>>>()?;
            let values = match &correlation.test {
                Test::Values { field, .. } => self.values(&rows, field)?,
                _ => vec![Some(input as u32); rows.len()],
            };
            items.extend(rows.iter().enumerate().filter_map(|(occurrence, &row)| {
                let group: SmallVec<[u32; 3]> =
                    keys.iter().map(|key| key[occurrence]).collect::<Option<_>>()?;
                Some((
                    group,
                    Item { time: self.time(row)?, input, occurrence, value: values[occurrence]? },
                ))
            }));
            inputs.push(occurrences);
        }
        items.sort_unstable_by(|(a, one), (b, other)| {
            (a, one.time, one.input).cmp(&(b, other.time, other.input))
        });
        let mut found = Vec::new();
        for group in items.chunk_by(|a, b| a.0 == b.0) {
            let items: Vec<_> = group.iter().map(|(_, item)| *item).collect();
            let occurrence = |at: usize| &inputs[items[at].input][items[at].occurrence];
            found.extend(correlation.firings(&items).into_iter().map(|(last, members)| {
                Occurrence {
                    last: occurrence(last).last,
                    events: members
                        .into_iter()
                        .flat_map(|at| occurrence(at).events.clone())
                        .collect(),
                }
            }));
        }
        Ok(found)
    }

    fn finding(&mut self, rule: usize, range: TimeRange) -> Result<Option<Finding>> {
        let mut events = Vec::new();
        let mut rows: Vec<_> =
            self.occurrences(rule)?.into_iter().flat_map(|occurrence| occurrence.events).collect();
        rows.sort_by_key(|row| row.rule);
        for run in rows.chunk_by(|a, b| a.rule == b.rule) {
            let (actors, table) = (self.actor(run[0])?, &self.tables[&(run[0].rule as usize)]);
            events.extend(run.iter().map(|row| {
                let (id, time) = table.rows[row.position as usize];
                (time.is_none(), time, id, actors[row.position as usize])
            }));
        }
        events.retain(|(_, time, ..)| {
            range == TimeRange::default() || time.is_some_and(|t| range.contains(t))
        });
        events.sort_unstable();
        events.dedup();
        let mut counts: HashMap<u32, u64> = HashMap::new();
        events
            .iter()
            .filter_map(|event| event.3)
            .for_each(|actor| *counts.entry(actor).or_default() += 1);
        let mut actors: Vec<_> = counts
            .into_iter()
            .map(|(actor, n)| (Reverse(n), self.symbols.spelling(actor)))
            .collect();
        actors.sort_unstable();
        Ok((!events.is_empty()).then(|| Finding {
            about: self.rules[rule].about.clone(),
            count: events.len() as u64,
            actors: actors.into_iter().map(|(_, actor)| actor.to_owned()).collect(),
            first: events.iter().find_map(|event| event.1),
            last: events.iter().rev().find_map(|event| event.1),
            ids: events.iter().map(|event| event.2).collect(),
        }))
    }
}
