//! `auditlens copy`

use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicBool;

use anyhow::{Context, Result, bail, ensure};
use clap::Args;

use crate::case::{AnyAct, Home, Journal, Transfer};
use crate::cli::location::IndexLocation;
use crate::cli::output::activity::Activity;
use crate::cli::output::console;
use crate::cli::{Options, Status, server_index};
use crate::index::{Amendment, Meter, ServerCase, check_format};
use crate::input::resolved;
use crate::query::Query;
use crate::text::{plural, visible};

/// Copy a local case to a server, or a query's hits from a server to a new local index
#[derive(Args)]
#[command(after_help = "\
Examples:
  auditlens copy -i case42 --to https://search.example.com:9200/case42
  auditlens copy 'tenant:111122223333' --since -7d -i https://search.example.com:9200/case42 --to week

Tags, notes, saved searches, dismissals and the journal go along.")]
pub struct Copy {
    /// From a server, the events to copy, as for `search` [default: all]
    #[arg(allow_hyphen_values = true)]
    query: Option<String>,
    /// The URL of a case, or a new folder
    #[arg(long, value_name = "URL|DIR")]
    to: PathBuf,
}

/// What has been copied, but for its case.
struct Copied {
    events: u64,
    from: String,
    case: Transfer,
    is_partial: bool,
}

impl Copy {
    pub fn run(self, options: &Options) -> Result<Status> {
        let from = options.index.as_ref().context("name the case to copy with --index")?;
        let query = options.query(self.query.as_deref().unwrap_or_default())?;
        ensure!(
            query.stats().is_none(),
            "a copy takes events: leave out `| stats` and what follows it"
        );
        let (is_whole, meter) = (query.filter().conjuncts().is_empty(), Meter::default());
        let (home, copied) = match (options.server_case()?, options.server.case(&self.to)?) {
            (None, Some(case)) if is_whole => {
                (Home::Server(case.patient()), upload(from, &case, options, &meter)?)
            }
            (None, Some(_)) => {
                bail!("a local case is copied whole: leave out the query, --since and --until")
            }
            (Some(case), None) => {
                (Home::Folder(self.to.clone()), download(&case, &query, &self.to, options, &meter)?)
            }
            _ => {
                bail!("a copy goes between a folder and a server: one of --index and --to is a URL")
            }
        };
        let Copied { events, from, case, is_partial } = copied;
        for name in case.add_to(&home)? {
            console::note(
                "warning",
                &format!("the saved search {name:?} was left out: the case has one of that name"),
            );
        }
        let query = (!is_whole).then(|| query.text().to_owned());
        Journal::at(&home).append_any(AnyAct::Amendment(Amendment::Copy {
            from,
            query,
            events,
        }))?;
        let mut out = console::output();
        writeln!(out, "copied {} to {}", plural(events, "event"), visible(&home.to_string()))?;
        out.flush()?;
        Ok(match (is_partial, events) {
            (true, _) => Status::Partial,
            (false, 0) => Status::NoHits,
            (false, _) => Status::Done,
        })
    }
}

fn upload(from: &Path, to: &ServerCase, options: &Options, meter: &Meter) -> Result<Copied> {
    check_format(from)?;
    // This migrates an earlier format, in a copy if need be.
    let mut location = IndexLocation::of(&[], options)?;
    location.update(&[], options)?;
    let (_activity, case) =
        (Activity::start(meter.clone()), Transfer::of(&Home::Folder(location.path.clone()))?);
    let events = to.copy_from(&location.path, meter)?;
    Ok(Copied { events, from: resolved(from).display().to_string(), case, is_partial: false })
}

fn download(
    from: &ServerCase,
    query: &Query,
    to: &Path,
    options: &Options,
    meter: &Meter,
) -> Result<Copied> {
    let _activity = Activity::start(meter.clone());
    let mut open =
        server_index::open(from, options)?.with_rules(&options.rules).with_geo(options.open_geo()?);
    open.set_meter(meter.clone());
    open.health().warnings(&|_| false).iter().for_each(|text| console::note("warning", text));
    let (case, events) =
        (Transfer::of(open.home())?, open.copy_hits(query, to, &AtomicBool::new(false))?);
    let warnings = Vec::from_iter(open.left_out_warnings());
    warnings.iter().for_each(|warning| console::note("warning", warning));
    Ok(Copied {
        events,
        from: from.url().to_string(),
        case,
        is_partial: open.health().is_damaged() || !warnings.is_empty(),
    })
}
