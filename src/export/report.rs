//! The case as Markdown.

use std::io::Write;
use std::ops::ControlFlow;
use std::sync::atomic::AtomicBool;

use anyhow::Result;

use super::markdown::{header, prose, row, value};
use super::report_hunt::{dismissed, findings, what_happened};
use super::report_trace::trace_and_indicators;
use crate::case::responder;
use crate::coverage::blind_spots;
use crate::event::{Field, Timestamp, Zone};
use crate::hunt::Leads;
use crate::index::{Engine, FacetRequest, Health, Hit, Request, Sort};
use crate::investigation::Investigation;
use crate::query::{Label, Node, Query, Subject, Term, Test};
use crate::text::{grouped, plural};

/// `scope` holds the limits on time, if there are any.
pub fn write_report(
    investigation: &mut Investigation<impl Engine>,
    scope: &Query,
    zone: Zone,
    out: &mut dyn Write,
) -> Result<()> {
    let cancel = &AtomicBool::new(false);
    writeln!(out, "# Case report\n")?;
    let (now, version) = (Timestamp::now().wall_clock(zone), env!("CARGO_PKG_VERSION"));
    writeln!(
        out,
        "Written by {} at {now} with auditlens {version}. Times are in {zone}.",
        value(&responder())
    )?;
    if !scope.text().is_empty() {
        writeln!(out, "It covers {}.", value(scope.text()))?;
    }
    let hunt = investigation.hunt_with(scope.filter().time_range(), Leads::LISTED, cancel)?;
    what_happened(&hunt, zone, out)?;
    evidence(investigation.health(), out)?;
    super::geo_files::write_table(investigation.geo(), zone, out)?;
    timeline(investigation, scope, zone, cancel, out)?;
    trace_and_indicators(investigation, scope, zone, cancel, out)?;
    findings(&hunt, zone, out)?;
    dismissed(&hunt, zone, out)?;
    // In a large case, it and the blind spots would not fit in memory together.
    drop(hunt);

    writeln!(out, "\n## Blind spots\n")?;
    let mut gaps = investigation.health().gaps();
    gaps.extend(blind_spots(investigation, scope.filter().time_range(), zone, cancel)?);
    gaps.iter().try_for_each(|gap| writeln!(out, "- {}", prose(gap)))?;
    if gaps.is_empty() {
        writeln!(out, "None is known.")?;
    }
    Ok(())
}

/// The marked events, and their actors and addresses.
fn timeline(
    investigation: &mut Investigation<impl Engine>,
    scope: &Query,
    zone: Zone,
    cancel: &AtomicBool,
    out: &mut dyn Write,
) -> Result<()> {
    let has = |label| Node::Term(Term::Value(Subject::Label(label), Test::Present));
    let marked = Node::And(vec![scope.filter(), Node::Or(vec![has(Label::Tag), has(Label::Note)])]);
    let facets =
        [Field::Actor, Field::Ip].map(|field| FacetRequest::new(Subject::Field(field), usize::MAX));
    let response = investigation
        .search(&Request { facets: facets.into(), ..Request::new(marked.clone()) }, cancel)?;
    writeln!(out, "\n## Timeline\n")?;
    if response.total == 0 {
        writeln!(out, "No event is starred, tagged or noted.")?;
    } else {
        writeln!(out, "{} starred, tagged or noted.\n", plural(response.total, "event"))?;
        header(
            out,
            &[
                "time", "product", "actor", "action", "outcome", "address", "target", "tags",
                "notes", "id",
            ],
        )?;
        investigation.each_hit(&marked, &Sort::default(), cancel, &mut |hit| {
            row(out, timeline_cells(&hit, zone)).map(ControlFlow::Continue)
        })?;
        for (heading, facet) in ["Actors", "Addresses"].into_iter().zip(&response.facets) {
            writeln!(out, "\n## {heading}\n")?;
            header(out, &[&facet.subject.to_string(), "events in the timeline"])?;
            facet
                .values
                .iter()
                .try_for_each(|(name, count)| row(out, [value(name), grouped(*count)]))?;
        }
    }
    Ok(())
}

fn evidence(health: &Health, out: &mut dyn Write) -> Result<()> {
    writeln!(out, "\n## Evidence\n")?;
    header(out, &["file", "bytes", "SHA-256", "read", "indexed", "duplicates", "rejected"])?;
    health.files.iter().try_for_each(|file| {
        let (bytes, hash) = match &file.digested {
            Some(digested) => (grouped(digested.bytes), value(&digested.sha256)),
            None => (String::new(), "not read to its end".to_owned()),
        };
        let name = value(&file.path) + if file.replaced { " (since rewritten)" } else { "" };
        let counts =
            [file.counts.read, file.counts.indexed, file.counts.duplicates, file.counts.rejected];
        row(out, [name, bytes, hash].into_iter().chain(counts.map(grouped)))
    })
}

fn timeline_cells(hit: &Hit, zone: Zone) -> Vec<String> {
    let field =
        |field| Vec::from_iter(hit.event.values(field).iter().map(|text| value(text))).join(", ");
    let mut cells = vec![hit.event.time.map_or("none".to_owned(), |time| time.wall_clock(zone))];
    cells.extend(
        [Field::Product, Field::Actor, Field::Action, Field::Outcome, Field::Ip, Field::Target]
            .map(field),
    );
    cells.push(Vec::from_iter(hit.labelled(Label::Tag).map(|tag| value(tag))).join(", "));
    cells.push(Vec::from_iter(hit.labelled(Label::Note).map(|note| prose(note))).join("; "));
    cells.push(field(Field::Id));
    cells
}
