//! A question on the last line, with its hint or its error above it.

use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::text::{Line, Span};
use ratatui::widgets::Clear;
use unicode_width::UnicodeWidthStr;

use super::Look;
use crate::text::visible;
use crate::tui::state::Prompt;

pub fn draw(frame: &mut Frame, area: Rect, prompt: &Prompt, look: &Look) {
    let (theme, width) = (&look.theme, usize::from(area.width));
    let (text, style) = match (&prompt.error, prompt.completions().1) {
        (Some(error), _) => (error.clone(), theme.error),
        (None, words) if !words.is_empty() => (format!("Tab: {}", words.join("  ")), theme.muted),
        _ => (prompt.hint.clone(), theme.muted),
    };
    if !text.is_empty() {
        let above = Rect { y: area.y.saturating_sub(1), ..area };
        frame.render_widget(Clear, above);
        frame.render_widget(Line::styled(look.clip(&format!(" {text}"), width), style), above);
    }
    let label = look.clip(&format!(" {}: ", prompt.label), width / 2);
    let (value, cursor) = (prompt.input.value(), prompt.input.cursor());
    let (before, after) =
        value.split_at(value.char_indices().nth(cursor).map_or(value.len(), |c| c.0));
    let room = width - label.width() - 1;
    let mut before =
        visible(&before[before.ceil_char_boundary(before.len().saturating_sub(4 * room))..])
            .into_owned();
    while before.width() > room {
        before.remove(0);
    }
    frame.set_cursor_position((area.x + (label.width() + before.width()) as u16, area.y));
    let spans =
        [Span::styled(label, theme.focus), Span::raw(before), Span::raw(look.clip(after, width))];
    frame.render_widget(Line::from_iter(spans), area);
}
