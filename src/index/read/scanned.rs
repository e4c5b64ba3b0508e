//! One stored record, which is parsed, recognised and normalized only as far as it is asked.

use anyhow::Result;

use super::spelling::{Lowered, Spelling, is_opaque};
use crate::event::Event;
use crate::index::record::{any_at, any_scalar, event_values, joined_details, parse};
use crate::index::storage::Stored;
use crate::input::{Layout, RawRecord};
use crate::json::{Document, Kind, NodeId, Value};
use crate::query::{Indicators, Subject, Test};
use crate::sources::{Catalog, Normalizer, Part, PartialEvent, Recogniser, Recognition, Wanted};
use crate::text::fold_into;

/// All that an event has for a subject.
#[derive(Default, PartialEq, Eq, Hash)]
pub(super) struct Values {
    /// As facets, sorts and columns have them.
    pub listed: Vec<String>,
    /// What else a term may match: a raw path's empty text, and the joined text of a detail.
    pub unlisted: Vec<String>,
    has_null: bool,
}

impl Values {
    pub fn pass(&self, test: &Test) -> bool {
        self.has_null && test.wants_null()
            || self.listed.iter().chain(&self.unlisted).any(|value| test.accepts(value))
    }
}

/// What lasts from one record of a scan to the next.
pub(super) struct Workspace<'c> {
    /// Compiles the definitions at first use, which a search for text never makes.
    catalog: &'c dyn Fn() -> Result<&'c Catalog>,
    normalizer: Option<Normalizer<'c>>,
    recogniser: Recogniser,
    document: Document,
    partial: PartialEvent,
    lowered: Lowered,
    folded: String,
}

pub(super) struct ScannedRecord<'a, 'c> {
    stored: Stored<'a>,
    space: &'a mut Workspace<'c>,
    is_lowered: bool,
    root: Option<NodeId>,
    recognition: Option<Recognition>,
}

impl<'c> Workspace<'c> {
    pub fn new(catalog: &'c dyn Fn() -> Result<&'c Catalog>) -> Self {
        let (normalizer, recogniser, document, partial, lowered, folded) = Default::default();
        Self { catalog, normalizer, recogniser, document, partial, lowered, folded }
    }

    pub fn record<'a>(&'a mut self, stored: Stored<'a>) -> ScannedRecord<'a, 'c> {
        ScannedRecord { stored, space: self, is_lowered: false, root: None, recognition: None }
    }
}

impl ScannedRecord<'_, '_> {
    pub fn may_spell(&mut self, spelling: &Spelling) -> bool {
        // Once it has been parsed, there is little left to spare.
        if self.root.is_some() {
            return true;
        }
        if !std::mem::replace(&mut self.is_lowered, true) {
            self.space.lowered.load(&self.stored.raw);
        }
        self.space.lowered.may_spell(spelling)
    }

    /// False only if no value of the record holds one of them.
    pub fn may_hold(&self, list: &Indicators) -> bool {
        is_opaque(&self.stored.raw.bytes) || list.may_be_in(&self.stored.raw.bytes)
    }

    pub fn any_folded_text(&mut self, mut test: impl FnMut(&str) -> bool) -> Result<bool> {
        let root = self.root()?.id();
        let Workspace { document, folded, .. } = &mut *self.space;
        Ok(document.value(root).any_text(&mut |value| {
            fold_into(value, folded);
            test(folded)
        }))
    }

    fn root(&mut self) -> Result<Value<'_>> {
        let root = match self.root {
            Some(root) => root,
            None => *self.root.insert(parse(&self.stored.raw, &mut self.space.document)?),
        };
        Ok(self.space.document.value(root))
    }

    pub fn recognised(&mut self) -> Result<(&Document, Recognition)> {
        let recognition = match self.recognition {
            Some(recognition) => recognition,
            None => {
                self.space.partial.clear();
                let root = self.root()?.id();
                let Workspace { catalog, recogniser, document, .. } = &mut *self.space;
                let recognition = recogniser.recognise(catalog()?, document.value(root));
                *self.recognition.insert(recognition)
            }
        };
        Ok((&self.space.document, recognition))
    }

    /// An event in which that is right.
    pub fn event_with(&mut self, wanted: Wanted) -> Result<&Event> {
        let (recognition, Stored { part, hints, .. }) = (self.recognised()?.1, &self.stored);
        let Workspace { catalog, normalizer, document, partial, .. } = &mut *self.space;
        let normalizer = match normalizer {
            Some(normalizer) => normalizer,
            none => none.insert(Normalizer::new(catalog()?)),
        };
        let part = Part { document, recognition, part: *part, hints: *hints };
        normalizer.work_out(partial, part, wanted);
        Ok(&partial.event)
    }

    /// Nothing for a label.
    pub fn values(&mut self, subject: &Subject) -> Result<Vec<String>> {
        Ok(self.all_values(subject)?.listed)
    }

    /// As [`Self::all_values`], but often without parsing. `key` is [`Spelling::of_subject`].
    pub fn spelt_values(&mut self, subject: &Subject, key: Option<&Spelling>) -> Result<Values> {
        match (subject, key) {
            (_, Some(key)) if !self.may_spell(key) => Ok(Values::default()),
            (Subject::Raw(path), Some(key)) if let Some(only) = self.only_member(path, key) => {
                Ok(Values { listed: vec![only], ..Values::default() })
            }
            _ => self.all_values(subject),
        }
    }

    /// The value at `path`, if the record spells that just once, as its own member with a plain
    /// text. No wrapper or twin can then have another, and the rest need not be parsed.
    fn only_member(&mut self, path: &str, key: &Spelling) -> Option<String> {
        let (RawRecord { bytes, layout }, Workspace { lowered, document, .. }) =
            (&self.stored.raw, &mut *self.space);
        if self.root.is_some() || *layout != (Layout::Json { prefix: 0 }) {
            return None;
        }
        let place = lowered.only_place(key).filter(|place| place.len() == path.len())?;
        let after_key = bytes[place.end..].strip_prefix(b"\":")?.trim_ascii_start();
        let rest = after_key.strip_prefix(b"\"")?;
        let text = &rest[..memchr::memchr(b'"', rest)?];
        if !text.first()?.is_ascii_alphanumeric() || !text.is_ascii() || text.contains(&b'\\') {
            return None;
        }
        document.clear();
        let start = str::from_utf8(&bytes[..bytes.len() - rest.len() + text.len() + 1]).ok()?;
        let root = document.parse_prefix(start)?;
        let last = document.value(root).children().last()?;
        last.text().filter(|_| last.key().eq_ignore_ascii_case(path)).map(str::to_owned)
    }

    pub fn all_values(&mut self, subject: &Subject) -> Result<Values> {
        let mut all = Values::default();
        let wanted = match subject {
            Subject::Field(field) => Wanted::Field(*field),
            Subject::Detail(name) => Wanted::Detail(name),
            Subject::Label(_) => return Ok(all),
            Subject::Raw(path) => {
                let (document, recognition) = self.recognised()?;
                any_at(document, recognition, path, &mut |value| {
                    all.has_null |= value.kind() == Kind::Null;
                    any_scalar(value, |text| {
                        let list =
                            if text.is_empty() { &mut all.unlisted } else { &mut all.listed };
                        list.push(text.into());
                        false
                    })
                });
                return Ok(all);
            }
        };
        let event = self.event_with(wanted)?;
        all.listed = event_values(event, subject);
        all.unlisted.extend(joined_details(event, subject));
        Ok(all)
    }

    /// The texts that a term on `subject` may match.
    pub fn matched_values(&mut self, subject: &Subject) -> Result<Vec<String>> {
        let Values { mut listed, unlisted, .. } = self.all_values(subject)?;
        listed.extend(unlisted.into_iter().filter(|text| !text.is_empty()));
        Ok(listed)
    }
}
