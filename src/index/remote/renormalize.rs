//! Writing the server's events again, for other definitions or other hints about their times.

use std::collections::HashMap;

use anyhow::Result;

use super::accounts::Account;
use super::case::{Manifest, ServerCase};
use super::clause::Clause;
use super::document::{Reader, StoredEvent};
use super::layout::{ORIGIN, Part};
use super::upload::Upload;
use super::view::View;
use crate::event::TimeHints;
use crate::index::{Amendment, Meter, Retimed};
use crate::server::{GO_ON, Operation};
use crate::sources::{Catalog, DefinitionSet};

impl ServerCase {
    /// Returns how many events there were. `change` may alter each first.
    fn rewrite(
        &self,
        query: &Clause,
        catalog: &Catalog,
        meter: &Meter,
        mut change: impl FnMut(&mut StoredEvent, &mut Reader) -> Result<()>,
    ) -> Result<u64> {
        let (view, mut reader) = (View::open(self, &GO_ON)?, Reader::new(catalog));
        let (total, mut upload) =
            (view.count(query, &GO_ON)?, Upload::new(self, Operation::Replace));
        let step = meter.step("normalizing again", total);
        view.each_event(query, total, &GO_ON, |mut stored| {
            step.advance(1);
            change(&mut stored, &mut reader)?;
            reader.with(&stored, |made| upload.add(&stored, &made))
        })?;
        upload.flush_all().map(|()| total)
    }

    /// With `definitions` laid over the case's, unless it has just those. Nobody can read it meanwhile.
    pub fn renormalize(
        &self,
        definitions: &DefinitionSet,
        meter: &Meter,
    ) -> Result<Option<Amendment>> {
        self.require()?;
        let (this, old) = (self.patient(), self.manifest()?);
        let definitions = definitions.over(&old.definitions);
        let (fingerprint, catalog) = (definitions.fingerprint(), Catalog::compile(&definitions)?);
        if fingerprint == old.fingerprint && !old.is_changing {
            return Ok(None);
        }
        let manifest =
            Manifest { fingerprint, definitions, is_changing: true, revision: old.revision + 1 };
        this.set_manifest(&manifest)?;
        this.client.refresh(&this.index(Part::Events))?;
        let events = this.rewrite(&Clause::ALL, &catalog, meter, |_, _| Ok(()))?;
        let mut accounts = this.accounts()?;
        this.tally_doubts(&mut Vec::from_iter(&mut accounts), &catalog)?;
        this.save(&accounts)?;
        let files = manifest.definitions.own_files().map(|path| path.display().to_string());
        let amendment = Amendment::Rewriting { events, definitions: files.collect() };
        this.set_manifest(&Manifest { is_changing: false, ..manifest }).map(|()| Some(amendment))
    }

    /// Gives the events of these files the hints that their accounts now have.
    pub(super) fn retime(&self, accounts: &[&Account], catalog: &Catalog) -> Result<Amendment> {
        let hints: HashMap<_, TimeHints> =
            accounts.iter().map(|it| (it.number, it.hints)).collect();
        let (query, mut changed) = (Clause::terms(ORIGIN, hints.keys()), HashMap::<_, u64>::new());
        self.rewrite(&query, catalog, &Meter::default(), |event, reader| {
            let (given, old) = (hints[&event.origin], reader.event(event)?.time);
            event.stored.hints =
                TimeHints { order: given.order.or(event.stored.hints.order), ..given };
            *changed.entry(event.origin).or_default() +=
                u64::from(reader.event(event)?.time != old);
            Ok(())
        })?;
        let manifest = self.manifest()?;
        self.set_manifest(&Manifest { revision: manifest.revision + 1, ..manifest })?;
        let retimed = |it: &&Account| {
            let changed = changed.get(&it.number).copied().unwrap_or(0);
            Retimed { path: it.name.clone(), hints: it.hints, changed }
        };
        Ok(Amendment::Retiming { files: accounts.iter().map(retimed).collect() })
    }
}
