//! The report's sections on the starred events: their trace, and their indicators.

use std::io::Write;
use std::sync::atomic::AtomicBool;

use anyhow::Result;

use super::markdown::{header, prose, row, value};
use crate::case::STAR;
use crate::event::{Field, Zone, is_placeholder_id, time_or_none};
use crate::index::{Engine, FacetRequest, Request};
use crate::investigation::Investigation;
use crate::query::{Label, Node, Query, Subject};
use crate::text::{grouped, plural};
use crate::trace::{Branch, LinkEvent, Trace, TraceRequest};

/// Writes nothing if no event is starred within `scope`'s limits on time.
pub(super) fn trace_and_indicators(
    investigation: &mut Investigation<impl Engine>,
    scope: &Query,
    zone: Zone,
    cancel: &AtomicBool,
    out: &mut dyn Write,
) -> Result<()> {
    let starred = Query::for_value(Subject::Label(Label::Tag), STAR);
    let request = TraceRequest::new(starred.within(scope.filter().time_range(), zone));
    let trace = investigation.trace(&request, cancel)?;
    if trace.start.count == 0 {
        return Ok(());
    }
    writeln!(out, "\n## Trace\n")?;
    let (start, whole) = (plural(trace.start.count, "starred event"), trace.whole.extent(zone));
    writeln!(out, "The trace of {start} holds {whole}. Its query is {}.", value(&trace.query))?;
    for gap in &trace.gaps {
        writeln!(out, "\n**It is incomplete:** auditlens {}.", prose(&gap.to_string()))?;
    }
    branches(&trace.branches, zone, out)?;
    not_followed(&trace, zone, out)?;
    indicators(investigation, request.filter(), cancel, out)
}

fn values<'a>(texts: impl IntoIterator<Item = &'a String>) -> String {
    Vec::from_iter(texts.into_iter().map(|text| value(text))).join(", ")
}

fn event(LinkEvent { id, time, product, action, .. }: &LinkEvent, zone: Zone) -> String {
    let time = time_or_none(*time, zone);
    format!("{}, {time}, event `{id}`", value(action.as_ref().unwrap_or(product)))
}

fn branches(branches: &[Branch], zone: Zone, out: &mut dyn Write) -> Result<()> {
    if branches.is_empty() {
        return Ok(writeln!(out, "\nNo session or credential links them to other events.")?);
    }
    writeln!(out)?;
    header(out, &["step", "after", "what", "link", "events", "addresses", "notable actions"])?;
    branches.iter().zip(1_u64..).try_for_each(|(branch, step)| {
        let Branch { kind, link, earlier_link, activity, .. } = branch;
        let earlier = earlier_link.iter().map(|it| format!("; earlier {}", event(it, zone)));
        let cells = [
            step.to_string(),
            branch.parent.map_or("start".to_owned(), |parent| (parent + 1).to_string()),
            format!("{} {}", kind.name(), Vec::from_iter(branch.values().map(value)).join(", ")),
            format!("{} {}{}", branch.relation(), event(link, zone), String::from_iter(earlier)),
            activity.extent(zone),
            values(&activity.ips),
            value(&activity.actions_text()),
        ];
        row(out, cells)
    })
}

fn not_followed(trace: &Trace, zone: Zone, out: &mut dyn Write) -> Result<()> {
    if !trace.origins.is_empty() {
        writeln!(out, "\nThese origins were not followed.\n")?;
        header(out, &["what", "issued by", "actor", "address"])?;
    }
    for origin in &trace.origins {
        let (what, by) = (value(&origin.value), &origin.event);
        row(out, [what, event(by, zone), values(&by.actor), values(&by.ip)])?;
    }
    if !trace.leads.is_empty() {
        writeln!(out, "\nThese leads are shared with other events, and were not followed.\n")?;
        header(out, &["lead", "about", "events in the trace", "other events", "when those were"])?;
    }
    trace.leads.iter().try_for_each(|lead| {
        let what = [format!("{} {}", lead.field, value(&lead.value)), values(&lead.about)];
        let counts = [grouped(lead.traced), grouped(lead.others), lead.span.text(zone)];
        row(out, what.into_iter().chain(counts))
    })
}

fn indicators(
    investigation: &mut Investigation<impl Engine>,
    starred: Node,
    cancel: &AtomicBool,
    out: &mut dyn Write,
) -> Result<()> {
    let kinds = [
        ("address", Subject::Field(Field::Ip)),
        ("credential", Subject::Field(Field::Credential)),
        ("session", Subject::Field(Field::Session)),
        ("account", Subject::Field(Field::Actor)),
        ("issued", Subject::Field(Field::Issued)),
        ("user agent", Subject::Field(Field::UserAgent)),
        ("forwarding address", Subject::Detail("forward_to".to_owned())),
    ];
    let facets = kinds.iter().map(|(_, it)| FacetRequest::new(it.clone(), usize::MAX)).collect();
    let response = investigation.search(&Request { facets, ..Request::new(starred) }, cancel)?;
    writeln!(out, "\n## Indicators\n")?;
    writeln!(out, "These are the values of the starred events. Some may be a victim's own.\n")?;
    header(out, &["kind", "value", "starred events"])?;
    for ((kind, _), facet) in kinds.iter().zip(&response.facets) {
        for (text, count) in facet.values.iter().filter(|(text, _)| !is_placeholder_id(text)) {
            row(out, [(*kind).to_owned(), value(text), grouped(*count)])?;
        }
    }
    Ok(())
}
