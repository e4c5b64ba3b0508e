//! `auditlens journal`

use std::io::Write;
use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use serde::Serialize;

use crate::case::{self, Act, AnyAct, Entry, Found, Link};
use crate::cli::open_index::OpenIndex;
use crate::cli::options::Listing;
use crate::cli::output::console;
use crate::cli::{Options, Status};
use crate::export::write_json_line;
use crate::text::{plural, visible};

/// List an index's builds, changes and exports: who, when, and of what
#[derive(Args)]
#[command(after_help = "\
Examples:
  auditlens journal -i case42
  auditlens journal evidence/ --format jsonl")]
pub struct Journal {
    /// Files and folders of logs
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    #[arg(long, value_enum, default_value = "table")]
    format: Listing,
}

#[derive(Serialize)]
struct Line<'a> {
    #[serde(flatten)]
    entry: &'a Entry<AnyAct>,
    hash: Link,
}

impl Journal {
    pub fn run(self, options: &Options) -> Result<Status> {
        let (index, mut out) = (OpenIndex::open(&self.paths, options)?, console::output());
        let (range, entries) =
            (options.range()?, case::Journal::at(index.investigation.home()).read_entries()?);
        for (number, Found { entry, hash, is_intact }) in (1..).zip(&entries) {
            if !is_intact {
                console::note(
                    "warning",
                    &format!("the journal's chain is broken at entry {number}"),
                );
            }
            match self.format {
                _ if !range.contains(entry.when) => {}
                Listing::Jsonl => write_json_line(&mut out, &Line { entry, hash: *hash })?,
                Listing::Table => {
                    let (when, zone) = (entry.when.wall_clock(options.tz), options.tz);
                    let lines = match &entry.act {
                        AnyAct::Act(act) => describe(act),
                        AnyAct::Amendment(amendment) => amendment.describe(),
                    };
                    let lines: Vec<_> = lines.iter().map(|line| visible(line)).collect();
                    writeln!(
                        out,
                        "{number}  {when} {zone}  {}  {}",
                        visible(&entry.who),
                        lines.join("\n     ")
                    )?;
                }
            }
        }
        out.flush()?;
        Ok(index.status(1))
    }
}

fn describe(act: &Act) -> Vec<String> {
    match act {
        Act::Build { counts, files } => {
            let (read, indexed, duplicates, rejected) =
                (counts.read, counts.indexed, counts.duplicates, counts.rejected);
            let summary = format!(
                "build: {read} read, {indexed} indexed, {duplicates} duplicates, {rejected} rejected"
            );
            let hash =
                |hash: &Option<String>| hash.clone().unwrap_or("not read to its end".to_owned());
            let files = files.iter().map(|file| format!("{}  {}", hash(&file.sha256), file.path));
            [summary].into_iter().chain(files).collect()
        }
        Act::Export { file, format, query, rows, final_hash, .. } => vec![
            format!("export: {} as {format} to {file}", plural(*rows, "row")),
            format!("query: {query}"),
            format!("final hash: {final_hash}"),
        ],
        Act::Removal => vec!["removal of all events".to_owned()],
    }
}
