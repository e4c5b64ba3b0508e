//! `auditlens demo`

use anyhow::Result;
use clap::Args;

use super::open::Open;
use super::{Options, Status};

/// Write synthetic logs with an intrusion inside, and open them
#[derive(Args)]
pub struct Demo {}

impl Demo {
    pub fn run(self, options: &Options) -> Result<Status> {
        Open::on(Vec::new(), "demo").run(options)
    }
}
