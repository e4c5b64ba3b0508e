//! Stars, tags, notes and saved searches.

use crate::case::{Change, Contents, STAR};
use crate::event::EventId;
use crate::query::{Label, Node, Subject, term_text};
use crate::text::{grouped, plural};
use crate::tui::action::Action;
use crate::tui::state::{App, Link, LinkLine, Links, Prompt, View};

#[derive(Clone)]
enum Events {
    One(EventId),
    Hits(Node),
}

/// What the responder typed, as changes to make to these events.
type Changes = fn(&str, &[EventId]) -> Vec<Change>;

fn tag_changes(text: &str, ids: &[EventId]) -> Vec<Change> {
    let change = |word: &str| match word.strip_prefix('-') {
        Some(tag) => Change::Untag { tag: tag.to_owned(), ids: ids.to_vec() },
        None => Change::Tag { tag: word.to_owned(), ids: ids.to_vec() },
    };
    text.split([' ', ',']).filter(|word| !word.is_empty()).map(change).collect()
}

fn note_changes(text: &str, ids: &[EventId]) -> Vec<Change> {
    vec![match text {
        "-" => Change::Unnote { ids: ids.to_vec() },
        _ => Change::Note { text: text.to_owned(), ids: ids.to_vec() },
    }]
}

impl App {
    pub(super) fn act_on_case(&mut self, action: Action) {
        let hit = self.current_hit();
        let (events, what) = match (action, &hit) {
            (Action::SaveSearch, _) => return self.ask_to_save_search(),
            (Action::SavedSearches, _) => return self.show_saved(None),
            (Action::TagAll | Action::NoteAll, _) if self.searches.is_stale => {
                return self.notice = Some("the search is still running".into());
            }
            (Action::TagAll | Action::NoteAll, Some(_)) => {
                let all = format!("all {}", plural(self.table.total as u64, "hit"));
                (Events::Hits(self.bar.query.filter()), all)
            }
            (_, Some(hit)) => (Events::One(hit.event.id), "this event".to_owned()),
            (_, None) => return self.notice = Some("there is no event here".into()),
        };
        let ask = |label: String, changes: Changes, events: Events| {
            Prompt::new(label, "", move |app, text| {
                if !text.trim().is_empty() {
                    app.mark(events.clone(), text.trim().to_owned(), changes);
                }
                Ok(())
            })
        };
        self.prompt = Some(match action {
            Action::Star => {
                let is_starred =
                    hit.is_some_and(|hit| hit.labelled(Label::Tag).any(|tag| tag == STAR));
                let sign = if is_starred { "-" } else { "" };
                return self.mark(events, format!("{sign}{STAR}"), tag_changes);
            }
            Action::Tag | Action::TagAll => ask(format!("tag {what}"), tag_changes, events)
                .hint(format!("names with spaces between them; -name removes one; {STAR} stars"))
                .completing(
                    self.evidence.tags.iter().flat_map(|tag| [tag.clone(), format!("-{tag}")]),
                ),
            _ => ask(format!("note on {what}"), note_changes, events)
                .hint("- alone removes your own notes"),
        });
    }

    fn mark(&mut self, events: Events, text: String, changes: Changes) {
        self.spawn(
            move |investigation, cancel| {
                let ids = match events {
                    Events::One(id) => vec![id],
                    Events::Hits(filter) => investigation.ids(&filter, cancel)?,
                };
                changes(&text, &ids)
                    .into_iter()
                    .try_for_each(|change| investigation.record(change))?;
                Ok((ids.len() as u64, investigation.case()?.tags.keys().cloned().collect()))
            },
            |app, (count, tags)| {
                app.evidence.tags = tags;
                app.confirm(format!("{} marked", plural(count, "event")));
                app.searches.labels_changed = true;
                app.search_again(app.anchor());
            },
        );
    }

    fn confirm(&mut self, done: String) {
        let caveat = if self.is_temporary {
            ", but only until you quit: this index is temporary"
        } else {
            ""
        };
        self.notice = Some(done + caveat);
    }

    fn ask_to_save_search(&mut self) {
        let query = self.bar.query.text().trim().to_owned();
        self.prompt = Some(Prompt::new("save this search as", "", move |app, name| {
            let (name, query) = (name.trim().to_owned(), query.clone());
            let done = format!("saved as {name}");
            app.spawn(
                |investigation, _| investigation.record(Change::Save { name, query }),
                |app, ()| app.confirm(done),
            );
            Ok(())
        }));
    }

    pub(super) fn forget_search(&mut self, name: String) {
        self.views.pop();
        self.show_saved(Some(Change::Forget { name }));
    }

    fn show_saved(&mut self, first: Option<Change>) {
        self.spawn(
            |investigation, _| {
                first.into_iter().try_for_each(|change| investigation.record(change))?;
                Ok(overview(investigation.case()?))
            },
            |app, links| match links.lines.is_empty() {
                true => {
                    app.notice = Some("no search is saved, and no event has a tag or a note".into())
                }
                false => app.views.push(View::Links(links)),
            },
        );
    }
}

fn overview(case: &Contents) -> Links {
    let mut links = Links::new("the case");
    let saved = case
        .searches
        .iter()
        .map(|(name, query)| Link { is_saved: true, ..Link::new("", name, query) });
    links.section("saved searches", saved.map(LinkLine::Link));
    let tags = case.tags.iter().map(|(tag, events)| {
        Link::new(grouped(events.len() as u64), tag, term_text(&Subject::Label(Label::Tag), tag))
    });
    links.section("tags", tags.map(LinkLine::Link));
    let notes = case.notes.iter().map(|note| {
        let query = match note.events.first().filter(|_| note.events.len() == 1) {
            Some(id) => format!("id:{id}"),
            None => term_text(&Subject::Label(Label::Note), &note.text),
        };
        Link::new(grouped(note.events.len() as u64), format!("{} ({})", note.text, note.by), query)
    });
    links.section("notes", notes.map(LinkLine::Link));
    links
}
