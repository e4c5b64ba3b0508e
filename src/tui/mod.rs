//! What is on the screen? State, update and views. `docs/screen.md` is the manual.
//!
//! `update` turns a message into a change of `state`, and `view` draws the state. None of the three
//! uses a thread, a clock or the terminal: those belong to `runtime`, `worker` and `terminal`.

mod action;
mod appearance;
mod build_watch;
mod config;
mod glyphs;
mod keymap;
mod layout;
mod palette;
mod runtime;
mod state;
mod terminal;
#[cfg(test)]
mod tests;
mod theme;
mod update;
mod view;
mod worker;

use std::env;
use std::io::{self, IsTerminal};

use anyhow::{Result, ensure};

use crate::event::{Timestamp, Zone};
use crate::index::{Background, Summary};
use crate::investigation::Investigation;
use crate::places;
use appearance::{Abilities, Appearance};
use config::Config;
use state::{App, Evidence};
#[cfg(test)]
use {theme::Theme, view::Look};

pub struct Session {
    pub investigation: Investigation,
    /// The index, and so any tag or note, lasts only as long as the screen.
    pub is_temporary: bool,
    /// Off if the command line says so.
    pub mouse: bool,
    /// A build that is adding to the index.
    pub build: Option<Background>,
    /// Names the evidence.
    pub title: String,
    /// The text that the search bar starts with.
    pub query: String,
    pub zone: Zone,
    /// A built-in theme's name, or a file.
    pub theme: Option<String>,
}

/// Shows the screen until the responder quits. Returns the build's last result, if it had one.
pub fn run(session: Session) -> Result<Option<Result<Summary>>> {
    let Session { mut investigation, is_temporary, mouse, build, title, query, zone, theme } =
        session;
    let config = Config::load(places::config_folder().as_deref())?;
    let abilities = Abilities::of(|name| env::var(name).ok().filter(|value| !value.is_empty()));
    let appearance = Appearance::new(theme.or(config.theme).as_deref(), &abilities)?;
    let mouse = mouse && config.mouse.unwrap_or(abilities.has_mouse);
    ensure!(
        io::stdout().is_terminal(),
        "the screen needs a terminal: to print events, use `auditlens search QUERY PATH...`"
    );
    let mut app = App::new(Evidence::of(&mut investigation, title)?, query, zone, Timestamp::now());
    app.is_temporary = is_temporary;
    app.keymap = config.keymap;
    runtime::run(app, appearance, mouse, investigation, build)
}
