//! What the store keeps for an event: all that is needed to normalize it again.

use std::borrow::Cow;

use anyhow::{Context, Result};

use crate::event::{DateOrder, TimeHints};
use crate::input::{Layout, RawRecord};

#[derive(Clone, Debug)]
pub struct Stored<'a> {
    pub raw: RawRecord<'a>,
    /// Which of the record's events this is.
    pub part: u32,
    pub hints: TimeHints,
}

const ORDERS: [Option<DateOrder>; 3] = [None, Some(DateOrder::Dmy), Some(DateOrder::Mdy)];

impl<'a> Stored<'a> {
    /// The part as a little-endian `u32`, the date order, the length of the zone's name, that name,
    /// the layout, and the record's bytes.
    pub fn encode(&self, out: &mut Vec<u8>) {
        let zone = self.hints.zone.map(|zone| zone.to_string()).unwrap_or_default();
        let order = ORDERS.iter().position(|&order| order == self.hints.order).unwrap_or(0);
        out.extend_from_slice(&self.part.to_le_bytes());
        out.extend_from_slice(&[order as u8, zone.len() as u8]);
        out.extend_from_slice(zone.as_bytes());
        self.raw.layout.encode(out);
        out.extend_from_slice(&self.raw.bytes);
    }

    pub fn decode(bytes: &'a [u8]) -> Result<Self> {
        let decoded = || {
            let (&part, rest) = bytes.split_first_chunk()?;
            let (&[order, zone_length], rest) = rest.split_first_chunk()?;
            let (zone, rest) = rest.split_at_checked(zone_length.into())?;
            let zone = match zone {
                [] => None,
                name => Some(str::from_utf8(name).ok()?.parse().ok()?),
            };
            let (layout, rest) = Layout::decode(rest)?;
            Some(Self {
                raw: RawRecord { bytes: Cow::Borrowed(rest), layout },
                part: u32::from_le_bytes(part),
                hints: TimeHints { zone, order: *ORDERS.get(usize::from(order))? },
            })
        };
        decoded().context("a stored record is damaged")
    }

    pub fn into_owned(self) -> Stored<'static> {
        Stored { raw: self.raw.into_owned(), part: self.part, hints: self.hints }
    }
}
