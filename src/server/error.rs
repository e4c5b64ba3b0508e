//! What went wrong with a server, in one line.

use std::time::Duration;

use serde::Deserialize;

#[derive(Debug, thiserror::Error)]
#[error("{server} {what}")]
pub struct ServerError {
    pub(super) server: String,
    /// The rest of the sentence. It holds no secret.
    pub(super) what: String,
    pub(super) status: Option<u16>,
    /// The same request may succeed later.
    pub(super) may_pass: bool,
    pub(super) retry_after: Option<Duration>,
}

impl ServerError {
    /// The status with which the server refused, if that is what `error` is.
    pub fn status_of(error: &anyhow::Error) -> Option<u16> {
        error.downcast_ref::<Self>()?.status
    }
}

/// As OpenSearch describes an error.
#[derive(Default, Deserialize)]
pub(super) struct Cause {
    #[serde(rename = "type", default)]
    kind: String,
    reason: Option<String>,
    #[serde(default)]
    root_cause: Vec<Cause>,
    caused_by: Option<Box<Cause>>,
}

impl Cause {
    /// The innermost says the most.
    pub fn text(&self) -> String {
        match (self.root_cause.first().or(self.caused_by.as_deref()), &self.reason) {
            (Some(inner), _) => inner.text(),
            (None, Some(reason)) => format!("{}: {reason}", self.kind),
            (None, None) => self.kind.clone(),
        }
    }
}

/// Whether the server is busy or has lost a node, and so may accept the request later.
pub(super) fn may_pass(status: u16) -> bool {
    matches!(status, 429 | 500 | 502..=504)
}
