//! The same questions for every tool. A time counts only if the answers agree.

use std::process::Command;

use anyhow::{Context, Result, ensure};
use auditlens::text::grouped;
use serde::Deserialize;

use crate::intake::{ACTION_PATHS, Loaded};
use crate::logs::Logs;
use crate::peers::Peer;
use crate::process::{auditlens, command, median, run, shown};
use crate::{print_header, print_row};

/// Each has a number for its answer.
enum Question {
    /// `query` in auditlens, and `pattern` as a regular expression over a record's line.
    Text {
        query: String,
        pattern: String,
    },
    OfficeZone,
    CommonestAction,
}

impl Question {
    fn ours(&self, Loaded { index, .. }: &Loaded) -> Command {
        let count = |query| auditlens(&["search", "--count", query], index);
        match self {
            Self::Text { query, .. } => count(query),
            Self::OfficeZone => count("raw.client.zone:Office"),
            Self::CommonestAction => auditlens(
                &["facets", "*", "--by", "action", "--top", "1", "--format", "csv"],
                index,
            ),
        }
    }

    /// Nothing if the tool does not read these records' structure.
    fn theirs(&self, peer: Peer, logs: &Logs, loaded: &Loaded) -> Option<Command> {
        let count_inputs =
            |test: &str| format!("reduce (inputs | select({test})) as $e (0; . + 1)");
        let mut command = match (peer, self) {
            (Peer::DuckDb(duck), _) => return Some(duck.sql(&loaded.database, &self.sql())),
            (Peer::Ripgrep, Self::Text { pattern, .. }) => command("rg", &["-c", pattern]),
            (Peer::Jq, Self::Text { pattern, .. }) => {
                command("jq", &["-nR", &count_inputs(&format!("test({pattern:?})"))])
            }
            (Peer::Jq, Self::OfficeZone) => {
                command("jq", &["-n", &count_inputs(r#".client.zone == "Office""#)])
            }
            (Peer::Jq, Self::CommonestAction) => {
                let action = ACTION_PATHS.map(|path| format!(".{path}")).join(" // ");
                let counts =
                    format!("reduce (inputs | {action} // empty) as $a ({{}}; .[$a] += 1)");
                command("jq", &["-n", &format!("[({counts})[]] | max")])
            }
            (Peer::Lnav, Self::Text { pattern, .. }) => {
                let script = r#"lnav -n -c ":filter-in $0" "$1" | wc -l"#;
                let mut command = command("sh", &["-c", script, pattern]);
                // It keeps its settings under the home folder.
                command.env("HOME", logs.lines.parent()?).env_remove("XDG_CONFIG_HOME");
                command
            }
            (Peer::Ripgrep | Peer::Lnav, _) => return None,
        };
        command.arg(&logs.lines);
        Some(command)
    }

    fn sql(&self) -> String {
        let rest = match self {
            Self::Text { pattern, .. } => &format!("where regexp_matches(record, '{pattern}')"),
            Self::OfficeZone => "where (record ->> '$.client.zone') = 'Office'",
            Self::CommonestAction => {
                "where action is not null group by action order by count(*) desc limit 1"
            }
        };
        format!("select count(*) from events {rest}")
    }
}

fn last_okta_id(Loaded { index, .. }: &Loaded) -> Result<String> {
    #[derive(Deserialize)]
    struct Event {
        event_id: String,
    }
    let flags = ["--sort", "time:desc", "--limit", "1", "--format", "jsonl"];
    let found = run(auditlens(&["search", "product:okta"], index).args(flags))?;
    Ok(serde_json::from_str::<Event>(&found.output)?.event_id)
}

/// The number that ends the output.
fn answer(output: &str) -> Result<u64> {
    let last = output.trim_end().rsplit([',', ' ', '\n']).next().unwrap_or_default();
    last.parse().with_context(|| format!("{output:?} ends in no number"))
}

pub fn measure(logs: &Logs, loaded: &Loaded, peers: &[Peer], runs: usize) -> Result<()> {
    let names = peers.iter().map(|peer| peer.name());
    print_header(&["count", "answer", "auditlens"].into_iter().chain(names).collect::<Vec<_>>());
    let text = |query: &str, pattern: &str| Question::Text {
        query: query.into(),
        pattern: pattern.into(),
    };
    let id = last_okta_id(loaded)?;
    let questions = [
        ("one id", text(&id, &id)),
        ("a common word", text("firefox", "(?i)firefox")),
        ("the commonest action", Question::CommonestAction),
        ("a value at a raw path", Question::OfficeZone),
        ("a regular expression", text("/firefox.14[0-9]/", "(?i)firefox.14[0-9]")),
    ];
    for (name, question) in questions {
        let ours = median(runs, || run(&mut question.ours(loaded)))?;
        let expected = answer(&ours.output)?;
        let mut cells = vec![grouped(expected), shown(ours.wall)];
        for &peer in peers {
            let Some(mut command) = question.theirs(peer, logs, loaded) else {
                cells.push(String::new());
                continue;
            };
            let theirs = median(runs, || run(&mut command))?;
            let found = answer(&theirs.output)?;
            ensure!(found == expected, "{name}: {expected}, but {} says {found}", peer.name());
            cells.push(shown(theirs.wall));
        }
        print_row(name, &cells);
    }
    Ok(())
}
