//! The query, its count of hits, and what there is to say about it.

use ratatui::Frame;
use ratatui::layout::{Margin, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, Clear, Paragraph, Wrap};
use unicode_width::UnicodeWidthStr;

use super::{Look, line_of, timeline};
use crate::text::{plural, visible};
use crate::tui::action::Action;
use crate::tui::keymap::Scope;
use crate::tui::layout::{Panes, inside};
use crate::tui::state::{App, Focus};

const PLACEHOLDER: &str = "a word, an address, or field:value";
const LISTED_COMPLETIONS: usize = 6;
const LISTED_RULES: usize = 3;

pub fn draw(frame: &mut Frame, area: Rect, app: &App, look: &Look) {
    let (theme, is_focused) = (&look.theme, app.focus == Focus::Search);
    let status = status(app, look);
    frame.render_widget(
        Span::styled(" /", if is_focused { theme.focus } else { theme.muted }),
        area,
    );
    let width = area.width.saturating_sub(status.width() as u16 + 4);
    frame.render_widget(status.right_aligned(), area);
    let field = Rect { x: area.x + 3, width, ..area };
    let (line, cursor) = query_line(app, width.into(), look);
    match app.bar.input.value() {
        "" => frame.render_widget(Span::styled(PLACEHOLDER, theme.muted), field),
        _ => frame.render_widget(line, field),
    }
    if is_focused {
        frame.set_cursor_position((field.x + cursor as u16, field.y));
    }
}

fn status(app: &App, look: &Look) -> Line<'static> {
    let (theme, hits) = (&look.theme, plural(app.table.total as u64, "hit"));
    let took = format!("  {} ms ", app.searches.took.as_millis());
    match &app.searches {
        searches if searches.is_stale || searches.is_moving() => {
            Line::styled(format!("searching{} ", look.glyphs.ellipsis), theme.muted)
        }
        searches if searches.failure.is_some() => Line::styled("failed ", theme.error),
        _ if app.bar.error.is_some() => Line::styled(format!("last valid: {hits} "), theme.muted),
        _ => Line::from_iter([Span::styled(hits, theme.heading), Span::styled(took, theme.muted)]),
    }
}

/// The part of the query around the cursor, and the cursor's column in it.
fn query_line(app: &App, width: usize, look: &Look) -> (Line<'static>, usize) {
    let (text, theme) = (app.bar.input.value(), &look.theme);
    let mistake = app.bar.error.as_ref().map(|e| e.span.start..e.span.end.max(e.span.start + 1));
    let skipped = app.bar.input.cursor().saturating_sub(4 * width);
    let characters = text.char_indices().chain([(text.len(), ' ')]).skip(skipped).take(8 * width);
    let mut spans: Vec<_> = characters
        .map(|(at, character)| {
            let is_wrong = mistake.as_ref().is_some_and(|mistake| mistake.contains(&at));
            let shown = visible(character.encode_utf8(&mut [0; 4])).into_owned();
            Span::styled(shown, if is_wrong { theme.mistake } else { Style::new() })
        })
        .collect();
    let cursor = (app.bar.input.cursor() - skipped).min(spans.len());
    let mut column: usize = spans[..cursor].iter().map(Span::width).sum();
    let ellipsis = Span::styled(look.glyphs.ellipsis.to_string(), theme.muted);
    if column >= width {
        let mut hidden = 0;
        while hidden < cursor && column + 1 >= width {
            column -= spans[hidden].width();
            hidden += 1;
        }
        spans.splice(..hidden, [ellipsis]);
        column += 1;
    }
    (Line::from(spans), column)
}

/// One line, so that the timeline stays in sight. With no hits, the table has room for all of it.
fn absences(app: &App, width: usize, look: &Look) -> Option<Line<'static>> {
    let notes = &app.searches.absences;
    if notes.is_empty() || app.table.total == 0 || app.focus == Focus::Timeline {
        return None;
    }
    let key = app.keymap.key(app.scopes(), Action::Coverage);
    let more = key.map(|key| format!("  {key} coverage")).unwrap_or_default();
    let text = look.clip(&notes.join("; "), width.saturating_sub(more.width()));
    Some(Line::from_iter([
        Span::styled(text, look.theme.warning),
        Span::styled(more, look.theme.key),
    ]))
}

fn left_out_rules(app: &App) -> Option<String> {
    let names = Some(&app.searches.left_out).filter(|names| !names.is_empty())?;
    let mut listed = names[..names.len().min(LISTED_RULES)].join(", ");
    if names.len() > LISTED_RULES {
        listed += &format!(" and {}", plural((names.len() - LISTED_RULES) as u64, "other"));
    }
    let key = app.keymap.key(&[Scope::Results], Action::Hunt);
    let more = key.map(|key| format!(" ({key} says why)")).unwrap_or_default();
    Some(format!("left out {} that cannot run: {listed}{more}", plural(names.len() as u64, "rule")))
}

/// A mistake, a failure, or what was left out and the hints.
fn remark(app: &App, look: &Look) -> Option<Line<'static>> {
    let span = |text: &str, style| Span::styled(look.clip(text, 400), style);
    let (theme, hints) = (&look.theme, app.bar.query.hints.iter().cloned());
    let hints: Vec<_> = left_out_rules(app).into_iter().chain(hints).collect();
    if let Some(error) = &app.bar.error {
        let suggestion = span(&format!(": {}", error.suggestion), Style::new());
        return Some(Line::from_iter([span(&error.message, theme.error), suggestion]));
    }
    let failure = app.searches.failure.as_ref().map(|failure| span(failure, theme.error));
    let hints = (!hints.is_empty()).then(|| span(&hints.join("; "), theme.warning));
    failure.or(hints).map(Line::from)
}

/// What lies under the bar, over the other panes.
pub fn draw_caption(frame: &mut Frame, panes: &Panes, app: &App, look: &Look) {
    draw_remark(frame, panes, app, look);
    draw_completions(frame, panes, app, look);
}

/// Under the term being typed, and below the caption, which may be explaining a mistake.
fn draw_completions(frame: &mut Frame, panes: &Panes, app: &App, look: &Look) {
    let Some(completion) = &app.bar.completion else { return };
    let (theme, candidates, body) = (&look.theme, &completion.candidates, panes.body);
    if candidates.is_empty() || app.prompt.is_some() {
        return;
    }
    let room = usize::from(body.width).min(76) - 5;
    let texts = candidates.iter().map(|candidate| look.clip(&candidate.text, room).width());
    let remarks = candidates.iter().map(|candidate| candidate.remark.width()).max().unwrap_or(0);
    let text_width = texts.max().unwrap_or(0).clamp(10, room - remarks.min(11));
    let remark_width = remarks.min(room - text_width);
    let (width, rows) = (text_width + remark_width + 5, candidates.len().min(LISTED_COMPLETIONS));

    let field = usize::from(body.width).saturating_sub(status(app, look).width() + 4);
    let typed = app.bar.input.value().get(completion.span.clone()).unwrap_or_default();
    let typed = look.clip(typed, field).width();
    let x = (query_line(app, field, look).1 + 1).saturating_sub(typed) as u16;
    let x = x.min(body.width - width as u16);
    let area = Rect::new(x, panes.caption.y + 1, width as u16, rows as u16 + 2).intersection(body);
    let count = match completion.taken {
        Some(at) => format!(" {} of {} ", at + 1, candidates.len()),
        None if candidates.len() > rows => format!(" {} more ", candidates.len() - rows),
        None => String::new(),
    };
    let block = Block::bordered().border_set(look.glyphs.border).border_style(theme.border);
    frame.render_widget(Clear, area);
    frame.render_widget(block.title_bottom(Line::from(count).right_aligned()), area);
    let first = completion.taken.map_or(0, |at| (at + 1).saturating_sub(rows));
    for (at, candidate) in candidates.iter().enumerate().skip(first).take(rows) {
        let is_taken = completion.taken == Some(at);
        let mark = if is_taken { look.glyphs.cursor } else { " " };
        let (text, remark) =
            (look.cell(&candidate.text, text_width), look.clip(&candidate.remark, remark_width));
        let remark = match remark.starts_with(|first: char| first.is_ascii_digit()) {
            true => format!("{remark:>remark_width$}"),
            false => remark,
        };
        let line = match is_taken {
            true => Line::styled(format!("{mark}{text} {remark}"), theme.selected),
            false => Line::from_iter([
                format!("{mark}{text} ").into(),
                Span::styled(remark, theme.muted),
            ]),
        };
        frame.render_widget(line, line_of(inside(area), at - first));
    }
}

/// A remark that is too long for its line runs on over the timeline.
fn draw_remark(frame: &mut Frame, panes: &Panes, app: &App, look: &Look) {
    let mut area = panes.caption.inner(Margin::new(1, 0));
    let remark = remark(app, look).or_else(|| absences(app, area.width.into(), look));
    let Some(remark) = remark else {
        return frame.render_widget(timeline::caption(app, area.width.into(), look), area);
    };
    let more_lines = remark.width().saturating_sub(1) as u16 / area.width.max(1);
    area.height += more_lines.min(panes.timeline.height);
    frame.render_widget(Clear, area);
    frame.render_widget(Paragraph::new(remark).wrap(Wrap { trim: true }), area);
}
