//! From a keystroke to its frame, with the real program in a pseudo-terminal.

use std::path::Path;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use portable_pty::{CommandBuilder, PtySize, native_pty_system};
use vt100::Screen;

use crate::process::{BINARY, shown};
use crate::pty::Pty;
use crate::{print_header, print_row};

const SIZE: PtySize = PtySize { rows: 50, cols: 160, pixel_width: 0, pixel_height: 0 };
const KEYS_PER_RUN: usize = 6;
/// Between keys, as a quick typist leaves it.
const PAUSE: Duration = Duration::from_millis(100);

/// By name, in the order of their first measurement.
#[derive(Default)]
struct Timings(Vec<(&'static str, Vec<Duration>)>);

impl Timings {
    fn add(&mut self, name: &'static str, since: Instant) {
        let time = since.elapsed();
        match self.0.iter_mut().find(|(other, _)| *other == name) {
            Some((_, times)) => times.push(time),
            None => self.0.push((name, vec![time])),
        }
    }
}

fn search_bar(screen: &Screen) -> String {
    screen.rows(0, SIZE.cols).nth(1).unwrap_or_default()
}

/// Hits, facets and timeline arrive as one answer, and until then the bar says "searching".
fn hits(screen: &Screen, query: &str) -> Option<String> {
    let bar = search_bar(screen);
    let words: Vec<_> = bar.split_once(query)?.1.split_whitespace().collect();
    match words[..] {
        [.., count, "hits", _, "ms"] => Some(count.to_owned()),
        _ => None,
    }
}

/// Lets the last frame arrive whole, then presses `keys`.
fn press(pty: &mut Pty, keys: &str) -> Instant {
    while let Ok(bytes) = pty.output.recv_timeout(PAUSE) {
        pty.emulator.process(&bytes);
    }
    let pressed = Instant::now();
    pty.press(keys);
    pressed
}

fn until_row(pty: &mut Pty, query: &str, row: &str, total: &str) {
    let place = format!(" {row} of {total}");
    pty.until(&place, |screen| screen.contents().contains(&place) && hits(screen, query).is_some());
}

pub fn ask(pty: &mut Pty, query: &str) {
    press(pty, &format!("x/{query}\r"));
    pty.until("answer", |screen| hits(screen, query).is_some());
}

/// To the `query` on screen. Returns the number of hits.
pub fn add_letter(pty: &mut Pty, query: &str) -> Result<String> {
    let query = format!("{query}x");
    press(pty, "/\x7fx\r");
    pty.until("answer", |screen| hits(screen, &query).is_some());
    hits(pty.emulator.screen(), &query).context("the count is gone")
}

/// `index` is an absolute path, or a URL.
pub fn open(index: &Path, home: &Path) -> Result<Pty> {
    let mut command = CommandBuilder::new(BINARY);
    command.args(["--index".as_ref(), index.as_os_str()]);
    command.env_clear();
    command.env("HOME", home);
    command.env("TERM", "xterm-256color");
    let mut pty = Pty::spawn(&native_pty_system().openpty(SIZE)?, command);
    pty.until("first answer", |screen| hits(screen, "/").is_some());
    Ok(pty)
}

/// Each key makes a query that has not been asked before, so that no cache has its answer or its
/// pages. `start` must end in a term that drops nothing, whatever is added to it.
fn type_and_page(
    pty: &mut Pty,
    start: &str,
    name: &'static str,
    timings: &mut Timings,
) -> Result<()> {
    let mut query = start.to_owned();
    ask(pty, &query);
    for _ in 0..KEYS_PER_RUN {
        // The bar opens with a space, for a new term.
        press(pty, "/\x7f");
        query.push('x');
        let pressed = press(pty, "x");
        pty.until("echo", |screen| search_bar(screen).contains(&query));
        timings.add("a typed letter appears", pressed);
        pty.until("answer", |screen| hits(screen, &query).is_some());
        timings.add(name, pressed);
        let total = hits(pty.emulator.screen(), &query).context("the count is gone")?;
        press(pty, "\r");
        let moves = [
            ("G", &*total, "to the last page"),
            ("g", "1", "back to the first"),
            ("j", "2", "down a row"),
        ];
        for (key, row, name) in moves {
            let pressed = press(pty, key);
            until_row(pty, &query, row, &total);
            timings.add(name, pressed);
        }
    }
    Ok(())
}

pub fn measure(index: &Path, home: &Path, runs: usize) -> Result<()> {
    let mut timings = Timings::default();
    for _ in 0..runs {
        let started = Instant::now();
        let mut pty = open(index, home)?;
        timings.add("opening, until the first full frame", started);
        type_and_page(&mut pty, "-actor:x", "a full refresh, all events", &mut timings)?;
        type_and_page(&mut pty, "mozilla -actor:x", "a full refresh, a common word", &mut timings)?;
        press(&mut pty, "q");
        pty.child.wait()?;
    }
    print_header(&["on the screen", "median", "slowest"]);
    for (name, mut times) in timings.0 {
        times.sort_unstable();
        print_row(name, &[times.len() / 2, times.len() - 1].map(|at| shown(times[at])));
    }
    Ok(())
}
