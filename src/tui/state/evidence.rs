//! What the index holds, and what it is known to lack.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use anyhow::Result;

use crate::event::Field;
use crate::index::{FacetRequest, Request, Searcher};
use crate::query::{Node, Subject};
use crate::sources::Catalog;
use crate::text::plural;

const MAX_LISTED_REJECTIONS: usize = 500;

pub struct Evidence {
    pub title: String,
    pub events: u64,
    pub products: u64,
    /// A few words for each way in which the index falls short of the logs.
    pub gaps: Vec<String>,
    /// The same in full, a line each.
    pub problems: Vec<String>,
    pub catalog: Arc<Catalog>,
}

impl Evidence {
    pub fn of(searcher: &mut Searcher, title: String) -> Result<Self> {
        let facets = vec![FacetRequest::new(Subject::Field(Field::Product), 1)];
        let request = Request { facets, ..Request::new(Node::ALL) };
        let all = searcher.search(&request, &AtomicBool::new(false))?;
        let ledger = searcher.ledger();
        let (mut gaps, mut problems) = (Vec::new(), Vec::new());
        if !ledger.unfinished.is_empty() {
            gaps.push("build unfinished".to_owned());
        }
        for path in &ledger.unfinished {
            problems.push(format!("{path}: indexing has not finished, so events may be missing"));
        }
        let unread: Vec<_> = ledger.files.iter().filter(|file| file.digested.is_none()).collect();
        if !unread.is_empty() {
            gaps.push(format!("{} unread", plural(unread.len() as u64, "file")));
        }
        problems.extend(unread.iter().map(|file| format!("{}: not read to its end", file.name)));
        if ledger.rejected() > 0 {
            gaps.push(format!("{} rejected", plural(ledger.rejected(), "record")));
        }
        for rejection in searcher.rejections()?.take(MAX_LISTED_REJECTIONS) {
            let rejection = rejection?;
            problems.push(format!("{}:{}: {}", rejection.file, rejection.line, rejection.reason));
            problems.push(format!(
                "    {}",
                &rejection.text[..rejection.text.floor_char_boundary(500)]
            ));
        }
        if let Some(more @ 1..) = ledger.rejected().checked_sub(MAX_LISTED_REJECTIONS as u64) {
            problems.push(format!("and {}", plural(more, "more rejected record")));
        }
        let products = all.facets.iter().map(|facet| facet.distinct).sum();
        Ok(Self {
            title,
            events: all.total,
            products,
            gaps,
            problems,
            catalog: searcher.catalog()?,
        })
    }
}
