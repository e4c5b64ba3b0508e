//! `auditlens index-build`

use std::collections::{BTreeMap, HashMap};
use std::io::Write;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use anyhow::{Context, Result, bail, ensure};
use clap::Args;

use crate::case::{Act, AnyAct, Home, Journal};
use crate::cli::location::{self, IndexLocation};
use crate::cli::output::activity::Activity;
use crate::cli::output::console;
use crate::cli::output::table::{Fit, Table};
use crate::cli::{Options, Status, server_index};
use crate::export::write_json_line;
use crate::index::{
    Background, Engine, FileReport, FileStatus, Meter, Searcher, ServerCase, ServerIndex, Summary,
    Writer, is_index, remove_events,
};
use crate::input::Problem;
use crate::query::TimeRange;
use crate::text::{grouped, plural, visible, wrapped};
use crate::unix::{self, is_pipe};

/// Past this many, only the files with problems are listed.
const MAX_LISTED_FILES: usize = 200;

/// Index what is new in these logs, and print what became of every record
#[derive(Args)]
#[command(after_help = "\
Examples:
  auditlens index-build evidence/ --index case42
  zcat okta.jsonl.gz | auditlens index-build - --index case42 --json")]
pub struct IndexBuild {
    /// Files and folders of logs; - is standard input
    #[arg(required_unless_present = "repair", value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Print the summary as one JSON object
    #[arg(long)]
    json: bool,
    /// Go on indexing what is added, until Ctrl-C; each addition gets its own summary
    #[arg(short, long)]
    follow: bool,
    /// First discard every event, even those whose logs are gone; tags and notes stay
    #[arg(long)]
    rebuild: bool,
    /// First verify every checksum, and save what is whole of an index that is damaged. On a server,
    /// first normalize the case again if this version or its definitions differ
    #[arg(long, conflicts_with = "rebuild")]
    repair: bool,
}

impl IndexBuild {
    pub fn run(self, options: &Options) -> Result<Status> {
        ensure!(
            options.range()? == TimeRange::default(),
            "index-build keeps every event: give --since and --until to the commands that read"
        );
        if !options.geo.is_empty() {
            options.open_geo()?;
            console::note(
                "hint",
                "an index keeps nothing of --geo: give it to the commands that read",
            );
        }
        if let Some(case) = options.server_case()? {
            return self.load(&case, options);
        }
        let location = IndexLocation::of(&self.paths, options)?;
        if location.scratch.is_some() {
            console::note("warning", "this index is not kept: name a folder for it with --index");
        }
        if self.paths.is_empty() && !location.path.is_dir() {
            bail!("there is no index {} to repair", location.path.display());
        }
        if self.follow {
            require_files(&self.paths)?;
        }
        if self.rebuild && is_index(&location.path) {
            let mut journal = Journal::new(&location.path);
            journal.check().context("nothing was discarded: mend the journal, or move it away")?;
            location::carry_marks_forward(&location.path, options)?;
            remove_events(&location.path)?;
            journal.append(Act::Removal)?;
        }
        let mut writer = location.writer(options, true)?;
        writer.repair(self.repair);
        if self.follow {
            writer.follow();
        }
        let mut summary = location::build(&mut writer, &self.paths)?;
        self.report(&summary, &location.path.to_string_lossy())?;
        let mut damage = writer.damage();
        if self.follow {
            summary = self.keep_up(summary, writer, &location)?;
            damage = Searcher::open(&location.path)?.health().damage();
        }
        damage.as_ref().inspect(|damage| console::note("warning", damage));
        Ok(if summary.is_partial() || damage.is_some() { Status::Partial } else { Status::Done })
    }

    fn load(&self, case: &ServerCase, options: &Options) -> Result<Status> {
        ensure!(!self.follow, "--follow is for a local index: for a server, run index-build again");
        location::check_logs(&self.paths)?;
        let mut journal = Journal::at(&Home::Server(case.clone()));
        if self.rebuild && case.exists()? {
            journal.check().context("nothing was discarded: the journal cannot be read")?;
            case.remove_events()?;
            journal.append(Act::Removal)?;
        }
        if self.repair {
            let meter = Meter::default();
            let _activity = Activity::start(meter.clone());
            if let Some(done) = case.renormalize(&options.definitions()?, &meter)? {
                console::note("note", &done.describe().join("; "));
                journal.append_any(AnyAct::Amendment(done))?;
            }
        }
        let summary = server_index::load(case, &self.paths, options)?;
        self.report(&summary, &case.url().to_string())?;
        let damage = ServerIndex::of(case.patient())?.health().damage();
        damage.as_ref().inspect(|damage| console::note("warning", damage));
        Ok(if summary.is_partial() || damage.is_some() { Status::Partial } else { Status::Done })
    }

    fn report(&self, summary: &Summary, index: &str) -> Result<()> {
        let mut out = console::output();
        if self.json {
            write_json_line(&mut out, summary)?;
        } else {
            print(summary, &mut out)?;
            writeln!(out, "index: {}", visible(index))?;
        }
        Ok(out.flush()?)
    }

    /// Returns the last summary, once a signal has ended it.
    fn keep_up(
        &self,
        mut last: Summary,
        writer: Writer,
        location: &IndexLocation,
    ) -> Result<Summary> {
        let is_interrupted = Arc::new(AtomicBool::new(false));
        let interrupt = Arc::clone(&is_interrupted);
        let _listener = unix::on_signal(move |_| interrupt.store(true, Ordering::Relaxed))?;
        console::note("note", "following the logs: Ctrl-C ends it");
        let build = Background::start(writer, self.paths.clone(), true);
        while !is_interrupted.load(Ordering::Relaxed) {
            let Ok(summary) = build.passes.recv_timeout(Duration::from_millis(100)) else {
                continue;
            };
            let summary = summary?;
            let known: HashMap<_, _> = last.files.iter().map(|f| (&f.path, &f.problems)).collect();
            let problems =
                summary.files.iter().flat_map(|f| f.problems.iter().map(|p| (&f.path, p)));
            let news = problems.filter(|(file, problem)| {
                known.get(file).is_none_or(|old| !old.iter().any(|it| is_same(it, problem)))
            });
            console::problems(news.map(|(file, problem)| (&**file, problem)));
            if summary.counts.read > 0 {
                self.report(&summary, &location.path.to_string_lossy())?;
            }
            last = summary;
        }
        Ok(last)
    }
}

/// A warning is no news because the count in it has grown.
fn is_same(one: &Problem, other: &Problem) -> bool {
    one == other
        || (one.kind.affects_answers() && (one.kind, &one.cause) == (other.kind, &other.cause))
}

pub fn require_files(paths: &[PathBuf]) -> Result<()> {
    ensure!(
        !paths.is_empty() && !paths.iter().any(|path| is_pipe(path)),
        "--follow needs files or folders to watch: send a pipe to a file, and follow that"
    );
    Ok(())
}

fn by_product(products: &BTreeMap<String, u64>) -> String {
    let counts = products.iter().map(|(product, count)| format!("{product} {}", grouped(*count)));
    counts.collect::<Vec<_>>().join(", ")
}

fn row(file: &FileReport) -> Vec<String> {
    let counts =
        [file.counts.read, file.counts.indexed, file.counts.duplicates, file.counts.rejected];
    let status = match file.status {
        FileStatus::New => "",
        FileStatus::Unchanged => " (unchanged)",
        FileStatus::Appended => " (appended)",
        FileStatus::Renamed => " (renamed)",
        FileStatus::Rewritten => " (rewritten)",
    };
    let rest = [by_product(&file.products), format!("{}{status}", file.path)];
    counts.map(grouped).into_iter().chain(rest).collect()
}

fn print(summary: &Summary, out: &mut dyn Write) -> Result<()> {
    let (unchanged, mut listed): (Vec<_>, Vec<_>) =
        summary.files.iter().partition(|file| file.status == FileStatus::Unchanged);
    let changed = listed.len();
    listed.retain(|file| changed <= MAX_LISTED_FILES || !file.problems.is_empty());
    if !listed.is_empty() {
        let counts =
            ["read", "indexed", "duplicates", "rejected"].map(|title| (title, Fit::Number));
        let columns = [&counts[..], &[("products", Fit::Cut(12)), ("file", Fit::Whole)]].concat();
        Table::print(out, &columns, &listed.iter().copied().map(row).collect::<Vec<_>>())?;
    }
    if listed.len() < changed {
        let more = plural((changed - listed.len()) as u64, "file");
        writeln!(out, "{more} had no problems; --json lists each")?;
    }
    if !unchanged.is_empty() {
        writeln!(out, "{} unchanged", plural(unchanged.len() as u64, "file"))?;
    }
    let counts = summary.counts;
    writeln!(
        out,
        "\n{} read: {} indexed, {}, {} rejected",
        plural(counts.read, "record"),
        grouped(counts.indexed),
        plural(counts.duplicates, "duplicate"),
        grouped(counts.rejected),
    )?;
    if !summary.products.is_empty() {
        let (mut label, products) = ("products: ", by_product(&summary.products));
        let indent = label.len();
        let width = console::width().unwrap_or(usize::MAX).saturating_sub(indent);
        for line in wrapped(&visible(&products), width) {
            writeln!(out, "{:indent$}{line}", std::mem::take(&mut label))?;
        }
    }
    Ok(())
}
