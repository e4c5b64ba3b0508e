//! The query, its count of hits, and what there is to say about it.

use ratatui::Frame;
use ratatui::layout::{Margin, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Clear, Paragraph, Wrap};

use super::{Look, timeline};
use crate::text::{plural, visible};
use crate::tui::layout::Panes;
use crate::tui::state::{App, Focus};

const PLACEHOLDER: &str = "a word, an address, or field:value";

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

/// A mistake, a failure or a hint.
fn remark(app: &App, look: &Look) -> Option<Line<'static>> {
    let span = |text: &str, style| Span::styled(look.clip(text, 400), style);
    let (theme, hints) = (&look.theme, &app.bar.query.hints);
    if let Some(error) = &app.bar.error {
        let suggestion = span(&format!(": {}", error.suggestion), Style::new());
        return Some(Line::from_iter([span(&error.message, theme.error), suggestion]));
    }
    let failure = app.searches.failure.as_ref().map(|failure| span(failure, theme.error));
    let hints = (!hints.is_empty()).then(|| span(&hints.join("; "), theme.warning));
    failure.or(hints).map(Line::from)
}

/// A remark that is too long for its line runs on over the timeline.
pub fn draw_caption(frame: &mut Frame, panes: &Panes, app: &App, look: &Look) {
    let mut area = panes.caption.inner(Margin::new(1, 0));
    let Some(remark) = remark(app, look) else {
        return frame.render_widget(timeline::caption(app, area.width.into(), look), area);
    };
    let more_lines = remark.width().saturating_sub(1) as u16 / area.width.max(1);
    area.height += more_lines.min(panes.timeline.height);
    frame.render_widget(Clear, area);
    frame.render_widget(Paragraph::new(remark).wrap(Wrap { trim: true }), area);
}
