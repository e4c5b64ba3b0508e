//! The command line.
//!
//! `Cli` is parsed into the shared `Options` and one of `commands`, whose `run` makes its call and
//! prints through `output`. An `IndexLocation` says which index the arguments mean, and brings it up to
//! date. A command that reads gets an `OpenIndex`, which warns of all that the index lacks and
//! turns the number of hits into the `Status` that the program exits with.

mod commands;
mod help;
mod location;
mod open_index;
mod options;
mod output;
mod server;
mod server_index;
mod status;

use std::io::ErrorKind;
use std::process::ExitCode;

use anyhow::Result;
use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};

use commands::{
    copy, coverage, demo, export, facets, fields, hunt, index_build, indexes, indicators, journal,
    manual, marks, normalize, open, rejected, report, saved, search, show, sources, trace, verify,
};
use options::Options;
use output::console;
use status::{COULD_NOT_RUN, Status};

const AFTER_HELP: &str = "\
Examples:
  auditlens evidence/                               index the folder and open the screen
  auditlens search 'outcome:failure' evidence/      print the matching events
  auditlens facets 'ip:203.0.113.0/24' evidence/    count them by actor, action and outcome
  auditlens trace 'ip:203.0.113.7' evidence/        follow their sessions and credentials
  auditlens saved --built-in evidence/              list ready-made questions for these logs
  auditlens index-build evidence/ -i case42         keep the index in a folder of your choice
  auditlens -i case42                               open it, with or without the logs

Exit status: 0 done, 1 no hits, 2 could not run, 3 done but some input was unreadable.";

/// Search, facet and drill into audit logs from many vendors
#[derive(Parser)]
#[command(name = "auditlens", version, after_help = AFTER_HELP, max_term_width = 100)]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    open: open::Open,
    #[command(flatten)]
    options: Options,
}

#[derive(Subcommand)]
enum Command {
    IndexBuild(index_build::IndexBuild),
    Search(search::Search),
    Facets(facets::Facets),
    Show(show::Show),
    Normalize(normalize::Normalize),
    Export(export::Export),
    Copy(copy::Copy),
    Verify(verify::Verify),
    Report(report::Report),
    Coverage(coverage::Coverage),
    Hunt(hunt::Hunt),
    Trace(trace::Trace),
    Indicators(indicators::Indicators),
    Tag(marks::Tag),
    Note(marks::Note),
    Saved(saved::Saved),
    Journal(journal::Journal),
    Rejected(rejected::Rejected),
    Sources(sources::Sources),
    Fields(fields::Fields),
    Indexes(indexes::Indexes),
    Demo(demo::Demo),
    Completions(manual::Completions),
    Man(manual::Man),
}

fn run(Cli { command, open, options }: Cli) -> Result<Status> {
    if options.verbose {
        output::verbose::start();
    }
    options.threads.into_iter().for_each(crate::index::limit_threads);
    let Some(command) = command else {
        open.require_logs(&options, help::arranged(Cli::command()))?;
        return open.run(&options);
    };
    open.refuse_with_command()?;
    match command {
        Command::IndexBuild(command) => command.run(&options),
        Command::Search(command) => command.run(&options),
        Command::Facets(command) => command.run(&options),
        Command::Show(command) => command.run(&options),
        Command::Normalize(command) => command.run(&options),
        Command::Export(command) => command.run(&options),
        Command::Copy(command) => command.run(&options),
        Command::Verify(command) => command.run(&options),
        Command::Report(command) => command.run(&options),
        Command::Coverage(command) => command.run(&options),
        Command::Journal(command) => command.run(&options),
        Command::Hunt(command) => command.run(&options),
        Command::Trace(command) => command.run(&options),
        Command::Indicators(command) => command.run(&options),
        Command::Tag(command) => command.run(&options),
        Command::Note(command) => command.run(&options),
        Command::Saved(command) => command.run(&options),
        Command::Indexes(command) => command.run(&options),
        Command::Rejected(command) => command.run(&options),
        Command::Sources(command) => command.run(&options),
        Command::Demo(command) => command.run(&options),
        Command::Completions(command) => command.run(Cli::command()),
        Command::Man(command) => command.run(Cli::command()),
        Command::Fields(command) => command.run(),
    }
}

pub fn main() -> ExitCode {
    let is_closed_pipe = |error: &anyhow::Error| {
        error.downcast_ref::<std::io::Error>().is_some_and(|e| e.kind() == ErrorKind::BrokenPipe)
    };
    let matches = help::arranged(Cli::command()).get_matches();
    let outcome = run(Cli::from_arg_matches(&matches).unwrap_or_else(|error| error.exit()));
    crate::unix::remove_temporaries();
    match outcome {
        Ok(status) => ExitCode::from(status as u8),
        Err(error) if is_closed_pipe(&error) => ExitCode::SUCCESS,
        Err(error) => {
            console::error(&error);
            ExitCode::from(COULD_NOT_RUN)
        }
    }
}
