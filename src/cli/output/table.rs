//! Aligned columns for people to read.

use std::borrow::Borrow;
use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;

use super::console;
use crate::event::{Timestamp, Zone};
use crate::text::{ellipsize, visible};

const GAP: &str = "  ";
/// One long value must not push the other rows' columns far apart.
const MAX_PADDED_WIDTH: usize = 48;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fit {
    Whole,
    /// Whole, and aligned to the right.
    Number,
    /// On a terminal, cut to fit, but to no less than this.
    Cut(usize),
    /// Cut to no less than `least`, or else left out. The lowest `rank` goes first.
    Optional {
        least: usize,
        rank: u8,
    },
}

pub struct Table {
    /// Each with its width, which is 0 if it is left out.
    columns: Vec<(Fit, usize)>,
    is_cutting: bool,
}

pub fn time_cell(time: Option<Timestamp>, zone: Zone) -> String {
    time.map_or("(no time)".to_owned(), |time| time.wall_clock(zone))
}

impl Table {
    /// Prints the header and `rows`, which set the widths for any that follow.
    pub fn print(
        out: &mut dyn Write,
        columns: &[(impl AsRef<str>, Fit)],
        rows: &[Vec<String>],
    ) -> io::Result<Self> {
        let widths = columns.iter().enumerate().map(|(at, (title, fit))| {
            let cells = rows.iter().map(|row| visible(&row[at]).width());
            (*fit, cells.chain([visible(title.as_ref()).width(), 1]).max().unwrap_or(1))
        });
        let mut table = Self { columns: widths.collect(), is_cutting: false };
        match console::width() {
            Some(width) => table.squeeze(width),
            None => table.columns.iter_mut().for_each(|(_, w)| *w = MAX_PADDED_WIDTH.min(*w)),
        }
        let titles: Vec<_> = columns.iter().map(|(title, _)| title.as_ref().to_owned()).collect();
        writeln!(out, "{}", console::heading(&table.line(&titles)))?;
        rows.iter().try_for_each(|row| table.row(out, row))?;
        Ok(table)
    }

    pub fn row(&self, out: &mut dyn Write, cells: &[String]) -> io::Result<()> {
        writeln!(out, "{}", self.line(cells))
    }

    /// The cell for these values, which shows that there are none.
    pub fn list(values: &[impl Borrow<str>]) -> String {
        if values.is_empty() { "-".to_owned() } else { values.join(", ") }
    }

    fn squeeze(&mut self, room: usize) {
        self.is_cutting = true;
        let least = |&(fit, width): &(Fit, usize)| match fit {
            Fit::Cut(least) | Fit::Optional { least, .. } => least.min(width),
            _ => width,
        };
        let total = |widths: &mut dyn Iterator<Item = usize>| -> usize {
            widths.filter(|&width| width > 0).map(|width| width + GAP.len()).sum()
        };
        while total(&mut self.columns.iter().map(least)) > room + GAP.len() {
            let optional = self.columns.iter_mut().filter_map(|(fit, width)| match *fit {
                Fit::Optional { rank, .. } if *width > 0 => Some((rank, width)),
                _ => None,
            });
            let Some((_, width)) = optional.min_by_key(|column| column.0) else { break };
            *width = 0;
        }
        let excess = total(&mut self.columns.iter().map(|c| c.1)).saturating_sub(room + GAP.len());
        for _ in 0..excess {
            let shrinkable = self.columns.iter_mut().filter(|column| column.1 > least(column));
            let Some((_, width)) = shrinkable.max_by_key(|column| column.1) else { break };
            *width -= 1;
        }
    }

    fn line(&self, cells: &[String]) -> String {
        let mut line = String::new();
        for (cell, &(fit, width)) in cells.iter().zip(&self.columns).filter(|(_, c)| c.1 > 0) {
            let text = visible(cell);
            let is_cut = self.is_cutting && matches!(fit, Fit::Cut(_) | Fit::Optional { .. });
            let text = ellipsize(&text, if is_cut { width } else { usize::MAX }, '…');
            let padding = " ".repeat(width.saturating_sub(text.width()));
            match fit {
                Fit::Number => line.extend([&padding, &*text, GAP]),
                _ => line.extend([&*text, &padding, GAP]),
            }
        }
        line.truncate(line.trim_end().len());
        line
    }
}
