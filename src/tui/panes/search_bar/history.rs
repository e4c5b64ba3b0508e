//! The queries typed before, kept in the index's folder if that can be written to.

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::case::responder;

const MAX_QUERIES: usize = 200;
/// A longer query, such as a pasted list, is not written to the file.
const MAX_QUERY_BYTES: usize = 4096;
const MAX_FILE_BYTES: u64 = 8 << 20;

#[derive(Default)]
pub struct History {
    /// Oldest first.
    queries: Vec<String>,
    /// The query being shown, and what was typed before it was called up.
    walk: Option<(usize, String)>,
}

/// Responders who share an index each have their own.
fn file(index: &Path) -> PathBuf {
    let name: String = responder().chars().filter(|c| c.is_alphanumeric()).take(40).collect();
    index.join(format!("history-{name}.json"))
}

impl History {
    /// Empty if the file is missing or damaged.
    pub fn load(index: &Path) -> Self {
        let read = |file: File| {
            serde_json::from_reader(io::BufReader::new(file.take(MAX_FILE_BYTES))).ok()
        };
        Self {
            queries: File::open(file(index)).ok().and_then(read).unwrap_or_default(),
            walk: None,
        }
    }

    /// Adds to the file as it is now, since another screen may have written it.
    fn save(index: &Path, query: &str) -> io::Result<()> {
        if query.len() <= MAX_QUERY_BYTES {
            let (mut history, mut pending) = (Self::load(index), NamedTempFile::new_in(index)?);
            history.push(query);
            pending.write_all(&serde_json::to_vec(&history.queries)?)?;
            pending.persist(file(index))?;
        }
        Ok(())
    }

    /// Returns the work of saving it. If that fails, or there is no folder, the history lasts as long as the screen.
    pub fn add(&mut self, query: String, index: Option<PathBuf>) -> impl FnOnce() + use<> {
        self.push(&query);
        move || _ = index.map(|index| Self::save(&index, &query))
    }

    fn push(&mut self, query: &str) {
        self.queries.retain(|other| other != query);
        self.queries.push(query.to_owned());
        self.queries.drain(..self.queries.len().saturating_sub(MAX_QUERIES));
    }

    pub fn stop_walking(&mut self) {
        self.walk = None;
    }

    pub fn earlier(&mut self, shown: &str) -> Option<String> {
        let end = self.walk.as_ref().map_or(self.queries.len(), |(at, _)| *at);
        let at = self.queries[..end].iter().rposition(|query| query != shown.trim())?;
        self.walk.get_or_insert_with(|| (at, shown.to_owned())).0 = at;
        Some(self.queries[at].clone())
    }

    /// After the latest comes what was being typed.
    pub fn later(&mut self) -> Option<String> {
        let (at, draft) = self.walk.take()?;
        let next = (at + 1..self.queries.len()).find(|&at| self.queries[at] != draft.trim());
        let Some(next) = next else { return Some(draft) };
        self.walk = Some((next, draft));
        Some(self.queries[next].clone())
    }
}
