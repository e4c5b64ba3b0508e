//! `auditlens search`

use std::io::Write;
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::atomic::AtomicBool;

use anyhow::Result;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum};

use super::coverage::explain_absence;
use crate::cli::open_index::OpenIndex;
use crate::cli::options::RowOptions;
use crate::cli::output::table::{Fit, Table, time_cell};
use crate::cli::output::{console, summary};
use crate::cli::{Options, Status};
use crate::event::{Field, Zone};
use crate::export::{ChosenFields, ColumnNames, EventRows, Format, Rows, SummaryRows};
use crate::index::{Hit, Request, Sort};
use crate::investigation::AnyInvestigation;
use crate::query::{Node, Query, Stats, Subject};
use crate::text::{grouped, plural};

/// How many rows set a table's widths before it starts to stream.
const MEASURED_ROWS: usize = 500;
/// Enough of an id for `show` to tell it from ten million others.
const SHORT_ID: usize = 10;

/// Print the events that match a query, or their summary
#[derive(Args)]
#[command(after_help = "\
Examples:
  auditlens search 'actor:bob@example.com outcome:failure' evidence/
  auditlens search '\"new inbox rule\" OR action:*forward*' -i case42 --format jsonl
  auditlens search 'ip:203.0.113.0/24 -product:okta' -i case42 --since 2026-03-02 --count
  auditlens search 'raw.client.zone:office' -i case42 --sort time:desc --limit 20
  auditlens search 'tag:intruder' -i case42 --fields time,actor,details.forward_to,raw.ClientIP
  auditlens search 'session:* | stats dc(ip) as ips by actor, session | where ips>1' -i case42
  auditlens search 'session:@(ip:203.0.113.7) | stats count by action' -i case42 --format csv

Terms must all match, unless OR stands between them. `auditlens fields` lists the fields.
After `| stats` come count, dc, values, first, last, min, max, sum or avg, and `by` with fields.
`| where`, `| sort` and `| head` may follow. `auditlens saved --built-in` lists ready-made ones.")]
pub struct Search {
    /// Words, "a phrase", field:value, wild*, /regex/, a OR b, -a; * is everything
    #[arg(allow_hyphen_values = true)]
    query: String,
    /// Files and folders of logs; - is standard input
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Print only how many events match, or how many rows a summary has
    #[arg(long)]
    count: bool,
    /// Print at most this many events or rows
    #[arg(long, value_name = "N")]
    limit: Option<u64>,
    #[command(flatten)]
    rows: RowOptions,
    #[arg(long, value_parser = outputs(), default_value = "table")]
    format: Output,
}

/// `None` is a table.
#[derive(Clone, Copy)]
struct Output(Option<Format>);

fn outputs() -> impl TypedValueParser<Value = Output> {
    let formats = Format::value_variants().iter().filter_map(Format::to_possible_value);
    PossibleValuesParser::new([PossibleValue::new("table")].into_iter().chain(formats))
        .map(|name| Output(Format::from_str(&name, false).ok()))
}

impl Search {
    pub fn run(self, options: &Options) -> Result<Status> {
        let (query, Output(format)) = (options.query(&self.query)?, self.format);
        let (sort, fields) = self.rows.checked(&query, format)?;
        let (count, limit) = (self.count, self.limit.unwrap_or(u64::MAX));
        let printer = Printer { count, limit, sort, fields, format, zone: options.tz };
        let (mut index, mut out) = (OpenIndex::open(&self.paths, options)?, console::output());
        let (investigation, filter) = (&mut index.investigation, query.filter());
        let found = match query.stats() {
            Some(stats) => printer.summary(investigation, &query, stats, &mut out)?,
            None => printer.events(investigation, &filter, &mut out)?,
        };
        for rule in index.investigation.rules_in(&filter) {
            console::note("rule", &format!("{}, by {}", rule.title, rule.author));
        }
        explain_absence(&mut index, &filter)?;
        Ok(index.status(found))
    }
}

struct Printer {
    count: bool,
    limit: u64,
    sort: Sort,
    fields: ColumnNames,
    /// `None` is a table.
    format: Option<Format>,
    zone: Zone,
}

impl Printer {
    /// Returns 0 if there is no row, or only that of no events.
    fn summary(
        &self,
        investigation: &mut AnyInvestigation,
        query: &Query,
        stats: &Stats,
        out: &mut dyn Write,
    ) -> Result<u64> {
        let (chosen, zone) = (&self.fields.of_summary(stats)?, self.zone);
        let mut table = investigation.summarize(query, zone, &AtomicBool::new(false))?;
        // They come first, since a closed pipe ends the command.
        table.warnings.iter().for_each(|warning| console::note("warning", warning));
        let total = table.rows.len() as u64;
        table.rows.truncate(self.limit.min(total) as usize);
        if self.count {
            writeln!(out, "{total}")?;
        } else if let Some(format) = self.format.map(Format::for_summary).transpose()? {
            let rows = SummaryRows { columns: &table.columns, chosen, format, zone };
            rows.header(out)?;
            table.rows.iter().try_for_each(|row| rows.row(row, out))?;
        } else {
            summary::print(out, &table, chosen, zone)?;
        }
        self.finish(total, "row", out)?;
        Ok(total.min(table.events))
    }

    /// Returns how many hits there are.
    fn events(
        &self,
        investigation: &mut AnyInvestigation,
        filter: &Node,
        out: &mut dyn Write,
    ) -> Result<u64> {
        let (cancel, zone) = (&AtomicBool::new(false), self.zone);
        let chosen = ChosenFields::new(self.fields.of_events()?, investigation, cancel)?;
        let total = if self.count {
            let total = investigation.search(&Request::new(filter.clone()), cancel)?.total;
            writeln!(out, "{total}")?;
            total
        } else if let Some(format) = self.format {
            let rows = Rows { format, zone, for_terminal: console::width().is_some() };
            let rows = EventRows::new(rows, chosen)?;
            rows.header(out)?;
            let render = &|hit: &Hit, row: &mut Vec<u8>| rows.row(hit, row);
            let mut print = self.limited(|row: &[u8]| Ok(out.write_all(row)?));
            investigation.each_row(filter, &self.sort, cancel, render, &mut print)?
        } else if let Some(chosen) = chosen {
            let cells = |hit: &Hit| chosen_cells(&chosen, hit, zone);
            self.table(investigation, filter, &chosen_columns(&chosen, zone), cells, out)?
        } else {
            investigation.use_plain_hits();
            let cells = |hit: &Hit| Ok(usual_cells(hit, zone));
            self.table(investigation, filter, &usual_columns(zone), cells, out)?
        };
        self.finish(total, "hit", out)?;
        Ok(total)
    }

    fn finish(&self, total: u64, noun: &str, out: &mut dyn Write) -> Result<()> {
        out.flush()?;
        if !self.count && self.limit < total {
            let shown = format!("{} of {} shown", grouped(self.limit), plural(total, noun));
            console::note("note", &shown);
        } else if !self.count && total == 0 && console::width().is_some() {
            console::note("note", &format!("no {noun}s"));
        }
        Ok(())
    }

    /// Breaks off at the limit.
    fn limited<T: ?Sized>(
        &self,
        mut print: impl FnMut(&T) -> Result<()>,
    ) -> impl FnMut(&T) -> Result<ControlFlow<()>> {
        let mut left = self.limit;
        move |item| {
            if left > 0 {
                print(item)?;
                left -= 1;
            }
            Ok(if left == 0 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) })
        }
    }

    fn table(
        &self,
        investigation: &mut AnyInvestigation,
        filter: &Node,
        columns: &[(String, Fit)],
        cells: impl Fn(&Hit) -> Result<Vec<String>>,
        out: &mut dyn Write,
    ) -> Result<u64> {
        let (mut table, mut first_rows) = (None::<Table>, Vec::new());
        let mut print = self.limited(|hit: &Hit| {
            let cells = cells(hit)?;
            if let Some(table) = &table {
                return Ok(table.row(out, &cells)?);
            }
            first_rows.push(cells);
            if first_rows.len() == MEASURED_ROWS {
                table = Some(Table::print(out, columns, &first_rows)?);
            }
            Ok(())
        });
        let cancel = &AtomicBool::new(false);
        let total =
            investigation.each_hit(filter, &self.sort, cancel, &mut move |hit| print(&hit))?;
        if table.is_none() && !first_rows.is_empty() {
            Table::print(out, columns, &first_rows)?;
        }
        Ok(total)
    }
}

/// Who did what to which target stays at any width.
fn usual_columns(zone: Zone) -> [(String, Fit); 8] {
    let time = format!("time ({zone})");
    let columns = [
        (&*time, Fit::Whole),
        ("id", Fit::Optional { least: SHORT_ID, rank: 2 }),
        ("product", Fit::Optional { least: 7, rank: 0 }),
        ("actor", Fit::Cut(15)),
        ("action", Fit::Cut(15)),
        ("outcome", Fit::Whole),
        ("ip", Fit::Optional { least: 15, rank: 1 }),
        ("target", Fit::Cut(15)),
    ];
    columns.map(|(title, fit)| (title.to_owned(), fit))
}

fn usual_cells(hit @ Hit { event, .. }: &Hit, zone: Zone) -> Vec<String> {
    let fields =
        [Field::Product, Field::Actor, Field::Action, Field::Outcome, Field::Ip, Field::Target];
    let values = fields.map(|field| Table::list(&event.values(field)));
    let id = event.id.to_string()[..SHORT_ID].to_owned();
    [time_cell(hit.event.time, zone), id].into_iter().chain(values).collect()
}

fn chosen_columns(chosen: &ChosenFields, zone: Zone) -> Vec<(String, Fit)> {
    let column = |(name, subject): &(String, Subject)| match subject {
        Subject::Field(Field::Time) => (format!("{name} ({zone})"), Fit::Whole),
        Subject::Field(Field::Id) => (name.clone(), Fit::Whole),
        _ => (name.clone(), Fit::Cut(16)),
    };
    chosen.columns().iter().map(column).collect()
}

fn chosen_cells(chosen: &ChosenFields, hit: &Hit, zone: Zone) -> Result<Vec<String>> {
    let cell = |((_, subject), texts): (&(String, Subject), Vec<String>)| match subject {
        Subject::Field(Field::Time) => time_cell(hit.event.time, zone),
        _ => Table::list(&texts),
    };
    Ok(chosen.columns().iter().zip(chosen.texts(hit, zone)?).map(cell).collect())
}
