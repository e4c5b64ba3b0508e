//! `auditlens coverage`

use anyhow::Result;
use clap::Args;

use super::evidence::Evidence;
use super::{Options, Status};
use crate::query::Node;

/// Show what these logs can and cannot show
#[derive(Args)]
pub struct Coverage {}

impl Coverage {
    pub fn run(self, _: &Options) -> Result<Status> {
        Ok(Status::Done)
    }
}

pub fn explain_absence(_: &mut Evidence, _: &Node) -> Result<()> {
    Ok(())
}
