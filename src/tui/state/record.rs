//! One event: its raw record beside its normalized values.

mod find;

use std::sync::Arc;

use anyhow::Result;
use unicode_width::UnicodeWidthStr;

use super::fields::{field_rows, label_rows};
use super::{FieldRow, LABEL_WIDTH, Outline, Sheet};
use crate::event::Zone;
use crate::index::Hit;
use crate::query::Subject;
use crate::sources::Catalog;
use crate::text::visible;
use crate::tui::layout::{Panes, inside};
use find::Find;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Side {
    Raw,
    Fields,
}

pub struct Record {
    pub hit: Arc<Hit>,
    pub side: Side,
    pub outline: Outline,
    pub fields: Vec<FieldRow>,
    pub sheet: Sheet,
    /// The raw row that the selected field came from.
    pub origin: Option<usize>,
    pub find: Option<Find>,
    width: u16,
}

impl Record {
    pub fn new(hit: Arc<Hit>, catalog: &Catalog, zone: Zone) -> Result<Self> {
        let explained = hit.explain(catalog)?;
        Ok(Self {
            fields: label_rows(&hit)
                .chain(field_rows(&hit.event, &explained.origins, zone))
                .collect(),
            outline: Outline::new(explained.document, explained.root),
            hit,
            side: Side::Fields,
            sheet: Sheet::default(),
            origin: None,
            find: None,
            width: 0,
        })
    }

    /// Takes the tags and notes of `hit`, the same event, and keeps the cursor on its row.
    pub fn relabel(&mut self, hit: Arc<Hit>) {
        let (old, new, row) = (self.hit.labels.len(), hit.labels.len(), self.sheet.row());
        let is_same = self.hit.labels == hit.labels;
        let same_label =
            hit.labels.iter().position(|label| Some(label) == self.hit.labels.get(row));
        self.hit = hit;
        if !is_same {
            self.fields.splice(..old, label_rows(&self.hit));
            self.wrap();
            self.sheet.select(if row < old { same_label.unwrap_or(0) } else { row - old + new });
            self.look_for(self.pattern());
        }
    }

    /// There is always one, since every event has an id.
    pub fn field(&self) -> &FieldRow {
        &self.fields[self.sheet.row()]
    }

    /// The value under the cursor, if a query can name it.
    pub fn selected(&self) -> Option<(Subject, &str)> {
        let row = self.outline.sheet.row();
        match self.side {
            Side::Fields => Some((self.field().subject.clone(), &self.field().value)),
            Side::Raw => Some((self.outline.subject(row)?, self.outline.text(row))),
        }
    }

    /// Wraps both sides to their panes, and has the raw side follow the selected field.
    pub fn settle(&mut self, panes: &Panes) {
        let (raw, fields) = (inside(panes.raw), inside(panes.fields));
        self.outline.resize(raw.width);
        if std::mem::replace(&mut self.width, fields.width) != fields.width {
            self.wrap();
        }
        self.sheet.settle(fields.height.into());
        if self.side == Side::Fields {
            self.origin = self.field().node.and_then(|node| self.outline.row_of(node));
            if let Some(row) = self.origin {
                self.outline.reveal(row, raw.height.into());
            }
        }
        self.outline.sheet.settle(raw.height.into());
    }

    fn wrap(&mut self) {
        let selected = self.sheet.row();
        self.sheet.lines.clear();
        for (row, field) in self.fields.iter().enumerate() {
            let room = usize::from(self.width).saturating_sub(field.remark().len());
            let label = LABEL_WIDTH.max(visible(&field.label).width() + 1);
            let (first, rest) = (room.saturating_sub(label), room.saturating_sub(LABEL_WIDTH));
            self.sheet.push(row, &field.value, first, rest);
        }
        self.sheet.select(selected);
    }
}
