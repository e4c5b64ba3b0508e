//! `auditlens verify`

use std::collections::HashSet;
use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use clap::Args;

use crate::case::{Act, AnyAct, Case, Found, Home, Journal, check_logs};
use crate::cli::output::activity::Activity;
use crate::cli::output::console;
use crate::cli::{Options, Status};
use crate::export::verify_export;
use crate::index::{
    Engine, EvidenceFile, Meter, Searcher, ServerCase, ServerIndex, Step, check_format,
};
use crate::input::digest_prefixes_counting;
use crate::server::ServerError;
use crate::text::{plural, visible};

/// Check an export against its receipt, or an index with its journal and its evidence
#[derive(Args)]
#[command(after_help = "\
Examples:
  auditlens verify intruder.csv
  auditlens verify case42

Exit status 1 means that a difference was found.")]
pub struct Verify {
    /// An export, or an index [default: --index]
    #[arg(value_name = "FILE|DIR|URL")]
    path: Option<PathBuf>,
}

/// What was found to be in order, or to differ.
type Check = Result<String, String>;

struct Evidence<'a> {
    file: &'a EvidenceFile,
    /// It was read on this host.
    is_here: bool,
    awaits_journal: bool,
}

fn failure(error: anyhow::Error) -> String {
    format!("{error:#}")
}

impl Verify {
    pub fn run(self, options: &Options) -> Result<Status> {
        let path =
            self.path.as_ref().or(options.index.as_ref()).context("name an export or an index")?;
        let meter = Meter::default();
        let _activity = Activity::start(meter.clone());
        let checks = match options.server.case(path)? {
            Some(case) => on_server(case, &meter)?,
            None if path.is_dir() => index(path, &meter)?,
            None => {
                let export = path.to_str().and_then(|name| name.strip_suffix(".receipt.json"));
                let verdict = verify_export(export.map_or(path, Path::new), &meter)?;
                vec![
                    verdict
                        .map(|(rows, hash)| format!("{}, final hash {hash}", plural(rows, "row"))),
                ]
            }
        };
        let mut out = console::output();
        for check in &checks {
            match check {
                Ok(text) => writeln!(out, "ok: {}", visible(text))?,
                Err(text) => writeln!(out, "DIFFERS: {}", visible(text))?,
            }
        }
        out.flush()?;
        Ok(if checks.iter().all(Result::is_ok) { Status::Done } else { Status::NoHits })
    }
}

fn index(path: &Path, meter: &Meter) -> Result<Vec<Check>> {
    check_format(path)?;
    // The journal is read second, since a build adds to it before it changes the ledger.
    let (searcher, entries) =
        (Searcher::open(path), Journal::new(path).read_entries().map_err(failure));
    let mut checks = vec![entries.as_deref().map_err(String::clone).and_then(journal)];
    checks.extend(Case::open(path).err().map(failure).map(Err));
    let searcher = match searcher {
        Ok(searcher) => searcher,
        Err(error) => return Ok([checks, vec![Err(failure(error))]].concat()),
    };
    let whole = format!("the checksums of the index, with {}", plural(searcher.events(), "event"));
    checks.push(searcher.check_counting(meter).map(|()| whole).map_err(failure));
    checks.extend(searcher.health().damage().map(Err));
    let files = searcher.health().files.iter().zip(&searcher.ledger().files);
    let files = files.map(|(file, entry)| Evidence {
        file,
        is_here: true,
        awaits_journal: entry.awaits_journal(),
    });
    checks.extend(check_evidence(
        &Vec::from_iter(files),
        entries.as_deref().unwrap_or_default(),
        meter,
    ));
    Ok(checks)
}

fn on_server(case: ServerCase, meter: &Meter) -> Result<Vec<Check>> {
    // A server that fails is no difference.
    fn checked<T>(result: Result<T>) -> Result<Result<T, String>> {
        match result {
            Err(error) if error.is::<ServerError>() => Err(error),
            other => Ok(other.map_err(failure)),
        }
    }
    let (index, home) = (ServerIndex::of(case.clone())?, Home::Server(case));
    let entries = checked(Journal::at(&home).read_entries())?;
    let mut checks = vec![entries.as_deref().map_err(String::clone).and_then(journal)];
    checks.extend(checked(Case::at(&home).and_then(|_| check_logs(&home)))?.err().map(Err));
    let whole = format!("the records and the fields of {}", plural(index.health().events, "event"));
    checks.push(checked(index.check(meter))?.map(|()| whole));
    checks.extend(index.health().damage().map(Err));
    let files = index.evidence();
    let files = files.iter().map(|(file, is_here)| Evidence {
        file,
        is_here: *is_here,
        awaits_journal: false,
    });
    checks.extend(check_evidence(
        &Vec::from_iter(files),
        entries.as_deref().unwrap_or_default(),
        meter,
    ));
    Ok(checks)
}

fn check_evidence(files: &[Evidence], entries: &[Found<AnyAct>], meter: &Meter) -> Vec<Check> {
    let mut checks = Vec::new();
    let mut journaled = HashSet::new();
    for found in entries {
        if let AnyAct::Act(Act::Build { files, .. }) = &found.entry.act {
            journaled.extend(files.iter().filter_map(|file| file.sha256.as_deref()));
        }
    }
    let (mut matching, mut absent) = (0, 0);
    let bytes = files.iter().filter_map(|it| it.file.digested.as_ref()).map(|it| it.bytes).sum();
    let step = meter.step("checking the evidence", bytes);
    for &Evidence { file, is_here, awaits_journal } in files {
        if awaits_journal {
            checks.push(Ok(format!(
                "{} was followed: the next build journals its additions",
                file.path
            )));
        } else if file.digested.as_ref().is_some_and(|it| !journaled.contains(&*it.sha256)) {
            checks.push(Err(format!(
                "no build in the journal has the hash that the index has for {}",
                file.path
            )));
        }
        match is_here.then(|| evidence(file, &step)).flatten() {
            Some(Ok(())) => matching += 1,
            Some(Err(difference)) => checks.push(Err(format!("{}: {difference}", file.path))),
            None => absent += 1,
        }
    }
    checks.push(Ok(format!(
        "{} unchanged, {absent} no longer present",
        plural(matching, "evidence file")
    )));
    checks
}

fn journal(entries: &[Found<AnyAct>]) -> Check {
    match (entries.iter().position(|found| !found.is_intact), entries.last()) {
        (Some(at), _) => {
            Err(format!("journal entry {} was changed, removed, inserted or moved", at + 1))
        }
        (None, Some(last)) => {
            Ok(format!("the journal, up to entry {} with the hash {}", entries.len(), last.hash))
        }
        (None, None) => Ok("the journal is empty".to_owned()),
    }
}

/// `None` if there is nothing left to compare.
fn evidence(file: &EvidenceFile, step: &Step) -> Option<Result<(), String>> {
    let path = Path::new(&file.path);
    let size = path.metadata().ok().filter(|found| found.is_file() && path.is_absolute())?.len();
    let then = file.digested.as_ref().filter(|_| !file.replaced)?;
    Some(match digest_prefixes_counting(path, &[then.bytes], step.done()) {
        Ok(now) if now.first() != Some(then) => {
            Err("its contents are not those that were indexed".to_owned())
        }
        Ok(_) if size > then.bytes => {
            Err(format!("{} added since it was indexed", plural(size - then.bytes, "byte")))
        }
        Ok(_) => Ok(()),
        Err(error) => Err(format!("cannot read: {error}")),
    })
}
