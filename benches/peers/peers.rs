//! The other tools, and how each is asked.

use std::path::Path;
use std::process::Command;

use crate::process::{command, run};

const PYTHON_VERSION: &str = "import duckdb; print(duckdb.__version__)";
const PYTHON_SHELL: &str = "import duckdb, sys
for row in duckdb.connect(sys.argv[1]).execute(sys.argv[2]).fetchall(): print(*row)";

#[derive(Clone, Copy, PartialEq)]
pub enum Peer {
    DuckDb(DuckDb),
    Ripgrep,
    Jq,
    Lnav,
}

#[derive(Clone, Copy, PartialEq)]
pub enum DuckDb {
    Shell,
    /// Its times include the start of Python.
    Python,
}

impl Peer {
    /// Prints the version of each, or that it is missing.
    pub fn installed() -> Vec<Self> {
        let ducks = [DuckDb::Shell, DuckDb::Python].map(Self::DuckDb);
        let tools: [&[Self]; 4] = [&ducks, &[Self::Ripgrep], &[Self::Jq], &[Self::Lnav]];
        let find = |forms: &[Self]| {
            let found = forms.iter().find_map(|&peer| Some((peer, peer.version()?)));
            match &found {
                Some((peer, version)) => println!("{}: {version}", peer.name()),
                None => println!("{}: not installed", forms[0].name()),
            }
            found.map(|(peer, _)| peer)
        };
        tools.into_iter().filter_map(find).collect()
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::DuckDb(DuckDb::Shell) => "DuckDB",
            Self::DuckDb(DuckDb::Python) => "DuckDB in Python",
            Self::Ripgrep => "ripgrep",
            Self::Jq => "jq",
            Self::Lnav => "lnav",
        }
    }

    fn version(self) -> Option<String> {
        let mut command = match self {
            Self::DuckDb(DuckDb::Shell) => command("duckdb", &["--version"]),
            Self::DuckDb(DuckDb::Python) => command("python3", &["-c", PYTHON_VERSION]),
            Self::Ripgrep => command("rg", &["--version"]),
            Self::Jq => command("jq", &["--version"]),
            Self::Lnav => command("lnav", &["-V"]),
        };
        run(&mut command).ok()?.output.lines().next().map(String::from)
    }
}

impl DuckDb {
    pub fn sql(self, database: &Path, sql: &str) -> Command {
        let mut command = match self {
            Self::Shell => command("duckdb", &["-list", "-noheader"]),
            Self::Python => command("python3", &["-c", PYTHON_SHELL]),
        };
        command.arg(database).arg(sql);
        command
    }
}
