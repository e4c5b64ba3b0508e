//! An event's normalized values, one a row.

use crate::event::{Event, Field, Zone};
use crate::json::NodeId;
use crate::query::Subject;
use crate::sources::{Basis, Origin, Slot};

/// Where values start, unless the label is longer.
pub const LABEL_WIDTH: usize = 13;

pub struct FieldRow {
    pub label: String,
    pub subject: Subject,
    /// Empty only for an event with no time.
    pub value: String,
    pub node: Option<NodeId>,
    pub basis: Basis,
}

impl FieldRow {
    /// What stands after the value.
    pub fn remark(&self) -> &'static str {
        match self.basis {
            _ if self.value.is_empty() => "(none)",
            Basis::Stated => "",
            Basis::Implied => " (implied)",
            Basis::Guessed => " (guessed)",
        }
    }
}

/// Who did what, to what, from where: these come first, and the rest in their usual order.
const LEADING: &[Field] = &[
    Field::Time,
    Field::Actor,
    Field::Impersonator,
    Field::Action,
    Field::Outcome,
    Field::Reason,
    Field::Target,
    Field::Ip,
    Field::Country,
    Field::UserAgent,
    Field::Changes,
];

pub fn field_rows(event: &Event, origins: &[Origin], zone: Zone) -> Vec<FieldRow> {
    let by_slot: std::collections::HashMap<_, _> = (origins.iter())
        .filter_map(|origin| match origin.slot {
            Slot::Field(field, position) => Some(((field, position), origin)),
            Slot::Detail(_) => None,
        })
        .collect();
    let mut rows = Vec::new();
    let mut add = |label: &str, subject, value: &str, origin: Option<&Origin>| {
        let (node, basis) = origin.map_or((None, Basis::Stated), |o| (o.node, o.basis));
        rows.push(FieldRow { label: label.into(), subject, value: value.into(), node, basis });
    };
    let rest = Field::ALL.iter().filter(|field| !LEADING.contains(field) && **field != Field::Id);
    for &field in LEADING.iter().chain(rest).chain(&[Field::Id]) {
        let origin = |position| by_slot.get(&(field, position)).copied();
        let subject = || Subject::Field(field);
        match field {
            Field::Time => {
                let time = event.time.map(|time| time.rfc3339(zone)).unwrap_or_default();
                add(field.name(), subject(), &time, origin(0));
            }
            Field::Changes => {
                for (at, change) in event.changes.iter().enumerate() {
                    add("changed", subject(), &change.field, origin(at));
                    for (label, value) in [("  from", &change.old), ("  to", &change.new)] {
                        value.iter().for_each(|value| add(label, subject(), value, origin(at)));
                    }
                }
            }
            Field::Details => {
                for (key, value) in &event.details {
                    let slot = Slot::Detail(key.clone());
                    let origin = origins.iter().rfind(|origin| origin.slot == slot);
                    add(key, Subject::Detail(key.clone()), value, origin);
                }
            }
            _ => {
                for (at, value) in event.values(field).iter().enumerate() {
                    add(field.name(), subject(), value, origin(at));
                }
            }
        }
    }
    rows
}
