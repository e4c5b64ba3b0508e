//! From a Sigma detection to a filter.

use rsigma_parser::{LogSource, SigmaRule};

use crate::query::{Node, Subject};

pub(super) struct Compiled {
    pub scope: Node,
    pub detection: Node,
}

pub(super) fn compile(_: &SigmaRule) -> Result<Compiled, String> {
    Err("its log source is not one that is read".into())
}

pub(super) fn subjects(_: &LogSource, field: &str) -> Result<Vec<Subject>, String> {
    Ok(vec![field.parse()?])
}
