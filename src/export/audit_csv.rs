//! The six columns in which auditors are used to getting a log, as HarborGuard exports them.

use std::io::Write;

use anyhow::Result;
use serde_json::json;

use super::csv::write_row;
use super::json::{fields_except, inert_json};
use crate::event::{Field, Zone};
use crate::index::Hit;
use crate::query::Label;

/// The fields with a column of their own. All others go into `details`.
const IN_COLUMNS: &[Field] = &[Field::Time, Field::Actor, Field::Action, Field::Target, Field::Ip];

pub(super) fn header(out: &mut dyn Write) -> Result<()> {
    write_row(out, ["timestamp", "actor", "action", "resource", "details", "ip"])
}

pub(super) fn event(hit @ Hit { event, .. }: &Hit, zone: Zone, out: &mut dyn Write) -> Result<()> {
    let mut details = fields_except(event, IN_COLUMNS)?;
    for &label in Label::OF_CASE {
        let values: Vec<_> = hit.labelled(label).collect();
        if !values.is_empty() {
            details.insert(format!("{}s", label.name()), json!(values));
        }
    }
    // Escaped as JSON first, because the escapes that a cell would get are not JSON's.
    let details = inert_json(&serde_json::to_string(&details)?).into_owned();
    let time = event.time.map(|time| time.rfc3339(zone)).unwrap_or_default();
    let [actor, action, resource, ip] = [Field::Actor, Field::Action, Field::Target, Field::Ip]
        .map(|field| event.values(field).join(" | "));
    write_row(out, [time, actor, action, resource, details, ip])
}
