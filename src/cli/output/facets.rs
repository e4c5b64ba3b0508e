//! The counts of fields' values.

use std::io::Write;

use anyhow::Result;
use clap::ValueEnum;
use serde::Serialize;

use super::console;
use super::table::{Fit, Table, time_cell};
use crate::event::{Timestamp, Zone};
use crate::export::{write_json_line, write_row};
use crate::index::Facet;
use crate::text::{grouped, plural};

#[derive(Clone, Copy, ValueEnum)]
pub enum Output {
    Table,
    Jsonl,
    Csv,
}

pub struct Counts {
    pub hits: u64,
    /// Each with the time at which each of its values was first seen, if `has_times`.
    pub facets: Vec<(Facet, Vec<Option<Timestamp>>)>,
    pub has_times: bool,
}

#[derive(Serialize)]
struct Line<'a> {
    field: String,
    value: &'a str,
    count: u64,
    /// The inner `None` is a value whose events have no time.
    #[serde(skip_serializing_if = "Option::is_none")]
    first_seen: Option<Option<Timestamp>>,
}

fn lines((facet, times): &(Facet, Vec<Option<Timestamp>>)) -> impl Iterator<Item = Line<'_>> {
    facet.values.iter().enumerate().map(|(at, (value, count))| Line {
        field: facet.subject.to_string(),
        value,
        count: *count,
        first_seen: times.get(at).copied(),
    })
}

fn unlisted(facet: &Facet) -> Option<String> {
    let count = facet.distinct - facet.values.len() as u64;
    (count > 0).then(|| format!("{}: --top 0 lists all", plural(count, "more value")))
}

impl Counts {
    pub fn print(&self, format: Output, zone: Zone, out: &mut dyn Write) -> Result<()> {
        let mut lines = self.facets.iter().flat_map(lines);
        match format {
            Output::Table => return self.tables(zone, out),
            Output::Jsonl => lines.try_for_each(|line| write_json_line(out, &line))?,
            Output::Csv => {
                let last = self.has_times.then_some("first_seen");
                write_row(out, ["field", "value", "count"].into_iter().chain(last))?;
                for Line { field, value, count, first_seen } in lines {
                    let time =
                        first_seen.map(|it| it.map(|it| it.rfc3339(zone)).unwrap_or_default());
                    let cells = [field, value.to_owned(), count.to_string()];
                    write_row(out, cells.into_iter().chain(time))?;
                }
            }
        }
        out.flush()?;
        for (facet, _) in &self.facets {
            if let Some(more) = unlisted(facet) {
                console::note("note", &format!("{} has {more}", facet.subject));
            }
        }
        Ok(())
    }

    fn tables(&self, zone: Zone, out: &mut dyn Write) -> Result<()> {
        writeln!(out, "{}", plural(self.hits, "hit"))?;
        // The first column is for times.
        let skipped = usize::from(!self.has_times);
        for timed @ (facet, _) in self.facets.iter().filter(|_| self.hits > 0) {
            let listed = lines(timed).map(|it| {
                [time_cell(it.first_seen.flatten(), zone), grouped(it.count), it.value.to_owned()]
            });
            let more =
                unlisted(facet).map(|more| [String::new(), String::new(), format!("({more})")]);
            let missing = (facet.missing > 0)
                .then(|| [String::new(), grouped(facet.missing), "(none)".to_owned()]);
            let rows = listed.chain(more).chain(missing).map(|row| row[skipped..].to_vec());
            let columns = [
                (format!("first seen ({zone})"), Fit::Whole),
                ("count".to_owned(), Fit::Number),
                (facet.subject.to_string(), Fit::Whole),
            ];
            writeln!(out)?;
            Table::print(out, &columns[skipped..], &Vec::from_iter(rows))?;
        }
        Ok(out.flush()?)
    }
}
