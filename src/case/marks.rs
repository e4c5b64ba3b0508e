//! Tags, notes and saved searches.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use anyhow::{Result, bail, ensure};
use serde::{Deserialize, Serialize};

use super::files::{Home, MARKS};
use super::log::{Log, Sum};
use super::responder;
use crate::event::{EventId, Timestamp};
use crate::index::{Labels, Succession};
use crate::text::{fold, is_invisible};

/// A star is this tag.
pub const STAR: &str = "star";
const MAX_NAME_CHARS: usize = 80;

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(tag = "change", rename_all = "snake_case")]
pub enum Change {
    Tag {
        tag: String,
        ids: Vec<EventId>,
    },
    Untag {
        tag: String,
        ids: Vec<EventId>,
    },
    Note {
        text: String,
        ids: Vec<EventId>,
    },
    /// Removes the author's own notes only.
    Unnote {
        ids: Vec<EventId>,
    },
    Save {
        name: String,
        query: String,
    },
    Forget {
        name: String,
    },
}

#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Recorded {
    at: Timestamp,
    by: String,
    #[serde(flatten)]
    pub change: Change,
}

pub struct Note {
    pub text: String,
    pub by: String,
    pub at: Timestamp,
    pub events: BTreeSet<EventId>,
}

#[derive(Default)]
pub struct Contents {
    /// In lower case.
    pub tags: BTreeMap<String, BTreeSet<EventId>>,
    pub notes: Vec<Note>,
    /// Queries by name.
    pub searches: BTreeMap<String, String>,
}

pub struct Case {
    pub(super) log: Log,
    pub contents: Contents,
}

impl Case {
    /// Writes nothing.
    pub fn open(index: &Path) -> Result<Self> {
        Self::at(&Home::Folder(index.to_owned()))
    }

    pub(crate) fn at(home: &Home) -> Result<Self> {
        let log = Log::new(home, MARKS);
        let mut case = Self { log, contents: Contents::default() };
        case.refresh()?;
        Ok(case)
    }

    /// Takes in other responders' changes. Returns whether there were any.
    pub fn refresh(&mut self) -> Result<bool> {
        self.log.read_new(&mut self.contents)
    }

    pub fn record(&mut self, change: Change) -> Result<()> {
        self.log.append(&mut self.contents, |contents| {
            contents.check(&change)?;
            Ok(Recorded { at: Timestamp::now(), by: responder(), change: change.clone() })
        })
    }

    /// Gives the tags and notes of events that are being replaced to their successors. A note keeps
    /// its author and its time. Doing so twice changes nothing.
    pub(crate) fn carry_over(&mut self, successions: &[Succession]) -> Result<()> {
        self.refresh()?;
        let heirs = |marked: &BTreeSet<EventId>, has: &dyn Fn(&EventId) -> bool| {
            let successions = successions.iter().filter(|it| marked.contains(&it.earlier));
            let ids: Vec<_> =
                successions.flat_map(|it| &it.successors).filter(|id| !has(id)).copied().collect();
            (!ids.is_empty()).then_some(ids)
        };
        let Contents { tags, notes, .. } = &self.contents;
        let tags = tags.iter().filter_map(|(tag, events)| {
            let change =
                Change::Tag { tag: tag.clone(), ids: heirs(events, &|id| events.contains(id))? };
            Some(Recorded { at: Timestamp::now(), by: responder(), change })
        });
        let notes = notes.iter().filter_map(|Note { text, by, at, events }| {
            let has = |id: &_| {
                notes.iter().any(|it| (&it.text, it.at) == (text, *at) && it.events.contains(id))
            };
            let change = Change::Note { text: text.clone(), ids: heirs(events, &has)? };
            Some(Recorded { at: *at, by: by.clone(), change })
        });
        let all = Vec::from_iter(tags.chain(notes));
        all.iter().try_for_each(|recorded| self.log.append(&mut self.contents, |_| Ok(recorded)))
    }
}

impl Contents {
    pub fn is_empty(&self) -> bool {
        self.tags.is_empty() && self.notes.is_empty() && self.searches.is_empty()
    }

    /// The events with a tag or a note.
    pub(crate) fn marked(&self) -> BTreeSet<EventId> {
        let noted = self.notes.iter().map(|note| &note.events);
        self.tags.values().chain(noted).flatten().copied().collect()
    }

    pub fn tag_labels(&self) -> Labels {
        let mut labels = Labels::default();
        self.tags.iter().for_each(|(tag, events)| labels.add(tag, events.iter().copied()));
        labels
    }

    pub fn note_labels(&self) -> Labels {
        let mut labels = Labels::default();
        self.notes.iter().for_each(|note| labels.add(&note.text, note.events.iter().copied()));
        labels
    }

    fn check(&self, change: &Change) -> Result<()> {
        match change {
            Change::Tag { tag: name, .. } | Change::Save { name, .. } => ensure!(
                (1..=MAX_NAME_CHARS).contains(&name.trim().chars().count())
                    && !name.contains(is_invisible),
                "a name is 1 to {MAX_NAME_CHARS} visible characters"
            ),
            Change::Note { text, .. } => ensure!(!text.trim().is_empty(), "the note is empty"),
            Change::Forget { name } if !self.searches.contains_key(name) => {
                bail!("there is no saved search {name:?}")
            }
            _ => {}
        }
        if let Change::Save { name, query } = change {
            let is_free = self.searches.get(name).is_none_or(|saved| saved == query);
            ensure!(
                is_free,
                "another search is saved as {name:?}: remove it, or choose another name"
            );
        }
        Ok(())
    }
}

impl Sum for Contents {
    type Line = Recorded;

    fn add(&mut self, Recorded { at, by, change }: Recorded) {
        match change {
            Change::Tag { tag, ids } => {
                self.tags.entry(fold(tag.trim()).into()).or_default().extend(ids)
            }
            Change::Untag { tag, ids } => {
                if let Some(events) = self.tags.get_mut(&*fold(tag.trim())) {
                    ids.iter().for_each(|id| _ = events.remove(id));
                }
            }
            Change::Note { text, ids } => {
                self.notes.push(Note { text, by, at, events: ids.into_iter().collect() });
            }
            Change::Unnote { ids } => {
                for note in self.notes.iter_mut().filter(|note| note.by == by) {
                    ids.iter().for_each(|id| _ = note.events.remove(id));
                }
            }
            Change::Save { name, query } => _ = self.searches.insert(name, query),
            Change::Forget { name } => _ = self.searches.remove(&name),
        }
        self.tags.retain(|_, events| !events.is_empty());
        self.notes.retain(|note| !note.events.is_empty());
    }
}
