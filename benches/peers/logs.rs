//! The demo's events, in the shapes that are timed.

use std::fs::{self, File};
use std::io::{BufRead, BufReader, Write};
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use flate2::Compression;
use flate2::write::GzEncoder;

use crate::process::{BINARY, auditlens, command, run};

const EVENTS_PER_GZIP: usize = 200;

pub struct Logs {
    /// As the vendors export them.
    pub exports: PathBuf,
    /// Every record in one file of JSON Lines, which all the peers can read.
    pub lines: PathBuf,
    pub gzips: PathBuf,
    pub microsoft_csv: PathBuf,
}

impl Logs {
    pub fn write(scratch: &Path, events: u64) -> Result<Self> {
        let [exports, lines, gzips, index] =
            ["exports", "all.jsonl", "gzips", "exports-index"].map(|name| scratch.join(name));
        run(command(BINARY, &["demo", "--events", &events.to_string(), "--out"]).arg(&exports))?;
        let mut search = auditlens(&["search", "--format", "raw", "*"], &index);
        let status = search.arg(&exports).stdout(File::create(&lines)?).status()?;
        ensure!(status.success(), "{search:?} failed: {status}");
        fs::remove_dir_all(index)?;
        split(&lines, &gzips)?;
        Ok(Self { microsoft_csv: exports.join("m365.csv"), exports, lines, gzips })
    }
}

fn split(file: &Path, folder: &Path) -> Result<()> {
    fs::create_dir(folder)?;
    let (mut lines, mut number) = (BufReader::new(File::open(file)?).lines().peekable(), 0);
    while lines.peek().is_some() {
        number += 1;
        let file = File::create(folder.join(format!("{number:06}.jsonl.gz")))?;
        let mut gzip = GzEncoder::new(file, Compression::fast());
        for line in lines.by_ref().take(EVENTS_PER_GZIP) {
            writeln!(gzip, "{}", line?)?;
        }
        gzip.finish()?;
    }
    Ok(())
}
