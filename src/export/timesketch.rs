//! Events as a Timesketch timeline.

use std::io::Write;

use anyhow::Result;
use chrono::SecondsFormat;
use serde_json::json;

use super::json::{change_texts, detail_texts, fields_except, write_json_line};
use crate::event::{Event, Field, Outcome};
use crate::index::Hit;
use crate::query::Label;

const NO_TIME_TAG: &str = "no-time";

pub(super) fn event(hit @ Hit { event, .. }: &Hit, out: &mut dyn Write) -> Result<()> {
    let mut tags: Vec<_> = hit.labelled(Label::Tag).map(String::as_str).collect();
    // Timesketch cannot import a line without a time, so such an event goes to 1970, marked.
    let (time, meaning) = match event.time {
        Some(time) => (time.utc(), "Event Time"),
        None => {
            tags.push(NO_TIME_TAG);
            (Default::default(), "Not a time")
        }
    };
    let mut line = json!({
        "message": summary(event),
        "datetime": time.to_rfc3339_opts(SecondsFormat::Micros, false),
        "timestamp": time.timestamp_micros(),
        "timestamp_desc": meaning,
        "data_type": format!("auditlens:{}", event.source),
        "tag": tags,
    });
    for (name, value) in fields_except(event, &[Field::Message, Field::Changes, Field::Details])? {
        line[name] = value;
    }
    if let Some(message) = &event.message {
        line["vendor_message"] = json!(message);
    }
    for (name, texts) in [
        ("changes", change_texts(event)?),
        ("details", detail_texts(event)),
        ("notes", hit.labelled(Label::Note).cloned().collect()),
    ] {
        if !texts.is_empty() {
            line[name] = json!(texts);
        }
    }
    line["raw"] = json!(hit.raw.json_line());
    write_json_line(out, &line)
}

/// All that Timesketch's list shows of an event.
fn summary(event: &Event) -> String {
    let parts = [
        Some(format!("[{}]", event.product)),
        event.actor.clone(),
        event.action.clone().or_else(|| event.message.clone()),
        (!event.target.is_empty()).then(|| format!("on {}", event.target.join(", "))),
        event.ip.map(|ip| format!("from {ip}")),
        (event.outcome != Outcome::Unknown).then(|| format!("({})", event.outcome)),
    ];
    parts.into_iter().flatten().collect::<Vec<_>>().join(" ")
}
