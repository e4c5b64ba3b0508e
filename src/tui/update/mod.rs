//! How each message changes the state.

mod arrange;
mod case;
mod copy;
mod coverage;
mod export;
mod hunt;
mod jobs;
mod mouse;
mod no_hits;
mod pivots;
mod profile;
mod prompt;
mod query;
mod record;
mod results;
mod tasks;

use crossterm::event::MouseEvent;
use ratatui::layout::Size;
use tui_input::InputRequest;

pub use jobs::{Answer, Job};
pub use tasks::{Reply, Task};

use super::action::Action;
use super::keymap::{Scope, line_edit};
use super::layout::inside;
use super::state::{App, Building, Focus, Scroll, View};
use super::view::help_height;
use crate::event::Timestamp;

const MAX_PASTED_ANSWER: usize = 4096;

pub enum Message {
    /// By its name in the keymap.
    Key(String),
    Paste(String),
    Mouse(MouseEvent),
    Resize(Size),
    Reply(Reply),
    Answer(Box<Answer>),
    Build {
        state: Building,
        has_grown: bool,
    },
}

/// What only the event loop can do.
#[derive(Debug, PartialEq, Eq)]
pub enum Effect {
    Quit,
    Suspend,
    /// Put this on the terminal's clipboard.
    Copy(String),
    NextTheme,
    ToggleMouse,
}

impl App {
    pub fn update(&mut self, message: Message, now: Timestamp) -> Option<Effect> {
        self.context.now = now;
        match message {
            Message::Key(key) => self.press(&key),
            Message::Paste(text) if self.prompt.is_some() => {
                let text = text.trim_end().chars().take(MAX_PASTED_ANSWER);
                self.type_in_prompt(
                    text.map(|c| InputRequest::InsertChar(if c.is_control() { ' ' } else { c })),
                );
            }
            Message::Mouse(event) => self.point(event),
            Message::Reply(reply) => reply(self),
            Message::Paste(text) if self.views.is_empty() => self.paste(&text),
            Message::Paste(_) => {}
            Message::Resize(size) => self.resize(size),
            Message::Answer(answer) => self.receive(*answer),
            Message::Build { state, has_grown } => {
                if let Building::Failed(cause) = &state {
                    self.notice = Some(cause.clone());
                }
                self.building = state;
                self.searches.has_grown |= has_grown;
            }
        }
        self.look_up_completions();
        self.open_if_fetched();
        self.settle();
        self.effect.take()
    }

    fn press(&mut self, key: &str) {
        (self.notice, self.is_opening) = (None, false);
        match (line_edit(key), self.scopes()[0]) {
            (Some(edit), Scope::Prompt) => return self.type_in_prompt([edit]),
            (Some(edit), Scope::Typing) => return self.type_in([edit]),
            _ => {}
        }
        let Some(action) = self.keymap.action(self.scopes(), key) else { return };
        match action {
            Action::Quit => {
                self.stop_long_task();
                self.effect = Some(Effect::Quit);
            }
            Action::Suspend => self.effect = Some(Effect::Suspend),
            Action::Theme => self.effect = Some(Effect::NextTheme),
            Action::Mouse => self.effect = Some(Effect::ToggleMouse),
            _ if self.prompt.is_some() => self.act_on_prompt(action),
            Action::Back if self.stop_long_task() => {}
            Action::Help if matches!(self.views.last(), Some(View::Help(_))) => {}
            Action::Help => self.views.push(View::Help(Scroll::default())),
            Action::Back if !self.views.is_empty() => drop(self.views.pop()),
            Action::CopyValue | Action::CopyRecord | Action::CopyCommand => self.copy(action),
            Action::SameActor
            | Action::SameAddress
            | Action::SameSession
            | Action::SameCorrelation
            | Action::Context
            | Action::ActorProfile
            | Action::AddressProfile => self.pivot(action),
            Action::Star
            | Action::Tag
            | Action::TagAll
            | Action::Note
            | Action::NoteAll
            | Action::SaveSearch
            | Action::SavedSearches => self.act_on_case(action),
            action => self.act(action),
        }
    }

    fn act(&mut self, action: Action) {
        let page = inside(self.panes().body);
        let height = usize::from(page.height);
        let turn = |scroll: &mut Scroll, lines: usize| {
            let top = action.moved(scroll.top, lines.saturating_sub(height) + 1, height);
            scroll.top = top.unwrap_or(scroll.top);
            scroll.cursor = scroll.top;
        };
        match self.views.last_mut() {
            Some(View::Record(_)) => self.act_on_record(action),
            Some(View::Links(_)) => self.act_on_links(action),
            Some(View::Coverage(_)) => self.act_on_coverage(action),
            Some(View::Text(reader)) => turn(&mut reader.sheet.scroll, reader.sheet.lines.len()),
            Some(View::Help(scroll)) => turn(scroll, help_height(&self.keymap, page.width)),
            None if self.focus == Focus::Search => self.act_on_search_bar(action),
            None => self.act_on_results(action),
        }
    }

    fn resize(&mut self, size: Size) {
        if std::mem::replace(&mut self.size, size).width != size.width {
            // The number of bars follows the width.
            self.search_again(self.anchor());
        }
    }

    /// Brings every cursor back into its list and into sight.
    fn settle(&mut self) {
        let panes = self.panes();
        self.table.scroll.settle(self.table.total, panes.table_rows());
        let columns = self.table.fit(panes.table.width, self.context.zone);
        let nearest =
            columns.iter().map(|&(at, _)| at).min_by_key(|at| at.abs_diff(self.table.column));
        self.table.column = nearest.unwrap_or(0);
        let heights = self.facets.heights(panes.facets.height, self.focused_facet());
        for (list, height) in self.facets.lists.iter_mut().zip(heights) {
            list.scroll.settle(list.facet.values.len(), height.unwrap_or(1));
        }
        let page = inside(panes.body);
        match self.views.last_mut() {
            Some(View::Record(record)) => record.settle(&panes),
            Some(View::Links(links)) => links.settle(page.height.into()),
            Some(View::Coverage(grid)) => grid.settle(page),
            Some(View::Text(reader)) => {
                reader.wrap(page.width);
                reader.sheet.scroll.settle(reader.sheet.lines.len(), page.height.into());
            }
            Some(View::Help(scroll)) => {
                scroll.settle(help_height(&self.keymap, page.width), page.height.into());
            }
            None => {}
        }
    }
}
