//! Times auditlens on `demo` data, beside whichever of DuckDB, ripgrep, jq and lnav is installed.
//! `docs/performance.md` describes it.

#[allow(dead_code)]
#[path = "../../tests/it/server/http.rs"]
mod http;
mod intake;
mod logs;
mod passes;
mod peers;
mod process;
#[path = "../../tests/it/pty.rs"]
mod pty;
mod questions;
mod screen;
mod server;

use std::num::NonZeroUsize;
use std::path::PathBuf;

use anyhow::Result;
use auditlens::text::grouped;
use clap::Parser;
use tempfile::TempDir;

use logs::Logs;
use peers::Peer;

#[derive(Parser)]
#[command(bin_name = "cargo bench --")]
struct Arguments {
    /// How many events to write; each takes about 4 kB of the temporary folder
    #[arg(long, value_name = "N", default_value_t = 1_000_000)]
    events: u64,
    /// How often to run each command
    #[arg(long, value_name = "N", default_value = "3")]
    runs: NonZeroUsize,
    /// Leave out the other tools
    #[arg(long)]
    alone: bool,
    /// Time only the screen, on this index
    #[arg(long, value_name = "INDEX")]
    screen: Option<PathBuf>,
    /// Time only the case auditlens-bench on this OpenSearch, such as http://127.0.0.1:9200
    #[arg(long, value_name = "URL")]
    server: Option<String>,
    /// First replace that case with these logs, and time the loading
    #[arg(long, value_name = "DIR", requires = "server")]
    load: Option<PathBuf>,
    /// Cargo passes it.
    #[arg(long, hide = true)]
    bench: bool,
}

fn main() -> Result<()> {
    let Arguments { events, runs, alone, screen, server, load, .. } = Arguments::parse();
    let scratch = TempDir::with_prefix("auditlens-bench-")?;
    let (scratch, runs) = (scratch.path(), runs.get());
    if let Some(index) = screen {
        return screen::measure(&std::path::absolute(index)?, scratch, runs);
    }
    if let Some(url) = server {
        load.map_or(Ok(()), |logs| server::load(&url, &logs, scratch))?;
        return server::refresh(&url, scratch, runs);
    }
    let peers = if alone { Vec::new() } else { Peer::installed() };
    let (cores, count) = (std::thread::available_parallelism()?, grouped(events));
    println!("{count} events, {cores} cores, medians of {runs}");
    let logs = Logs::write(scratch, events)?;
    let loaded = intake::measure(&logs, &peers, scratch, runs)?;
    questions::measure(&logs, &loaded, &peers, runs)?;
    passes::measure(&loaded, runs)?;
    screen::measure(&loaded.index, scratch, runs)
}

fn print_header(names: &[&str]) {
    println!("\n| {} |\n{}|", names.join(" | "), "|---".repeat(names.len()));
}

fn print_row(name: &str, cells: &[String]) {
    println!("| {name} | {} |", cells.join(" | "));
}
