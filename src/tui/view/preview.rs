//! Whatever is selected, in more detail than its row has room for.

use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, Borders, Padding, Paragraph};

use super::Look;
use super::table::joined;
use crate::event::Field;
use crate::index::Hit;
use crate::query::Label;
use crate::text::{grouped, plural};
use crate::tui::state::{App, FacetList};

const LABEL_WIDTH: usize = 13;
const GRID_COLUMN: usize = 56;

pub fn draw(frame: &mut Frame, area: Rect, app: &App, look: &Look) {
    let is_beside = area.y == app.panes().table.y;
    let rule = Block::new().borders(if is_beside { Borders::ALL } else { Borders::TOP });
    let rule = rule
        .border_set(look.glyphs.border)
        .border_style(look.theme.border)
        .padding(Padding::left(1));
    let page = rule.inner(area);
    let place =
        |at: usize, of: u64| format!(" {} of {} ", grouped((at as u64 + 1).min(of)), grouped(of));
    let (title, lines) = if let Some(list) = app.focused_facet().map(|at| &app.facets.lists[at]) {
        (
            place(list.scroll.cursor, list.facet.values.len() as u64),
            facet(list, page.width.into(), look),
        )
    } else if let Some(row) = app.table.selected() {
        let lines = if page.height > 2 {
            grid(&row.hit, page, look)
        } else {
            brief(&row.hit, page.width.into(), look)
        };
        (place(app.table.scroll.cursor, app.table.total as u64), lines)
    } else {
        return;
    };
    frame.render_widget(
        Paragraph::new(lines).block(rule.title(Line::from(title).right_aligned())),
        area,
    );
}

fn facet(list: &FacetList, width: usize, look: &Look) -> Vec<Line<'static>> {
    let (facet, value) = (&list.facet, list.selected().map_or("", |(value, _)| value));
    let distinct = plural(facet.distinct, "distinct value");
    let counts =
        format!("{distinct}{}{} with none", look.glyphs.separator, plural(facet.missing, "event"));
    vec![
        Line::raw(look.clip(value, width)),
        Line::styled(look.clip(&counts, width), look.theme.muted),
    ]
}

fn start_of_raw(hit: &Hit, width: usize, look: &Look) -> String {
    look.clip(&String::from_utf8_lossy(&hit.raw.bytes[..hit.raw.bytes.len().min(8 * width)]), width)
}

fn brief(hit: &Hit, width: usize, look: &Look) -> Vec<Line<'static>> {
    let line = |first: Vec<String>, fields: &[Field]| {
        let values = fields.iter().map(|&field| joined(&hit.event.values(field), width, look));
        let values: Vec<_> =
            first.into_iter().chain(values).filter(|value| !value.is_empty()).collect();
        Line::raw(look.clip(&values.join(look.glyphs.separator), width))
    };
    let labels = hit.labels.iter().map(|(label, value)| format!("{}: {value}", label.name()));
    vec![
        match hit.event.actor.as_ref().or(hit.event.action.as_ref()) {
            Some(_) => line(Vec::new(), &[Field::Actor, Field::Action, Field::Target]),
            None => Line::raw(start_of_raw(hit, width, look)),
        },
        line(
            labels.collect(),
            &[Field::Product, Field::Ip, Field::Reason, Field::Country, Field::UserAgent],
        ),
    ]
}

/// Names and values, down each column and then across, as many as fit.
fn grid(hit: &Hit, page: Rect, look: &Look) -> Vec<Line<'static>> {
    use Field::*;
    let (height, columns) =
        (usize::from(page.height), (usize::from(page.width) / GRID_COLUMN).max(1));
    let width = (usize::from(page.width) / columns).saturating_sub(LABEL_WIDTH + 1);
    let labels = Label::ALL.iter().map(|&label| {
        (label.name(), joined(&hit.labelled(label).collect::<Vec<_>>(), width, look))
    });
    let fields = [
        Actor,
        Impersonator,
        Action,
        EventType,
        Reason,
        Target,
        Ip,
        Country,
        UserAgent,
        Session,
        Source,
        Message,
        Device,
        ActorName,
        Roles,
    ];
    let fields = fields.map(|field| (field.name(), joined(&hit.event.values(field), width, look)));
    let raw = hit.event.action.is_none().then(|| ("raw", start_of_raw(hit, width, look)));
    let details = hit.event.details.iter().map(|(key, value)| (&**key, look.clip(value, width)));
    let entries =
        labels.chain(raw).chain(fields).chain(details).filter(|(_, value)| !value.is_empty());
    let mut lines = vec![Line::default(); height];
    for (at, (name, value)) in entries.take(height * columns).enumerate() {
        let name = Span::styled(look.cell(name, LABEL_WIDTH - 1) + " ", look.theme.muted);
        lines[at % height].extend([name, Span::raw(look.cell(&value, width) + " ")]);
    }
    lines
}
