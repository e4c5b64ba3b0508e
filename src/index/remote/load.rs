//! Adding logs to a case on a server, in the order that lets it be cut off at any moment.
//!
//! An event is created under its id, so sending it again, from any host, changes nothing. Accounts
//! are closed with what the server then has, and not with what it said of each request.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};

use super::accounts::Account;
use super::case::ServerCase;
use super::document::{Normalized, StoredEvent};
use super::layout::POSITION_BITS;
use super::plan::Plan;
use super::upload::{Refusal, Upload, events_of};
use crate::event::{Event, EventId, TimeHints};
use crate::index::storage::Stored;
use crate::index::{BuildOptions, FileReport, FileStatus, Intake, Notice, Progress, Summary};
use crate::ingest::{
    Counts, Delivery, DoubtTally, Feed, Findings, IdMap, ItemKind, Job, Numbering, Parsed,
    Rejection, Spill,
};
use crate::input::{InputFile, Output, Piece, Problem, ProblemKind, walk};
use crate::server::{Bulk, Operation};
use crate::sources::{Catalog, DefinitionSet, Normalizer};
use crate::text::{grouped, plural};

/// Files that have been read wait this long for others, since closing makes the server flush.
const CLOSING_INTERVAL: Duration = Duration::from_secs(60);
const DEFAULT_MEMORY: usize = 400_000_000;
const MAX_REFUSED_TEXT: usize = 64 << 10;

pub struct Load<'a> {
    pub case: &'a ServerCase,
    /// Of a new case. One that exists must have the same.
    pub definitions: &'a DefinitionSet,
    pub options: BuildOptions,
    pub progress: &'a Progress,
    /// Hears of each change before it counts as finished.
    pub observer: &'a mut dyn FnMut(Notice) -> Result<()>,
}

/// One file, while it is read.
struct Reading {
    plan: Plan,
    named: bool,
    numbering: Numbering,
    findings: Findings,
    events: u64,
    /// How many events `doubts` covers.
    tallied: u64,
    doubts: DoubtTally,
    read_up_to: u64,
    /// The events of earlier unfinished rows that have not come again.
    outdated: Vec<EventId>,
}

/// What the files of one load share.
struct Sender<'c> {
    case: &'c ServerCase,
    catalog: &'c Catalog,
    normalizer: Normalizer<'c>,
    upload: Upload,
    rejections: Bulk,
    /// Of two copies the first must win, in whatever order the requests arrive.
    seen: IdMap<()>,
}

impl Reading {
    fn new(mut plan: Plan, file: &InputFile, spill: Spill) -> Self {
        let outdated = std::mem::take(&mut plan.account.unfinished_events);
        plan.account.rejections = 0;
        let (findings, doubts) = Default::default();
        let numbering = Numbering::bounded(Arc::clone(&file.name), 0, spill);
        Self {
            plan,
            named: file.named,
            numbering,
            findings,
            events: 0,
            tallied: 0,
            doubts,
            read_up_to: 0,
            outdated,
        }
    }

    fn reject(&mut self, rejection: &Rejection, bulk: &mut Bulk) -> Result<()> {
        self.findings.reject(rejection, &self.plan.account.name);
        self.plan.account.reject(rejection, bulk)
    }

    /// `indexed` is how many of its events the server has.
    fn close(&mut self, indexed: u64) {
        let account = &mut self.plan.account;
        account.counts =
            Counts::of(indexed, self.events.saturating_sub(indexed), account.rejections);
        account.read_up_to = if account.has_refusals { 0 } else { self.read_up_to };
        account.problems = std::mem::take(&mut self.findings).into_problems();
        if !self.outdated.is_empty() {
            let count = plural(self.outdated.len() as u64, "event");
            let message =
                format!("{count} of a last row that has since grown stay beside the whole row's");
            account
                .problems
                .push(Problem::of(ProblemKind::CutShort, message).in_file(&account.name));
            account.unfinished_events.append(&mut self.outdated);
        }
        (account.doubts, account.is_finished) = (std::mem::take(&mut self.doubts), true);
    }
}

fn report(Plan { account, status, earlier, .. }: &Plan, named: bool) -> FileReport {
    let mut problems = account.all_problems();
    if *status == FileStatus::Rewritten {
        problems.insert(0, Problem::rewritten(&account.name));
    }
    let counts = account.counts.without(*earlier);
    FileReport {
        path: account.name.clone(),
        sha256: account.digested.as_ref().map(|digested| digested.sha256.clone()),
        status: if *status == FileStatus::Unchanged && counts.read > 0 {
            FileStatus::New
        } else {
            *status
        },
        counts,
        products: Default::default(),
        problems,
        not_understood: account.doubts.counts(),
        named,
    }
}

impl Sender<'_> {
    fn send(&mut self, parsed: &Parsed, file: &mut Reading) -> Result<()> {
        parsed.problems.iter().for_each(|problem| file.findings.add(problem.clone()));
        file.numbering.enter(&parsed.name);
        let Account { number: origin, run, hints, read_up_to, .. } = file.plan.account;
        let hints = TimeHints { order: hints.order.or(parsed.date_order), ..hints };
        let mut event = Event { file: Arc::clone(&parsed.name), ..Event::default() };
        for item in &parsed.items {
            let number = file.numbering.next_number();
            file.read_up_to =
                item.end.filter(|&end| end != Piece::IN_ARCHIVE).unwrap_or(file.read_up_to);
            let record = match &item.kind {
                ItemKind::Record(record) => record,
                ItemKind::Rejected(why) => {
                    file.reject(&parsed.rejection(item, why), &mut self.rejections)?;
                    continue;
                }
            };
            let first_id = file.numbering.try_id(record)?;
            for part in 0..record.parts {
                ensure!(
                    file.events < 1 << POSITION_BITS,
                    "{} has more than the limit of {} events for a file",
                    parsed.name,
                    grouped(1 << POSITION_BITS)
                );
                let (id, sequence) =
                    (first_id.part(part), u64::from(run) << POSITION_BITS | file.events);
                file.events += 1;
                file.outdated.retain(|other| *other != id);
                file.plan.account.unfinished_events.extend(item.end.is_none().then_some(id));
                if self.seen.insert(id, ())?.is_some() {
                    continue;
                }
                self.normalizer.refill(
                    &mut event,
                    &parsed.document,
                    record.recognition,
                    part,
                    hints,
                );
                (event.id, event.record) = (id, number);
                let (doubts, root) =
                    (self.normalizer.doubts(), parsed.document.value(record.recognition.root));
                file.findings.examine_with(item.line, record, &event, doubts);
                file.doubts.add(doubts, &event, root);
                file.tallied += 1;
                if item.end.is_none_or(|end| end > read_up_to) {
                    let (stored, name) = (
                        Stored { raw: parsed.raw(item, record), part, hints },
                        Arc::clone(&parsed.name),
                    );
                    let from =
                        StoredEvent { id, file: name, record: number, origin, sequence, stored };
                    self.upload.add(&from, &Normalized { event: &event, record: root, doubts })?;
                }
            }
        }
        if self.rejections.is_full() {
            self.case.write(&std::mem::take(&mut self.rejections))?;
        }
        Ok(())
    }

    /// Counts each as a rejected record of its file.
    fn reject_refused(&mut self, refused: Vec<Refusal>, files: &mut [Reading]) -> Result<()> {
        files.iter_mut().for_each(|file| file.plan.account.has_refusals = false);
        for (event, why) in refused {
            let Some(file) = files.iter_mut().find(|it| it.plan.account.number == event.origin)
            else {
                continue;
            };
            let text = event.stored.raw.text();
            let rejection = Rejection {
                file: event.file.to_string(),
                line: event.record,
                reason: format!("the server refused record {}: {why}", event.record),
                text: text[..text.floor_char_boundary(MAX_REFUSED_TEXT)].to_owned(),
                member: None,
            };
            file.reject(&rejection, &mut self.rejections)?;
            (file.events, file.plan.account.has_refusals) = (file.events - 1, true);
        }
        Ok(())
    }

    /// Of files that have been read to their ends. Returns their reports.
    fn close(&mut self, files: &mut [Reading]) -> Result<Vec<FileReport>> {
        let refused = self.upload.flush()?;
        self.reject_refused(refused, files)?;
        self.case.write(&std::mem::take(&mut self.rejections))?;
        let mut census =
            self.case.census(&Vec::from_iter(files.iter().map(|it| it.plan.account.number)))?;
        let mut doubtful = Vec::new();
        for file in files.iter_mut() {
            let indexed = events_of(&census, file.plan.account.number);
            file.close(indexed);
            // Some of the events that it tallied are another file's.
            if indexed != file.tallied && file.plan.account.doubts != DoubtTally::default() {
                doubtful.push(&mut file.plan.account);
            }
        }
        self.case.tally_doubts(&mut doubtful, self.catalog)?;
        let reports = files.iter().map(|Reading { plan, named, .. }| {
            let mut products = census.remove(&plan.account.number).unwrap_or_default();
            products.retain(|name, count| {
                *count =
                    count.saturating_sub(plan.earlier_products.get(name).copied().unwrap_or(0));
                *count > 0
            });
            FileReport { products, ..report(plan, *named) }
        });
        Ok(reports.collect())
    }
}

impl Load<'_> {
    /// Loads what is new in these files and folders.
    pub fn run(mut self, paths: &[PathBuf]) -> Result<Summary> {
        self.case.create(self.definitions)?;
        let (case, url) = (self.case.patient(), self.case.url());
        let manifest = case.usable_manifest()?;
        ensure!(
            self.definitions.is_part_of(&manifest.definitions),
            "the case {url} was normalized with other source definitions: leave out --sources, or \
             normalize it again with `auditlens index-build --repair -i {url}`"
        );
        let (catalog, files) = (Catalog::compile(&manifest.definitions)?, walk(paths, None));
        let (plans, replaced) = case.plan(&files, self.options.hints)?;
        let retimed =
            Vec::from_iter(plans.iter().filter(|it| it.must_retime).map(|it| &it.account));
        if !retimed.is_empty() {
            (self.observer)(Notice::Amendment(case.retime(&retimed, &catalog)?))?;
        }
        let changed = plans.iter().filter(|plan| plan.must_read).map(|plan| &plan.account);
        if changed.clone().next().is_some() {
            case.save(changed.chain(&replaced))?;
        }
        let spill = |share| {
            let bytes = self.options.memory.unwrap_or(DEFAULT_MEMORY) / share;
            Spill { folder: std::env::temp_dir().into(), bytes }
        };
        let (mut reports, mut jobs, mut readings) = (Vec::new(), Vec::new(), Vec::new());
        for (plan, file) in plans.into_iter().zip(files) {
            reports.push((!plan.must_read).then(|| report(&plan, file.named)));
            if plan.must_read {
                let fence = plan.account.read_up_to;
                readings.push(Reading::new(plan, &file, spill(16)));
                jobs.push(Job { file, fence });
            }
        }
        let (upload, normalizer) =
            (Upload::new(&case, Operation::Create), Normalizer::new(&catalog));
        let (rejections, seen) = (Bulk::default(), IdMap::new(spill(4)));
        let sender =
            Sender { case: &case, catalog: &catalog, normalizer, upload, rejections, seen };
        let mut new = self.read(&jobs, readings, sender, &manifest.fingerprint)?.into_iter();
        Ok(Summary::of(reports.into_iter().filter_map(|it| it.or_else(|| new.next())).collect()))
    }

    fn read(
        &mut self,
        jobs: &[Job],
        mut files: Vec<Reading>,
        mut sender: Sender,
        fingerprint: &str,
    ) -> Result<Vec<FileReport>> {
        let (progress, catalog) = (self.progress, sender.catalog);
        let total: Option<u64> = jobs.iter().map(|job| Some(job.file.stamp?.bytes)).sum();
        progress.bytes_total.store(total.unwrap_or(0), Ordering::Relaxed);
        std::thread::scope(|scope| {
            let feed = Feed::start(scope, jobs, 1, catalog, &progress.bytes_read);
            let (mut parsed, mut reports, mut closed) =
                (Parsed::default(), Vec::new(), Instant::now());
            while let Some((job, delivery, _)) = feed.next() {
                let file = &mut files[job];
                match delivery {
                    Delivery::Output(Output::Batch(batch)) => {
                        parsed.load(batch, catalog);
                        sender.send(&parsed, file)?;
                    }
                    Delivery::Output(Output::Problem(problem)) => file.findings.add(problem),
                    Delivery::End(digested) => {
                        (file.plan.account.digested, file.numbering) =
                            (digested, Numbering::default());
                        if job + 1 == jobs.len() || closed.elapsed() > CLOSING_INTERVAL {
                            let ended = &mut files[reports.len()..=job];
                            reports.extend(self.finish(ended, &mut sender, fingerprint)?);
                            closed = Instant::now();
                        }
                    }
                }
            }
            Ok(reports)
        })
    }

    fn finish(
        &mut self,
        files: &mut [Reading],
        sender: &mut Sender,
        fingerprint: &str,
    ) -> Result<Vec<FileReport>> {
        let reports = sender.close(files)?;
        ensure!(
            sender.case.usable_manifest()?.fingerprint == fingerprint,
            "the case got other source definitions during this load: run it again with --rebuild"
        );
        (self.observer)(Notice::Intake(Intake::of(&reports)))?;
        sender.case.save(files.iter().map(|file| &file.plan.account)).map(|()| reports)
    }
}
