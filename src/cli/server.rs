//! The flags for a case on a server.

use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::Result;
use clap::{Args, value_parser};

use crate::index::{ServerCase, ServerOptions};
use crate::server::{Access, is_url};

#[derive(Args)]
#[command(next_help_heading = "For a case on a server")]
pub struct ServerFlags {
    /// A PEM file with the authorities to trust, in place of the public ones
    #[arg(long, global = true, env = "AUDITLENS_SERVER_CA", value_name = "FILE")]
    server_ca: Option<PathBuf>,
    /// How long to wait for an answer, and in a load for a server that is busy or gone [default: 120]
    #[arg(long, global = true, value_name = "SECONDS", value_parser = value_parser!(u64).range(1..=86_400))]
    server_timeout: Option<u64>,
    /// How many events a question may fetch to settle them here [default: 2000000]
    #[arg(long, global = true, env = "AUDITLENS_FETCH_LIMIT", value_name = "N")]
    fetch_limit: Option<u64>,
    /// How many shards a new case has [default: 1]
    #[arg(long, global = true, value_name = "N", value_parser = value_parser!(u32).range(1..=1024))]
    shards: Option<u32>,
}

impl ServerFlags {
    /// Nothing unless `index` is a URL. This is the only way to a connection.
    pub fn case(&self, index: &Path) -> Result<Option<ServerCase>> {
        if !is_url(index) {
            return Ok(None);
        }
        let usual = ServerOptions::default();
        let timeout = self.server_timeout.map_or(usual.access.timeout, Duration::from_secs);
        let options = ServerOptions {
            access: Access { ca: self.server_ca.clone(), timeout },
            fetch_limit: self.fetch_limit.unwrap_or(usual.fetch_limit),
            shards: self.shards.unwrap_or(usual.shards),
        };
        ServerCase::new(index.to_string_lossy().parse()?, options).map(Some)
    }
}
