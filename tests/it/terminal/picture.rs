//! The README's pictures: the real screen, on the synthetic logs in `fixtures/`.

use std::fs;
use std::time::Duration;

use vt100::{Cell, Color, Screen};

use super::Terminal;
use crate::support::Sandbox;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");
const COLUMNS: u16 = 132;
const ROWS: u16 = 34;
/// One cell, in pixels.
const WIDTH: u16 = 8;
const HEIGHT: u16 = 16;
const MARGIN: u16 = 12;

#[test]
#[ignore = "writes docs/*.svg"]
fn pictures() {
    let sandbox = Sandbox::new();
    std::os::unix::fs::symlink(format!("{ROOT}/fixtures"), sandbox.path("fixtures")).unwrap();
    let script = r#""$0" index-build --index case fixtures/ >/dev/null 2>&1
        COLORTERM=truecolor exec "$0" --index case --theme dark -q ip:203.0.113.0/24"#;
    let mut terminal = Terminal::sized(&sandbox, script, COLUMNS, ROWS);
    save(terminal.shows(" hits").shows("peak").shows("q quit").shows(" leads"), "screen");
    save(terminal.press("H").shows("by actor"), "leads");
    terminal.press("qx/action:New-InboxRule\r").shows(" 1 hit ");
    save(terminal.press("\r").shows("normalized"), "record");
    terminal.press("qq").ends_restored(0);
}

fn save(terminal: &mut Terminal, name: &str) {
    // A frame arrives in pieces, and an idle screen writes nothing.
    while let Ok(bytes) = terminal.pty.output.recv_timeout(Duration::from_secs(1)) {
        terminal.pty.emulator.process(&bytes);
    }
    fs::write(format!("{ROOT}/docs/{name}.svg"), svg(terminal.screen())).unwrap();
}

/// Bars and lines are shapes, and each word has its own place, so any font will do.
fn svg(screen: &Screen) -> String {
    let ground = colours(screen.cell(ROWS - 1, COLUMNS - 1).unwrap()).1;
    let (mut fills, mut marks) = (String::new(), String::new());
    for row in 0..ROWS {
        let cells: Vec<_> = (0..COLUMNS).map(|column| screen.cell(row, column).unwrap()).collect();
        let is_letter = |cell: &Cell| matches!(cell.contents().as_bytes(), [b'!'..=b'~']);
        let runs = cells.chunk_by(|a, b| {
            let is_one_thing = is_letter(a) && is_letter(b)
                || a.contents() == b.contents() && ["", " ", "─"].contains(&a.contents());
            is_one_thing && (colours(a), a.bold()) == (colours(b), b.bold())
        });
        let (mut x, y) = (0, row * HEIGHT);
        for run in runs {
            let (width, paper) = (run.len() as u16 * WIDTH, colours(run[0]).1);
            if paper != ground {
                fills += &rectangle(x, y, width, HEIGHT, &paper);
            }
            marks += &mark(run, x, y, width);
            x += width;
        }
    }
    let (width, height) = (COLUMNS * WIDTH + 2 * MARGIN, ROWS * HEIGHT + 2 * MARGIN);
    format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="Menlo, Consolas, 'DejaVu Sans Mono', monospace" font-size="13.3">
<title>auditlens on synthetic logs</title>
<rect width="{width}" height="{height}" rx="8" fill="{ground}"/>
<g transform="translate({MARGIN} {MARGIN})">
{fills}{marks}</g>
</svg>
"#
    )
}

fn mark(run: &[&Cell], x: u16, y: u16, width: u16) -> String {
    let (ink, text) = (colours(run[0]).0, run.iter().map(|c| c.contents()).collect::<String>());
    let (centre, middle) = (f32::from(x + WIDTH / 2) + 0.5, f32::from(y + HEIGHT / 2) + 0.5);
    let (right, bottom) = (x + width, y + HEIGHT);
    let path = match text.chars().next() {
        None | Some(' ') => return String::new(),
        Some(bar @ '▁'..='█') => {
            let height = (bar as u16 - '▁' as u16 + 1) * HEIGHT / 8;
            return rectangle(x, bottom - height, width, height, &ink);
        }
        Some('─') => format!("M{x} {middle}H{right}"),
        Some('│') => format!("M{centre} {y}V{bottom}"),
        Some('╵') => format!("M{centre} {y}V{middle}"),
        Some('├') => format!("M{centre} {y}V{bottom}M{centre} {middle}H{right}"),
        Some('┤') => format!("M{centre} {y}V{bottom}M{centre} {middle}H{x}"),
        Some('╭') => format!("M{centre} {bottom}V{middle}H{right}"),
        Some('╮') => format!("M{centre} {bottom}V{middle}H{x}"),
        Some('╰') => format!("M{centre} {y}V{middle}H{right}"),
        Some('╯') => format!("M{centre} {y}V{middle}H{x}"),
        Some(_) => {
            let text = text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
            let weight = if run[0].bold() { r#" font-weight="bold""# } else { "" };
            let place = format!(r#"x="{x}" y="{}" textLength="{width}""#, bottom - HEIGHT / 4);
            return format!("<text {place} fill=\"{ink}\"{weight}>{text}</text>\n");
        }
    };
    format!("<path d=\"{path}\" fill=\"none\" stroke=\"{ink}\"/>\n")
}

fn rectangle(x: u16, y: u16, width: u16, height: u16, colour: &str) -> String {
    let path = format!("M{x} {y}h{width}v{height}H{x}z");
    format!("<path d=\"{path}\" fill=\"{colour}\" shape-rendering=\"crispEdges\"/>\n")
}

/// Ink and paper.
fn colours(cell: &Cell) -> (String, String) {
    let [front, back] = [cell.fgcolor(), cell.bgcolor()].map(|colour| match colour {
        Color::Rgb(r, g, b) => format!("#{r:02x}{g:02x}{b:02x}"),
        other => panic!("the dark theme left a cell in {other:?}"),
    });
    if cell.inverse() { (back, front) } else { (front, back) }
}
