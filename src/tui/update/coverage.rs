//! Opening the coverage grid, and its keys.

use super::query::TOP;
use crate::coverage::{CREDIT, Cell, Scope, survey};
use crate::event::Field;
use crate::index::Sort;
use crate::query::{Context, Query, Subject, term_text};
use crate::tui::action::Action;
use crate::tui::layout::inside;
use crate::tui::state::{App, Grid, Reader, View};

impl App {
    /// Of the query, only its limits on time apply.
    pub(super) fn open_coverage(&mut self) {
        if self.busy.is_some() {
            return;
        }
        let (range, Context { now, zone }) = (self.bar.query.filter().time_range(), &self.context);
        let scope = Scope { products: &[], range, zone: *zone, now: *now };
        self.spawn_long(
            "measuring coverage",
            move |investigation, cancel| survey(investigation, scope, cancel),
            move |app, sources| match Grid::new(sources, range) {
                Some(grid) => app.views.push(View::Coverage(grid)),
                None => app.notice = Some("the index holds no events".into()),
            },
        );
    }

    pub(super) fn act_on_coverage(&mut self, action: Action) {
        let (page, zone) = (inside(self.panes().body), self.context.zone);
        let Some(View::Coverage(grid)) = self.views.last_mut() else { return };
        let (source, kind) = grid.selected();
        match action {
            Action::Open if matches!(source.cell(kind), Cell::Seen { .. }) => {
                let terms = [(Field::Source, &*source.source), (Field::EventType, kind.name())];
                let terms = terms.map(|(field, value)| term_text(&Subject::Field(field), value));
                let times = Query::default().during(grid.range, zone);
                let query = format!("{} {times}", terms.join(" ")).trim_end().to_owned();
                let page = self.views.pop();
                self.table.sort = Sort::default();
                self.show_query(query, TOP);
                self.left_page = page;
            }
            Action::Open => self.notice = Some("this cell has no events".into()),
            Action::NextPane => {
                let summary = source.summary(zone).into_iter();
                let mut rows = vec![source.source.clone(), String::new()];
                rows.extend(summary.map(|(label, text)| format!("{label:15}{text}")));
                rows.extend([String::new(), format!("Facts from {CREDIT}.")]);
                self.views.push(View::Text(Reader::new("about this source", rows)));
            }
            _ => grid.step(action, page),
        }
    }
}
