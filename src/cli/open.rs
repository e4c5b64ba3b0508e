//! `auditlens PATH...`

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use anyhow::{Result, bail, ensure};
use clap::{Args, CommandFactory};

use super::evidence::Evidence;
use super::{Cli, Options, Status};
use crate::text::closest;
use crate::tui::{self, Session};

#[derive(Args)]
pub struct Open {
    /// Files and folders of logs to index and open; - is standard input
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// The query to open the screen with
    #[arg(short, long, allow_hyphen_values = true)]
    query: Option<String>,
    /// The screen's colours: a built-in theme, or a file
    #[arg(long, value_name = "NAME|FILE")]
    theme: Option<String>,
}

impl Open {
    pub fn refuse_with_command(&self) -> Result<()> {
        ensure!(self.paths.is_empty(), "the command comes first, and the logs after it");
        ensure!(self.query.is_none(), "--query is for the screen: a command takes its own query");
        Ok(())
    }

    pub fn run(self, options: &Options) -> Result<Status> {
        let mut command = Cli::command();
        if self.paths.is_empty() && options.index.is_none() {
            bail!(
                "name the logs to read, or an index with --index DIR\n\n{}",
                command.render_help()
            );
        }
        if let Some(first) = self.paths.first().filter(|path| !path.exists()) {
            let (first, names) = (first.to_string_lossy(), command.get_subcommands());
            if let Some(near) = closest(&first, names.map(|command| command.get_name())) {
                bail!("{first} is no file and no command: did you mean {near}?");
            }
        }
        ensure!(
            io::stdout().is_terminal(),
            "the screen needs a terminal: in a script, use `auditlens search QUERY PATH...`"
        );
        let query = options.query(self.query.as_deref().unwrap_or_default())?;
        let evidence = Evidence::open(&self.paths, options)?;
        let named = if self.paths.is_empty() { options.index.as_slice() } else { &self.paths };
        let title = match named {
            [first, rest @ ..] if !rest.is_empty() => {
                format!("{} +{}", first.display(), rest.len())
            }
            _ => named.iter().map(|path| path.display().to_string()).collect(),
        };
        let status = evidence.status(1);
        tui::run(Session {
            searcher: evidence.searcher,
            title,
            query: query.text().to_owned(),
            zone: options.tz,
            theme: self.theme,
        })?;
        Ok(status)
    }
}
