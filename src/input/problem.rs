//! What went wrong in reading a file, and where. A message is for people: code goes by the kind.

use std::io;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

const MAX_MEMBER_PATH_BYTES: usize = 4096;
/// Tells an error that names a limit from one of damage, through any number of readers.
const REFUSED: io::ErrorKind = io::ErrorKind::QuotaExceeded;

/// The error that ends a stream at `limit`.
pub(super) fn refusal(limit: String) -> io::Error {
    io::Error::new(REFUSED, format!("not read from here on: {limit}"))
}

/// A file, or a member of it at any depth.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Location {
    /// As it was named.
    pub file: Arc<str>,
    /// The path inside the file, with a `!` after each archive on the way.
    pub member: Option<String>,
}

impl Location {
    pub(crate) fn of_file(file: &Arc<str>) -> Self {
        Self { file: Arc::clone(file), member: None }
    }

    /// The member at `path` in the archive that is here.
    pub(super) fn join(&self, path: &[u8]) -> Self {
        let path = path.strip_prefix(b"./").unwrap_or(path);
        let path = String::from_utf8_lossy(&path[..path.len().min(MAX_MEMBER_PATH_BYTES)]);
        let member = match &self.member {
            Some(archive) => format!("{archive}!{path}"),
            None => path.into_owned(),
        };
        Self { file: Arc::clone(&self.file), member: Some(member) }
    }

    /// The `file` of the events that are read here.
    pub(crate) fn name(&self) -> Arc<str> {
        match &self.member {
            Some(member) => format!("{}!{member}", self.file).into(),
            None => Arc::clone(&self.file),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Severity {
    /// Worth knowing; every record was read.
    Warning,
    /// Not a log, so not read.
    Skipped,
    /// Some of the input could not be read.
    Unreadable,
}

/// An index stores these names, so none may change.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum ProblemKind {
    /// Stored by release 1, or made by [`Problem::new`].
    #[default]
    Unclassified,

    /// The system refused to open or read the file.
    CannotRead,
    /// A container or a text is cut off or corrupt.
    Damaged,
    /// Reading stopped at one of the limits.
    OverLimit,
    /// A format that may hold logs, but is not opened.
    Unsupported,
    /// One record, whose text is kept as a rejection.
    Rejected,
    /// "And N more", where all of them are rejected records.
    MoreRejected,
    /// "And N more", where some are not.
    MoreProblems,

    NotALog,
    /// The count of an archive's skipped members that are not named.
    MoreSkipped,
    /// An index, a receipt or an unfinished export that auditlens wrote.
    OwnFile,

    /// A line above a table's header.
    Title,
    /// Keys of the object around the records were left out.
    WrapperKeys,
    NotUtf8,
    UnreadableTime,
    /// Only `--date-order` can tell day from month.
    AmbiguousDate,
    /// A date goes against the order of day and month in use.
    ContraryDate,
    /// The vendor seems to have ended the export early.
    CutShort,
    /// The file has other contents than when it was last read.
    Rewritten,
    /// It was stored by an earlier way of reading, and would now be cut into other records.
    Outdated,
    /// Records that a definition says are no events, such as digests.
    NotEvents,

    /// Events that no source recognised.
    Unrecognised,
    NoTime,
    NoAction,
    NoActor,
    /// Times that may be local were read as UTC.
    AssumedZone,
    /// PowerShell wrote the names of types in place of values.
    TypeNames,
    /// One of a definition's own warnings holds.
    Doubtful,
}

impl ProblemKind {
    /// Whether an answer from the index may be wrong for it, though every record was read.
    pub(crate) fn affects_answers(self) -> bool {
        use ProblemKind::*;
        self.severity() == Severity::Warning
            && !matches!(self, Title | WrapperKeys | NotUtf8 | Rewritten)
    }

    pub(crate) fn is_of_unreadable_time(self) -> bool {
        matches!(self, Self::UnreadableTime | Self::AmbiguousDate | Self::ContraryDate)
    }

    fn severity(self) -> Severity {
        use ProblemKind::*;
        match self {
            Unclassified | CannotRead | Damaged | OverLimit | Unsupported | Rejected
            | MoreRejected | MoreProblems => Severity::Unreadable,
            NotALog | MoreSkipped | OwnFile | NotEvents => Severity::Skipped,
            Title | WrapperKeys | NotUtf8 | UnreadableTime | AmbiguousDate | ContraryDate
            | CutShort | Rewritten | Outdated | Unrecognised | NoTime | NoAction | NoActor
            | AssumedZone | TypeNames | Doubtful => Severity::Warning,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Problem {
    pub severity: Severity,
    /// In the member, if there is one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub line: Option<u64>,
    /// What is printed after the file and the line.
    pub message: String,
    #[serde(default)]
    pub kind: ProblemKind,
    /// As [`Location::file`].
    #[serde(default)]
    pub file: String,
    /// As [`Location::member`].
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub member: Option<String>,
    /// Tells apart problems of one kind that have different remedies.
    #[serde(skip)]
    pub cause: Option<Arc<str>>,
}

impl Problem {
    pub fn new(severity: Severity, message: impl Into<String>) -> Self {
        Self { severity, ..Self::of(ProblemKind::Unclassified, message) }
    }

    /// With the severity that goes with `kind`.
    pub(crate) fn of(kind: ProblemKind, message: impl Into<String>) -> Self {
        let (severity, message) = (kind.severity(), message.into());
        Self { severity, line: None, message, kind, file: String::new(), member: None, cause: None }
    }

    pub(crate) fn rewritten(file: &str) -> Self {
        let message = "rewritten since it was last read: its earlier events stay in the index";
        Self::of(ProblemKind::Rewritten, message).in_file(file)
    }

    /// Of a stream that `error` ended. Unless a limit did that, `damage` opens the message.
    pub(super) fn ended_by(error: &io::Error, damage: &str) -> Self {
        match error.kind() {
            REFUSED => Self::of(ProblemKind::OverLimit, error.to_string()),
            _ => Self::of(ProblemKind::Damaged, format!("{damage}: {error}")),
        }
    }

    pub(crate) fn at_line(self, line: u64) -> Self {
        Self { line: Some(line), ..self }
    }

    pub(crate) fn in_file(self, file: &str) -> Self {
        Self { file: file.to_owned(), ..self }
    }

    pub(crate) fn at(self, location: &Location) -> Self {
        Self { member: location.member.clone(), ..self.in_file(&location.file) }
    }

    /// A folder or archive may hold files that are no logs, but a file that was named was meant as one.
    pub fn loses_input(&self, named: bool) -> bool {
        let is_of_whole_file = self.member.is_none()
            && !matches!(self.kind, ProblemKind::MoreSkipped | ProblemKind::NotEvents);
        match self.severity {
            Severity::Unreadable => true,
            Severity::Skipped => named && is_of_whole_file,
            Severity::Warning => false,
        }
    }
}
