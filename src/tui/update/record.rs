//! Opening an event, and keys while it is open.

use std::sync::Arc;

use crate::tui::action::Action;
use crate::tui::layout::inside;
use crate::tui::state::{App, Prompt, Reader, Record, Side, View};

impl App {
    pub(super) fn open_if_fetched(&mut self) {
        if !self.is_opening || self.searches.is_moving() {
            return;
        }
        self.is_opening = self.table.selected().is_none() && self.table.total > 0;
        let Some(row) = self.table.selected() else { return };
        let mut record =
            match Record::new(Arc::clone(&row.hit), &self.evidence.catalog, self.context.zone) {
                Ok(record) => Box::new(record),
                Err(error) => return self.notice = Some(format!("{error:#}")),
            };
        if let Some(View::Record(last)) = self.views.pop_if(|view| matches!(view, View::Record(_)))
        {
            // Stepping through events stays on one field, so that its values can be compared.
            record.settle(&self.panes());
            let same = record.fields.iter().position(|row| row.subject == last.field().subject);
            record.sheet.select(same.unwrap_or(0));
            record.settle(&self.panes());
            record.side = last.side;
            record.look_for(last.pattern());
        }
        self.views.push(View::Record(record));
    }

    /// Reloads the open record from the selected row, whose tags and notes may have changed.
    pub(super) fn reopen_record(&mut self) {
        let Some(row) = self.table.selected() else { return };
        for view in &mut self.views {
            if let View::Record(record) = view
                && record.hit.event.id == row.hit.event.id
            {
                record.relabel(Arc::clone(&row.hit));
            }
        }
    }

    pub(super) fn act_on_record(&mut self, action: Action) {
        let height = usize::from(inside(self.panes().raw).height);
        let Some(View::Record(record)) = self.views.last_mut() else { return };
        match (action, record.side) {
            (Action::Left, _) | (Action::NextPane | Action::Open, Side::Fields) => {
                record.side = Side::Raw;
            }
            (Action::Right | Action::NextPane, _) => record.side = Side::Fields,
            (Action::Open, Side::Raw) => record.outline.toggle(),
            (Action::NextEvent, _) => self.step_to_event(Action::Down, "this is the last hit"),
            (Action::PreviousEvent, _) => self.step_to_event(Action::Up, "this is the first hit"),
            (Action::Find, _) => {
                let start = record.place();
                let find = move |app: &mut App, text: &str| {
                    let Some(View::Record(record)) = app.views.last_mut() else { return Ok(()) };
                    record.go_to(start, height);
                    record.look_for_text(text);
                    record.go_to_match(true, height);
                    Ok(())
                };
                self.prompt = Some(Prompt::new("find", "", find).live());
            }
            (Action::FindNext | Action::FindPrevious, _) => {
                if !record.go_to_match(action == Action::FindNext, height) {
                    self.notice = Some(match record.find {
                        Some(_) => "there is no match in this record".into(),
                        None => "nothing is being looked for".into(),
                    });
                }
            }
            (Action::Original, _) => {
                let rows = record.hit.raw.text().split('\n').map(String::from).collect();
                self.views.push(View::Text(Reader::new("the record as it was read", rows)));
            }
            (Action::Keep | Action::Drop | Action::Pivot, _) => {
                let value = record.selected().map(|(subject, value)| (subject, value.to_owned()));
                if self.act_on_value(action, value) {
                    self.views.pop();
                }
            }
            (_, Side::Raw) => record.outline.sheet.step(action, height),
            (_, Side::Fields) => record.sheet.step(action, height),
        }
    }

    fn step_to_event(&mut self, direction: Action, at_the_end: &str) {
        let before = self.table.scroll.cursor;
        self.move_in_table(direction);
        self.is_opening = true;
        if self.table.scroll.cursor == before {
            self.notice = Some(at_the_end.into());
        }
    }
}
