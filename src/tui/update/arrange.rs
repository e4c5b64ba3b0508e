//! Choosing what the main screen shows: its facets, its columns, its zone and its place in time.

use crate::event::Zone;
use crate::index::{Anchor, Sort};
use crate::query::{Period, Subject};
use crate::tui::state::{App, Focus, Prompt};

const MAX_SUBJECTS: usize = 24;

fn subjects(text: &str) -> Result<Vec<Subject>, String> {
    // A raw path in quotes may hold spaces and commas.
    let mut is_quoted = false;
    let names = text.split(|c| {
        is_quoted ^= c == '"';
        !is_quoted && matches!(c, ' ' | ',')
    });
    let mut subjects = Vec::new();
    for name in names.filter(|name| !name.is_empty()) {
        let subject = name.parse()?;
        subjects.extend((!subjects.contains(&subject)).then_some(subject));
    }
    match subjects.len() {
        1..=MAX_SUBJECTS => Ok(subjects),
        _ => Err(format!("name 1 to {MAX_SUBJECTS} fields")),
    }
}

impl App {
    fn ask_for_subjects(&mut self, label: &str, now: Vec<String>, set: fn(&mut App, Vec<Subject>)) {
        let prompt = Prompt::new(label, now.join(" ") + " ", move |app, text| {
            let (subjects, anchor) = (subjects(text)?, app.anchor());
            set(app, subjects);
            app.search_again(anchor);
            Ok(())
        });
        let hint = "fields, raw.PATH or details.KEY; Tab completes, Ctrl-w deletes one";
        self.prompt = Some(prompt.hint(hint).completing(Subject::names()));
    }

    pub(super) fn choose_facets(&mut self) {
        let now = self.facets.lists.iter().map(|list| list.facet.subject.to_string()).collect();
        self.ask_for_subjects("facets", now, |app, subjects| {
            app.focus = app.facets.replace(subjects).map_or(Focus::Table, Focus::Facet);
        });
    }

    pub(super) fn choose_columns(&mut self) {
        let now = self.table.columns.iter().map(Subject::to_string).collect();
        self.ask_for_subjects("columns", now, |app, subjects| app.table.set_columns(subjects));
    }

    pub(super) fn filter_facet(&mut self, at: usize) {
        let list = &self.facets.lists[at];
        let prompt = Prompt::new(
            format!("{} containing", list.facet.subject),
            &list.containing,
            move |app, text| {
                let list = &mut app.facets.lists[at];
                if std::mem::replace(&mut list.containing, text.to_owned()) != text {
                    list.clear();
                    app.search_again(app.anchor());
                }
                Ok(())
            },
        );
        self.prompt = Some(prompt.live());
    }

    pub(super) fn jump_to_time(&mut self) {
        let here = self.table.selected().and_then(|row| row.hit.event.time);
        let day = here.map(|time| time.in_zone(self.context.zone).date_naive());
        let prompt =
            Prompt::new(format!("jump to ({})", self.context.zone), "", move |app, text| {
                let on_this_day =
                    || Period::parse(&format!("{}T{}", day?, text.trim()), &app.context);
                let period = Period::parse(text.trim(), &app.context).or_else(on_this_day);
                if app.table.sort.by != Sort::default().by {
                    app.table.sort = Sort::default();
                }
                app.go_to(Anchor::Time(period.ok_or(Period::EXAMPLES)?.start));
                app.focus = Focus::Table;
                Ok(())
            });
        self.prompt =
            Some(prompt.hint("2026-03-02, 2026-03-02 09:15, or 09:15 on the selected day"));
    }

    pub(super) fn change_zone(&mut self) {
        let prompt = Prompt::new("time zone", "", |app, text| {
            app.context.zone =
                if text.trim().is_empty() { Zone::UTC } else { text.trim().parse()? };
            // A date in the query is now a day in the new zone, as it would be with --tz.
            app.set_query(app.bar.query.text().to_owned(), app.anchor());
            Ok(())
        });
        let names = chrono_tz::TZ_VARIANTS.iter().map(|zone| zone.name());
        self.prompt =
            Some(prompt.hint("Europe/Berlin, +05:30, or nothing for UTC").completing(names));
    }
}
