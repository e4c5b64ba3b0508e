//! A case's two indexes: telling that they are ours, making them, and their small documents.

use std::collections::HashMap;
use std::sync::atomic::AtomicBool;

use anyhow::{Context, Result, bail, ensure};
use serde::de::{DeserializeOwned, IgnoredAny};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::clause::Clause;
use super::document::Source;
use super::layout::{Part, RUN_BITS, STORED, VERSION};
use crate::server::{
    Access, Bulk, CaseUrl, Client, GO_ON, Method, Operation, Outcome, ServerError,
};
use crate::sources::DefinitionSet;
use crate::text::grouped;

#[derive(Clone, Debug)]
pub struct ServerOptions {
    pub access: Access,
    /// How many events, or combinations of values, one question may fetch to settle them here.
    pub fetch_limit: u64,
    /// Of a case that is made.
    pub shards: u32,
}

impl Default for ServerOptions {
    fn default() -> Self {
        Self { access: Access::default(), fetch_limit: 2_000_000, shards: 1 }
    }
}

/// Its clones share their connections.
#[derive(Clone)]
pub struct ServerCase {
    pub(super) client: Client,
    pub(super) options: ServerOptions,
}

/// What the events were normalized with.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(super) struct Manifest {
    pub fingerprint: String,
    pub definitions: DefinitionSet,
    /// Some events may still be as other definitions made them.
    pub is_changing: bool,
    /// Goes up when stored events have changed.
    pub revision: u64,
}

/// A document of [`Part::Case`].
#[derive(Serialize)]
pub(super) struct Entry<'a, T> {
    pub kind: &'a str,
    pub number: u64,
    pub part: u64,
    pub stored: T,
}

const MANIFEST: &str = "manifest";

pub(super) fn entry_id(kind: &str, number: u64, part: u64) -> String {
    format!("{kind}-{number}-{part}")
}

impl<T: Serialize> Entry<'_, T> {
    pub fn add_to(&self, bulk: &mut Bulk, operation: Operation) -> Result<()> {
        let id = entry_id(self.kind, self.number, self.part);
        bulk.add(operation, &id, |out| Ok(serde_json::to_writer(out, self)?))
    }
}

impl ServerCase {
    /// Sends nothing yet.
    pub fn new(url: CaseUrl, options: ServerOptions) -> Result<Self> {
        Ok(Self { client: Client::new(url, &options.access)?, options })
    }

    pub fn url(&self) -> &CaseUrl {
        self.client.url()
    }

    /// One that waits out a busy server or the loss of a node.
    pub fn patient(&self) -> Self {
        Self { client: self.client.patient(), ..self.clone() }
    }

    pub(super) fn index(&self, part: Part) -> String {
        part.index(&self.url().name)
    }

    /// Fails if something else has its name.
    fn has(&self, part: Part) -> Result<bool> {
        let (index, server) = (self.index(part), &self.url().server);
        let found = match self.client.call(Method::Get, &format!("{index}/_mapping"), &(), &GO_ON) {
            Err(error) if ServerError::status_of(&error) == Some(404) => return Ok(false),
            found => found?,
        };
        // An alias is answered under the names of its indexes.
        let mark = HashMap::<String, Value>::get(&found, &index)
            .map(|it| &it["mappings"]["_meta"]["auditlens"]);
        let Some(mark) = mark.filter(|mark| mark["part"] == part.name()) else {
            bail!("the index {index} on {server} is not one of auditlens: choose another name")
        };
        ensure!(
            mark["version"] == VERSION,
            "the case {} has version {} of the mapping, and this auditlens knows version \
             {VERSION}: use a newer auditlens",
            self.url(),
            mark["version"]
        );
        Ok(true)
    }

    /// Whether any of it is there.
    pub fn exists(&self) -> Result<bool> {
        Ok(self.has(Part::Events)? | self.has(Part::Case)?)
    }

    /// Fails unless the case is there, and ours.
    pub(super) fn require(&self) -> Result<()> {
        let build = format!("`auditlens index-build LOGS -i {}`", self.url());
        match [self.has(Part::Events)?, self.has(Part::Case)?] {
            [true, true] => Ok(()),
            [false, true] => {
                bail!("the events of {} were removed: {build} brings them back", self.url())
            }
            _ => bail!("there is no case {}: make one with {build}", self.url()),
        }
    }

    /// Makes what is not there yet, as other hosts may be doing too. A new case gets `definitions`.
    pub(super) fn create(&self, definitions: &DefinitionSet) -> Result<()> {
        let has = [self.has(Part::Case)?, self.has(Part::Events)?];
        for (part, _) in [Part::Case, Part::Events].into_iter().zip(has).filter(|(_, has)| !has) {
            let body = part.creation(&self.url().name, self.options.shards);
            let made =
                self.client.call::<IgnoredAny>(Method::Put, &self.index(part), &body, &GO_ON);
            made.map(drop).or_else(|error| if self.has(part)? { Ok(()) } else { Err(error) })?;
        }
        let (fingerprint, definitions) = (definitions.fingerprint(), definitions.clone());
        let manifest = Manifest { fingerprint, definitions, is_changing: false, revision: 0 };
        self.patient()
            .put(&Entry { kind: MANIFEST, number: 0, part: 0, stored: manifest }, Operation::Create)
            .map(drop)
    }

    /// Leaves the tags, the notes and the journal.
    pub fn remove_events(&self) -> Result<()> {
        if self.has(Part::Events)? {
            self.client.call::<IgnoredAny>(
                Method::Delete,
                &self.index(Part::Events),
                &(),
                &GO_ON,
            )?;
        }
        self.client.refresh(&self.index(Part::Case))?;
        let path = format!("{}/_delete_by_query?refresh=true", self.index(Part::Case));
        let query = json!({"query": Clause::terms("kind", [MANIFEST, "file", "rejection"])});
        let done: Value = self.client.call(Method::Post, &path, &query, &GO_ON)?;
        let is_whole = done["timed_out"] == false && done["failures"] == json!([]);
        is_whole
            .then_some(())
            .ok_or_else(|| self.client.unexpected("not every account was removed"))
    }

    pub(super) fn manifest(&self) -> Result<Manifest> {
        let found = self.get(&[entry_id(MANIFEST, 0, 0)])?.pop().flatten();
        found
            .with_context(|| format!("the first build of {} was cut off: run it again", self.url()))
    }

    /// Fails unless this program normalizes a record just as all the stored events were.
    pub(super) fn usable_manifest(&self) -> Result<Manifest> {
        let (manifest, url) = (self.manifest()?, self.url());
        let repair = format!("`auditlens index-build --repair -i {url}`");
        ensure!(
            manifest.fingerprint == manifest.definitions.fingerprint(),
            "the case {url} was normalized by another version of auditlens: use that one, or move \
             the case and its whole team to this one with {repair}"
        );
        ensure!(
            !manifest.is_changing,
            "the case {url} is being normalized again: if that was cut off, {repair} finishes it"
        );
        Ok(manifest)
    }

    pub(super) fn set_manifest(&self, stored: &Manifest) -> Result<()> {
        self.put(&Entry { kind: MANIFEST, number: 0, part: 0, stored }, Operation::Replace)
            .map(drop)
    }

    /// Ascending numbers that no other host gets. The server counts the writes to one document.
    pub(super) fn new_numbers(&self, count: usize) -> Result<Vec<u32>> {
        let mut bulk = Bulk::default();
        let counter = Entry { kind: "counter", number: 0, part: 0, stored: json!({}) };
        (0..count).try_for_each(|_| counter.add_to(&mut bulk, Operation::Replace))?;
        let numbers = self.write(&bulk)?.into_iter().map(|outcome| match outcome {
            Outcome::Written { version: version @ 1.. } if version < 1 << RUN_BITS => {
                Ok(version as u32)
            }
            _ => bail!("a case is limited to {} readings of a file", grouped(1 << RUN_BITS)),
        });
        let mut numbers: Vec<_> = numbers.collect::<Result<_>>()?;
        numbers.sort_unstable();
        Ok(numbers)
    }

    /// Of [`Entry`]s. None is refused.
    pub(super) fn write(&self, bulk: &Bulk) -> Result<Vec<Outcome>> {
        let outcomes = self.client.bulk(&Part::Case.alias(&self.url().name), bulk)?;
        for outcome in &outcomes {
            if let Outcome::Refused(why) = outcome {
                bail!("{} refused a change to the case: {why}", self.url().server);
            }
        }
        Ok(outcomes)
    }

    /// Returns whether it was written.
    pub(super) fn put(&self, entry: &Entry<impl Serialize>, operation: Operation) -> Result<bool> {
        let mut bulk = Bulk::default();
        entry.add_to(&mut bulk, operation)?;
        Ok(self.write(&bulk)? != [Outcome::Exists])
    }

    /// Unlike a search, this sees a write at once.
    pub(super) fn get<T: DeserializeOwned>(&self, ids: &[String]) -> Result<Vec<Option<T>>> {
        #[derive(Deserialize)]
        struct Documents<T> {
            docs: Vec<Document<T>>,
        }
        #[derive(Deserialize)]
        struct Document<T> {
            /// Absent if its shard failed.
            found: Option<bool>,
            #[serde(rename = "_source")]
            source: Option<Source<T>>,
        }
        let path = format!(
            "{}/_mget?filter_path=docs._id,docs.found,docs._source",
            self.index(Part::Case)
        );
        let check = |all: &Documents<T>| {
            let is_whole = all.docs.iter().all(|it| it.found == Some(it.source.is_some()));
            self.client.require_whole(is_whole && all.docs.len() == ids.len())
        };
        let all =
            self.client.checked_call(Method::Post, &path, &json!({"ids": ids}), &GO_ON, check)?;
        Ok(all.docs.into_iter().map(|it| Some(it.source?.stored)).collect())
    }

    /// The next entries of a kind in order, each after its `number` and its `part`.
    pub(super) fn page<T: DeserializeOwned>(
        &self,
        kind: &str,
        (after, size): (Option<[u64; 2]>, usize),
        cancel: &AtomicBool,
    ) -> Result<Vec<([u64; 2], T)>> {
        let mut body = json!({
            "query": Clause::term("kind", kind), "size": size, "sort": ["number", "part"],
            "_source": [STORED], "track_total_hits": false,
        });
        after.inspect(|after| body["search_after"] = json!(after));
        let answer = self.client.search::<IgnoredAny, Source<T>>(
            &self.index(Part::Case),
            &body,
            None,
            cancel,
        )?;
        let entries = answer.found().into_iter().map(|found| {
            Some((serde_json::from_value(found.sort.into()).ok()?, found.source?.stored))
        });
        entries
            .collect::<Option<_>>()
            .ok_or_else(|| self.client.unexpected("an entry is not whole"))
    }
}
