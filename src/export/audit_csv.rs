use std::io::Write;

use anyhow::Result;

use crate::index::Hit;

pub(super) fn header(_: &mut dyn Write) -> Result<()> {
    Ok(())
}
pub(super) fn event(_: &Hit, _: crate::event::Zone, _: &mut dyn Write) -> Result<()> {
    Ok(())
}
