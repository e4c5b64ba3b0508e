//! The coverage grid. A cell's kind shows in its text, so that it needs no colour.

use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use super::{Look, line_of};
use crate::coverage::{Cell, Source, range_text};
use crate::event::{EventType, Zone};
use crate::text::plural;
use crate::tui::layout::inside;
use crate::tui::state::{Grid, Scroll};

pub fn draw(frame: &mut Frame, area: Rect, grid: &Grid, zone: Zone, look: &Look) {
    let (page, theme) = (inside(area), &look.theme);
    let (width, label_width, (height, across)) =
        (usize::from(page.width), Grid::label_width(page), Grid::fit(page));
    let title = look.clip(&format!("coverage {}", range_text(grid.range, zone)), width - 4);
    let hidden = usize::from(page.height) - height;
    let lines = EventType::ALL.len() + hidden;
    let mut pane = look.pane(&title, true, area, Scroll { cursor: 0, ..grid.rows }, lines);
    if width >= Cell::LEGEND.len() + 12 {
        pane = pane.title_bottom(Cell::LEGEND);
    }
    frame.render_widget(pane, area);

    let columns = grid.columns.shown(grid.sources.len(), across);
    let row = |label: &str, style, cell: &dyn Fn(usize, &Source) -> (String, Style)| {
        let cells = columns.clone().flat_map(|at| {
            let (text, style) = cell(at, &grid.sources[at]);
            let text = look.clip(&text, Grid::COLUMN_WIDTH - 1);
            let padding = " ".repeat((Grid::COLUMN_WIDTH - 1).saturating_sub(text.width()));
            [Span::raw(" "), Span::styled(padding + &text, style)]
        });
        let label = Span::styled(look.cell(&format!(" {label}"), label_width), style);
        Line::from_iter([label].into_iter().chain(cells))
    };
    let heading = |at| if at == grid.columns.cursor { theme.focus } else { theme.heading };
    let position = format!("source {} of {}", grid.columns.cursor + 1, grid.sources.len());
    let mut lines = vec![
        row(&position, theme.muted, &|at, source| (source.product.clone(), heading(at))),
        row("", theme.muted, &|at, source| (source.log().to_owned(), heading(at))),
    ];
    lines.extend(grid.rows.shown(EventType::ALL.len(), height).map(|line| {
        let (kind, is_selected) = (EventType::ALL[line], line == grid.rows.cursor);
        row(kind.name(), if is_selected { theme.focus } else { Style::new() }, &|at, source| {
            let cell = source.cell(kind);
            let style = match cell {
                _ if is_selected && at == grid.columns.cursor => theme.selected_cell,
                Cell::Seen { .. } => theme.key,
                Cell::Loggable => Style::new(),
                Cell::NotKnownToBeLogged | Cell::Unknown => theme.muted,
            };
            (cell.mark(), style)
        })
    }));
    let (source, kind) = grid.selected();
    let meaning = match source.cell(kind) {
        Cell::Seen { count } => plural(count, "event"),
        Cell::Loggable => "loggable, not seen".into(),
        Cell::NotKnownToBeLogged => "not known to be logged".into(),
        Cell::Unknown => "coverage unknown".into(),
    };
    let caption = look.clip(&format!(" {meaning}: {kind} in {}", source.source), width);
    lines.push(Line::styled(caption, theme.heading));
    for (offset, line) in lines.into_iter().enumerate() {
        frame.render_widget(line, line_of(page, offset));
    }
}
