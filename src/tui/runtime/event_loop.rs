//! The event loop. It sleeps on one channel, which keys, signals and answers all feed, and
//! wakes by itself only for a hunt that has been put off, and to draw progress.

use std::time::Instant;
use std::{panic, thread};

use anyhow::{Context, Result, anyhow};
use crossbeam_channel::{Sender, unbounded};
use crossterm::event::{self, Event, KeyEventKind, MouseEventKind};
use ratatui::layout::Size;

use super::build_watch::BuildWatch;
use super::terminal::{self, Screen};
use super::worker::Worker;
use crate::event::Timestamp;
use crate::index::{Background, Summary};
use crate::investigation::AnyInvestigation;
use crate::tui::app::{App, Input};
use crate::tui::appearance::Appearance;
use crate::tui::keymap::key_name;
use crate::tui::view::Effect;
use crate::unix;

/// An error ends the loop. The caller then unwinds as usual, so temporary files are removed.
type Inbox = Sender<Result<Input>>;

pub fn run(
    app: App,
    mut appearance: Appearance,
    mut has_mouse: bool,
    investigation: AnyInvestigation,
    build: Option<Background>,
) -> Result<Option<Result<Summary>>> {
    let (inbox, messages) = unbounded();
    let news = inbox.clone();
    let watch =
        build.map(|build| BuildWatch::start(build, move |message| drop(news.send(Ok(message)))));
    let signals = inbox.clone();
    let _listener =
        unix::on_signal(move |name| drop(signals.send(Err(anyhow!("stopped by {name}")))))?;
    watch_panics(inbox.clone());
    let answers = inbox.clone();
    let mut worker = Worker::spawn(investigation, move |message| drop(answers.send(Ok(message))));
    // These two go before the worker is waited for: one cancels its lookups, and the other
    // restores the terminal.
    let mut app = app;
    let mut screen = Screen::take(has_mouse).context("cannot use the terminal")?;
    let _ = inbox.send(current_size());
    watch_keys(inbox.clone());
    loop {
        let now = Instant::now();
        let first = match app.hunt_time(now).into_iter().chain(app.redraw_time(now)).min() {
            Some(time) => messages.recv_deadline(time).ok(),
            None => Some(messages.recv()?),
        };
        // All that is waiting is handled first, so a burst of keys costs one search and one frame.
        for message in first.into_iter().chain(messages.try_iter()) {
            let effect = app.update(message?, Timestamp::now());
            app.take_tasks().into_iter().for_each(|task| worker.run(task));
            match effect {
                Some(Effect::Quit) => {
                    drop((screen, app, worker));
                    return Ok(watch.and_then(BuildWatch::finish));
                }
                Some(Effect::Suspend) => {
                    drop(screen);
                    unix::suspend()?;
                    screen = Screen::take(has_mouse)?;
                    let _ = inbox.send(current_size());
                }
                Some(Effect::Copy(text)) => screen.copy(&text)?,
                Some(Effect::NextTheme) => app.notify(appearance.next_theme()),
                Some(Effect::ToggleMouse) => {
                    has_mouse = !has_mouse;
                    screen.report_mouse(has_mouse)?;
                    let state = if has_mouse { "on" } else { "off: the terminal selects text" };
                    app.notify(format!("mouse {state}"));
                }
                None => {}
            }
        }
        if let Some(job) = app.next_job() {
            worker.search(job);
        }
        if let Some(hunt) = app.next_hunt(Instant::now()) {
            worker.run(hunt);
        }
        app.set_frame_time(Instant::now());
        screen.draw(|frame| appearance.draw(frame, |frame, look| app.draw(frame, look)))?;
    }
}

fn current_size() -> Result<Input> {
    Ok(Input::Resize(crossterm::terminal::size()?.into()))
}

fn watch_keys(inbox: Inbox) {
    thread::spawn(move || {
        loop {
            let message = match event::read() {
                Ok(Event::Key(key)) if key.kind != KeyEventKind::Release => {
                    Ok(Input::Key(key_name(key)))
                }
                Ok(Event::Mouse(event)) if event.kind != MouseEventKind::Moved => {
                    Ok(Input::Mouse(event))
                }
                Ok(Event::Paste(text)) => Ok(Input::Paste(text)),
                Ok(Event::Resize(width, height)) => Ok(Input::Resize(Size { width, height })),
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

#[cfg(test)]
mod tests {
    use std::io::Read;
    use std::{env, process};

    use portable_pty::{CommandBuilder, PtySize, native_pty_system};

    use super::*;

    /// The test starts itself again in a pseudo-terminal, with this set.
    const INSIDE: &str = "AUDITLENS_TEST_PANIC";

    #[test]
    fn a_panic_in_any_thread_restores_the_terminal_before_its_message() {
        if env::var_os(INSIDE).is_some() {
            let (inbox, messages) = unbounded();
            watch_panics(inbox);
            let _screen = Screen::take(true).unwrap();
            thread::spawn(|| panic!("on purpose")).join().unwrap_err();
            // Exiting runs no destructor, so only the hook can have restored the terminal.
            process::exit(if matches!(messages.try_recv(), Ok(Err(_))) { 2 } else { 0 });
        }
        let pair = native_pty_system().openpty(PtySize::default()).unwrap();
        let modes = || pair.master.get_termios().unwrap().local_flags;
        let first_modes = modes();
        let mut command = CommandBuilder::new(env::current_exe().unwrap());
        command.args(["a_panic_in_any_thread_restores", "--nocapture"]);
        command.env(INSIDE, "1");
        command.env("RUST_BACKTRACE", "0");
        let mut child = pair.slave.spawn_command(command).unwrap();
        drop(pair.slave);
        let mut output = Vec::new();
        pair.master.try_clone_reader().unwrap().read_to_end(&mut output).unwrap();
        assert_eq!(child.wait().unwrap().exit_code(), 2);

        assert!(String::from_utf8_lossy(&output).contains("\x1b[?1049h"), "no screen was taken");
        let mut emulator = vt100::Parser::default();
        emulator.process(&output);
        let screen = emulator.screen();
        assert!(!screen.alternate_screen() && screen.contents().contains("on purpose"));
        assert_eq!(screen.mouse_protocol_mode(), vt100::MouseProtocolMode::None);
        assert_eq!(modes(), first_modes);
    }
}
