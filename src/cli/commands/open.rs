//! `auditlens PATH...`

use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Result, bail, ensure};
use clap::{Args, Command};

use super::index_build::require_files;
use crate::cli::location::{IndexLocation, print_problems};
use crate::cli::output::{console, verbose};
use crate::cli::{Options, Status, server_index};
use crate::geo::Geo;
use crate::index::{Background, ServerCase};
use crate::investigation::Investigation;
use crate::query::Query;
use crate::text::closest;
use crate::tui::{self, Session};

/// A build that takes longer goes on behind the screen.
const SHORT_BUILD: Duration = Duration::from_millis(700);

#[derive(Args, Default)]
pub struct Open {
    /// Files and folders of logs to index and open; - is standard input
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// The query to open the screen with
    #[arg(short, long, allow_hyphen_values = true)]
    query: Option<String>,
    /// Go on indexing what is added to the logs
    #[arg(short, long)]
    follow: bool,
    /// The screen's colours: a built-in theme, or a file
    #[arg(long, value_name = "NAME|FILE")]
    theme: Option<String>,
    /// Leave the mouse to the terminal, for selecting text
    #[arg(long)]
    no_mouse: bool,
    #[arg(skip)]
    title: Option<String>,
}

impl Open {
    pub fn on(paths: Vec<PathBuf>, title: &str) -> Self {
        Self { paths, title: Some(title.to_owned()), ..Self::default() }
    }

    pub fn refuse_with_command(&self) -> Result<()> {
        ensure!(self.paths.is_empty(), "the command comes first, and the logs after it");
        ensure!(self.query.is_none(), "--query is for the screen: a command takes its own query");
        ensure!(!self.follow, "--follow goes after index-build, or with no command");
        Ok(())
    }

    /// Returns the build if it is still running, and whether some input is known to be missing.
    fn start_build(
        &self,
        location: &mut IndexLocation,
        options: &Options,
    ) -> Result<(Option<Background>, bool)> {
        let mut writer = location.writer(options, false)?;
        if self.paths.is_empty() || writer.is_stale() {
            let is_partial = location.update(&[], options)?.is_partial;
            if self.paths.is_empty() {
                return Ok((None, is_partial));
            }
            writer = location.writer(options, false)?;
        }
        writer.create()?;
        let build = Background::start(writer, self.paths.clone(), self.follow);
        match build.passes.recv_timeout(SHORT_BUILD) {
            Ok(Ok(summary)) => {
                print_problems(&summary);
                Ok((self.follow.then_some(build), summary.is_partial()))
            }
            Ok(Err(error)) if !self.follow => {
                Ok((None, location.recover(error, &self.paths, options)?.is_partial))
            }
            Ok(Err(error)) => Err(error),
            Err(_) => Ok((Some(build), false)),
        }
    }

    /// With no command, the arguments must name logs or an index.
    pub fn require_logs(&self, options: &Options, mut command: Command) -> Result<()> {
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
        Ok(())
    }

    fn title(&self, options: &Options) -> String {
        let named = if self.paths.is_empty() { options.index.as_slice() } else { &self.paths };
        match (&self.title, named) {
            (Some(title), _) => title.clone(),
            (None, []) => String::new(),
            (None, [only]) => only.display().to_string(),
            (None, [first, rest @ ..]) => format!("{} +{}", first.display(), rest.len()),
        }
    }

    /// The screen is about to open.
    fn session<E>(
        &self,
        investigation: Investigation<E>,
        query: &Query,
        options: &Options,
    ) -> Session<E> {
        verbose::leave_terminal();
        Session {
            investigation,
            is_temporary: false,
            mouse: !self.no_mouse,
            build: None,
            title: self.title(options),
            query: query.text().to_owned(),
            zone: options.tz,
            theme: self.theme.clone(),
        }
    }

    fn on_server(
        &self,
        case: &ServerCase,
        geo: Geo,
        query: &Query,
        options: &Options,
    ) -> Result<Status> {
        ensure!(!self.follow, "--follow is for a local index");
        let loaded = (!self.paths.is_empty())
            .then(|| server_index::load(case, &self.paths, options))
            .transpose()?;
        let investigation =
            server_index::open(case, options)?.with_rules(&options.rules).with_geo(geo);
        let is_partial =
            loaded.is_some_and(|it| it.is_partial()) || investigation.health().is_damaged();
        tui::run_on_any_engine(self.session(investigation, query, options))?;
        Ok(if is_partial { Status::Partial } else { Status::Done })
    }

    pub fn run(self, options: &Options) -> Result<Status> {
        ensure!(
            io::stdout().is_terminal(),
            "the screen needs a terminal: in a script, use `auditlens search QUERY PATH...`"
        );
        let query = options.query(self.query.as_deref().unwrap_or_default())?;
        if self.follow {
            require_files(&self.paths)?;
        }
        let geo = options.open_geo()?;
        if let Some(case) = options.server_case()? {
            return self.on_server(&case, geo, &query, options);
        }
        let mut location = IndexLocation::of(&self.paths, options)?;
        let (build, mut is_partial) = self.start_build(&mut location, options)?;
        let investigation =
            Investigation::open(&location.path)?.with_rules(&options.rules).with_geo(geo);
        let damaged = investigation.health().is_damaged().then(|| investigation.fork());
        let session = self.session(investigation, &query, options);
        let is_temporary = location.scratch.is_some();
        let last_pass = tui::run_on_any_engine(Session { is_temporary, build, ..session })?;
        if let Some(summary) = last_pass.transpose()? {
            print_problems(&summary);
            is_partial = summary.is_partial();
        }
        if let Some(mut investigation) = damaged {
            // The build behind the screen may have restored the events.
            investigation.refresh()?;
            investigation.health().damage().inspect(|damage| console::note("warning", damage));
            is_partial |= investigation.health().is_damaged();
        }
        Ok(if is_partial { Status::Partial } else { Status::Done })
    }
}
