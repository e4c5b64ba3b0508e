use std::io::Write;

use anyhow::Result;

use crate::index::Hit;

pub(super) fn event(_: &Hit, _: &mut dyn Write) -> Result<()> {
    Ok(())
}
pub(super) fn bulk(_: &Hit, _: &mut dyn Write) -> Result<()> {
    Ok(())
}
