//! Going through stored records, for what the columns and words cannot tell.

use std::sync::OnceLock;

use anyhow::Result;

use super::scanned::{ScannedRecord, Workspace};
use super::search::Search;
use super::spelling::Spelling;
use crate::event::{EventId, Field};
use crate::index::storage::{Bits, Columns, Segment, TEXT_FIELDS, cached};
use crate::query::Subject;

pub(super) fn text_field(subject: &Subject) -> Option<Field> {
    TEXT_FIELDS.into_iter().find(|&field| *subject == Subject::Field(field))
}

/// Whether no column and no label has its values.
pub(super) fn needs_record(subject: &Subject) -> bool {
    let is_numeric = matches!(subject, Subject::Field(Field::Id | Field::Record | Field::Time));
    !is_numeric && !matches!(subject, Subject::Label(_)) && text_field(subject).is_none()
}

/// The value of `id`, `record` or `time`.
pub(super) fn numeric_text(columns: &Columns, field: Field, doc: u32) -> Result<Option<String>> {
    Ok(match field {
        Field::Id => Some(EventId(columns.ids()?[doc as usize]).to_string()),
        Field::Record => Some(columns.records()?[doc as usize].to_string()),
        _ => columns.time(doc)?.map(|time| time.to_string()),
    })
}

impl Search<'_> {
    pub fn scan(
        &self,
        segment: &Segment,
        docs: &Bits,
        mut visit: impl FnMut(u32, &mut ScannedRecord) -> Result<()>,
    ) -> Result<()> {
        if docs.is_empty() {
            return Ok(());
        }
        let (compiled, mut records) = (OnceLock::new(), segment.records()?);
        let compile = || self.catalog.for_events(docs.iter().map(|doc| (segment, doc)));
        let catalog = || cached(&compiled, compile).map(|catalog| &**catalog);
        let mut space = Workspace::new(&catalog);
        // Counting each at once would have the threads contend.
        const COUNTED_AT_ONCE: u64 = 1024;
        let (meter, mut read) = (&self.labels.meter, 0);
        let scanned = docs.iter().try_for_each(|doc| {
            self.check_cancelled()?;
            read += 1;
            if read == COUNTED_AT_ONCE {
                meter.add_records(std::mem::take(&mut read));
            }
            visit(doc, &mut space.record(records.get(doc)?))
        });
        meter.add_records(read);
        scanned
    }

    /// Keeps the values of all `subjects` in one pass, so that none needs a pass of its own.
    pub fn keep_values(&self, segment: &Segment, docs: &Bits, subjects: &[Subject]) -> Result<()> {
        let columns = subjects.iter().filter_map(|it| self.kept?.column(segment, it));
        let columns = Vec::from_iter(columns);
        if columns.len() < 2 {
            return Ok(());
        }
        let unread = columns.iter().map(|column| column.each_known(docs, |_, _| {}));
        let unread = unread.fold(Bits::none(segment.size()), |all, own| all.or(&own));
        self.scan(segment, &unread, |doc, record| {
            columns.iter().try_for_each(|column| column.read(doc, record).map(drop))
        })
    }

    /// Takes those that are kept from there, and reads the others.
    fn read_values(
        &self,
        segment: &Segment,
        docs: &Bits,
        subject: &Subject,
        mut visit: impl FnMut(u32, Vec<String>),
    ) -> Result<()> {
        let kept = self.kept.filter(|_| !docs.is_empty());
        if let Some(column) = kept.and_then(|kept| kept.column(segment, subject)) {
            let unread = column.each_known(docs, |doc, values| visit(doc, values.listed.clone()));
            return self.scan(segment, &unread, |doc, record| {
                column.read(doc, record).map(|values| visit(doc, values.listed.clone()))
            });
        }
        let key = Spelling::of_subject(subject);
        self.scan(segment, docs, |doc, record| {
            record.spelt_values(subject, key.as_ref()).map(|values| visit(doc, values.listed))
        })
    }

    /// Gives each event's values of a subject that has no text column, in no particular order.
    pub fn scan_values(
        &self,
        segment: &Segment,
        docs: &Bits,
        subject: &Subject,
        mut visit: impl FnMut(u32, Vec<String>),
    ) -> Result<()> {
        match subject {
            &Subject::Field(field @ (Field::Id | Field::Record | Field::Time)) => {
                docs.iter().try_for_each(|doc| {
                    visit(doc, Vec::from_iter(numeric_text(segment.columns()?, field, doc)?));
                    self.check_cancelled()
                })
            }
            Subject::Label(label) => {
                let (labels, ids) = (self.labels.get(*label)?, segment.columns()?.ids()?);
                docs.iter().for_each(|doc| {
                    visit(doc, labels.of(EventId(ids[doc as usize])).cloned().collect())
                });
                Ok(())
            }
            Subject::Detail(key) => {
                let [verbatim, derived] = self.with_detail(segment, key, docs)?;
                let to_read = verbatim.or(&derived);
                docs.clone().without(&to_read).iter().for_each(|doc| visit(doc, Vec::new()));
                self.read_values(segment, &to_read, subject, visit)
            }
            _ => self.read_values(segment, docs, subject, visit),
        }
    }
}
