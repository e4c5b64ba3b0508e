//! A page of links, with the selected one's query on its lower edge.

use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::{Look, line_of};
use crate::tui::layout::inside;
use crate::tui::state::{LinkLine, Links};

const LEAD_WIDTH: usize = 11;
/// What the count of further lines needs of the lower edge.
const EDGE_RESERVE: usize = 20;

pub fn draw(frame: &mut Frame, area: Rect, links: &Links, look: &Look) {
    let (page, theme) = (inside(area), &look.theme);
    let width = usize::from(page.width);
    let mut pane =
        look.pane(&look.clip(&links.title, width - 4), true, area, links.scroll, links.lines.len());
    if let Some(link) = links.selected() {
        pane = pane.title_bottom(format!(" {} ", look.clip(&link.query, width - EDGE_RESERVE)));
    }
    frame.render_widget(pane, area);
    let text = |text: &str| format!("  {}", look.cell(text, width - LEAD_WIDTH - 2));
    for (offset, at) in links.scroll.shown(links.lines.len(), page.height.into()).enumerate() {
        let line = match &links.lines[at] {
            LinkLine::Gap => continue,
            LinkLine::Heading(heading) => {
                Line::styled(format!(" {}", look.clip(heading, width - 1)), theme.heading)
            }
            LinkLine::Text(remark) => {
                Line::styled(" ".repeat(LEAD_WIDTH) + &text(remark), theme.muted)
            }
            LinkLine::Link(link) => {
                let lead = format!("{:>LEAD_WIDTH$}", look.clip(&link.lead, LEAD_WIDTH));
                match at == links.scroll.cursor {
                    true => Line::styled(lead + &text(&link.text), theme.selected_cell),
                    false => Line::from_iter([
                        Span::styled(lead, theme.key),
                        Span::styled(text(&link.text), Style::new()),
                    ]),
                }
            }
        };
        frame.render_widget(line, line_of(page, offset));
    }
}
