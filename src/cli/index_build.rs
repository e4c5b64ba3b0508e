//! `auditlens index-build`

use std::collections::BTreeMap;
use std::io::Write;
use std::path::PathBuf;

use anyhow::{Result, ensure};
use clap::Args;

use super::evidence::Place;
use super::table::{Fit, Table};
use super::{Options, Status, console};
use crate::export::write_json_line;
use crate::index::{FileReport, FileStatus, Summary};
use crate::query::TimeRange;
use crate::text::{grouped, plural, visible};

/// Past this many, only the files with problems are listed.
const MAX_LISTED_FILES: usize = 200;

/// Index what is new in these logs, and print what became of every record
#[derive(Args)]
#[command(after_help = "\
Examples:
  auditlens index-build evidence/ --index case42
  zcat okta.jsonl.gz | auditlens index-build - --index case42 --json")]
pub struct IndexBuild {
    /// Files and folders of logs; - is standard input
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Print the summary as one JSON object
    #[arg(long)]
    json: bool,
}

impl IndexBuild {
    pub fn run(self, options: &Options) -> Result<Status> {
        ensure!(
            options.range()? == TimeRange::default(),
            "index-build keeps every event: give --since and --until to the commands that read"
        );
        let place = Place::of(&self.paths, options)?;
        if place.scratch.is_some() {
            console::note("warning", "this index is not kept: name a folder for it with --index");
        }
        let (summary, mut out) = (place.build(&self.paths, options)?, console::output());
        if self.json {
            write_json_line(&mut out, &summary)?;
        } else {
            print(&summary, &mut out)?;
            writeln!(out, "index: {}", visible(&place.path.to_string_lossy()))?;
        }
        out.flush()?;
        Ok(if summary.is_partial() { Status::Partial } else { Status::Done })
    }
}

fn by_product(products: &BTreeMap<String, u64>) -> String {
    let counts = products.iter().map(|(product, count)| format!("{product} {}", grouped(*count)));
    counts.collect::<Vec<_>>().join(", ")
}

fn row(file: &FileReport) -> Vec<String> {
    let counts =
        [file.counts.read, file.counts.indexed, file.counts.duplicates, file.counts.rejected];
    let status = match file.status {
        FileStatus::New => "",
        FileStatus::Unchanged => " (unchanged)",
        FileStatus::Appended => " (appended)",
        FileStatus::Renamed => " (renamed)",
        FileStatus::Rewritten => " (rewritten)",
    };
    let rest = [by_product(&file.products), format!("{}{status}", file.path)];
    counts.map(grouped).into_iter().chain(rest).collect()
}

fn print(summary: &Summary, out: &mut dyn Write) -> Result<()> {
    let (unchanged, mut listed): (Vec<_>, Vec<_>) =
        summary.files.iter().partition(|file| file.status == FileStatus::Unchanged);
    let changed = listed.len();
    listed.retain(|file| changed <= MAX_LISTED_FILES || !file.problems.is_empty());
    if !listed.is_empty() {
        let counts =
            ["read", "indexed", "duplicates", "rejected"].map(|title| (title, Fit::Number));
        let columns = [&counts[..], &[("products", Fit::Cut(12)), ("file", Fit::Whole)]].concat();
        Table::print(out, &columns, &listed.iter().copied().map(row).collect::<Vec<_>>())?;
    }
    if listed.len() < changed {
        let more = plural((changed - listed.len()) as u64, "file");
        writeln!(out, "{more} had no problems; --json lists each")?;
    }
    if !unchanged.is_empty() {
        writeln!(out, "{} unchanged", plural(unchanged.len() as u64, "file"))?;
    }
    let counts = summary.counts;
    writeln!(
        out,
        "\n{} read: {} indexed, {}, {} rejected",
        plural(counts.read, "record"),
        grouped(counts.indexed),
        plural(counts.duplicates, "duplicate"),
        grouped(counts.rejected),
    )?;
    if !summary.products.is_empty() {
        writeln!(out, "products: {}", visible(&by_product(&summary.products)))?;
    }
    Ok(())
}
