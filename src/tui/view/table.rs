//! The hits.

use ratatui::Frame;
use ratatui::layout::{Margin, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Paragraph, Wrap};

use super::{Look, line_of};
use crate::case::STAR;
use crate::event::Field;
use crate::query::{Label, Subject};
use crate::text::{grouped, visible};
use crate::tui::action::Action;
use crate::tui::keymap::Scope;
use crate::tui::layout::Panes;
use crate::tui::state::{App, Focus, Row, Table};

pub fn draw(frame: &mut Frame, panes: &Panes, app: &App, look: &Look) {
    let (table, area) = (&app.table, panes.table);
    if table.total == 0 {
        return no_hits(frame, area, app, look);
    }
    let columns = table.fit(area.width, app.context.zone);
    let gap = " ".repeat(Table::gap(area.width));
    let headings =
        columns.iter().flat_map(|&(at, width)| [heading(at, width, app, look), Span::raw(&gap)]);
    frame.render_widget(Line::from_iter([Span::raw(" ")].into_iter().chain(headings)), area);
    for (line, position) in table.scroll.shown(table.total, panes.table_rows()).enumerate() {
        let area = line_of(area, line + 1);
        let Some(row) = table.row(position) else {
            frame.render_widget(
                Span::styled(format!(" {}", look.glyphs.ellipsis), look.theme.muted),
                area,
            );
            continue;
        };
        let is_selected = position == table.scroll.cursor;
        let is_focused = is_selected && app.focus == Focus::Table;
        let mut spans = vec![match mark(row) {
            Some(mark) => {
                Span::styled(mark, if is_focused { Style::new() } else { look.theme.warning })
            }
            None => Span::raw(if is_selected && !is_focused { look.glyphs.cursor } else { " " }),
        }];
        for &(at, width) in &columns {
            let (text, style) = cell(row, at, width, app, look);
            let style = match is_focused {
                true if at == table.column => look.theme.selected_cell,
                true => Style::new(),
                false => style,
            };
            spans.extend([Span::styled(look.cell(&text, width), style), Span::raw(&gap)]);
        }
        let style = match (is_selected, is_focused) {
            (_, true) => look.theme.selected,
            (true, _) => look.theme.selected_unfocused,
            _ => Style::new(),
        };
        frame.render_widget(Line::from(spans).style(style), area);
    }
}

/// A star, or a sign that the event has some other tag or a note.
fn mark(row: &Row) -> Option<&'static str> {
    let is_marked =
        [Label::Tag, Label::Note].iter().any(|&label| row.hit.labelled(label).next().is_some());
    is_marked.then(|| if row.hit.labelled(Label::Tag).any(|tag| tag == STAR) { "*" } else { "#" })
}

fn heading(column: usize, width: usize, app: &App, look: &Look) -> Span<'static> {
    let (table, subject) = (&app.table, &app.table.columns[column]);
    let arrow = match (table.sort.by == *subject, table.sort.descending) {
        (false, _) => "",
        (true, false) => look.glyphs.ascending,
        (true, true) => look.glyphs.descending,
    };
    let text = if width > 1 { format!("{subject}{arrow}") } else { arrow.to_owned() };
    let is_focused = app.focus == Focus::Table && column == table.column;
    Span::styled(
        look.cell(&text, width),
        if is_focused { look.theme.focus } else { look.theme.heading },
    )
}

fn cell(row: &Row, column: usize, width: usize, app: &App, look: &Look) -> (String, Style) {
    let event = &row.hit.event;
    match app.table.columns[column] {
        Subject::Field(Field::Time) => {
            let Some(time) = event.time else { return ("no time".into(), look.theme.warning) };
            let text = time.wall_clock(app.context.zone);
            let year = if width < text.len() { "2026-".len() } else { 0 };
            (text[year..].to_owned(), look.theme.muted)
        }
        Subject::Field(Field::Outcome) => {
            let (mark, style) = look.outcome(event.outcome);
            (if width > 1 { event.outcome.name() } else { mark }.into(), style)
        }
        _ => (joined(&row.cells[column], width, look), Style::new()),
    }
}

/// Enough of `values` to overflow `width`, if they do.
pub(super) fn joined(values: &[impl AsRef<str>], width: usize, look: &Look) -> String {
    let values = values.iter().take(width).map(|value| look.clip(value.as_ref(), width + 1));
    values.collect::<Vec<_>>().join(", ")
}

fn no_hits(frame: &mut Frame, area: Rect, app: &App, look: &Look) {
    if app.searches.is_stale || app.searches.failure.is_some() {
        return;
    }
    let mut lines = vec![Line::default()];
    if app.evidence.events == 0 {
        lines.push(Line::styled("The index holds no events.", look.theme.heading));
    } else {
        lines.push(Line::styled("No event matches.", look.theme.heading));
        let absences = app.searches.absences.iter();
        lines.extend(absences.map(|note| Line::styled(visible(note), look.theme.warning)));
        let counts = &app.searches.term_counts;
        if counts.len() > 1 {
            lines.extend([Line::default(), Line::raw("Alone, each term finds:")]);
            lines.extend(counts.iter().map(|(term, count)| {
                let line = look.clip(
                    &format!("{:>9}  {term}", grouped(*count)),
                    area.width.saturating_sub(6).into(),
                );
                Line::styled(line, if *count == 0 { look.theme.warning } else { Style::new() })
            }));
        }
        lines.extend([
            Line::default(),
            Line::raw("Words and field values must match whole."),
            Line::raw("For a part, use * as in mall* or actor:*admin*"),
            Line::default(),
        ]);
        let ways = [(Action::Undo, "goes back a query"), (Action::Clear, "clears the query")];
        let scopes = if app.focus == Focus::Search { app.scopes() } else { &[Scope::Results] };
        lines.extend(ways.into_iter().filter_map(|(action, what)| {
            let key = Span::styled(app.keymap.key(scopes, action)?, look.theme.key);
            Some(Line::from_iter([key, Span::raw(format!(" {what}"))]))
        }));
    }
    let text = Paragraph::new(lines).wrap(Wrap { trim: false });
    frame.render_widget(text, area.inner(Margin::new(3, 0)));
}
