//! The query, its count of hits, and what there is to say about it.

use ratatui::Frame;
use ratatui::layout::{Margin, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, Clear, Paragraph, Wrap};
use unicode_width::UnicodeWidthStr;

use super::SearchBar;
use crate::text::{plural, visible};
use crate::tui::action::Action;
use crate::tui::appearance::Look;
use crate::tui::keymap::Scope;
use crate::tui::layout::{inside, line_of};
use crate::tui::view::{Focus, Shared};

const PLACEHOLDER: &str = "a word, an address, or field:value";
const LISTED_COMPLETIONS: usize = 6;
const LISTED_RULES: usize = 3;

impl SearchBar {
    pub fn draw(&self, frame: &mut Frame, is_focused: bool, shared: &Shared, look: &Look) {
        let (theme, area) = (&look.theme, shared.areas.search);
        let status = self.status(shared, look);
        frame.render_widget(
            Span::styled(" /", if is_focused { theme.focus } else { theme.muted }),
            area,
        );
        let width = area.width.saturating_sub(status.width() as u16 + 4);
        frame.render_widget(status.right_aligned(), area);
        let field = Rect { x: area.x + 3, width, ..area };
        let (line, cursor) = self.query_line(width.into(), look);
        match self.input.value() {
            "" => frame.render_widget(Span::styled(PLACEHOLDER, theme.muted), field),
            _ => frame.render_widget(line, field),
        }
        if is_focused {
            frame.set_cursor_position((field.x + cursor as u16, field.y));
        }
    }

    /// Returns whether there is one. If it is too long for its line, it runs on over the timeline.
    pub fn draw_remark(
        &self,
        frame: &mut Frame,
        focus: Focus,
        shared: &Shared,
        look: &Look,
    ) -> bool {
        let mut area = shared.areas.caption.inner(Margin::new(1, 0));
        let remark =
            self.remark(shared, look).or_else(|| absences(focus, shared, area.width.into(), look));
        let Some(remark) = remark else { return false };
        let more_lines = remark.width().saturating_sub(1) as u16 / area.width.max(1);
        area.height += more_lines.min(shared.areas.timeline.height);
        frame.render_widget(Clear, area);
        frame.render_widget(Paragraph::new(remark).wrap(Wrap { trim: true }), area);
        true
    }

    /// Under the term being typed, and below the caption, which may be explaining a mistake.
    pub fn draw_completions(&self, frame: &mut Frame, shared: &Shared, look: &Look) {
        let Some(completion) = &self.completion else { return };
        let (theme, candidates, body) = (&look.theme, &completion.candidates, shared.areas.body);
        if candidates.is_empty() {
            return;
        }
        let room = usize::from(body.width).min(76) - 5;
        let texts = candidates.iter().map(|candidate| look.clip(&candidate.text, room).width());
        let remarks =
            candidates.iter().map(|candidate| candidate.remark.width()).max().unwrap_or(0);
        let text_width = texts.max().unwrap_or(0).clamp(10, room - remarks.min(11));
        let remark_width = remarks.min(room - text_width);
        let (width, rows) =
            (text_width + remark_width + 5, candidates.len().min(LISTED_COMPLETIONS));

        let field = usize::from(body.width).saturating_sub(self.status(shared, look).width() + 4);
        let typed = self.input.value().get(completion.span.clone()).unwrap_or_default();
        let typed = look.clip(typed, field).width();
        let x = (self.query_line(field, look).1 + 1).saturating_sub(typed) as u16;
        let x = x.min(body.width - width as u16);
        let area = Rect::new(x, shared.areas.caption.y + 1, width as u16, rows as u16 + 2)
            .intersection(body);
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
            let (text, remark) = (
                look.cell(&candidate.text, text_width),
                look.clip(&candidate.remark, remark_width),
            );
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

    fn status(&self, shared: &Shared, look: &Look) -> Line<'static> {
        let (theme, hits) = (&look.theme, plural(shared.selection.total as u64, "hit"));
        let took = format!("  {} ms ", shared.search.took.as_millis());
        match &shared.search {
            searches if searches.is_stale() || searches.is_moving() => {
                Line::styled(format!("searching{} ", look.glyphs.ellipsis), theme.muted)
            }
            searches if searches.is_cut_off() => {
                Line::styled(format!("last results: {hits} "), theme.error)
            }
            searches if searches.is_stopped() => Line::styled("stopped ", theme.warning),
            searches if searches.failure.is_some() => Line::styled("failed ", theme.error),
            _ if self.error.is_some() => Line::styled(format!("last valid: {hits} "), theme.muted),
            _ => Line::from_iter([
                Span::styled(hits, theme.heading),
                Span::styled(took, theme.muted),
            ]),
        }
    }

    /// The part of the query around the cursor, and the cursor's column in it.
    fn query_line(&self, width: usize, look: &Look) -> (Line<'static>, usize) {
        let (text, theme) = (self.input.value(), &look.theme);
        let mistake = self.error.as_ref().map(|e| e.span.start..e.span.end.max(e.span.start + 1));
        let skipped = self.input.cursor().saturating_sub(4 * width);
        let characters =
            text.char_indices().chain([(text.len(), ' ')]).skip(skipped).take(8 * width);
        let mut spans: Vec<_> = characters
            .map(|(at, character)| {
                let is_wrong = mistake.as_ref().is_some_and(|mistake| mistake.contains(&at));
                let shown = visible(character.encode_utf8(&mut [0; 4])).into_owned();
                Span::styled(shown, if is_wrong { theme.mistake } else { Style::new() })
            })
            .collect();
        let cursor = (self.input.cursor() - skipped).min(spans.len());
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

    /// A mistake, a failure, or what was left out and the hints.
    fn remark(&self, shared: &Shared, look: &Look) -> Option<Line<'static>> {
        let span = |text: &str, style| Span::styled(look.clip(text, 400), style);
        let (theme, hints) = (&look.theme, shared.search.query.hints.iter().cloned());
        let gaps = shared.search.trace_gaps.iter().map(ToString::to_string);
        let hints: Vec<_> = gaps.chain(left_out_rules(shared)).chain(hints).collect();
        if let Some(error) = &self.error {
            let suggestion = span(&format!(": {}", error.suggestion), Style::new());
            return Some(Line::from_iter([span(&error.message, theme.error), suggestion]));
        }
        let failure = shared.search.failure.as_ref().map(|failure| span(failure, theme.error));
        let hints = (!hints.is_empty()).then(|| span(&hints.join("; "), theme.warning));
        failure.or(hints).map(Line::from)
    }
}

/// One line, so that the timeline stays in sight. With no hits, the table has room for all of it.
fn absences(focus: Focus, shared: &Shared, width: usize, look: &Look) -> Option<Line<'static>> {
    let notes = &shared.search.diagnosis.absences;
    if notes.is_empty() || shared.selection.total == 0 || focus == Focus::Timeline {
        return None;
    }
    let key = shared.keymap.key(shared.scopes, Action::Coverage);
    let more = key.map(|key| format!("  {key} coverage")).unwrap_or_default();
    let text = look.clip(&notes.join("; "), width.saturating_sub(more.width()));
    Some(Line::from_iter([
        Span::styled(text, look.theme.warning),
        Span::styled(more, look.theme.key),
    ]))
}

fn left_out_rules(shared: &Shared) -> Option<String> {
    let names = Some(&shared.search.left_out).filter(|names| !names.is_empty())?;
    let mut listed = names[..names.len().min(LISTED_RULES)].join(", ");
    if names.len() > LISTED_RULES {
        listed += &format!(" and {}", plural((names.len() - LISTED_RULES) as u64, "other"));
    }
    let key = shared.keymap.key(&[Scope::Results], Action::Hunt);
    let more = key.map(|key| format!(" ({key} says why)")).unwrap_or_default();
    Some(format!("left out {} that cannot run: {listed}{more}", plural(names.len() as u64, "rule")))
}
