//! How `--help` is arranged: the commands by task, and under each the common options that matter
//! to it. The other common options are only hidden, and so stay accepted.

use std::fmt::Write;

use clap::{Arg, Command};

/// The ids of common options that go together.
type Flags = &'static [&'static str];

const INDEX: Flags = &["index"];
const PERIOD: Flags = &["since", "until"];
const ZONE: Flags = &["tz"];
const TIME_HINTS: Flags = &["assume_tz", "date_order"];
const SOURCES: Flags = &["sources"];
const RULES: Flags = &["rules"];
const GEO: Flags = &["geo"];
const VERBOSE: Flags = &["verbose"];
const RESOURCES: Flags = &["threads", "memory"];
const CONNECTION: Flags = &["server_ca", "server_timeout"];
const FETCH_LIMIT: Flags = &["fetch_limit"];
const SHARDS: Flags = &["shards"];

const QUESTION: &[Flags] = &[INDEX, PERIOD, ZONE, RULES, GEO, VERBOSE, FETCH_LIMIT];
const MARKING: &[Flags] = &[INDEX, PERIOD, ZONE];
const BUILD: &[Flags] = &[INDEX, TIME_HINTS, SOURCES, RESOURCES, VERBOSE, CONNECTION, SHARDS];

struct Entry {
    name: &'static str,
    /// Short enough for a terminal of 80 columns.
    summary: &'static str,
    shown: &'static [Flags],
}

const fn entry(name: &'static str, summary: &'static str, shown: &'static [Flags]) -> Entry {
    Entry { name, summary, shown }
}

#[rustfmt::skip]
const GROUPS: [(&str, &[Entry]); 6] = [
    ("Take logs in", &[
        entry("index-build", "Index what is new, and say what became of every record", BUILD),
        entry("rejected", "List the text that could not be read as records", &[INDEX]),
        entry("coverage", "Show what these logs can and cannot show", &[INDEX, PERIOD, ZONE]),
        entry("indexes", "List the private indexes, or remove some", &[]),
        entry("copy", "Copy a case to a server, or hits from a server", &[INDEX, PERIOD, CONNECTION, FETCH_LIMIT, SHARDS]),
    ]),
    ("Find where to start", &[
        entry("hunt", "Run detection rules, and list what they find", QUESTION),
        entry("indicators", "List the indicators of a file that are in the records", QUESTION),
    ]),
    ("Investigate", &[
        entry("search", "Print the events that match a query, or their summary", QUESTION),
        entry("facets", "Count the matching events by the values of fields", QUESTION),
        entry("show", "Print one event, raw beside normalized", &[INDEX, ZONE, GEO]),
        entry("trace", "Follow sessions and credentials, and all that they issued", QUESTION),
    ]),
    ("Keep the case", &[
        entry("tag", "Tag the events that match a query", MARKING),
        entry("note", "Add a note to the events that match a query", MARKING),
        entry("saved", "Keep searches, and list the ready-made questions", &[INDEX]),
        entry("journal", "List the case's builds, changes and exports", MARKING),
    ]),
    ("Hand over", &[
        entry("export", "Write the matching events to a file, with a receipt", QUESTION),
        entry("report", "Write the case as Markdown", &[INDEX, PERIOD, ZONE, RULES, GEO]),
        entry("verify", "Check an export, or an index and its evidence", &[INDEX, CONNECTION]),
        entry("normalize", "Print events as JSON Lines, with no index", &[PERIOD, TIME_HINTS, SOURCES, GEO]),
    ]),
    ("Learn and set up", &[
        entry("demo", "Open synthetic logs with one intrusion inside", &[INDEX, ZONE]),
        entry("sources", "List the logs that are recognised", &[SOURCES]),
        entry("fields", "List the fields of an event, and the event types", &[]),
        entry("completions", "Print a completion script for a shell", &[]),
        entry("man", "Print the manual page", &[]),
    ]),
];

const USAGE: &str = "\
auditlens [OPTIONS] PATH...      index the logs and open the screen
       auditlens COMMAND [OPTIONS] ...  see auditlens COMMAND --help";

pub fn arranged(mut program: Command) -> Command {
    let common: Vec<Arg> =
        program.get_arguments().filter(|arg| arg.is_global_set()).cloned().collect();
    let styles = program.get_styles().clone();
    let (header, literal) = (styles.get_header(), styles.get_literal());
    let mut template = String::from("{about-with-newline}\n{usage-heading} {usage}\n");
    for (title, entries) in GROUPS {
        let _ = write!(template, "\n{header}{title}:{header:#}\n");
        for Entry { name, summary, shown } in entries {
            let _ = writeln!(template, "  {literal}{name:13}{literal:#}{summary}");
            let is_shown = |arg: &Arg| shown.iter().any(|it| it.contains(&arg.get_id().as_str()));
            // A command's own argument takes the place of the common one with its id.
            let own = common.iter().map(|arg| arg.clone().hide(!is_shown(arg)));
            program = program.mut_subcommand(name, |command| command.hide(true).args(own));
        }
    }
    program.override_usage(USAGE).help_template(template + "\n{all-args}{after-help}")
}

#[cfg(test)]
mod tests {
    use clap::CommandFactory;

    use super::*;
    use crate::cli::Cli;

    #[test]
    fn every_command_is_in_one_group_and_shows_only_options_that_exist() {
        let program = Cli::command();
        let entries = || GROUPS.iter().flat_map(|(_, entries)| *entries);
        let mut listed: Vec<_> = entries().map(|entry| entry.name).collect();
        let mut commands: Vec<_> = program.get_subcommands().map(Command::get_name).collect();
        listed.sort_unstable();
        commands.sort_unstable();
        assert_eq!(listed, commands);
        for id in entries().flat_map(|entry| entry.shown).copied().flatten() {
            assert!(program.get_arguments().any(|arg| arg.get_id() == id), "{id}");
        }
    }

    #[test]
    fn an_option_that_a_command_does_not_show_is_accepted_before_and_after_it() {
        let mut program = arranged(Cli::command());
        for line in ["auditlens --memory 1G fields", "auditlens fields --memory 1G"] {
            let matches = program.try_get_matches_from_mut(line.split(' ')).unwrap();
            assert_eq!(matches.get_one::<usize>("memory"), Some(&1_000_000_000), "{line}");
        }
        let mut help = |name| program.find_subcommand_mut(name).unwrap().render_help().to_string();
        assert!(!help("fields").contains("--memory"));
        assert!(help("index-build").contains("--memory"));
    }
}
