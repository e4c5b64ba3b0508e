//! The logs of the responders' work. Each line is a document that is named after its number and
//! can only be created, so of two who add the same line, one is told to read on and try again.

use std::hash::{BuildHasher, RandomState};

use anyhow::Result;
use serde::de::IgnoredAny;
use serde::{Deserialize, Serialize};
use serde_json::json;

use super::case::{Entry, ServerCase, entry_id};
use super::clause::Clause;
use super::layout::Part;
use crate::server::{GO_ON, Operation};

#[derive(Serialize, Deserialize)]
struct Line<T = String> {
    text: T,
    /// Tells its writer's own line from one just like it, after an answer was lost.
    nonce: u64,
}

impl ServerCase {
    /// Some of the lines that follow the first `count`. None if there are no more.
    pub fn lines(&self, log: &str, count: u64) -> Result<Vec<String>> {
        // Most calls find nothing new, and a long log should still take few.
        let size = count.clamp(4, 32);
        let ids = Vec::from_iter((1..=size).map(|more| entry_id(log, count + more, 0)));
        Ok(self.get::<Line>(&ids)?.into_iter().map_while(|line| Some(line?.text)).collect())
    }

    /// Adds the line with this number, from 1. Returns false if another responder has.
    pub fn add_line(&self, log: &str, number: u64, text: &str) -> Result<bool> {
        let nonce = RandomState::new().hash_one(std::process::id());
        let entry = Entry { kind: log, number, part: 0, stored: Line { text, nonce } };
        Ok(self.put(&entry, Operation::Create)?
            || (self.get::<Line>(&[entry_id(log, number, 0)])?.pop().flatten())
                .is_some_and(|line| line.nonce == nonce))
    }

    /// With those after a gap, which reading does not reach.
    pub fn line_count(&self, log: &str) -> Result<u64> {
        let index = self.index(Part::Case);
        self.client.refresh(&index)?;
        let body = json!({"query": Clause::term("kind", log), "size": 0, "track_total_hits": true});
        let total =
            self.client.search::<IgnoredAny, IgnoredAny>(&index, &body, None, &GO_ON)?.total();
        total.ok_or_else(|| self.client.unexpected("it has no exact total"))
    }
}
