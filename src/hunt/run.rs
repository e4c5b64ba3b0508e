//! Running rules, one after another.

use std::cell::OnceCell;
use std::cmp::Reverse;
use std::sync::atomic::Ordering;

use anyhow::{Result, ensure};
use log::debug;

use super::finding::{Finding, Hunt};
use super::hits::{Brief, Events, Leads};
use super::occurrences::Run;
use super::rule::{Logic, Rule};
use super::values::Values;
use crate::index::Cancelled;
use crate::text::plural;

pub(super) fn hunt(rules: &[Rule], events: Events, brief: Brief) -> Result<Hunt> {
    let listed: Vec<_> = (0..rules.len())
        .filter(|&at| rules[at].is_listed && (brief.wanted)(&rules[at].about.name))
        .collect();
    let (mut hunt, insiders) = (Hunt::default(), OnceCell::new());
    for round in rounds(rules, listed, events.engine.health().events) {
        let mut values = Values::default();
        let hits = events.fetch(rules, &round, brief, &mut values)?.into_iter().collect();
        judge(Run { rules, hits, values, brief, events, insiders: &insiders }, round, &mut hunt)?;
    }
    hunt.findings.sort_by(|a, b| order(a).cmp(&order(b)));
    Ok(hunt)
}

fn order(finding: &Finding) -> impl Ord {
    (
        Reverse(finding.about.level as u8),
        finding.first.is_none(),
        finding.first,
        &finding.about.name,
    )
}

/// Correlations start from common events, such as all logins. Of a large index, few are therefore
/// fetched at a time.
fn rounds(rules: &[Rule], listed: Vec<usize>, events: u64) -> Vec<Vec<usize>> {
    const EVENTS_A_ROUND: u64 = 3_000_000;
    if events <= EVENTS_A_ROUND {
        return vec![listed];
    }
    let (correlations, others): (Vec<_>, Vec<_>) =
        listed.into_iter().partition(|&at| matches!(rules[at].logic, Ok(Logic::Correlation(_))));
    let size = correlations.len().div_ceil((events / EVENTS_A_ROUND) as usize).max(1);
    correlations.chunks(size).map(<[usize]>::to_vec).chain([others]).collect()
}

fn judge(mut run: Run, listed: Vec<usize>, hunt: &mut Hunt) -> Result<()> {
    let Run { rules, events, .. } = run;
    let step = events.labels.meter.step("running rules", listed.len() as u64);
    for position in listed {
        ensure!(!events.cancel.load(Ordering::Relaxed), Cancelled);
        let (rule, name) = (&rules[position], &rules[position].about.name);
        if let Err(why) = &rule.logic {
            debug!("rule {name}: cannot run");
            hunt.unusable.push((name.clone(), why.clone()));
        } else if let Some(mut finding) = run.finding(position)? {
            debug!("rule {name}: found {}", plural(finding.count, "event"));
            if let Leads::Streamed(take) = run.brief.leads {
                take(&finding)?;
                (finding.leads, finding.ids) = Default::default();
            }
            hunt.findings.push(finding);
        } else if run.has_logs(position) {
            debug!("rule {name}: found nothing");
            hunt.clean.push(position);
        } else {
            debug!("rule {name}: no logs to run on");
            hunt.without_logs += 1;
        }
        run.hits.retain(|_, hits| hits.last_use > position);
        step.advance(1);
    }
    Ok(())
}

impl Run<'_> {
    fn has_logs(&self, rule: usize) -> bool {
        match &self.rules[rule].logic {
            Ok(Logic::Correlation(inner)) => inner.inputs.iter().any(|&input| self.has_logs(input)),
            _ => self.hits.get(&rule).is_some_and(|hits| hits.has_logs),
        }
    }
}
