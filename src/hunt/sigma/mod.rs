//! A Sigma rule's detection, as a filter that the index evaluates.
//!
//! `docs/sigma.md` describes what is supported. Anything else is refused with a reason, since a
//! rule that ran in part would pass for a clean one.

mod condition;
mod item;
mod log_source;
mod value;

use std::collections::HashMap;

use rsigma_parser::{Detection, LogSource, Modifier, SigmaRule};

use self::log_source::{Mapping, Place};
use crate::query::{Node, Subject, Term, Test};

pub(super) struct Compiled {
    /// The events that the rule is about.
    pub scope: Node,
    pub detection: Node,
    /// Where the rule looks for values, each with the field as the rule spells it.
    pub fields: HashMap<Subject, String>,
}

/// The error says why the rule cannot run.
pub(super) fn compile(rule: &SigmaRule) -> Result<Compiled, String> {
    if let Some(taxonomy) = rule.taxonomy.as_ref().filter(|name| *name != "sigma") {
        return Err(format!("the field names of the taxonomy {taxonomy:?} are not known"));
    }
    let mapping = Mapping::of(&rule.logsource)?;
    let detection = condition::compile(&rule.detection, mapping)?;
    let mut names: Vec<_> = rule.detection.named.values().flat_map(field_names).collect();
    // Selections come in no order, and two names may lead to one place.
    names.sort_unstable();
    let fields = names.iter().flat_map(|name| {
        mapping.places(name).into_iter().flatten().map(|place| (place.subject, name.clone()))
    });
    Ok(Compiled { scope: mapping.scope(), detection, fields: fields.collect() })
}

fn field_names(selection: &Detection) -> Vec<String> {
    let mut names = Vec::new();
    match selection {
        Detection::AllOf(items) => {
            for item in items {
                names.extend(item.field.name.clone());
                if item.field.has_modifier(Modifier::FieldRef) {
                    names.extend(item.values.iter().map(ToString::to_string));
                }
            }
        }
        Detection::AnyOf(parts) | Detection::And(parts) => {
            names.extend(parts.iter().flat_map(field_names));
        }
        _ => {}
    }
    names
}

/// Where the values of a rule's field may be.
pub(super) fn subjects(logsource: &LogSource, field: &str) -> Result<Vec<Subject>, String> {
    untranslated(Mapping::of(logsource)?.places(field)?, field)
}

fn untranslated(places: Vec<Place>, field: &str) -> Result<Vec<Subject>, String> {
    let plain = places.into_iter().filter(|place| place.spellings.is_none());
    let subjects: Vec<_> = plain.map(|place| place.subject).collect();
    match subjects.is_empty() {
        true => Err(format!("the field {field:?} can only be compared with a value")),
        false => Ok(subjects),
    }
}

/// Even the empty string, but not null.
pub(super) fn any_value() -> Test {
    Test::Wildcard(vec![String::new(); 2])
}

fn term(subject: Subject, test: Test) -> Node {
    Node::Term(Term::Value(subject, test))
}

fn all(mut nodes: Vec<Node>) -> Node {
    if nodes.len() == 1 { nodes.remove(0) } else { Node::And(nodes) }
}

fn any(mut nodes: Vec<Node>) -> Node {
    if nodes.len() == 1 { nodes.remove(0) } else { Node::Or(nodes) }
}

fn not(node: Node) -> Node {
    Node::Not(Box::new(node))
}
