//! Where a case is kept.

use std::fmt;
use std::path::{Path, PathBuf};

use crate::index::{CASE_FOLDER, ServerCase};

pub const MARKS: &str = "marks.jsonl";
pub const DISMISSALS: &str = "dismissals.jsonl";
pub const JOURNAL: &str = "journal.jsonl";

pub fn folder(index: &Path) -> PathBuf {
    index.join(CASE_FOLDER)
}

/// A case is always with its events.
#[derive(Clone)]
pub(crate) enum Home {
    /// That of the index.
    Folder(PathBuf),
    Server(ServerCase),
}

impl Home {
    pub fn folder(&self) -> Option<&Path> {
        if let Self::Folder(path) = self { Some(path) } else { None }
    }
}

impl Default for Home {
    fn default() -> Self {
        Self::Folder(PathBuf::new())
    }
}

/// As it is given to `--index`.
impl fmt::Display for Home {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Folder(path) => path.display().fmt(f),
            Self::Server(case) => case.url().fmt(f),
        }
    }
}
