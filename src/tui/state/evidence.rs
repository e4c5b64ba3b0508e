//! What the index holds, and what it is known to lack.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use anyhow::Result;

use crate::event::Field;
use crate::index::{FacetRequest, FileEntry, Request};
use crate::input::Severity;
use crate::investigation::Investigation;
use crate::query::{Node, Subject};
use crate::sources::Catalog;
use crate::text::plural;

const MAX_LISTED_REJECTIONS: usize = 500;

/// What a build behind the screen is doing.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Building {
    Indexing { percent: Option<u64> },
    Following,
    Done,
    Failed(String),
}

pub struct Evidence {
    pub title: String,
    pub index: std::path::PathBuf,
    /// The tags in use.
    pub tags: Vec<String>,
    pub events: u64,
    pub products: u64,
    /// A build is running, or was cut off.
    pub is_unfinished: bool,
    /// A few words for each way in which the index falls short of the logs.
    pub gaps: Vec<String>,
    /// The same in full, a line each.
    pub problems: Vec<String>,
    pub catalog: Arc<Catalog>,
}

impl Evidence {
    pub fn of(investigation: &mut Investigation, title: String) -> Result<Self> {
        let tags = investigation.case()?.tags.keys().cloned().collect();
        let searcher = &mut investigation.searcher;
        let facets = vec![FacetRequest::new(Subject::Field(Field::Product), 1)];
        let request = Request { facets, ..Request::new(Node::ALL) };
        let all = searcher.search(&request, &AtomicBool::new(false))?;
        let ledger = searcher.ledger();
        let (mut gaps, mut problems) = (Vec::new(), Vec::new());
        for path in &ledger.unfinished {
            problems.push(format!("{path}: indexing has not finished, so events may be missing"));
        }
        let with = |severity| {
            let has = |file: &&FileEntry| file.problems.iter().any(|p| p.severity == severity);
            ledger.files.iter().filter(has).count() as u64
        };
        let unread = if ledger.rejected() > 0 { 0 } else { with(Severity::Unreadable) };
        for (count, what) in [(unread, "not read in full"), (with(Severity::Skipped), "skipped")] {
            gaps.extend((count > 0).then(|| format!("{} {what}", plural(count, "file"))));
        }
        if gaps.is_empty() && ledger.rejected() == 0 && with(Severity::Warning) > 0 {
            gaps.push(format!("warnings on {}", plural(with(Severity::Warning), "file")));
        }
        for file in &ledger.files {
            let listed = file.problems.iter().filter(|p| !p.message.starts_with("rejected"));
            problems.extend(listed.map(|problem| format!("{}: {}", file.name, problem.message)));
        }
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
            index: crate::input::resolved(searcher.path()),
            tags,
            events: all.total,
            products,
            is_unfinished: !ledger.unfinished.is_empty(),
            gaps,
            problems,
            catalog: searcher.catalog()?,
        })
    }
}
