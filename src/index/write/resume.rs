//! Which of these files are new, and which continue one that was read before?

use std::collections::{HashMap, HashSet};

use super::FileStatus;
use crate::event::TimeHints;
use crate::index::storage::{FileEntry, Ledger};
use crate::input::{Digested, InputFile, digest_prefixes, walk};

pub(super) struct Planned {
    pub file: InputFile,
    pub status: FileStatus,
    /// The position in the ledger of the entry that it matches or continues.
    pub entry: Option<usize>,
    pub must_read: bool,
}

/// The position of the latest entry for each path.
fn by_path(ledger: &Ledger) -> HashMap<&str, usize> {
    let entries = ledger.files.iter().enumerate().filter(|(_, entry)| !entry.replaced);
    entries.map(|(position, entry)| (&*entry.path, position)).collect()
}

fn is_unchanged(entry: &FileEntry, file: &InputFile) -> bool {
    entry.digested.is_some() && entry.stamp.is_some() && entry.stamp == file.stamp
}

/// Goes by what the file system says alone, and so reads nothing.
pub(super) fn survey(files: Vec<InputFile>, ledger: &Ledger, hints: TimeHints) -> Vec<Planned> {
    let by_path = by_path(ledger);
    let plan = |file: InputFile| {
        let entry = by_path.get(&*file.path.to_string_lossy()).copied();
        let entry = entry.filter(|&entry| is_unchanged(&ledger.files[entry], &file));
        let status = if entry.is_some() { FileStatus::Unchanged } else { FileStatus::New };
        let must_read = entry.is_none_or(|entry| ledger.files[entry].with_hints(hints).is_some());
        Planned { file, status, entry, must_read }
    };
    files.into_iter().map(plan).collect()
}

/// Matches each changed file with the entry whose contents it starts with, and marks the entries
/// whose contents are gone from their path.
pub(super) fn trace(plans: &mut [Planned], ledger: &mut Ledger) {
    let unchanged: HashSet<_> = plans.iter().filter_map(|plan| plan.entry).collect();
    // A file that is still where it was has not been renamed: another like it is a copy.
    let is_in_place = |entry: &FileEntry| {
        let path = std::path::PathBuf::from(&entry.path);
        path.is_file() && walk(&[path], None).iter().any(|file| is_unchanged(entry, file))
    };
    let mut open: HashMap<&Digested, Vec<usize>> = HashMap::new();
    for (position, entry) in ledger.files.iter().enumerate() {
        if entry.stamp.is_some() && !unchanged.contains(&position) && !is_in_place(entry) {
            entry.digested.iter().for_each(|d| open.entry(d).or_default().push(position));
        }
    }
    let mut lengths: Vec<_> = open.keys().map(|digested| digested.bytes).collect();
    lengths.sort_unstable();
    lengths.dedup();
    let prefixes = |plan: &Planned| {
        let size = plan.file.stamp.filter(|_| plan.entry.is_none())?.bytes;
        let fitting = &lengths[..lengths.partition_point(|&length| length <= size)];
        let digests = digest_prefixes(&plan.file.path, fitting).ok()?;
        Some(digests.into_iter().rev().filter_map(|digest| open.get(&digest)).flatten().copied())
    };
    let matches: Vec<Vec<_>> =
        plans.iter().map(|p| prefixes(p).into_iter().flatten().collect()).collect();
    let mut claimed = unchanged;
    for same_path in [true, false] {
        for (plan, matches) in plans.iter_mut().zip(&matches).filter(|(p, _)| p.entry.is_none()) {
            plan.entry = matches.iter().copied().find(|&position| {
                let entry = &ledger.files[position];
                let fits = match same_path {
                    true => entry.path == plan.file.path.to_string_lossy(),
                    false => entry.counts.read > 0,
                };
                fits && claimed.insert(position)
            });
            let Some(entry) = plan.entry.map(|position| &ledger.files[position]) else { continue };
            plan.must_read =
                entry.digested.as_ref().map(|d| d.bytes) != plan.file.stamp.map(|s| s.bytes);
            plan.status = match (same_path, plan.must_read) {
                (true, true) => FileStatus::Appended,
                (true, false) => FileStatus::Unchanged,
                (false, _) => FileStatus::Renamed,
            };
        }
    }
    mark_replaced(plans, ledger, &claimed);
}

fn mark_replaced(plans: &mut [Planned], ledger: &mut Ledger, claimed: &HashSet<usize>) {
    let by_path = by_path(ledger);
    let earlier = |plan: &Planned| by_path.get(&*plan.file.path.to_string_lossy()).copied();
    let earlier: Vec<_> = plans.iter().map(earlier).collect();
    for (plan, position) in plans.iter_mut().zip(earlier) {
        let Some(position) = position.filter(|position| !claimed.contains(position)) else {
            continue;
        };
        let entry = &mut ledger.files[position];
        entry.replaced = true;
        let was_evidence =
            entry.stamp.is_some() && entry.digested.is_some() && entry.counts.read > 0;
        if was_evidence && plan.file.stamp.is_some() && plan.entry.is_none() {
            plan.status = FileStatus::Rewritten;
        }
    }
}

/// Gives the planned files' entries these hints. Returns, for those that had others, each name
/// that their events carry, with the hints that they have now.
pub(super) fn apply_hints(
    plans: &mut [Planned],
    ledger: &mut Ledger,
    hints: TimeHints,
) -> HashMap<String, TimeHints> {
    let mut changed = HashMap::new();
    for plan in plans {
        let Some(entry) = plan.entry.map(|position| &mut ledger.files[position]) else { continue };
        if let Some(hints) = entry.with_hints(hints) {
            // Reading it again finds out which of its times are still unreadable.
            (entry.hints, plan.must_read) = (hints, true);
            changed.extend(entry.names.iter().map(|name| (name.clone(), hints)));
        }
    }
    changed
}
