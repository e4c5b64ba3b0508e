//! How often each attribute of a source's events is filled.

use std::collections::BTreeMap;

use anyhow::Result;
use serde::Serialize;

use super::facts::FACTS;
use super::probe::Probe;
use crate::event::{Event, EventType, Field, Outcome};
use crate::index::{Anchor, Page, Request};
use crate::query::{Node, Subject, Term, Test, TimeRange};

/// The matrix's attributes that apply to every event. The rest are keys of `details`.
pub(super) const FIELDS: [Field; 12] = [
    Field::Time,
    Field::Action,
    Field::Outcome,
    Field::Actor,
    Field::ActorId,
    Field::ActorType,
    Field::Session,
    Field::Ip,
    Field::Country,
    Field::UserAgent,
    Field::Device,
    Field::EventId,
];

/// A sample is this many runs of events of each type, spread evenly over them.
const RUNS: u64 = 8;
const RUN_LENGTH: u64 = 25;

#[derive(Serialize)]
pub(super) struct Attribute {
    pub name: &'static str,
    /// How many events it applies to.
    pub of: u64,
    pub filled_share: f64,
    /// How many of them were read, if not all.
    pub sampled: Option<u64>,
}

pub(super) fn measure(
    probe: &mut Probe,
    filter: &Node,
    counts: &BTreeMap<EventType, u64>,
) -> Result<Vec<Attribute>> {
    let of: u64 = counts.values().sum();
    if of == 0 {
        return Ok(Vec::new());
    }
    let mut samples = BTreeMap::new();
    for (&kind, &count) in counts {
        let filter = Node::And(vec![filter.clone(), Node::equals(Field::EventType, kind.name())]);
        samples.insert(kind, (count, sample(probe, filter, count)?));
    }
    let mut attributes = Vec::new();
    for field in FIELDS {
        attributes.extend(match field {
            // It has no column in the index, so counting it would read every record.
            Field::EventId => estimate(field.name(), samples.values(), |e| e.event_id.is_some()),
            _ => {
                let filled_share = filled(probe, filter, field)? as f64 / of as f64;
                Some(Attribute { name: field.name(), of, filled_share, sampled: None })
            }
        });
    }
    attributes.extend(FACTS.details.iter().filter_map(|(key, kinds)| {
        let samples = kinds.0.iter().filter_map(|kind| samples.get(kind));
        estimate(key, samples, |event| event.details.contains_key(key))
    }));
    Ok(attributes)
}

fn filled(probe: &mut Probe, filter: &Node, field: Field) -> Result<u64> {
    let narrowed = |node| Request::new(Node::And(vec![filter.clone(), node]));
    let request = match field {
        Field::Time => {
            let any = TimeRange { from: Some(crate::event::Timestamp::MIN), before: None };
            narrowed(Node::Term(Term::Time(any)))
        }
        Field::Outcome => narrowed(Node::Not(Node::equals(field, Outcome::Unknown.name()).into())),
        _ => narrowed(Node::Term(Term::Value(Subject::Field(field), Test::Present))),
    };
    Ok(probe.search(&request)?.total)
}

fn sample(probe: &mut Probe, filter: Node, count: u64) -> Result<Vec<Event>> {
    let (runs, length) = if count <= RUNS * RUN_LENGTH { (1, count) } else { (RUNS, RUN_LENGTH) };
    let (mut request, mut events) = (Request::new(filter), Vec::new());
    for run in 0..runs {
        let anchor = Anchor::Position(run * count / runs);
        request.page = Some(Page { anchor, before: 0, after: length.saturating_sub(1) });
        events.extend(probe.search(&request)?.hits.into_iter().map(|hit| hit.event));
    }
    Ok(events)
}

/// Each sample counts for as many events as it was drawn from.
fn estimate<'a>(
    name: &'static str,
    samples: impl Iterator<Item = &'a (u64, Vec<Event>)>,
    is_filled: impl Fn(&Event) -> bool,
) -> Option<Attribute> {
    let (mut of, mut read, mut filled) = (0, 0, 0.0);
    for (count, events) in samples {
        let found = events.iter().filter(|event| is_filled(event)).count() as u64;
        filled += (count * found) as f64 / events.len().max(1) as f64;
        (of, read) = (of + count, read + events.len() as u64);
    }
    let sampled = (read < of).then_some(read);
    (of > 0).then(|| Attribute { name, of, filled_share: filled / of as f64, sampled })
}
