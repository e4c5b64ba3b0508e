//! The hunt, coverage, exports and the report, on an engine that is not the local index.

use std::fs;
use std::ops::ControlFlow;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use anyhow::Result;
use serde_json::{Value, json};
use tempfile::TempDir;

use super::{Export, Format, write_report};
use crate::case::Change;
use crate::coverage::{Scope, survey};
use crate::event::{Timestamp, Zone};
use crate::index::{
    Batch, BuildOptions, Column, ColumnRequest, Engine, Health, Hit, LabelSets, Progress,
    Rejections, Request, Response, Searcher, Sort, Writer,
};
use crate::investigation::{AnyInvestigation, Investigation};
use crate::query::{self, Context, Node, Query, TimeRange};
use crate::sources::{Catalog, DefinitionSet};

static GO_ON: AtomicBool = AtomicBool::new(false);

/// Passes searches on, as to a server. It has its own health, and makes its own columns: from
/// whole hits, one request at a time, newest first, in batches of one.
struct Relay {
    far: Box<dyn Engine>,
    health: Health,
}

impl Engine for Relay {
    fn search(&mut self, it: &Request, labels: &LabelSets, stop: &AtomicBool) -> Result<Response> {
        self.far.fork().search(it, labels, stop)
    }

    fn each_hit(
        &self,
        filter: &Node,
        sort: &Sort,
        labels: &LabelSets,
        cancel: &AtomicBool,
        take: &mut dyn FnMut(Hit) -> Result<ControlFlow<()>>,
    ) -> Result<u64> {
        self.far.each_hit(filter, sort, labels, cancel, take)
    }

    fn columns(
        &self,
        requests: &[ColumnRequest],
        labels: &LabelSets,
        cancel: &AtomicBool,
        take: &mut dyn FnMut(usize, Batch) -> Result<()>,
    ) -> Result<Vec<u64>> {
        let (catalog, sort) = (self.catalog()?, Sort { descending: true, ..Sort::default() });
        let answer = |(at, request): (usize, &ColumnRequest)| {
            let filter = Node::And(vec![request.scope.clone(), request.filter.clone()]);
            self.each_hit(&filter, &sort, labels, cancel, &mut |hit| {
                let Some(subjects) = request.subjects else { return Ok(ControlFlow::Break(())) };
                let column = |subject| {
                    let entries = [hit.values(subject, &catalog)?].into_iter().collect();
                    Ok(Column { entries, rows: vec![0] })
                };
                let columns = subjects.iter().map(column).collect::<Result<_>>()?;
                let events = vec![(hit.event.id, hit.event.time)];
                take(at, Batch { events, sequences: vec![0], columns, ..Batch::default() })?;
                Ok(ControlFlow::Continue(()))
            })
        };
        requests.iter().enumerate().map(answer).collect()
    }

    fn health(&self) -> &Health {
        &self.health
    }

    fn rejections(&self) -> Result<Rejections> {
        self.far.rejections()
    }

    fn catalog(&self) -> Result<Arc<Catalog>> {
        self.far.catalog()
    }

    fn refresh(&mut self) -> Result<bool> {
        self.far.refresh()
    }

    fn fork(&self) -> Box<dyn Engine> {
        Box::new(Self { far: self.far.fork(), health: self.health.clone() })
    }
}

fn parsed(text: &str) -> Query {
    query::parse(text, &Context { now: Timestamp::now(), zone: Zone::UTC }).unwrap()
}

/// The hunt, the coverage, an export of tagged findings, its receipt's warnings, and the report.
fn outputs(mut investigation: AnyInvestigation, export: &Path) -> (Value, String, Value, String) {
    let (range, zone) = (TimeRange::default(), Zone::UTC);
    let hunt = investigation.hunt(range, &GO_ON).unwrap();
    let scope = Scope { products: &[], range, zone, now: Timestamp::MAX };
    let coverage = survey(&mut investigation, scope, &GO_ON).unwrap();
    let analysis = json!({"findings": hunt.findings, "summary": hunt.summary(), "of": coverage});

    let ids = investigation.ids(&parsed("rule:* outcome:success").filter(), &GO_ON).unwrap();
    investigation.record(Change::Tag { tag: "lead".into(), ids }).unwrap();
    let (query, sort, path) = (parsed("tag:lead"), Sort::default(), export.to_owned());
    let job = Export { query, sort, zone, format: Format::Jsonl, path, force: false };
    let done = job.run(&mut investigation, &GO_ON).unwrap();
    assert!(done.rows > 0 && done.unjournaled.is_none());
    let receipt: Value = serde_json::from_slice(&fs::read(done.receipt).unwrap()).unwrap();

    let mut report = Vec::new();
    write_report(&mut investigation, &parsed(""), zone, &mut report).unwrap();
    let report = String::from_utf8(report).unwrap();
    let undated = report[report.find("## Evidence").unwrap()..].to_owned();
    (analysis, fs::read_to_string(export).unwrap(), receipt["warnings"].clone(), undated)
}

#[test]
fn another_engine_gives_the_same_answers_and_its_own_health() {
    let folder = TempDir::new().unwrap();
    let [logs, index, case] = ["logs", "index", "case"].map(|name| folder.path().join(name));
    crate::demo::write(&logs, 1500, 1).unwrap();
    let writer = Writer::new(&index, &DefinitionSet::default(), BuildOptions::default());
    writer.unwrap().add(&[logs], &Progress::default()).unwrap();
    let local = Investigation::open(&index).unwrap().boxed();
    let (analysis, export, warnings, report) = outputs(local, &folder.path().join("local.jsonl"));
    assert!(analysis["findings"].as_array().unwrap().len() >= 5, "{}", analysis["summary"]);
    assert_eq!(warnings, json!([]));

    // No index is in this case's folder, so all that is known of the events comes by the trait.
    fs::create_dir(&case).unwrap();
    let far = Box::new(Searcher::open(&index).unwrap());
    let health = Health { missing_events: 541, ..far.health().clone() };
    let relayed = Investigation::new(Relay { far, health }, &case).unwrap().fork();
    let other = outputs(relayed, &folder.path().join("relayed.jsonl"));
    assert_eq!(other.0, analysis);
    assert_eq!(other.1, export);
    let gap = "541 events are missing from the index: index-build on the logs restores them.";
    assert_eq!(other.2, json!([gap]));
    assert_eq!(
        other.3,
        report.replace("## Blind spots\n\n", &format!("## Blind spots\n\n- {gap}\n"))
    );
}
