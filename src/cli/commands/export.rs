//! `auditlens export`

use std::io::Write;
use std::path::PathBuf;
use std::sync::atomic::AtomicBool;

use anyhow::Result;
use clap::Args;

use crate::cli::open_index::OpenIndex;
use crate::cli::options::RowOptions;
use crate::cli::output::console;
use crate::cli::{Options, Status};
use crate::export::{self, Format};
use crate::text::{plural, visible};

/// Write all the events that match a query, or their summary, to a file, with a receipt beside it
#[derive(Args)]
#[command(after_help = "\
Examples:
  auditlens export 'tag:intruder' -i case42 --out intruder.csv
  auditlens export 'tag:intruder' -i case42 --fields time,actor,action,ip,note --out timeline.csv
  auditlens export 'ip:* | stats first(time) as since, count by ip' -i case42 --out addresses.csv
  auditlens export '*' -i case42 --since -7d --format timesketch --out week.jsonl")]
pub struct Export {
    /// As for `search`; * is everything
    #[arg(allow_hyphen_values = true)]
    query: String,
    /// Files and folders of logs; - is standard input
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// The file to write; the receipt is FILE.receipt.json
    #[arg(short, long, value_name = "FILE")]
    out: PathBuf,
    /// [default: csv for a name that ends in .csv, else jsonl]
    #[arg(long, value_enum)]
    format: Option<Format>,
    #[command(flatten)]
    rows: RowOptions,
    /// Replace the file if it exists
    #[arg(long)]
    force: bool,
}

impl Export {
    pub fn run(self, options: &Options) -> Result<Status> {
        let query = options.query(&self.query)?;
        let format = self.format.unwrap_or(Format::for_file(&self.out));
        let (sort, fields) = self.rows.checked(&query, Some(format))?;
        let (zone, path, force) = (options.tz, self.out, self.force);
        let export = export::Export { query, sort, zone, format, path, force };
        let mut index = OpenIndex::open(&self.paths, options)?;
        let done =
            export.run_with_fields(&fields, &mut index.investigation, &AtomicBool::new(false))?;
        done.warnings.iter().for_each(|warning| console::note("warning", warning));
        let temporary = index.is_temporary().then(|| "the index is temporary".to_owned());
        if let Some(why) = done.unjournaled.map(|error| format!("{error:#}")).or(temporary) {
            console::note("warning", &format!("this export is in no journal: {why}"));
        }
        let [file, receipt] =
            [&export.path, &done.receipt].map(|path| visible(&path.to_string_lossy()).into_owned());
        let (rows, hash) = (plural(done.rows, "row"), done.final_hash);
        let mut out = console::output();
        writeln!(out, "wrote {rows} to {file}\nreceipt: {receipt}\nfinal hash: {hash}")?;
        out.flush()?;
        Ok(index.status(done.rows.min(done.events)))
    }
}
