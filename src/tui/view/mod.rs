//! Drawing the state. Text from a log reaches the screen only through `text`.

mod chrome;
mod facets;
mod grid;
mod help;
mod links;
mod preview;
mod prompt;
mod record;
mod search_bar;
mod table;
mod text;
mod timeline;

use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, Paragraph, Wrap};

pub use help::help_height;

use super::glyphs::Glyphs;
use super::layout::{SMALLEST, inside};
use super::state::{App, Reader, Scroll, View};
use super::theme::Theme;
use crate::text::{grouped, visible};

pub struct Look {
    pub theme: Theme,
    pub glyphs: &'static Glyphs,
}

pub fn draw(frame: &mut Frame, app: &App, look: &Look) {
    let area = frame.area();
    if area.width < SMALLEST.width || area.height < SMALLEST.height {
        let text = format!("auditlens needs {}x{} or more", SMALLEST.width, SMALLEST.height);
        return frame.render_widget(Paragraph::new(text).wrap(Wrap { trim: true }), area);
    }
    if area.as_size() != app.size {
        // The terminal has just been resized, and the message that says so is on its way.
        return;
    }
    let panes = app.panes();
    chrome::header(frame, panes.header, app, look);
    match app.views.last() {
        Some(View::Record(record)) => record::draw(frame, &panes, record, app, look),
        Some(View::Text(reader)) => draw_reader(frame, panes.body, reader, look),
        Some(View::Links(links)) => links::draw(frame, panes.body, links, look),
        Some(View::Coverage(grid)) => grid::draw(frame, panes.body, grid, app.context.zone, look),
        Some(View::Help(scroll)) => help::draw(frame, panes.body, *scroll, &app.keymap, look),
        None => {
            search_bar::draw(frame, panes.search, app, look);
            timeline::draw(frame, panes.timeline, app, look);
            facets::draw(frame, panes.facets, app, look);
            table::draw(frame, &panes, app, look);
            preview::draw(frame, panes.preview, app, look);
            search_bar::draw_caption(frame, &panes, app, look);
        }
    }
    match &app.prompt {
        Some(prompt) => prompt::draw(frame, panes.key_bar, prompt, look),
        None => chrome::key_bar(frame, panes.key_bar, app, look),
    }
}

fn draw_reader(frame: &mut Frame, area: Rect, reader: &Reader, look: &Look) {
    let sheet = &reader.sheet;
    let lines = sheet.shown(inside(area).height).iter();
    let lines =
        lines.map(|piece| Line::from(visible(&reader.rows[piece.row][piece.bytes.clone()])));
    let block = look.pane(reader.title, true, area, sheet.scroll, sheet.lines.len());
    frame.render_widget(Paragraph::new(lines.collect::<Vec<_>>()).block(block), area);
}

impl Look {
    /// A box that says how many of its `lines` lie below it.
    fn pane(
        &self,
        title: &str,
        is_focused: bool,
        area: Rect,
        scroll: Scroll,
        lines: usize,
    ) -> Block<'static> {
        let theme = &self.theme;
        let (border, heading) =
            if is_focused { (theme.focus, theme.focus) } else { (theme.border, theme.heading) };
        let block = Block::bordered().border_set(self.glyphs.border).border_style(border);
        let block = block.title(Span::styled(format!(" {title} "), heading.not_dim()));
        match lines.saturating_sub(scroll.top + usize::from(inside(area).height)) {
            0 => block,
            below => {
                let more = format!(" {} {} more ", self.glyphs.descending, grouped(below as u64));
                block.title_bottom(Line::from(more).right_aligned())
            }
        }
    }
}

/// Line `offset` of `area`; empty if there is none.
fn line_of(area: Rect, offset: usize) -> Rect {
    let offset = offset.min(area.height.into()) as u16;
    Rect { y: area.y + offset, height: (area.height - offset).min(1), ..area }
}
