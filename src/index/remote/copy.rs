//! Copying events between a local index and a case on a server.

use std::collections::HashMap;
use std::ops::ControlFlow;
use std::path::Path;
use std::sync::atomic::AtomicBool;

use anyhow::{Result, bail, ensure};

use super::accounts::Account;
use super::case::ServerCase;
use super::document::{Reader, StoredEvent};
use super::engine::ServerIndex;
use super::inquiry::Inquiry;
use super::layout::POSITION_BITS;
use super::settle::Hits;
use super::spool::IndexWriter;
use super::upload::{Upload, events_of};
use crate::event::Event;
use crate::index::storage::{
    FileEntry, FileId, Folder, Ledger, RejectionLog, SegmentList, Snapshot, is_index,
};
use crate::index::{Engine, LabelSets, Meter};
use crate::ingest::{Counts, Rejection};
use crate::query::Node;
use crate::server::{Bulk, Operation};
use crate::sources::Catalog;
use crate::text::grouped;
use crate::unix;

fn account_of(entry: &FileEntry, host: &str) -> Account {
    Account {
        host: host.to_owned(),
        name: entry.name.clone(),
        path: entry.path.clone(),
        stamp: entry.stamp,
        hints: entry.hints,
        digested: entry.digested.clone(),
        replaced: entry.replaced,
        problems: entry.problems.clone(),
        unfinished_events: entry.unfinished_events.iter().map(|event| event.id).collect(),
        ..Account::default()
    }
}

/// With no stamp, a later build takes the file for a new one, and adds what the copy lacks.
fn entry_of(account: &Account, events: u64) -> FileEntry {
    FileEntry {
        id: FileId(account.number),
        name: account.name.clone(),
        path: account.path.clone(),
        hints: account.hints,
        digested: account.digested.clone(),
        replaced: account.replaced,
        counts: Counts::of(events, account.counts.duplicates, account.rejections),
        problems: account.problems.clone(),
        ..FileEntry::default()
    }
}

/// The position of the account that has room for it and fits its name, or else of the last.
fn owner(rejection: &Rejection, accounts: &[Account], ledger: &Ledger) -> usize {
    let has_room = |at: &usize| accounts[*at].rejections < ledger.files[*at].counts.rejected;
    let mut open = (0..accounts.len()).filter(has_room);
    let named = open.clone().find(|&at| rejection.file.starts_with(&accounts[at].name));
    named.or_else(|| open.next()).unwrap_or(accounts.len().saturating_sub(1))
}

impl ServerCase {
    /// One for each file of `ledger`. A copy that is run again finds those that it made before.
    fn accounts_for(&self, ledger: &Ledger) -> Result<Vec<Account>> {
        let (host, mut known) = (unix::host_name(), HashMap::<_, Vec<_>>::new());
        for old in self.accounts()?.into_iter().rev().filter(|it| it.host == host) {
            known.entry((old.path.clone(), old.digested.clone())).or_default().push(old);
        }
        let accounts = ledger.files.iter().map(|entry| {
            let old =
                known.get_mut(&(entry.path.clone(), entry.digested.clone())).and_then(Vec::pop);
            let Account { number, run, counts, .. } = old.unwrap_or_default();
            Account { number, run, counts, ..account_of(entry, &host) }
        });
        let mut accounts = Vec::from_iter(accounts);
        let new = Vec::from_iter(accounts.iter_mut().filter(|account| account.number == 0));
        for (number, account) in self.new_numbers(new.len())?.into_iter().zip(new) {
            (account.number, account.run) = (number, number);
        }
        Ok(accounts)
    }

    /// Adds all events of the local index at `path`. Returns how many it has.
    pub fn copy_from(&self, path: &Path, meter: &Meter) -> Result<u64> {
        let folder = Folder::open(path)?;
        let Snapshot { ledger, manifest, segments } =
            Snapshot::take(&folder, &SegmentList::open(&folder)?, &[])?;
        // The case on the server could not say what these lack.
        let shown = path.display();
        ensure!(
            ledger.excerpt.is_none(),
            "{shown} is itself a partial copy: load the logs instead"
        );
        ensure!(
            ledger.unfinished.is_empty() && ledger.missing == Default::default(),
            "{shown} does not hold all events of its logs: run index-build on them first"
        );
        ensure!(
            ledger.next_sequence <= 1 << POSITION_BITS,
            "a copy is limited to {} events",
            grouped(1 << POSITION_BITS)
        );
        self.create(&manifest.definitions)?;
        let (this, catalog) =
            (self.patient(), Catalog::compile(&self.usable_manifest()?.definitions)?);
        let mut accounts = this.accounts_for(&ledger)?;
        this.save(&accounts)?;
        let origins: HashMap<_, _> =
            ledger.files.iter().zip(&accounts).map(|(it, own)| (it.id, own.number)).collect();
        let run = u64::from(accounts.first().map_or(0, |first| first.run)) << POSITION_BITS;
        let (mut reader, mut upload) =
            (Reader::new(&catalog), Upload::new(&this, Operation::Create));
        let step = meter.step("copying", manifest.events());
        for segment in segments {
            let (mut records, files, mut place) =
                (segment.records()?, segment.provenances()?, Event::default());
            for (doc, sequence) in (0..).zip(segment.columns()?.sequences()?) {
                segment.identify(doc, &mut place)?;
                let origin = origins.get(&files[doc as usize].file).copied().unwrap_or(0);
                let (id, file, record, stored) =
                    (place.id, place.file.clone(), place.record, records.get(doc)?);
                let from =
                    StoredEvent { id, file, record, origin, sequence: run | sequence, stored };
                reader.with(&from, |made| upload.add(&from, &made))?;
                step.advance(1);
            }
        }
        upload.flush_all()?;
        let mut bulk = Bulk::default();
        for rejection in ledger.rejections(&folder)? {
            let rejection = rejection?;
            let at = owner(&rejection, &accounts, &ledger);
            accounts.get_mut(at).map_or(Ok(()), |account| account.reject(&rejection, &mut bulk))?;
            if bulk.is_full() {
                this.write(&std::mem::take(&mut bulk))?;
            }
        }
        this.write(&bulk)?;
        let census = this.census(&Vec::from_iter(origins.into_values()))?;
        for (account, FileEntry { counts, read_up_to, .. }) in
            accounts.iter_mut().zip(&ledger.files)
        {
            let indexed = events_of(&census, account.number);
            let duplicates = (counts.indexed + counts.duplicates).saturating_sub(indexed);
            account.counts = Counts::of(indexed, duplicates, counts.rejected);
            (account.read_up_to, account.is_finished) = (*read_up_to, true);
        }
        this.tally_doubts(&mut Vec::from_iter(&mut accounts), &catalog)?;
        this.save(&accounts).map(|()| manifest.events())
    }
}

impl ServerIndex {
    /// Makes a local index of the hits of `filter`, which `query` spells. Returns how many they are.
    pub(crate) fn copy_to(
        &self,
        path: &Path,
        (filter, query): (&Node, &str),
        labels: &LabelSets,
        cancel: &AtomicBool,
    ) -> Result<u64> {
        if is_index(path) || Folder(path.to_owned()).case().exists() {
            bail!("{} is an index already: copy to a new or empty folder", path.display());
        }
        labels.check_answerable([filter])?;
        let view = self.view(cancel)?;
        let inquiry = Inquiry::new(&view, &self.known, labels, cancel);
        let hits = inquiry.decide(filter)?;
        let only = matches!(hits, Hits::Among(_))
            .then(|| inquiry.ids_here(filter, hits.at_least()))
            .transpose()?;
        let (mut writer, catalog) =
            (IndexWriter::create(path, self.definitions())?, self.catalog()?);
        let (mut reader, mut copied) = (Reader::new(&catalog), HashMap::<_, u64>::new());
        let total = inquiry.count(hits.at_least())?;
        let step = labels.meter.step("copying", total);
        view.scan(hits.at_least(), (total, false), cancel, &mut |events| {
            step.advance(events.len() as u64);
            for event in
                events.iter().filter(|it| only.as_ref().is_none_or(|ids| ids.contains(&it.id)))
            {
                reader.with(event, |made| writer.add(event, made))?;
                *copied.entry(event.origin).or_default() += 1;
            }
            Ok(ControlFlow::Continue(()))
        })?;
        let (health, events) = (self.health(), copied.values().sum());
        let files = self
            .accounts
            .iter()
            .map(|it| entry_of(it, copied.get(&it.number).copied().unwrap_or(0)));
        let mut ledger = Ledger::default();
        ledger.files = files.collect();
        ledger.last_file = FileId(self.accounts.last().map_or(0, |last| last.number));
        (ledger.unfinished, ledger.missing.events) =
            (health.unfinished.iter().cloned().collect(), health.missing_events);
        ledger.excerpt = (events < health.events)
            .then(|| format!("the hits of `{query}` in {}", self.case.url()));
        let mut log = RejectionLog::open(&writer.folder, &ledger)?;
        self.rejections()?.try_for_each(|rejection| log.add(&rejection?))?;
        ledger.rejection_bytes = log.finish()?;
        writer.finish(ledger).map(|()| events)
    }
}
