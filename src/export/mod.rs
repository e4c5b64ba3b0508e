//! How are events written for other programs?

mod csv;
mod json;

pub use csv::write_row;
pub use json::{inert_json, write_json_line};

use std::io::Write;

use anyhow::Result;

use crate::event::Zone;
use crate::index::Hit;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Jsonl,
    Raw,
    Csv,
}

pub struct Rows {
    pub format: Format,
    pub zone: Zone,
    /// A terminal gets even a raw record with its control characters escaped.
    pub for_terminal: bool,
}

impl Rows {
    pub fn header(&self, out: &mut dyn Write) -> Result<()> {
        match self.format {
            Format::Csv => csv::header(out),
            Format::Jsonl | Format::Raw => Ok(()),
        }
    }

    pub fn row(&self, hit: &Hit, out: &mut dyn Write) -> Result<()> {
        match self.format {
            Format::Jsonl => json::event_with_raw(hit, out),
            Format::Csv => csv::event(hit, self.zone, out),
            Format::Raw if self.for_terminal => {
                Ok(writeln!(out, "{}", inert_json(&hit.raw.json_line()))?)
            }
            Format::Raw => Ok(writeln!(out, "{}", hit.raw.json_line())?),
        }
    }
}
