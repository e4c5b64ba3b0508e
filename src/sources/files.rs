//! Where definitions come from: the program itself, and folders of a user's own.

use std::fs;
use std::ops::Range;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow};
use serde::{Deserialize, Serialize};
use xxhash_rust::xxh3::Xxh3;

pub(super) const BUILT_IN: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/definitions.rs"));

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct DefinitionFile {
    pub path: PathBuf,
    pub text: String,
}

impl DefinitionFile {
    pub(super) fn line_at(&self, offset: usize) -> usize {
        1 + memchr::memchr_iter(b'\n', &self.text.as_bytes()[..offset.min(self.text.len())]).count()
    }

    pub(super) fn error(&self, span: Range<usize>, cause: impl std::fmt::Display) -> anyhow::Error {
        let line = self.line_at(span.start);
        let text = self.text.lines().nth(line - 1).unwrap_or_default();
        anyhow!("{}:{line}: {cause}\n{line:>5} | {text}", self.path.display())
    }
}

/// The built-in definitions together with a user's, not yet compiled.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct DefinitionSet {
    /// A later one overrides an earlier one for the same source.
    pub(super) own: Vec<DefinitionFile>,
}

impl DefinitionSet {
    pub fn add_folder(&mut self, folder: &Path) -> Result<()> {
        let context = || format!("cannot read source definitions in {}", folder.display());
        let entries =
            fs::read_dir(folder.canonicalize().with_context(context)?).with_context(context)?;
        let mut paths = entries.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
        paths.retain(|path| path.extension().is_some_and(|extension| extension == "toml"));
        paths.sort();
        for path in paths {
            let text = fs::read_to_string(&path)
                .with_context(|| format!("cannot read {}", path.display()))?;
            self.own.retain(|file| file.path != path);
            self.own.push(DefinitionFile { path, text });
        }
        Ok(())
    }

    /// This set on top of the one that an index remembers. A remembered file is read afresh if it
    /// is still there, forgotten if it was deleted, and kept if its whole folder is out of reach.
    pub fn over(&self, remembered: &Self) -> Self {
        let others =
            remembered.own.iter().filter(|old| self.own.iter().all(|new| new.path != old.path));
        let refreshed = others.filter_map(|old| match fs::read_to_string(&old.path) {
            Ok(text) => Some(DefinitionFile { path: old.path.clone(), text }),
            Err(_) if !old.path.exists() && old.path.parent().is_some_and(Path::is_dir) => None,
            Err(_) => Some(old.clone()),
        });
        Self { own: refreshed.chain(self.own.iter().cloned()).collect() }
    }

    /// Whether `other` has each of its files, at whatever path.
    pub(crate) fn is_part_of(&self, other: &Self) -> bool {
        self.own.iter().all(|file| other.own.iter().any(|it| it.text == file.text))
    }

    pub(crate) fn own_files(&self) -> impl Iterator<Item = &Path> {
        self.own.iter().map(|file| &*file.path)
    }

    /// Changes whenever the same record could be normalized differently.
    pub fn fingerprint(&self) -> String {
        let mut hash = Xxh3::new();
        let built_in = BUILT_IN.iter().chain(super::shared_tables::FILES).map(|(_, text)| *text);
        let engine = [env!("CARGO_PKG_VERSION"), super::classify::VOCABULARY];
        for text in built_in.chain(engine).chain(self.own.iter().map(|file| &*file.text)) {
            hash.update(text.as_bytes());
        }
        format!("{:032x}", hash.digest128())
    }
}
