//! How work that was told to stop ends.

/// The error of a search that was told to stop.
#[derive(Debug, thiserror::Error)]
#[error("the search was cancelled")]
pub struct Cancelled;
