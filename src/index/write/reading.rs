//! Reading the planned files: committing their new events, and entering the outcome in the ledger.

use std::sync::atomic::Ordering;
use std::sync::{Mutex, PoisonError};

use anyhow::{Result, ensure};
use foldhash::HashMap;

use super::account::{Account, Tails};
use super::admission::Admission;
use super::edits::Edits;
use super::known::KnownIds;
use super::last_rows::{Copies, EarlierRows};
use super::options::Budget;
use super::plan::Plan;
use super::rereading::Awaited;
use super::worker::Work;
use super::{FileReport, FileStatus, Progress};
use crate::index::in_parallel;
use crate::index::storage::{Folder, Ledger, RejectionLog, SegmentList, Todo};
use crate::ingest::{Checkpoint, Counts, Feed, Job, Spill};
use crate::input::Problem;
use crate::sources::Catalog;

/// Reading a smaller file again costs less than keeping its checkpoint.
const SMALLEST_FOLLOWED_BYTES: u64 = 32 << 10;

pub(super) struct Reader<'a> {
    pub folder: &'a Folder,
    pub list: &'a SegmentList,
    pub catalog: &'a Catalog,
    pub budget: Budget,
    pub follows: bool,
    pub progress: &'a Progress,
}

pub(super) struct ReadFiles {
    /// One for each plan.
    pub reports: Vec<FileReport>,
    /// Each with its file's position in the ledger.
    pub earlier_rows: Vec<(usize, EarlierRows)>,
    pub copies: Copies,
    /// What is left of it.
    pub awaited: Awaited,
    pub edits: Edits,
    pub restored: u64,
}

/// The files to read. Each list has an item for each, but there are checkpoints only if following.
#[derive(Default)]
struct Jobs {
    jobs: Vec<Job>,
    checkpoints: Vec<Mutex<Option<Checkpoint>>>,
    /// Of its entry and its report.
    positions: Vec<(usize, usize)>,
    /// `None` for a pipe.
    bytes: Vec<Option<u64>>,
}

impl Reader<'_> {
    pub fn read(
        &self,
        plans: Vec<Plan>,
        ledger: &mut Ledger,
        known: &mut KnownIds,
        tails: &mut Tails,
        awaited: Awaited,
    ) -> Result<ReadFiles> {
        let mut reports: Vec<_> = plans.iter().map(|plan| plan.report(ledger)).collect();
        let spill = self.budget.spills(self.folder).other;
        let (copies, edits) = (Copies::of(ledger), Edits::new(spill.clone()));
        let (jobs, mut accounts) = self.prepare(plans, ledger, tails, &spill)?;
        add_uncounted_rows(known, &mut accounts)?;
        let (rejections, next_sequence) =
            (RejectionLog::open(self.folder, ledger)?, ledger.next_sequence);
        let admission =
            Admission { known, next_sequence, rejections, accounts, copies, awaited, edits };
        let Admission { known, next_sequence, rejections, accounts, copies, awaited, edits } =
            self.run(&jobs, admission)?;

        ledger.next_sequence = next_sequence.max(known.next_sequence);
        ledger.missing.rejections = ledger.missing.rejections.saturating_sub(rejections.restored);
        ledger.rejection_bytes = rejections.finish()?;
        let restored = accounts.iter().map(|account| account.restored).sum();
        let (mut checkpoints, mut earlier_rows) = (jobs.checkpoints.into_iter(), Vec::new());
        for (mut account, (position, report)) in accounts.into_iter().zip(jobs.positions) {
            let checkpoint = checkpoints.next().and_then(|slot| slot.into_inner().ok().flatten());
            let checkpoint = checkpoint.filter(|it| it.offset() >= SMALLEST_FOLLOWED_BYTES);
            tails.extend(checkpoint.and_then(|it| account.tail(it)));
            account.close(ledger.next_sequence);
            complete(&mut reports[report], &mut account);
            earlier_rows.push((position, account.earlier_rows));
            ledger.files[position] = account.entry;
        }
        Ok(ReadFiles { reports, earlier_rows, copies, awaited, edits, restored })
    }

    fn prepare(
        &self,
        plans: Vec<Plan>,
        ledger: &mut Ledger,
        tails: &mut Tails,
        spill: &Spill,
    ) -> Result<(Jobs, Vec<Account>)> {
        let (mut jobs, mut accounts) = (Jobs::default(), Vec::new());
        for (report, Plan { file, entry, must_read, .. }) in plans.into_iter().enumerate() {
            let Some(position) = entry else { continue };
            let entry = &mut ledger.files[position];
            entry.stamp = file.stamp;
            if !tails.contains_key(&entry.id) {
                entry.todo.remove(&Todo::Rehash);
            }
            if !must_read {
                continue;
            }
            let mut account = Account::new(entry.clone(), &file.name, self.follows, spill.clone());
            let checkpoint = tails.remove(&entry.id).map(|tail| account.resume(tail, &file.name));
            let checkpoint = checkpoint.transpose()?;
            let skipped = checkpoint.as_ref().map_or(0, Checkpoint::offset);
            jobs.bytes.push(file.stamp.map(|stamp| stamp.bytes.saturating_sub(skipped)));
            jobs.checkpoints.extend(self.follows.then(|| Mutex::new(checkpoint)));
            jobs.jobs.push(Job { file, fence: account.start.read_up_to });
            jobs.positions.push((position, report));
            accounts.push(account);
        }
        Ok((jobs, accounts))
    }

    fn run<'k>(&self, jobs: &Jobs, admission: Admission<'k>) -> Result<Admission<'k>> {
        let Self { list, catalog, budget: Budget { threads, segment_bytes, .. }, progress, .. } =
            *self;
        let total: Option<u64> = jobs.bytes.iter().copied().sum();
        progress.bytes_read.store(0, Ordering::Relaxed);
        progress.bytes_total.store(total.unwrap_or(0), Ordering::Relaxed);
        let accounts = admission.accounts.iter();
        let starts =
            &accounts.map(|it| (it.start, it.entry.hints, it.entry.id)).collect::<Vec<_>>();
        let admission = Mutex::new(admission);
        let work = Work { list, catalog, admission: &admission, starts, segment_bytes, progress };
        std::thread::scope(|scope| {
            let (Jobs { jobs, checkpoints, .. }, read) = (jobs, &progress.bytes_read);
            let feed = Feed::resume(scope, jobs, checkpoints, threads, catalog, read);
            in_parallel(threads, threads, |_| {
                work.run(&feed).inspect_err(|_| progress.stop.store(true, Ordering::Relaxed))
            })
        })?;
        ensure!(!progress.stop.load(Ordering::Relaxed), "interrupted");
        Ok(admission.into_inner().unwrap_or_else(PoisonError::into_inner))
    }
}

/// A build that was cut off may have stored an unfinished row, and not have noted it in the ledger.
fn add_uncounted_rows(known: &KnownIds, accounts: &mut [Account]) -> Result<()> {
    let mut by_file: HashMap<_, _> = accounts.iter_mut().map(|it| (it.entry.id, it)).collect();
    for &(file, id, record) in &known.uncounted_last_rows {
        if let Some(account) = by_file.get_mut(&file)
            && known.is_uncounted(id)?
        {
            account.earlier_rows.add_uncounted(id, record);
        }
    }
    Ok(())
}

fn complete(report: &mut FileReport, account: &mut Account) {
    let entry = &account.entry;
    report.counts = account.news();
    report.counts += Counts::of(account.restored, 0, 0);
    report.products = std::mem::take(&mut account.products);
    report.sha256 = entry.digested.as_ref().map(|digested| digested.sha256.clone());
    report.problems.clone_from(&entry.problems);
    match report.status {
        FileStatus::Rewritten => {
            report.problems.insert(0, Problem::rewritten(&entry.name));
        }
        FileStatus::Unchanged if report.counts.read > 0 => return report.status = FileStatus::New,
        FileStatus::Unchanged => return,
        _ => {}
    }
    account.entry.note_for_journal();
}
