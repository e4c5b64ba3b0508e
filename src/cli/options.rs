//! The flags that commands share.

use std::path::PathBuf;

use anyhow::{Context as _, Result, anyhow, ensure};
use clap::Args;

use super::console;
use crate::event::{TimeHints, Timestamp, Zone};
use crate::index::BuildOptions;
use crate::places;
use crate::query::{self, Context, Period, Query, TimeRange};
use crate::sources::DefinitionSet;

#[derive(Args)]
#[command(next_help_heading = "Common options")]
pub struct Options {
    /// The index to read, and to add any named logs to [default: a private one for those logs]
    #[arg(short, long, global = true, env = "AUDITLENS_INDEX", value_name = "DIR")]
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
    /// A folder of your own source definitions
    #[arg(long, global = true, env = "AUDITLENS_SOURCES", value_name = "DIR")]
    sources: Vec<PathBuf>,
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

    pub fn definitions(&self) -> Result<DefinitionSet> {
        let configured = places::config_folder().map(|folder| folder.join("sources"));
        let mut set = DefinitionSet::default();
        for folder in configured.filter(|folder| folder.is_dir()).iter().chain(&self.sources) {
            set.add_folder(folder)?;
        }
        Ok(set)
    }

    pub fn hints(&self) -> TimeHints {
        TimeHints::default()
    }

    pub fn build(&self) -> BuildOptions {
        BuildOptions { hints: self.hints(), ..BuildOptions::default() }
    }
}
