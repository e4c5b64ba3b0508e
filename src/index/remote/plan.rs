//! Which of these files are new to the case, and which continue one that this host has loaded?

use std::collections::{BTreeMap, HashMap};

use anyhow::Result;

use super::accounts::Account;
use super::case::ServerCase;
use super::layout::Part;
use super::upload::{Census, events_of};
use crate::event::TimeHints;
use crate::index::FileStatus;
use crate::ingest::Counts;
use crate::input::{InputFile, digest_prefixes};
use crate::unix;

pub struct Plan {
    pub account: Account,
    pub status: FileStatus,
    pub must_read: bool,
    /// Its stored events have other hints than the account now says.
    pub must_retime: bool,
    /// What earlier loads have counted.
    pub earlier: Counts,
    pub earlier_products: BTreeMap<String, u64>,
}

/// Whether the file starts with the bytes that were read before.
fn continues(account: &Account, file: &InputFile) -> bool {
    let (Some(read), Some(_)) = (&account.digested, file.stamp) else { return false };
    digest_prefixes(&file.path, &[read.bytes]).is_ok_and(|now| now.first() == Some(read))
}

fn plan(file: &InputFile, earlier: Option<&Account>, hints: TimeHints, census: &Census) -> Plan {
    let is_same = |it: &Account| it.stamp.is_some() && it.stamp == file.stamp;
    let is_empty = |it: &Account| it.counts.read == 0 && events_of(census, it.number) == 0;
    let own = earlier
        .filter(|it| is_same(it) || it.digested.is_none() && is_empty(it) || continues(it, file));
    let mut account = own.cloned().unwrap_or_default();
    let stored = events_of(census, account.number);
    let has_grown = account.digested.as_ref().map(|it| it.bytes) != file.stamp.map(|it| it.bytes);
    let status = match (own, earlier) {
        (Some(own), _) if own.digested.is_some() && has_grown => FileStatus::Appended,
        (Some(own), _) if own.digested.is_some() && own.is_finished => FileStatus::Unchanged,
        (None, Some(old))
            if old.digested.is_some() && old.counts.read > 0 && file.stamp.is_some() =>
        {
            FileStatus::Rewritten
        }
        _ => FileStatus::New,
    };
    let given = TimeHints {
        zone: hints.zone.or(account.hints.zone),
        order: hints.order.or(account.hints.order),
    };
    let must_retime = given != account.hints && stored > 0;
    if stored < account.counts.indexed {
        account.read_up_to = 0;
    }
    let is_whole = account.read_up_to > 0 || stored >= account.counts.indexed;
    let must_read =
        status != FileStatus::Unchanged || must_retime || !is_whole || account.has_refusals;
    // A reading that is taken up keeps its run, so that events get the same order whenever they arrive.
    if must_read && (!is_same(&account) || account.is_finished && status != FileStatus::Unchanged) {
        account.run = 0;
    }
    let earlier = Counts::of(
        account.counts.indexed.min(stored),
        account.counts.duplicates,
        account.counts.rejected,
    );
    let earlier_products =
        census.get(&account.number).filter(|_| earlier.indexed > 0).cloned().unwrap_or_default();
    (account.name, account.path) = (file.name.to_string(), file.path.to_string_lossy().into());
    (account.stamp, account.hints, account.is_finished) = (file.stamp, given, !must_read);
    Plan { account, status, must_read, must_retime, earlier, earlier_products }
}

impl ServerCase {
    /// Returns a plan for each file, and the accounts of the contents that those files replace.
    pub(super) fn plan(
        &self,
        files: &[InputFile],
        hints: TimeHints,
    ) -> Result<(Vec<Plan>, Vec<Account>)> {
        let (host, accounts) = (unix::host_name(), self.accounts()?);
        let own = accounts.iter().filter(|it| it.host == host && !it.replaced);
        let by_path: HashMap<_, _> = own.map(|it| (&*it.path, it)).collect();
        let earlier = Vec::from_iter(
            files.iter().map(|it| by_path.get(&*it.path.to_string_lossy()).copied()),
        );
        self.client.refresh(&self.index(Part::Events))?;
        let census = self.census(&Vec::from_iter(earlier.iter().flatten().map(|it| it.number)))?;
        let mut plans = Vec::from_iter(
            files.iter().zip(&earlier).map(|(file, old)| plan(file, *old, hints, &census)),
        );
        let gone = plans.iter().zip(earlier).filter(|(plan, _)| plan.account.number == 0);
        let gone = gone.filter_map(|(_, old)| old).map(|old| {
            let counts = Counts::of(
                events_of(&census, old.number).max(old.counts.indexed),
                old.counts.duplicates,
                old.counts.rejected,
            );
            Account { replaced: true, is_finished: true, counts, ..old.clone() }
        });
        let gone = gone.collect();
        let unnumbered =
            Vec::from_iter(plans.iter_mut().map(|it| &mut it.account).filter(|it| it.run == 0));
        for (run, account) in self.new_numbers(unnumbered.len())?.into_iter().zip(unnumbered) {
            (account.run, account.host) = (run, host.clone());
            account.number = if account.number == 0 { run } else { account.number };
        }
        Ok((plans, gone))
    }
}
