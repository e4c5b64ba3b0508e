//! What the index holds, and what it is known to lack.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use anyhow::Result;

use crate::case::Home;
use crate::event::Field;
use crate::geo::Geo;
use crate::index::{FacetRequest, Request};
use crate::input::{ProblemKind, resolved};
use crate::investigation::AnyInvestigation;
use crate::query::{Node, Subject};
use crate::sources::{Catalog, UNKNOWN};
use crate::text::plural;

const MAX_LISTED_REJECTIONS: usize = 500;
const MAX_REJECTED_BYTES: usize = 500;

/// What a build behind the screen is doing.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Building {
    Indexing { percent: Option<u64> },
    Following,
    Done,
    Failed(String),
}

pub struct Overview {
    /// With the absolute path of a folder.
    pub home: Home,
    /// The folders of the responder's own rules.
    pub rules: Vec<PathBuf>,
    /// The files that are asked about addresses.
    pub geo: Vec<PathBuf>,
    /// The tags in use.
    pub tags: Vec<String>,
    pub events: u64,
    /// Those that a definition recognises.
    pub products: u64,
    /// A build is running, or was cut off.
    pub is_unfinished: bool,
    /// A few words for each way in which the index falls short of the logs.
    pub gaps: Vec<String>,
    /// The same in full, a line each.
    pub problems: Vec<String>,
    pub catalog: Arc<Catalog>,
}

impl Overview {
    pub fn of(investigation: &mut AnyInvestigation) -> Result<Self> {
        let facets = vec![FacetRequest::new(Subject::Field(Field::Product), usize::MAX)];
        let request = Request { facets, ..Request::new(Node::ALL) };
        let all = investigation.search(&request, &AtomicBool::new(false))?;
        let products = all.facets.iter().flat_map(|facet| &facet.values);
        Ok(Self {
            home: match investigation.home() {
                Home::Folder(path) => Home::Folder(resolved(path)),
                server => server.clone(),
            },
            rules: investigation.rule_folders().to_vec(),
            geo: investigation.geo().into_iter().flat_map(Geo::paths).cloned().collect(),
            tags: investigation.case()?.tags.keys().cloned().collect(),
            events: all.total,
            products: products.filter(|(product, _)| product != UNKNOWN).count() as u64,
            is_unfinished: !investigation.health().unfinished.is_empty(),
            gaps: investigation.health().summary(),
            problems: problems(investigation)?,
            catalog: investigation.catalog()?,
        })
    }
}

fn problems(investigation: &AnyInvestigation) -> Result<Vec<String>> {
    let health = investigation.health();
    let mut lines = Vec::from_iter(health.damage().into_iter().chain(health.excerpt_warning()));
    for path in &health.unfinished {
        lines.push(format!("{path}: indexing has not finished, so events may be missing"));
    }
    // Those come below, each with its text.
    let is_rejection = |kind| matches!(kind, ProblemKind::Rejected | ProblemKind::MoreRejected);
    lines.extend(health.problem_lines(|_, problem| !is_rejection(problem.kind)));
    for rejection in investigation.rejections()?.take(MAX_LISTED_REJECTIONS) {
        let rejection = rejection?;
        let text = &rejection.text[..rejection.text.floor_char_boundary(MAX_REJECTED_BYTES)];
        lines.push(format!("{}:{}: {}", rejection.file, rejection.line, rejection.reason));
        lines.push(format!("    {text}"));
    }
    if let Some(more @ 1..) = health.rejected().checked_sub(MAX_LISTED_REJECTIONS as u64) {
        lines.push(format!("and {}", plural(more, "more rejected record")));
    }
    Ok(lines)
}
