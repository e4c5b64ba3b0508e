//! A set of rules, and running it.

use std::path::PathBuf;

use anyhow::Result;

use super::examples::Examples;
use super::finding::{Finding, Hunt};
use super::hits::{Brief, Events, Leads};
use super::missing_fields::{self, Gaps};
use super::rule::{About, Logic, Rule};
use super::{load, lost_values, run};
use crate::case::Dismissals;
use crate::query::{Node, Subject, TimeRange};
use crate::text::plural;

pub struct Rules(Vec<Rule>);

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
    pub(crate) fn run_all(
        &self,
        events: Events,
        range: TimeRange,
        leads: Leads,
        dismissals: Option<&Dismissals>,
    ) -> Result<Hunt> {
        let brief = Brief { wanted: &|_| true, among: &Node::ALL, range, leads, dismissals };
        let mut hunt = run::hunt(&self.0, events, brief)?;
        hunt.unrecognised = events.engine.health().not_understood().unrecognised;
        let unjudged = lost_values::find(&self.0, &hunt.clean, events)?;
        for (position, count) in std::mem::take(&mut hunt.clean).into_iter().zip(unjudged) {
            if count == 0 {
                hunt.clean.push(position);
            } else {
                let why = format!(
                    "{} that it might have matched lost values that it needs",
                    plural(count, "event")
                );
                hunt.undecided.push((self.0[position].about.name.clone(), why));
            }
        }
        for (position, gaps) in missing_fields::find(&self.0, &hunt.clean, events)? {
            let named = |why| (self.0[position].about.name.clone(), why);
            let Gaps { lacking, absent, blind } = gaps;
            hunt.absent.extend(absent.map(named));
            let (list, why) = match (lacking, blind) {
                (Some(why), _) => (&mut hunt.lacking, why),
                (None, Some(why)) if hunt.clean.contains(&position) => (&mut hunt.undecided, why),
                (None, Some(why)) => (&mut hunt.absent, why),
                (None, None) => continue,
            };
            list.push(named(why));
            hunt.clean.retain(|&other| other != position);
        }
        Ok(hunt)
    }

    /// What the rules that are `wanted` find among all events, without leads.
    pub(crate) fn run_some(
        &self,
        events: Events,
        wanted: &dyn Fn(&str) -> bool,
    ) -> Result<Vec<Finding>> {
        let (among, range) = (&Node::ALL, TimeRange::default());
        let brief = Brief { wanted, among, range, leads: Leads::None, dismissals: None };
        Ok(run::hunt(&self.0, events, brief)?.findings)
    }

    /// What one rule would find if these were the only events.
    pub(crate) fn run_among(
        &self,
        events: Events,
        name: &str,
        among: &Node,
    ) -> Result<Option<Finding>> {
        let (wanted, range) = (&|other: &str| other == name, TimeRange::default());
        let brief = Brief { wanted, among, range, leads: Leads::Top(1), dismissals: None };
        Ok(run::hunt(&self.0, events, brief)?.findings.pop())
    }

    /// Of the user's rules, or of the built-in ones if there are none.
    pub(crate) fn examples(&self) -> impl Iterator<Item = (&About, Option<&String>, &Examples)> {
        let is_built_in = self.0.iter().all(|rule| rule.is_built_in);
        let rules =
            self.0.iter().filter(move |rule| rule.is_listed && rule.is_built_in == is_built_in);
        rules.map(|rule| (&rule.about, rule.logic.as_ref().err(), &rule.examples))
    }
}
