//! An event that was found, with the record behind it.

use anyhow::{Result, anyhow};

use crate::event::{Event, TimeHints};
use crate::index::storage::Stored;
use crate::input::RawRecord;
use crate::json::{Document, NodeId, RawPath, Value};
use crate::query::{Label, Subject};
use crate::sources::{Catalog, Normalizer, Origin, Recognition};

#[derive(Clone, Debug)]
pub struct Hit {
    pub event: Event,
    pub raw: RawRecord<'static>,
    /// Its tags and notes.
    pub labels: Vec<(Label, String)>,
    pub(super) part: u32,
    pub(super) hints: TimeHints,
}

/// A hit's record, parsed, and where in it each normalized value came from.
#[derive(Clone)]
pub struct Explained {
    pub document: Document,
    pub root: NodeId,
    pub origins: Vec<Origin>,
}

/// Replaces the contents of `document`.
pub(super) fn recognise(
    raw: &RawRecord,
    document: &mut Document,
    catalog: &Catalog,
) -> Result<Recognition> {
    document.clear();
    let (root, _) = raw.parse(document).map_err(|why| anyhow!("a stored record: {why}"))?;
    Ok(catalog.recognise(document.value(root)))
}

/// Whether `test` accepts a value at `path`, which starts either at the record as it was read or
/// at the vendor's record inside a collector's wrapper.
pub(super) fn any_at<'a>(
    document: &'a Document,
    recognition: Recognition,
    path: &str,
    test: &mut dyn FnMut(Value<'a>) -> bool,
) -> bool {
    let (root, record) = (document.value(recognition.root), document.value(recognition.record));
    RawPath(path).any(root, test)
        || (record.id() != root.unfolded().id() && RawPath(path).any(record, test))
}

/// Whether `test` accepts the text of `value`, or of any value in it if it is an object.
pub(super) fn any_scalar<'a>(value: Value<'a>, test: impl FnMut(&'a str) -> bool) -> bool {
    value.descendants().filter_map(Value::text).any(test)
}

pub(super) fn raw_values(document: &Document, recognition: Recognition, path: &str) -> Vec<String> {
    let mut values = Vec::new();
    any_at(document, recognition, path, &mut |value| {
        any_scalar(value, |text| {
            values.extend((!text.is_empty()).then(|| text.to_owned()));
            false
        })
    });
    values
}

/// Nothing for a raw path or a label.
pub(super) fn event_values(event: &Event, subject: &Subject) -> Vec<String> {
    match subject {
        Subject::Field(field) => event.values(*field).into_iter().map(String::from).collect(),
        Subject::Detail(key) => {
            let details = event.details.iter().filter(|(name, _)| name.eq_ignore_ascii_case(key));
            details.map(|(_, value)| value.clone()).collect()
        }
        Subject::Raw(_) | Subject::Label(_) => Vec::new(),
    }
}

impl Hit {
    pub(super) fn new(event: Event, stored: Stored, labels: Vec<(Label, String)>) -> Self {
        Self { event, labels, raw: stored.raw.into_owned(), part: stored.part, hints: stored.hints }
    }

    pub fn labelled(&self, label: Label) -> impl Iterator<Item = &String> {
        self.labels.iter().filter(move |(kind, _)| *kind == label).map(|(_, value)| value)
    }

    pub fn explain(&self, catalog: &Catalog) -> Result<Explained> {
        let mut document = Document::default();
        let recognition = recognise(&self.raw, &mut document, catalog)?;
        let origins =
            Normalizer::new(catalog).origins(&document, recognition, self.part, self.hints);
        Ok(Explained { document, root: recognition.root, origins })
    }

    /// The values that a query or a facet on `subject` sees.
    pub fn values(&self, subject: &Subject, catalog: &Catalog) -> Result<Vec<String>> {
        if let Subject::Label(label) = subject {
            return Ok(self.labelled(*label).cloned().collect());
        }
        let Subject::Raw(path) = subject else { return Ok(event_values(&self.event, subject)) };
        let mut document = Document::default();
        let recognition = recognise(&self.raw, &mut document, catalog)?;
        Ok(raw_values(&document, recognition, path))
    }
}
