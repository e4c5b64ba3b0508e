//! What a writer tells of its changes to the stored events, for the journal.

use anyhow::Result;
use serde::{Deserialize, Serialize};

use super::summary::{FileReport, FileStatus};
use crate::event::{DateOrder, EventId, TimeHints};
use crate::ingest::Counts;
use crate::text::{grouped, plural};

/// A crash may make it hear of a change twice, but never miss one. If it fails, so does the build.
pub type Observer = dyn FnMut(Notice) -> Result<()> + Send;

pub enum Notice<'a> {
    /// What was taken in since the last of these.
    Intake(Vec<Intake>),
    Amendment(Amendment),
    /// Whatever refers to the earlier events should now refer to their successors.
    Successions(&'a [Succession]),
    /// These are no events after all. Those that it leaves in the list are removed.
    Obsolete(&'a mut Vec<EventId>),
}

pub struct Intake {
    pub path: String,
    pub sha256: Option<String>,
    pub counts: Counts,
}

impl Intake {
    /// Of those of the files that gave anything.
    pub(crate) fn of(files: &[FileReport]) -> Vec<Self> {
        let files = files.iter().filter(|file| {
            file.counts.read > 0 || (file.status != FileStatus::Unchanged && file.sha256.is_some())
        });
        files
            .map(|it| Self { path: it.path.clone(), sha256: it.sha256.clone(), counts: it.counts })
            .collect()
    }
}

/// A change to events that were stored already. The journal holds these as they are.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(tag = "act", rename_all = "snake_case")]
pub enum Amendment {
    /// `changed` of the `events` came out with another time or other fields.
    Renormalization {
        events: u64,
        changed: u64,
        definitions: Vec<String>,
    },
    Retiming {
        files: Vec<Retimed>,
    },
    /// Last rows that had been read unfinished gave way to their finished form.
    Replacement {
        files: Vec<Replaced>,
    },
    /// Events that gave way when their files were read afresh, and cut into other records.
    Rereading {
        files: Vec<Replaced>,
    },
    /// A server's events were normalized again.
    Rewriting {
        events: u64,
        definitions: Vec<String>,
    },
    /// Events came from another index or case: all, or the hits of `query`.
    Copy {
        from: String,
        query: Option<String>,
        events: u64,
    },
    /// `restored` events were put back, and so many are still `missing`.
    Repair {
        restored: u64,
        missing: u64,
    },
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Retimed {
    pub path: String,
    #[serde(flatten)]
    pub hints: TimeHints,
    /// How many events got another time.
    pub changed: u64,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Replaced {
    pub path: String,
    pub events: u64,
}

pub struct Succession {
    pub earlier: EventId,
    pub successors: Vec<EventId>,
}

impl Amendment {
    /// What to tell a responder who did not ask for it.
    pub fn news(&self) -> Option<String> {
        let is_news =
            matches!(self, Self::Replacement { .. } | Self::Rereading { .. } | Self::Repair { .. });
        let mut lines = self.describe();
        let more = lines.split_off(lines.len().min(4)).len() as u64;
        lines.extend((more > 0).then(|| format!("and {}", plural(more, "more file"))));
        is_news.then(|| lines.join("; "))
    }

    /// A line that sums it up, then one for each file.
    pub fn describe(&self) -> Vec<String> {
        let events = |count: u64| plural(count, "event");
        let replaced = |files: &[Replaced]| {
            files.iter().map(|file| format!("{}: {}", file.path, events(file.events))).collect()
        };
        let (summary, files): (_, Vec<_>) = match self {
            Self::Renormalization { events: all, changed, definitions } => (
                format!("renormalization: {} of {} changed", grouped(*changed), events(*all)),
                definitions.iter().map(|path| format!("with {path}")).collect(),
            ),
            Self::Rewriting { events: all, definitions } => (
                format!("renormalization of {}", events(*all)),
                definitions.iter().map(|path| format!("with {path}")).collect(),
            ),
            Self::Copy { from, query, events: all } => (
                format!("copy of {} from {from}", events(*all)),
                query.iter().map(|query| format!("query: {query}")).collect(),
            ),
            Self::Retiming { files } => {
                let changed = events(files.iter().map(|file| file.changed).sum());
                (
                    format!("retiming: {changed} changed"),
                    files.iter().map(Retimed::describe).collect(),
                )
            }
            Self::Replacement { files } => (
                "replacement of last rows that had been read unfinished".to_owned(),
                replaced(files),
            ),
            Self::Rereading { files } => (
                "rereading: events gave way to the records that they held".to_owned(),
                replaced(files),
            ),
            Self::Repair { restored, missing } => {
                let (restored, missing) = (events(*restored), grouped(*missing));
                (format!("repair: {restored} restored, {missing} missing"), Vec::new())
            }
        };
        [summary].into_iter().chain(files).collect()
    }
}

impl Retimed {
    fn describe(&self) -> String {
        let zone = self.hints.zone.map(|zone| format!(", in {zone}")).unwrap_or_default();
        let order = match self.hints.order {
            Some(DateOrder::Dmy) => ", day first",
            Some(DateOrder::Mdy) => ", month first",
            None => "",
        };
        format!("{}: {}{zone}{order}", self.path, plural(self.changed, "event"))
    }
}
