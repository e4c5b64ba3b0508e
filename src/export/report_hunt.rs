//! The report's sections on the hunt: what happened, and what each rule found.

use std::cmp::Reverse;
use std::io::Write;

use anyhow::Result;

use super::markdown::{header, prose, row, value};
use crate::event::{Zone, time_or_none};
use crate::hunt::{By, Finding, Hunt};
use crate::text::{grouped, plural};

const LISTED_LEADS: usize = 100;
const LISTED_VALUES: usize = 3;

pub(super) fn what_happened(hunt: &Hunt, zone: Zone, out: &mut dyn Write) -> Result<()> {
    writeln!(out, "\n## What happened\n")?;
    let mut leads: Vec<_> =
        hunt.leads().map(|(_, lead)| lead).filter(|it| it.is_notable()).collect();
    if leads.is_empty() {
        let text = "No lead above the level `low` stands. Rules find only what the logs record: see the blind spots.";
        return Ok(writeln!(out, "{text}")?);
    }
    let count = hunt.notable_levels().iter().map(|(_, count)| count).sum();
    let total = plural(count, "lead");
    write!(out, "The rules gave {total} above the level `low`. A lead is no verdict.")?;
    for (by, name) in [(By::Actor, "Accounts"), (By::Ip, "Addresses")] {
        let lines = hunt.ranking(by);
        let top = lines.iter().filter(|line| line.is_notable()).take(LISTED_VALUES);
        let top = Vec::from_iter(
            top.map(|line| format!("{} ({})", value(&line.value), grouped(line.score))),
        );
        if !top.is_empty() {
            write!(out, " {name} with the highest scores: {}.", top.join(", "))?;
        }
    }
    if count > LISTED_LEADS as u64 {
        write!(
            out,
            " Only the {LISTED_LEADS} most severe leads are listed, and `auditlens hunt` gives all."
        )?;
        leads.sort_by_key(|lead| (Reverse(lead.level as u8), lead.first));
        leads.truncate(LISTED_LEADS);
    }
    writeln!(out, "\n")?;
    leads.sort_by_key(|lead| (lead.first.is_none(), lead.first, lead.last));
    header(out, &["from", "level", "lead", "events", "rule"])?;
    leads.into_iter().try_for_each(|lead| {
        let (level, events) = (lead.level().to_owned(), grouped(lead.ids.len() as u64));
        row(
            out,
            [
                time_or_none(lead.first, zone),
                level,
                prose(&lead.summary),
                events,
                value(&lead.rule),
            ],
        )
    })
}

pub(super) fn dismissed(hunt: &Hunt, zone: Zone, out: &mut dyn Write) -> Result<()> {
    let leads = hunt.story().into_iter().map(|at| hunt.lead(at).1);
    let leads = Vec::from_iter(leads.filter_map(|lead| Some((lead, lead.dismissed.as_ref()?))));
    if !leads.is_empty() {
        writeln!(out, "\n## Dismissed leads\n")?;
        header(out, &["from", "level", "lead", "rule", "reason", "dismissed by"])?;
    }
    leads.into_iter().try_for_each(|(lead, dismissal)| {
        let by = format!("{}, {}", value(&dismissal.by), dismissal.at.wall_clock(zone));
        let what = [
            time_or_none(lead.first, zone),
            lead.level().to_owned(),
            prose(&lead.summary),
            value(&lead.rule),
        ];
        row(out, what.into_iter().chain([prose(&dismissal.reason), by]))
    })
}

pub(super) fn findings(hunt: &Hunt, zone: Zone, out: &mut dyn Write) -> Result<()> {
    writeln!(out, "\n## Findings\n\n{}.", hunt.summary())?;
    if !hunt.findings.is_empty() {
        writeln!(out)?;
        header(out, &["level", "finding", "why it matters", "events", "when", "actors", "rule"])?;
    }
    for finding @ Finding { about, .. } in &hunt.findings {
        let what = [about.level().to_owned(), prose(&about.title), prose(&about.description)];
        let extent = [grouped(finding.count), finding.period(zone)];
        row(
            out,
            what.into_iter()
                .chain(extent)
                .chain([value(&finding.main_actors()), value(&finding.credit())]),
        )?;
    }
    let unusable = hunt.unusable.iter().map(|rule| (rule, "could not run"));
    let lacking = hunt.lacking.iter().map(|rule| (rule, "could not match"));
    let lacking = lacking.chain(hunt.absent.iter().map(|rule| (rule, "names an absent field")));
    let undecided = hunt.undecided.iter().map(|rule| (rule, "could not judge"));
    for (position, ((name, why), what)) in unusable.chain(undecided).chain(lacking).enumerate() {
        let gap = if position == 0 { "\n" } else { "" };
        writeln!(out, "{gap}- {} {what}: {}", value(name), prose(why))?;
    }
    Ok(())
}
