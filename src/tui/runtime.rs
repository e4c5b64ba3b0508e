//! The event loop. It sleeps on one channel, which keys, signals and answers all feed.

use std::process::Command;
use std::{iter, panic, thread};

use anyhow::{Context, Result, anyhow};
use crossbeam_channel::{Sender, unbounded};
use crossterm::event::{self, Event, KeyEventKind, MouseEventKind};
use ratatui::layout::Size;

use super::appearance::Appearance;
use super::build_watch::BuildWatch;
use super::keymap::key_name;
use super::state::App;
use super::terminal::{self, Screen};
use super::update::{Effect, Message};
use super::worker::Worker;
use crate::event::Timestamp;
use crate::index::{Background, Summary};
use crate::investigation::Investigation;

/// An error ends the loop. The caller then unwinds as usual, so temporary files are removed.
type Inbox = Sender<Result<Message>>;

pub fn run(
    mut app: App,
    mut appearance: Appearance,
    mut has_mouse: bool,
    investigation: Investigation,
    build: Option<Background>,
) -> Result<Option<Result<Summary>>> {
    let (inbox, messages) = unbounded();
    let news = inbox.clone();
    let watch =
        build.map(|build| BuildWatch::start(build, move |message| drop(news.send(Ok(message)))));
    watch_signals(inbox.clone())?;
    watch_panics(inbox.clone());
    let mut screen = Screen::take(has_mouse).context("cannot use the terminal")?;
    let _ = inbox.send(current_size());
    watch_keys(inbox.clone());
    let answers = inbox.clone();
    let mut worker = Worker::spawn(investigation, move |message| drop(answers.send(Ok(message))));
    loop {
        // All that is waiting is handled first, so a burst of keys costs one search and one frame.
        for message in iter::once(messages.recv()?).chain(messages.try_iter()) {
            let effect = app.update(message?, Timestamp::now());
            app.tasks.drain(..).for_each(|task| worker.run(task));
            match effect {
                Some(Effect::Quit) => {
                    drop(screen);
                    return Ok(watch.and_then(BuildWatch::finish));
                }
                Some(Effect::Suspend) => {
                    drop(screen);
                    suspend()?;
                    screen = Screen::take(has_mouse)?;
                    let _ = inbox.send(current_size());
                }
                Some(Effect::Copy(text)) => screen.copy(&text)?,
                Some(Effect::NextTheme) => app.notice = Some(appearance.next_theme()),
                Some(Effect::ToggleMouse) => {
                    has_mouse = !has_mouse;
                    screen.report_mouse(has_mouse)?;
                    let state = if has_mouse { "on" } else { "off: the terminal selects text" };
                    app.notice = Some(format!("mouse {state}"));
                }
                None => {}
            }
        }
        if let Some(job) = app.next_job() {
            worker.search(job);
        }
        screen.draw(|frame| appearance.draw(frame, &app))?;
    }
}

fn current_size() -> Result<Message> {
    Ok(Message::Resize(crossterm::terminal::size()?.into()))
}

fn watch_keys(inbox: Inbox) {
    thread::spawn(move || {
        loop {
            let message = match event::read() {
                Ok(Event::Key(key)) if key.kind != KeyEventKind::Release => {
                    Ok(Message::Key(key_name(key)))
                }
                Ok(Event::Mouse(event)) if event.kind != MouseEventKind::Moved => {
                    Ok(Message::Mouse(event))
                }
                Ok(Event::Paste(text)) => Ok(Message::Paste(text)),
                Ok(Event::Resize(width, height)) => Ok(Message::Resize(Size { width, height })),
                Ok(_) => continue,
                Err(error) => Err(anyhow!(error).context("cannot read the keyboard")),
            };
            let is_last = message.is_err();
            if inbox.send(message).is_err() || is_last {
                break;
            }
        }
    });
}

/// The terminal is restored first, or the panic's message would vanish with the screen.
fn watch_panics(inbox: Inbox) {
    let report = panic::take_hook();
    panic::set_hook(Box::new(move |panic| {
        terminal::restore();
        report(panic);
        let _ = inbox.send(Err(anyhow!("the screen closed after an internal error")));
    }));
}

fn watch_signals(inbox: Inbox) -> Result<()> {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};
    let mut signals = signal_hook::iterator::Signals::new([SIGTERM, SIGHUP, SIGINT, SIGQUIT])?;
    thread::spawn(move || {
        for signal in &mut signals {
            let name = signal_hook::low_level::signal_name(signal).unwrap_or("a signal");
            let _ = inbox.send(Err(anyhow!("stopped by {name}")));
        }
    });
    Ok(())
}

/// Returns when the shell resumes the program.
fn suspend() -> Result<()> {
    // The shell waits for the whole job, so a pipeline or wrapper script must stop too. Only `kill`
    // can signal the process group without unsafe code.
    let job = Command::new("/bin/sh").args(["-c", "kill -s TSTP 0"]).status();
    if !job.is_ok_and(|status| status.success()) {
        signal_hook::low_level::raise(signal_hook::consts::SIGTSTP)?;
    }
    Ok(())
}
