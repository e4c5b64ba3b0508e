//! The flags that commands share.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use anyhow::{Context as _, Result, anyhow, ensure};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum};

use super::output::console;
use super::server::ServerFlags;
use crate::event::{DateOrder, TimeHints, Timestamp, Zone};
use crate::export::{ColumnNames, Format};
use crate::geo::{Geo, configured_paths};
use crate::index::{BuildOptions, ServerCase, Sort};
use crate::places;
use crate::query::{self, Context, Node, Period, Query, TimeRange};
use crate::sources::DefinitionSet;

#[derive(Args)]
#[command(next_help_heading = "Common options")]
pub struct Options {
    /// The index to read, and to add any named logs to: a folder, or https://HOST:9200/NAME for a
    /// case in OpenSearch [default: a private folder for those logs]
    #[arg(
        short,
        long,
        global = true,
        env = "AUDITLENS_INDEX",
        hide_env_values = true,
        value_name = "DIR|URL"
    )]
    pub index: Option<PathBuf>,
    /// Only events from this time on: 2026-03-02, 2026-03-02T09:15 or -2h
    #[arg(long, global = true, value_name = "TIME", allow_hyphen_values = true)]
    since: Option<String>,
    /// Only events up to the end of this day, minute or second
    #[arg(long, global = true, value_name = "TIME", allow_hyphen_values = true)]
    until: Option<String>,
    /// The zone in which times are shown and typed: Europe/Berlin or +05:30
    #[arg(
        long,
        global = true,
        value_name = "ZONE",
        default_value = "UTC",
        allow_hyphen_values = true
    )]
    pub tz: Zone,
    /// The zone of logged times that name none, where the vendor does not promise UTC
    #[arg(long, global = true, value_name = "ZONE", allow_hyphen_values = true)]
    assume_tz: Option<Zone>,
    /// How to read a logged 3/4/2025, where the rest of its file does not settle it
    #[arg(long, global = true, value_name = "ORDER", value_parser = date_orders())]
    date_order: Option<DateOrder>,
    /// How many threads index and search [default: one for each core]
    #[arg(long, global = true, value_name = "N")]
    pub threads: Option<NonZeroUsize>,
    /// The memory that indexing aims to stay under: 256M or 2G; a bare number is in MB
    #[arg(long, global = true, value_name = "SIZE", value_parser = size)]
    memory: Option<usize>,
    /// A folder of your own source definitions
    #[arg(long, global = true, env = "AUDITLENS_SOURCES", value_name = "DIR")]
    sources: Vec<PathBuf>,
    /// A folder of Sigma rules, to add to the built-in ones
    #[arg(long, global = true, env = "AUDITLENS_RULES", value_name = "DIR")]
    pub rules: Vec<PathBuf>,
    /// An MMDB database of addresses, a CSV file of network,label, or a folder of them
    #[arg(long, global = true, value_name = "FILE|DIR")]
    pub geo: Vec<PathBuf>,
    /// Say on standard error what was decided about each file, and how a query was answered
    #[arg(long, global = true)]
    pub verbose: bool,
    #[command(flatten)]
    pub server: ServerFlags,
}

/// The flags that shape the rows of `search` and `export`.
#[derive(Args)]
pub struct RowOptions {
    /// The order of the events [default: time]
    #[arg(long, value_name = "FIELD[:asc|:desc]")]
    sort: Option<Sort>,
    /// The columns to write: fields, details, raw paths, tag and note, or those of a summary
    #[arg(long, value_name = "NAME,...")]
    fields: Option<ColumnNames>,
}

impl RowOptions {
    /// Refuses what does not go with the query or the format, before any log is read. A table has
    /// no `format`.
    pub fn checked(self, query: &Query, format: Option<Format>) -> Result<(Sort, ColumnNames)> {
        let fields = self.fields.unwrap_or_default();
        if let Some(stats) = query.stats() {
            ensure!(
                self.sort.is_none(),
                "--sort orders events: to order a summary, end its query with `| sort COLUMN`, or \
                 `| sort -COLUMN` for the largest first"
            );
            format.map(Format::for_summary).transpose()?;
            fields.of_summary(stats)?;
        } else if !fields.of_events()?.is_empty() {
            format.map(Format::for_fields).transpose()?;
        }
        Ok((self.sort.unwrap_or_default(), fields))
    }
}

/// The formats of a command that prints a plain list.
#[derive(Clone, Copy, ValueEnum)]
pub enum Listing {
    Table,
    Jsonl,
}

fn date_orders() -> impl TypedValueParser<Value = DateOrder> {
    let order = |name: String| if name == "dmy" { DateOrder::Dmy } else { DateOrder::Mdy };
    PossibleValuesParser::new(["dmy", "mdy"]).map(order)
}

fn size(text: &str) -> Result<usize, &'static str> {
    let text = text.to_ascii_lowercase();
    let number = text.trim_end_matches(char::is_alphabetic);
    let unit = match &text[number.len()..] {
        "" | "m" | "mb" | "mib" => 1e6,
        "g" | "gb" | "gib" => 1e9,
        _ => f64::NAN,
    };
    let bytes = number.trim().parse().map(|number: f64| number * unit).ok();
    bytes.filter(|&bytes| bytes >= 1e6).map(|bytes| bytes as usize).ok_or("write it as 256M or 2G")
}

impl Options {
    fn context(&self) -> Context {
        Context { now: Timestamp::now(), zone: self.tz }
    }

    pub fn range(&self) -> Result<TimeRange> {
        let period = |flag, text: &Option<String>| {
            let parse = |text: &String| {
                Period::parse(text, &self.context())
                    .with_context(|| format!("{flag} {text:?} is not a time: {}", Period::EXAMPLES))
            };
            text.as_ref().map(parse).transpose()
        };
        let from = period("--since", &self.since)?.map(|period| period.start);
        let before = period("--until", &self.until)?.map(|period| period.end);
        ensure!(from.zip(before).is_none_or(|(a, b)| a < b), "--until is earlier than --since");
        Ok(TimeRange { from, before })
    }

    /// The query, narrowed by `--since` and `--until`. Its hints are printed.
    pub fn query(&self, text: &str) -> Result<Query> {
        let query =
            query::parse(text, &self.context()).map_err(|error| anyhow!(error.render(text)))?;
        query.hints.iter().for_each(|hint| console::note("hint", hint));
        Ok(query.within(self.range()?, self.tz))
    }

    /// The filter of a query for a command that takes events, and so no summary.
    pub fn filter(&self, text: &str) -> Result<Node> {
        let query = self.query(text)?;
        ensure!(
            query.stats().is_none(),
            "this command takes events, but the query is a summary: leave out `| stats` and what \
             follows it, or give it to `search` or `export`"
        );
        Ok(query.filter())
    }

    pub fn definitions(&self) -> Result<DefinitionSet> {
        let configured = places::config_folder().map(|folder| folder.join("sources"));
        let mut set = DefinitionSet::default();
        for folder in configured.filter(|folder| folder.is_dir()).iter().chain(&self.sources) {
            set.add_folder(folder)?;
        }
        Ok(set)
    }

    /// The files of `--geo`, and after them those of the config file.
    pub fn open_geo(&self) -> Result<Geo> {
        let configured = places::config_folder().map(|folder| configured_paths(&folder));
        Geo::open(&[self.geo.clone(), configured.transpose()?.unwrap_or_default()].concat())
    }

    /// The case that `--index` names, if that is a URL.
    pub fn server_case(&self) -> Result<Option<ServerCase>> {
        self.index.as_ref().map_or(Ok(None), |index| self.server.case(index))
    }

    pub fn hints(&self) -> TimeHints {
        TimeHints { zone: self.assume_tz, order: self.date_order }
    }

    pub fn build(&self) -> BuildOptions {
        BuildOptions { hints: self.hints(), memory: self.memory }
    }
}
