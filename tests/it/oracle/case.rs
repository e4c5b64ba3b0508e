//! The same logs twice: in an index, and as rows to scan.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicBool;

use auditlens::event::{TimeHints, Timestamp};
use auditlens::index::{
    BuildOptions, Engine, LabelSets, Progress, Request, Response, Searcher, ServerIndex, Writer,
};
use auditlens::ingest::{Streamed, stream_events};
use auditlens::input::walk;
use auditlens::query::{Context, parse};
use auditlens::sources::{Catalog, DefinitionSet};
use serde_json::Value;
use tempfile::TempDir;

use super::records::{FIRST_SECOND, SECONDS};
use super::scan::Row;
use crate::server::Case;
use crate::support::Sandbox;

pub const NOW: i64 = FIRST_SECOND + SECONDS as i64;

#[derive(Clone, Copy, PartialEq)]
pub enum Place {
    Local,
    Server,
}

pub struct Index {
    engine: Box<dyn Engine>,
    pub context: Context,
    /// As `--index` takes it.
    pub name: String,
    _on_server: Option<Case>,
}

impl Index {
    pub fn open(path: &Path) -> Self {
        let context = Context { now: Timestamp::from_seconds(NOW), zone: "UTC".parse().unwrap() };
        let engine = Box::new(Searcher::open(path).unwrap());
        Self { engine, context, name: path.display().to_string(), _on_server: None }
    }

    /// The same logs, in a case of several shards if they are to be on a server.
    pub fn moved(self, place: Place, folder: &Path) -> Self {
        if place == Place::Local {
            return self;
        }
        let (case, sandbox) = (Case::new(), Sandbox::new());
        for log in (0..).map(|at| folder.join(format!("{at}.jsonl"))).take_while(|it| it.exists()) {
            sandbox
                .run(&["index-build", log.to_str().unwrap(), "-i", &case.url, "--shards", "3"])
                .exits(0);
        }
        let engine = Box::new(ServerIndex::open(&case.url).unwrap());
        Self { engine, name: case.url.clone(), _on_server: Some(case), ..self }
    }

    pub fn engine(&self) -> &dyn Engine {
        &self.engine
    }

    pub fn request(&self, query: &str) -> Request {
        let parsed = parse(query, &self.context).unwrap_or_else(|e| panic!("{}", e.render(query)));
        Request::new(parsed.filter())
    }

    pub fn search(&mut self, request: &Request) -> Response {
        self.engine.search(request, &LabelSets::default(), &AtomicBool::new(false)).unwrap()
    }

    pub fn ids(&mut self, request: &Request) -> Vec<String> {
        let (mut ids, cancel) = (Vec::new(), AtomicBool::new(false));
        let total = self.engine.each_hit(
            &request.filter,
            &request.sort,
            &LabelSets::default(),
            &cancel,
            &mut |hit| {
                ids.push(hit.event.id.to_string());
                Ok(std::ops::ControlFlow::Continue(()))
            },
        );
        assert_eq!(total.unwrap(), ids.len() as u64);
        ids
    }
}

/// How many segments are below `path`: each has one file of columns.
pub fn segments(path: &Path) -> usize {
    match fs::read_dir(path) {
        Ok(entries) => entries.map(|entry| segments(&entry.unwrap().path())).sum(),
        Err(_) => path.extension().is_some_and(|extension| extension == "cols").into(),
    }
}

/// Each file is added by itself, and so makes a segment. The rows are in the order of reading.
pub fn build(files: &[Vec<String>], zone: &str) -> (TempDir, Index, Vec<Row>) {
    let (folder, definitions) = (TempDir::new().unwrap(), DefinitionSet::default());
    let path = folder.path().join("index");
    let mut writer = Writer::new(&path, &definitions, BuildOptions::default()).unwrap();
    let (catalog, mut events) = (Catalog::compile(&definitions).unwrap(), Vec::new());
    for (number, lines) in files.iter().enumerate() {
        let log: [PathBuf; 1] = [folder.path().join(format!("{number}.jsonl"))];
        fs::write(&log[0], lines.join("\n") + "\n").unwrap();
        let summary = writer.add(&log, &Progress::default()).unwrap();
        assert_eq!(summary.counts.indexed, lines.len() as u64);
        let streamed = stream_events(&walk(&log, None), &catalog, TimeHints::default(), &mut |s| {
            if let Streamed::Event(event) = s {
                events.push(serde_json::to_value(event).unwrap());
            }
            Ok(())
        });
        assert!(streamed.is_ok());
    }
    let raws = files.iter().flatten().map(|line| serde_json::from_str::<Value>(line).unwrap());
    let rows = raws.zip(&events).map(|(raw, event)| Row::new(&raw, event)).collect();
    let context = Context { now: Timestamp::from_seconds(NOW), zone: zone.parse().unwrap() };
    (folder, Index { context, ..Index::open(&path) }, rows)
}
