//! The real binary in a pseudo-terminal.
#![cfg(unix)]

mod picture;

use std::process::Command;

use portable_pty::{CommandBuilder, MasterPty, PtySize, native_pty_system};
use vt100::MouseProtocolMode;

use crate::pty::Pty;
use crate::support::{BINARY, Sandbox, sign_in, sign_ins};

pub struct Terminal {
    pty: Pty,
    master: Box<dyn MasterPty + Send>,
    first_modes: String,
}

impl Terminal {
    /// Runs a shell command in which `$0` is the binary.
    pub fn run(sandbox: &Sandbox, script: &str) -> Self {
        Self::sized(sandbox, script, 80, 24)
    }

    fn sized(sandbox: &Sandbox, script: &str, cols: u16, rows: u16) -> Self {
        let size = PtySize { rows, cols, ..PtySize::default() };
        let pair = native_pty_system().openpty(size).unwrap();
        let first_modes = modes(&*pair.master);
        let mut command = CommandBuilder::new("/bin/sh");
        command.args(["-c", script, BINARY]);
        command.cwd(sandbox.path(""));
        command.env_clear();
        command.env("HOME", sandbox.path("home"));
        command.env("TERM", "xterm-256color");
        Self { pty: Pty::spawn(&pair, command), master: pair.master, first_modes }
    }

    pub fn press(&mut self, keys: &str) -> &mut Self {
        self.pty.press(keys);
        self
    }

    fn screen(&self) -> &vt100::Screen {
        self.pty.emulator.screen()
    }

    #[track_caller]
    pub fn shows(&mut self, text: &str) -> &mut Self {
        self.pty.until(text, |screen| screen.contents().contains(text));
        self
    }

    #[track_caller]
    fn ends_restored(&mut self, code: u32) {
        self.pty.until("restored screen", |screen| {
            !screen.alternate_screen() && !screen.hide_cursor() && !screen.bracketed_paste()
        });
        assert_eq!(self.screen().mouse_protocol_mode(), MouseProtocolMode::None);
        assert_eq!(self.pty.child.wait().unwrap().exit_code(), code);
        assert_eq!(modes(&*self.master), self.first_modes);
    }
}

fn modes(master: &dyn MasterPty) -> String {
    format!("{:?}", master.get_termios().unwrap().local_flags)
}

fn logs() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("logs/bob.jsonl", sign_ins(0..9));
    sandbox.write("logs/eve.jsonl", format!("{}\n{}\n", sign_in(30, "eve"), sign_in(31, "eve")));
    sandbox
}

#[test]
fn search_choose_a_facet_open_an_event_and_quit() {
    let sandbox = logs();
    let mut terminal = Terminal::run(&sandbox, r#"exec "$0" logs"#);
    terminal.shows("11 events").shows("11 hits");
    terminal.press("/outcome:failure\r").shows(" 4 hits");
    terminal.press("\t\tj\r").shows("outcome:failure actor:eve@example.com").shows(" 1 hit ");
    terminal.press("\x1b[C\r").shows("normalized").shows("logs/eve.jsonl, record 1");
    terminal.shows("time comes from raw.published");
    terminal.press("qq").ends_restored(0);
}

#[test]
fn a_summary_leads_to_an_event_and_back() {
    let sandbox = logs();
    let mut terminal = Terminal::run(&sandbox, r#"exec "$0" logs"#);
    terminal.shows("11 hits").press("#actor\r").shows("2 rows from 11 events");
    terminal.press("j").shows("2 of 2").press("\r").shows("actor:eve@example.com").shows(" 2 hits");
    terminal.press("\r").shows("logs/eve.jsonl, record 1");
    terminal.press("\x1b").shows(" 2 hits");
    terminal.press("\x1b").shows("2 rows from 11 events").shows("2 of 2");
    terminal.press("q").ends_restored(0);
}

#[test]
fn a_summary_given_on_the_command_line_shows_its_table() {
    let sandbox = logs();
    let mut terminal = Terminal::run(&sandbox, r#"exec "$0" -q '* | stats count by actor' logs"#);
    terminal.shows("2 rows from 11 events").press("q").ends_restored(0);
}

#[test]
fn signals_restore_the_terminal() {
    let sandbox = logs();
    for signal in ["TERM", "HUP"] {
        let mut terminal = Terminal::run(&sandbox, r#"exec "$0" logs"#);
        terminal.shows("11 hits");
        assert_ne!(modes(&*terminal.master), terminal.first_modes);
        let kill = format!("kill -{signal} {}", terminal.pty.child.process_id().unwrap());
        assert!(Command::new("/bin/sh").args(["-c", &kill]).status().unwrap().success());
        terminal.shows(&format!("stopped by SIG{signal}")).ends_restored(2);
    }
}

#[test]
fn keys_come_from_the_terminal_when_logs_are_piped_in() {
    let sandbox = logs();
    let mut terminal = Terminal::run(&sandbox, r#"/bin/cat logs/* | "$0" -"#);
    terminal.shows("11 hits").press("/eve\r").shows(" 2 hits");
    terminal.press("q").ends_restored(0);
}

#[test]
fn no_color_leaves_only_attributes() {
    let sandbox = logs();
    for (setting, expected) in [("", true), ("1", false)] {
        let mut terminal =
            Terminal::run(&sandbox, &format!(r#"NO_COLOR={setting} exec "$0" logs"#));
        let screen = terminal.shows("11 hits").shows("1 of 11").screen();
        let cells =
            (0..24).flat_map(|row| (0..80).filter_map(move |column| screen.cell(row, column)));
        assert_eq!(cells.clone().any(|cell| cell.fgcolor() != vt100::Color::Default), expected);
        assert!(cells.skip(80).any(vt100::Cell::inverse));
        terminal.press("q").ends_restored(0);
    }
}

#[test]
fn a_tag_given_after_a_pivot_is_there_on_reopening() {
    let sandbox = logs();
    let mut terminal = Terminal::run(&sandbox, r#"exec "$0" logs"#);
    terminal.shows("1 of 11").press("G").shows("11 of 11");
    terminal.press("a").shows("actor:eve@example.com").shows(" 2 hits");
    terminal.press("tsuspect\r").shows("1 event marked");
    terminal.press("q").ends_restored(0);
    let mut terminal = Terminal::run(&sandbox, r#"exec "$0" logs"#);
    terminal.shows("11 hits").press("/tag:suspect\r").shows(" 1 hit ").shows("eve@example.com");
    terminal.press("q").ends_restored(0);
}

#[test]
fn the_config_sets_theme_mouse_and_keys_and_keys_change_them() {
    let sandbox = logs();
    let config = "theme = 'dark'\nmouse = false\n[keys]\nquit = 'Q'";
    sandbox.write("home/.config/auditlens/config.toml", config);
    let mut terminal = Terminal::run(&sandbox, r#"exec "$0" logs"#);
    let background = |screen: &vt100::Screen| screen.cell(12, 79).unwrap().bgcolor();
    let screen = terminal.shows("11 hits").shows("Q quit").screen();
    assert_eq!(background(screen), vt100::Color::Idx(234));
    assert_eq!(screen.mouse_protocol_mode(), MouseProtocolMode::None);
    let screen = terminal.press("\x14").shows("theme: default").screen();
    assert_eq!(background(screen), vt100::Color::Default);
    let screen = terminal.press("\x1bOQ").shows("mouse on").screen();
    assert_eq!(screen.mouse_protocol_mode(), MouseProtocolMode::ButtonMotion);
    terminal.press("\x1b[<65;60;12M").shows("4 of 11").press("Q").ends_restored(0);
}

#[test]
fn a_vt100_gets_only_ascii() {
    let sandbox = Sandbox::new();
    sandbox.write("log.jsonl", sign_in(0, "zoë").to_string());
    let mut terminal = Terminal::run(&sandbox, r#"TERM=vt100 exec "$0" log.jsonl"#);
    let screen = terminal.shows("zo?@example.com").shows("q quit").screen();
    assert!(screen.contents().is_ascii());
    assert_eq!(screen.mouse_protocol_mode(), MouseProtocolMode::None);
    terminal.press("q").ends_restored(0);
}

#[test]
fn a_tag_given_just_before_quitting_is_kept() {
    let sandbox = logs();
    let mut terminal = Terminal::run(&sandbox, r#"exec "$0" logs"#);
    terminal.shows("11 hits").press("Tall\rt-all\rq").ends_restored(0);
    let mut terminal = Terminal::run(&sandbox, r#"exec "$0" logs"#);
    terminal.shows("11 hits").press("/tag:all\r").shows(" 10 hits");
    terminal.press("q").ends_restored(0);
}

#[test]
fn verbose_lines_go_to_a_file_but_never_over_the_screen() {
    let sandbox = logs();
    for script in [r#"exec "$0" --verbose logs"#, r#"exec "$0" --verbose logs 2>verbose.txt"#] {
        let mut terminal = Terminal::run(&sandbox, script);
        let screen = terminal.shows("11 hits").press("/eve\r").shows(" 2 hits").screen().contents();
        assert!(!screen.contains("verbose"), "{screen}");
        terminal.press("q").ends_restored(0);
    }
    let lines = std::fs::read_to_string(sandbox.path("verbose.txt")).unwrap();
    assert!(lines.contains(r#"term "eve""#), "{lines}");
}
