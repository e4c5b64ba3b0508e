//! Writing many documents in one request, with an outcome for each.

use std::collections::HashMap;
use std::io::Write;

use anyhow::Result;
use serde::Deserialize;

use super::client::{Client, GO_ON};
use super::error::{Cause, ServerError, may_pass};
use super::message::{Call, Method};

#[derive(Clone, Copy)]
pub enum Operation {
    /// Leaves a document with that id as it is.
    Create,
    Replace,
}

#[derive(Default)]
pub struct Bulk {
    lines: Vec<u8>,
    /// For each item, where its action and its document start.
    starts: Vec<(usize, usize)>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// The version counts the writes to that id.
    Written {
        version: u64,
    },
    Exists,
    /// The server will never take this document, for this reason.
    Refused(String),
}

#[derive(Deserialize)]
struct Items {
    /// Each has one member, named after its operation.
    items: Vec<HashMap<String, Item>>,
}

#[derive(Deserialize)]
struct Item {
    status: u16,
    #[serde(rename = "_version", default)]
    version: u64,
    #[serde(default)]
    error: Cause,
}

impl Bulk {
    /// Larger requests are no quicker, and take more of both sides' memory.
    const ENOUGH_BYTES: usize = 4 << 20;

    /// `write` appends the document as JSON on one line.
    pub fn add(
        &mut self,
        operation: Operation,
        id: &str,
        write: impl FnOnce(&mut Vec<u8>) -> Result<()>,
    ) -> Result<()> {
        let start = self.lines.len();
        let name = if matches!(operation, Operation::Create) { "create" } else { "index" };
        writeln!(self.lines, r#"{{"{name}":{{"_id":{}}}}}"#, serde_json::to_string(id)?)?;
        self.starts.push((start, self.lines.len()));
        write(&mut self.lines)?;
        self.lines.push(b'\n');
        Ok(())
    }

    pub fn is_empty(&self) -> bool {
        self.starts.is_empty()
    }

    pub fn is_full(&self) -> bool {
        self.lines.len() >= Self::ENOUGH_BYTES
    }

    pub fn document(&self, at: usize) -> &[u8] {
        &self.lines[self.starts[at].1..self.end(at)]
    }

    fn end(&self, at: usize) -> usize {
        self.starts.get(at + 1).map_or(self.lines.len(), |next| next.0)
    }
}

impl Client {
    /// It writes only through an alias. If the index has been deleted, that is gone too, and the
    /// server does not make a new index without our mapping.
    pub fn bulk(&self, alias: &str, bulk: &Bulk) -> Result<Vec<Outcome>> {
        let path = format!(
            "{alias}/_bulk?require_alias=true&filter_path=items.*.status,items.*._version,items.*.error"
        );
        let mut outcomes = vec![None; bulk.starts.len()];
        self.retried(&GO_ON, || {
            let open = Vec::from_iter((0..outcomes.len()).filter(|&at| outcomes[at].is_none()));
            self.send_items(&path, bulk, &open, &mut outcomes)
        })?;
        Ok(outcomes.into_iter().flatten().collect())
    }

    /// Fails unless each of the items at `positions` now has its outcome.
    fn send_items(
        &self,
        path: &str,
        bulk: &Bulk,
        positions: &[usize],
        outcomes: &mut [Option<Outcome>],
    ) -> Result<()> {
        if positions.is_empty() {
            return Ok(());
        }
        let lines = positions.iter().map(|&at| &bulk.lines[bulk.starts[at].0..bulk.end(at)]);
        let call = self.prepare(Method::Post, path, Vec::from_iter(lines).concat());
        let answer = self.once(Call { content_type: "application/x-ndjson", ..call }, &GO_ON);
        let Items { items } = match (answer, positions) {
            (Err(error), &[only]) if ServerError::status_of(&error) == Some(413) => {
                outcomes[only] =
                    Some(Outcome::Refused("it is larger than a request may be".into()));
                return Ok(());
            }
            (Err(error), _) if ServerError::status_of(&error) == Some(413) => {
                let mut halves = positions.chunks(positions.len().div_ceil(2));
                return halves.try_for_each(|half| self.send_items(path, bulk, half, outcomes));
            }
            (answer, _) => answer?,
        };
        let items = Vec::from_iter(items.into_iter().flat_map(HashMap::into_values));
        if items.len() != positions.len() {
            return Err(self.unexpected("it does not account for each document"));
        }
        let mut failure = None::<ServerError>;
        for (&at, Item { status, version, error }) in positions.iter().zip(items) {
            outcomes[at] = match status {
                200 | 201 => Some(Outcome::Written { version }),
                409 => Some(Outcome::Exists),
                400 => Some(Outcome::Refused(self.one_line(&error.text()))),
                _ if failure.is_some() && may_pass(status) => None,
                _ => failure.replace(self.refusal(status, &error)).and(None),
            };
        }
        failure.map_or(Ok(()), |failure| Err(failure.into()))
    }
}
