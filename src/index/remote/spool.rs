//! Some of the server's events in a local index, of which the local engine can be asked anything.

use std::path::Path;
use std::sync::Mutex;

use anyhow::Result;

use super::clause::Clause;
use super::document::{Normalized, StoredEvent};
use crate::index::Searcher;
use crate::index::storage::{
    FileId, Folder, Ledger, Manifest, Provenance, SegmentList, SegmentWriter,
};
use crate::sources::DefinitionSet;
use crate::unix::{self, TempFolder};

/// Small enough that a search of them is shared among threads.
const SEGMENT_BYTES: usize = 48 << 20;

pub struct Spool {
    /// It has all of these events.
    pub query: Clause,
    pub searcher: Mutex<Searcher>,
    pub _folder: TempFolder,
}

/// Makes a new local index of events that have their ids already. It is no index until it is finished.
pub struct IndexWriter {
    pub folder: Folder,
    list: SegmentList,
    segment: Option<SegmentWriter>,
    events: u64,
    next_sequence: u64,
    _lock: std::fs::File,
}

impl IndexWriter {
    pub fn create(path: &Path, definitions: &DefinitionSet) -> Result<Self> {
        let (folder, _lock) = Folder::lock(path)?;
        unix::make_private(path)?;
        let list = SegmentList::create(&folder, &Manifest::of(definitions.clone()))?;
        Ok(Self { folder, list, segment: None, events: 0, next_sequence: 0, _lock })
    }

    pub fn add(
        &mut self,
        from: &StoredEvent,
        Normalized { event, record, doubts }: Normalized,
    ) -> Result<()> {
        let segment = match &mut self.segment {
            Some(segment) => segment,
            none => none.insert(SegmentWriter::new(&self.list.directory)?),
        };
        let file = FileId(from.origin);
        segment.add_record(&from.stored, record)?;
        segment.add_event(event, from.sequence, Provenance { file, is_unfinished: false });
        segment.add_doubts(file, doubts, event, record);
        (self.events, self.next_sequence) =
            (self.events + 1, self.next_sequence.max(from.sequence + 1));
        if segment.memory() > SEGMENT_BYTES { self.commit() } else { Ok(()) }
    }

    fn commit(&mut self) -> Result<()> {
        let Some(segment) = self.segment.take() else { return Ok(()) };
        self.list.commit(vec![segment.finish()?], &[])
    }

    /// The files of `ledger` have the events' origins as their numbers.
    pub fn finish(mut self, mut ledger: Ledger) -> Result<()> {
        self.commit()?;
        (ledger.events, ledger.next_sequence) = (Some(self.events), self.next_sequence);
        ledger.files.iter_mut().for_each(|file| file.counted_below = self.next_sequence);
        ledger.save(&self.folder)?;
        self.folder.mark()
    }
}
