//! What can these logs show, and what can they not?

use std::sync::atomic::AtomicBool;

use anyhow::Result;

use crate::event::Zone;
use crate::investigation::Investigation;
use crate::query::TimeRange;

pub fn blind_spots(
    _: &mut Investigation,
    _: TimeRange,
    _: Zone,
    _: &AtomicBool,
) -> Result<Vec<String>> {
    Ok(Vec::new())
}
