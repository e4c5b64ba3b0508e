//! Checking every event on the server against its record, and every file's count.

use std::collections::HashMap;

use anyhow::{Context, Result, ensure};
use serde::Deserialize;
use serde_json::{Value, json};

use super::clause::Clause;
use super::document::{DocumentWriter, Reader, Source};
use super::engine::ServerIndex;
use crate::index::{Engine, EvidenceFile, Meter};
use crate::server::GO_ON;
use crate::text::{grouped, plural};
use crate::unix;

const PAGE: u64 = 500;

impl ServerIndex {
    /// Fetches every document, and makes it anew from its record.
    pub(crate) fn check(&self, meter: &Meter) -> Result<()> {
        let (view, catalog, total) = (self.view(&GO_ON)?, self.catalog()?, self.known.events);
        let (mut reader, mut writer, mut made) =
            (Reader::new(&catalog), DocumentWriter::default(), Vec::new());
        let (step, mut counts) = (meter.step("checking the case", total), HashMap::<_, u64>::new());
        for (section, mut left) in view.sections(&Clause::ALL, (total, false), &GO_ON)? {
            let mut after = None;
            while left > 0 {
                let page =
                    view.documents::<Value>(&section, (&after, PAGE), json!(true), &GO_ON)?;
                ensure!(!page.is_empty(), view.unexpected("it gave fewer events than it counted"));
                left = left.saturating_sub(page.len() as u64);
                for found in page {
                    let document = found.source.unwrap_or_default();
                    let source = <Source>::deserialize(&document)
                        .context("a document on the server is no event")?;
                    let event = source.stored.unpacked()?;
                    made.clear();
                    reader
                        .with(&event, |normalized| writer.write(&event, &normalized, &mut made))?;
                    let is_same = serde_json::from_slice::<Value>(&made)? == document;
                    ensure!(
                        is_same,
                        "the fields of the event {} are not those of its record",
                        event.id
                    );
                    *counts.entry(event.origin).or_default() += 1;
                    after = Some(found.sort);
                    step.advance(1);
                }
            }
        }
        for account in self.accounts.iter().filter(|account| account.is_finished) {
            let (found, expected) =
                (counts.get(&account.number).copied().unwrap_or(0), account.counts.indexed);
            ensure!(
                found == expected,
                "the server has {} of {}, and {} were loaded",
                plural(found, "event"),
                account.path,
                grouped(expected)
            );
        }
        let kept =
            self.rejections()?.try_fold(0, |count, rejection| rejection.map(|_| count + 1))?;
        let expected: u64 = self.accounts.iter().map(|account| account.rejections).sum();
        ensure!(
            kept == expected,
            "the server has {} of {}",
            grouped(kept),
            plural(expected, "rejected record")
        );
        Ok(())
    }

    /// Each file that was loaded to its end, and whether that was on this host.
    pub(crate) fn evidence(&self) -> Vec<(EvidenceFile, bool)> {
        let (host, finished) =
            (unix::host_name(), self.accounts.iter().filter(|it| it.is_finished));
        finished.map(|account| (account.evidence(), account.host == host)).collect()
    }
}
