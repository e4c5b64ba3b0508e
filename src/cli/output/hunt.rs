//! Findings and rankings as text.

use std::cell::RefCell;
use std::cmp::Reverse;
use std::collections::HashMap;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::ops::Range;

use anyhow::{Context, Result};
use tempfile::SpooledTempFile;

use super::console;
use super::table::{Fit, Table, time_cell};
use crate::event::Zone;
use crate::export::write_json_line;
use crate::hunt::{By, Finding, Ranked};
use crate::text::{grouped, plural, visible};

pub const LISTED_LEADS: usize = 5;

/// Findings as JSON Lines. They are found in another order than they are printed in, and may be too
/// large to wait in memory.
pub struct FindingLines(RefCell<(SpooledTempFile, HashMap<String, Range<u64>>)>);

impl Default for FindingLines {
    fn default() -> Self {
        const IN_MEMORY: usize = 64 << 20;
        Self(RefCell::new((SpooledTempFile::new(IN_MEMORY), HashMap::new())))
    }
}

impl FindingLines {
    pub fn add(&self, finding: &Finding) -> Result<()> {
        let (file, places) = &mut *self.0.borrow_mut();
        let start = file.stream_position()?;
        write_json_line(file, finding).context("cannot keep the leads in a temporary file")?;
        places.insert(finding.about.name.clone(), start..file.stream_position()?);
        Ok(())
    }

    /// The lines of these findings, all of which were added.
    pub fn print(self, findings: &[Finding], out: &mut dyn Write) -> Result<()> {
        let (mut file, places) = self.0.into_inner();
        for Range { start, end } in findings.iter().map(|it| &places[&it.about.name]) {
            file.seek(SeekFrom::Start(*start))?;
            io::copy(&mut (&mut file).take(end - start), out)?;
        }
        Ok(())
    }
}

pub fn finding(finding: &Finding, zone: Zone, out: &mut dyn Write) -> Result<()> {
    let about = &finding.about;
    let heading = format!("{:<9} {}", about.level(), visible(&about.title));
    writeln!(out, "{}", console::heading(&heading))?;
    let mut leads = Vec::from_iter(&finding.leads);
    leads.sort_by_key(|lead| (lead.dismissed.is_some(), Reverse(lead.level as u8)));
    for lead in leads.iter().take(LISTED_LEADS) {
        let remark = match &lead.dismissed {
            Some(dismissal) => format!(" (dismissed: {})", visible(&dismissal.reason)),
            None if lead.level() != about.level() => format!(" ({})", lead.level()),
            None => String::new(),
        };
        writeln!(
            out,
            "{:9} {}  {}{remark}",
            "",
            time_cell(lead.first, zone),
            visible(&lead.summary)
        )?;
    }
    if let Some(more) = finding.lead_count.checked_sub(LISTED_LEADS).filter(|&more| more > 0) {
        writeln!(
            out,
            "{:9} and {}, which --format jsonl lists",
            "",
            plural(more as u64, "more lead")
        )?;
    }
    let extent = format!("{}, {}", plural(finding.count, "event"), finding.period(zone));
    for line in [&about.description, &extent, &finding.main_actors(), &finding.credit()] {
        writeln!(out, "{:9} {}", "", visible(line))?;
    }
    Ok(writeln!(out)?)
}

pub fn ranking(by: By, lines: &[Ranked], zone: Zone, out: &mut dyn Write) -> Result<()> {
    let (first, last) = (format!("first ({zone})"), format!("last ({zone})"));
    let columns = [
        ("score", Fit::Number),
        (if by == By::Actor { "actor" } else { "ip" }, Fit::Cut(26)),
        ("events", Fit::Number),
        (&first, Fit::Optional { least: 19, rank: 1 }),
        (&last, Fit::Optional { least: 19, rank: 0 }),
        ("rules (points x rarity)", Fit::Cut(36)),
    ];
    let rows = lines.iter().map(|line| {
        let [first, last] = [line.first, line.last].map(|time| time_cell(time, zone));
        vec![grouped(line.score), line.value.clone(), grouped(line.count), first, last, line.sum()]
    });
    if !lines.is_empty() {
        Table::print(out, &columns, &Vec::from_iter(rows))?;
    }
    Ok(())
}
