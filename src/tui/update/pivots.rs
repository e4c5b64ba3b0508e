//! From one event to others, and pages of links.

use std::sync::Arc;

use super::profile::profile;
use crate::event::Field;
use crate::index::{Anchor, Hit, Sort};
use crate::query::{Subject, term_text};
use crate::tui::action::Action;
use crate::tui::layout::inside;
use crate::tui::state::{App, Focus, View};

impl App {
    /// The event that is open, or else the one under the cursor.
    pub(super) fn current_hit(&self) -> Option<Arc<Hit>> {
        match self.views.last() {
            Some(View::Record(record)) => Some(Arc::clone(&record.hit)),
            _ => self.table.selected().map(|row| Arc::clone(&row.hit)),
        }
    }

    /// Shows the hits of `query` on the main screen.
    pub(super) fn show_query(&mut self, query: String, anchor: Anchor) {
        if self.set_query(query, anchor) {
            self.views.clear();
            self.focus = Focus::Table;
        }
    }

    pub(super) fn pivot(&mut self, action: Action) {
        let Some(hit) = self.current_hit() else { return };
        let field = match action {
            Action::SameActor | Action::ActorProfile => Field::Actor,
            Action::SameAddress | Action::AddressProfile => Field::Ip,
            Action::SameSession => Field::Session,
            Action::SameCorrelation => Field::Correlation,
            _ => {
                self.table.sort = Sort::default();
                self.table.scroll.top =
                    self.table.scroll.cursor.saturating_sub(self.panes().table_rows() / 2);
                return self.show_query(String::new(), Anchor::Event(hit.event.id));
            }
        };
        let Some(value) = hit.event.values(field).pop().map(String::from) else {
            return self.notice = Some(format!("this event has no {field}"));
        };
        if matches!(action, Action::ActorProfile | Action::AddressProfile) {
            let zone = self.context.zone;
            self.spawn_long(
                "profiling",
                move |investigation, cancel| profile(investigation, field, &value, zone, cancel),
                |app, links| app.views.push(View::Links(links)),
            );
        } else {
            self.show_query(term_text(&Subject::Field(field), &value), Anchor::Event(hit.event.id));
        }
    }

    pub(super) fn act_on_links(&mut self, action: Action) {
        let page = usize::from(inside(self.panes().body).height);
        let Some(View::Links(links)) = self.views.last_mut() else { return };
        match (action, links.selected().cloned()) {
            (Action::Open, Some(link)) => {
                let page = self.views.pop();
                self.table.sort = Sort::default();
                self.show_query(link.query, link.anchor);
                self.left_page = page;
            }
            (Action::Drop, Some(link)) if link.is_saved => self.forget_search(link.text),
            _ => links.step(action, page),
        }
    }
}
