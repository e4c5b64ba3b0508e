//! An index together with its case: what commands and the screen search.

use std::ops::ControlFlow;
use std::path::Path;
use std::sync::atomic::AtomicBool;

use anyhow::Result;

use crate::case::{Case, Change, Contents};
use crate::index::{Hit, Request, Response, Searcher, Sort};
use crate::query::{Label, Node};

pub struct Investigation {
    pub searcher: Searcher,
    case: Case,
}

impl Investigation {
    pub fn open(index: &Path) -> Result<Self> {
        let mut this = Self { searcher: Searcher::open(index)?, case: Case::open(index)? };
        this.label();
        Ok(this)
    }

    /// As it is now, with other responders' changes.
    pub fn case(&mut self) -> Result<&Contents> {
        if self.case.refresh()? {
            self.label();
        }
        Ok(&self.case.contents)
    }

    pub fn record(&mut self, change: Change) -> Result<()> {
        let recorded = self.case.record(change);
        self.label();
        recorded
    }

    fn label(&mut self) {
        self.searcher.set_labels(Label::Tag, self.case.contents.tag_labels());
        self.searcher.set_labels(Label::Note, self.case.contents.note_labels());
    }

    pub fn search(&mut self, request: &Request, cancel: &AtomicBool) -> Result<Response> {
        self.case()?;
        self.searcher.search(request, cancel)
    }

    pub fn each_hit(
        &mut self,
        filter: &Node,
        sort: &Sort,
        cancel: &AtomicBool,
        take: &mut dyn FnMut(Hit) -> Result<ControlFlow<()>>,
    ) -> Result<u64> {
        self.case()?;
        self.searcher.each_hit(filter, sort, cancel, take)
    }

    pub fn ids(
        &mut self,
        filter: &Node,
        cancel: &AtomicBool,
    ) -> Result<Vec<crate::event::EventId>> {
        self.case()?;
        self.searcher.ids(filter, cancel)
    }
}
