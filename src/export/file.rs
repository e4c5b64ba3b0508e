//! Writing an export and its receipt, so that each appears whole or not at all.

use std::io::Write;
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::{Context, Result, ensure};

use super::chosen::{ChosenFields, EventRows};
use super::columns::ColumnNames;
use super::format::{Format, Rows};
use super::json::inert_json;
use super::pending::PendingFile;
use super::receipt::{self, HashedFile, Range, Receipt};
use super::summary::SummaryRows;
use crate::case::{Act, Journal, Link, responder};
use crate::event::{Timestamp, Zone};
use crate::geo::Geo;
use crate::index::{Cancelled, Engine, Health, Hit, Sort};
use crate::input::resolved;
use crate::investigation::Investigation;
use crate::query::{Query, Stats};

pub struct Export {
    pub query: Query,
    /// Of events. A summary has its order in its query.
    pub sort: Sort,
    pub zone: Zone,
    pub format: Format,
    pub path: PathBuf,
    pub force: bool,
}

pub struct Exported {
    pub rows: u64,
    pub final_hash: Link,
    /// How many events the rows are, or add up.
    pub events: u64,
    /// What a summary left out.
    pub warnings: Vec<String>,
    pub receipt: PathBuf,
    /// Why it is not in the journal, as on read-only media.
    pub unjournaled: Option<anyhow::Error>,
}

/// Writes rows to the export, and their hashes to the receipt as the elements of a JSON array.
struct Chain<'a> {
    file: &'a mut PendingFile,
    receipt: &'a mut PendingFile,
    bytes: Vec<u8>,
    written: Written,
}

struct Written {
    rows: u64,
    header_hash: Link,
    final_hash: Link,
    summarized_events: Option<u64>,
    warnings: Vec<String>,
}

impl<'a> Chain<'a> {
    fn new(
        [file, receipt]: [&'a mut PendingFile; 2],
        header: impl FnOnce(&mut dyn Write) -> Result<()>,
    ) -> Result<Self> {
        let mut bytes = Vec::new();
        header(&mut bytes)?;
        file.out.write_all(&bytes)?;
        let header_hash = Link::first(&bytes);
        let written = Written {
            rows: 0,
            header_hash,
            final_hash: header_hash,
            summarized_events: None,
            warnings: Vec::new(),
        };
        Ok(Self { file, receipt, bytes, written })
    }

    fn add(&mut self, row: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<()> {
        self.bytes.clear();
        row(&mut self.bytes)?;
        let link = self.written.final_hash.next(&self.bytes);
        let separator = if self.written.rows == 0 { "" } else { "," };
        (self.written.rows, self.written.final_hash) = (self.written.rows + 1, link);
        let written = self.file.out.write_all(&self.bytes);
        written
            .and_then(|()| write!(self.receipt.out, "{separator}\n    \"{link}\""))
            .with_context(|| format!("cannot write {}", self.file.path.display()))
    }
}

impl Export {
    pub fn run(
        &self,
        investigation: &mut Investigation<impl Engine>,
        cancel: &AtomicBool,
    ) -> Result<Exported> {
        self.run_with_fields(&ColumnNames::default(), investigation, cancel)
    }

    pub(crate) fn run_with_fields(
        &self,
        fields: &ColumnNames,
        investigation: &mut Investigation<impl Engine>,
        cancel: &AtomicBool,
    ) -> Result<Exported> {
        let (health, receipt_path) = (investigation.health(), receipt::beside(&self.path));
        let mut file = PendingFile::new(&self.path, self.force, health)?;
        let mut receipt_file = PendingFile::new(&receipt_path, self.force, health)?;
        let when = Timestamp::now();
        investigation.forget_left_out();
        write!(receipt_file.out, "{{\n  \"chain\": [")?;
        let files = [&mut file, &mut receipt_file];
        let written = match self.query.stats() {
            Some(stats) => self.write_summary(stats, fields, investigation, files, cancel)?,
            None => self.write_events(fields, investigation, files, cancel)?,
        };
        let mut receipt = self.receipt(fields, investigation.health(), when, &written);
        receipt.geo = investigation.geo().map(Geo::files).unwrap_or_default();
        receipt.warnings.extend(investigation.left_out_warnings());
        let members = serde_json::to_string_pretty(&receipt)?;
        writeln!(receipt_file.out, "\n  ],{}", inert_json(&members[1..]))?;
        file.sync()?;
        receipt_file.sync()?;

        // The journal comes first, so that no export can exist without its entry.
        let act = Act::Export {
            file: resolved(&self.path).to_string_lossy().into(),
            format: self.format.name(),
            query: receipt.query,
            from: receipt.time_range.from,
            before: receipt.time_range.before,
            rows: written.rows,
            final_hash: written.final_hash,
        };
        let unjournaled = Journal::at(investigation.home()).append(act).err();
        receipt_file.publish()?;
        file.publish()?;
        let Written { rows, final_hash, summarized_events, warnings, .. } = written;
        let events = summarized_events.unwrap_or(rows);
        Ok(Exported { rows, final_hash, events, warnings, receipt: receipt_path, unjournaled })
    }

    fn write_events(
        &self,
        fields: &ColumnNames,
        investigation: &mut Investigation<impl Engine>,
        files: [&mut PendingFile; 2],
        cancel: &AtomicBool,
    ) -> Result<Written> {
        let chosen = ChosenFields::new(fields.of_events()?, investigation, cancel)?;
        let rows = Rows { format: self.format, zone: self.zone, for_terminal: false };
        let writer = EventRows::new(rows, chosen)?;
        let mut chain = Chain::new(files, |out| writer.header(out))?;
        let render = &|hit: &Hit, out: &mut Vec<u8>| writer.row(hit, out);
        investigation.each_row(&self.query.filter(), &self.sort, cancel, render, &mut |row| {
            chain.add(|out| Ok(out.write_all(row)?)).map(ControlFlow::Continue)
        })?;
        Ok(chain.written)
    }

    fn write_summary(
        &self,
        stats: &Stats,
        fields: &ColumnNames,
        investigation: &mut Investigation<impl Engine>,
        files: [&mut PendingFile; 2],
        cancel: &AtomicBool,
    ) -> Result<Written> {
        let (format, chosen) = (self.format.for_summary()?, &fields.of_summary(stats)?);
        let table = investigation.summarize(&self.query, self.zone, cancel)?;
        let writer = SummaryRows { columns: &table.columns, chosen, format, zone: self.zone };
        let mut chain = Chain::new(files, |out| writer.header(out))?;
        for row in &table.rows {
            ensure!(!cancel.load(Ordering::Relaxed), Cancelled);
            chain.add(|out| writer.row(row, out))?;
        }
        let (summarized_events, warnings) = (Some(table.events), table.warnings);
        Ok(Written { summarized_events, warnings, ..chain.written })
    }

    fn receipt(
        &self,
        fields: &ColumnNames,
        health: &Health,
        when: Timestamp,
        written: &Written,
    ) -> Receipt {
        let Written { rows, header_hash, final_hash, summarized_events, .. } = *written;
        let range = self.query.filter().time_range();
        let evidence = health.files.iter().map(|file| HashedFile {
            path: file.path.clone(),
            sha256: file.digested.as_ref().map(|digested| digested.sha256.clone()),
            bytes: file.digested.as_ref().map(|digested| digested.bytes),
        });
        Receipt {
            chain: Vec::new(),
            receipt_version: receipt::VERSION,
            version: env!("CARGO_PKG_VERSION").to_owned(),
            who: responder(),
            when,
            query: self.query.text().to_owned(),
            time_range: Range { from: range.from, before: range.before },
            time_zone: self.zone,
            sort: summarized_events.map_or(self.sort.to_string(), |_| "as in the query".to_owned()),
            format: self.format,
            fields: fields.0.clone(),
            summarized_events,
            rows,
            header_lines: self.format.header_lines(),
            lines_per_row: self.format.lines_per_row(),
            header_hash,
            final_hash,
            evidence: evidence.collect(),
            geo: Vec::new(),
            warnings: [health.gaps(), written.warnings.clone()].concat(),
        }
    }
}
