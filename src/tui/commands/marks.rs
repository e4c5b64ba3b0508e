//! Adding to the case: stars, tags, notes and saved searches.

use crate::case::{Change, STAR};
use crate::event::EventId;
use crate::query::{Label, Node};
use crate::text::plural;
use crate::tui::task::{Lane, Task};
use crate::tui::view::{Message, Outbox, Prompt, Shared};

const NO_EVENT: &str = "there is no event here";

#[derive(Clone, Copy)]
pub enum Target {
    Event,
    AllHits,
}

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

pub fn star(shared: &Shared, out: &mut Outbox) {
    let Some(hit) = &shared.event else { return out.notice(NO_EVENT) };
    let sign = if hit.labelled(Label::Tag).any(|tag| tag == STAR) { "-" } else { "" };
    out.run(mark(Events::One(hit.event.id), format!("{sign}{STAR}"), tag_changes, shared));
}

pub fn tag(target: Target, shared: &Shared, out: &mut Outbox) {
    let tags = shared.overview.tags.iter().flat_map(|tag| [tag.clone(), format!("-{tag}")]);
    let hint = format!("names with spaces between them; -name removes one; {STAR} stars");
    match question("tag", target, tag_changes, shared) {
        Ok(prompt) => out.ask(prompt.hint(hint).completing(tags)),
        Err(why) => out.notice(why),
    }
}

pub fn note(target: Target, shared: &Shared, out: &mut Outbox) {
    match question("note on", target, note_changes, shared) {
        Ok(prompt) => out.ask(prompt.hint("- alone removes your own notes")),
        Err(why) => out.notice(why),
    }
}

pub fn save_search(_: &Shared, out: &mut Outbox) {
    out.ask(Prompt::new("save this search as", "", |name, shared| {
        let (name, query) = (name.trim().to_owned(), shared.search.query.text().trim().to_owned());
        let done = format!("saved as {name}{}", shared.caveat());
        Ok(Message::Run(Task::new(Lane::Case, |investigation, _| {
            investigation.record(Change::Save { name, query })?;
            Ok(Message::Notice(done))
        })))
    }));
}

fn question(
    verb: &str,
    target: Target,
    changes: Changes,
    shared: &Shared,
) -> Result<Prompt<Message>, &'static str> {
    let (events, what) = match (target, &shared.event) {
        _ if shared.is_summary() => return Err("this is a summary: open a row to mark its events"),
        (Target::AllHits, _) if shared.search.is_stale() => {
            return Err("the search is still running");
        }
        (Target::AllHits, _) if shared.search.is_cut_off() => {
            return Err("these are not the hits of this query");
        }
        (_, None) => return Err(NO_EVENT),
        (Target::AllHits, _) => {
            let all = format!("all {}", plural(shared.selection.total as u64, "hit"));
            (Events::Hits(shared.search.query.filter()), all)
        }
        (Target::Event, Some(hit)) => (Events::One(hit.event.id), "this event".to_owned()),
    };
    let prompt = Prompt::new(format!("{verb} {what}"), "", move |text, shared| {
        Ok(Message::Run(mark(events.clone(), text.trim().to_owned(), changes, shared)))
    });
    Ok(prompt.optional())
}

/// It can be stopped only while it looks for the events, so it marks all of them or none.
fn mark(events: Events, text: String, changes: Changes, shared: &Shared) -> Task<Message> {
    let (is_long, caveat) = (matches!(events, Events::Hits(_)), shared.caveat());
    let task = Task::new(Lane::Case, move |investigation, cancel| {
        let ids = match events {
            Events::One(id) => vec![id],
            Events::Hits(filter) => investigation.ids(&filter, cancel)?,
        };
        changes(&text, &ids).into_iter().try_for_each(|change| investigation.record(change))?;
        let notice = format!("{} marked{caveat}", plural(ids.len() as u64, "event"));
        Ok(Message::Marked { notice, tags: investigation.case()?.tags.keys().cloned().collect() })
    });
    if is_long { task.named("marking").writing("no event was marked") } else { task }
}
