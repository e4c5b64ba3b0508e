//! The first and last lines, which every view shares.

use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use super::Look;
use crate::text::{plural, visible};
use crate::tui::action::Action;
use crate::tui::keymap::Scope;
use crate::tui::state::{App, Building};

const BRAND: &str = " auditlens ";
const SHORTEST_TITLE: usize = 8;

/// When room is short the title gives way first, then the counts, and the zone never.
pub fn header(frame: &mut Frame, area: Rect, app: &App, look: &Look) {
    let (evidence, theme) = (&app.evidence, &look.theme);
    let zone = format!(" {} ", app.context.zone);
    let mut room = usize::from(area.width).saturating_sub(BRAND.len() + zone.width() + 1);
    let mut gaps = String::new();
    let (activity, shortfall) = match &app.building {
        Building::Indexing { percent: Some(percent) } => {
            (format!("  still indexing: {percent}%"), None)
        }
        Building::Indexing { percent: None } => ("  still indexing".to_owned(), None),
        Building::Following => ("  following".to_owned(), None),
        Building::Failed(_) => (String::new(), Some("indexing failed")),
        Building::Done => (String::new(), evidence.is_unfinished.then_some("build unfinished")),
    };
    gaps += &activity;
    let shortfalls: Vec<_> =
        shortfall.into_iter().chain(evidence.gaps.iter().map(String::as_str)).collect();
    if !shortfalls.is_empty() {
        let key = app.keymap.key(&[Scope::Results], Action::Problems).unwrap_or_default();
        gaps += &format!("  {key} {}", shortfalls.join(", "));
    }
    gaps += if gaps.is_empty() { "" } else { " " };
    gaps = look.clip(&gaps, room);
    room -= gaps.width();
    let mut counts = String::new();
    for count in [plural(evidence.events, "event"), plural(evidence.products, "product")] {
        if count.len() + 2 + SHORTEST_TITLE <= room {
            room -= count.len() + 2;
            counts += &format!("  {count}");
        }
    }
    let left = [
        Span::styled(BRAND, theme.brand),
        Span::styled(format!(" {}", look.clip(&evidence.title, room)), theme.heading),
        Span::styled(counts, theme.muted),
    ];
    frame.render_widget(Line::from_iter(left), area);
    let right = [Span::styled(gaps, theme.warning), Span::styled(zone, theme.heading)];
    frame.render_widget(Line::from_iter(right).right_aligned(), area);
}

/// The keys that work now, as many as fit. Those for help and for leaving always do.
pub fn key_bar(frame: &mut Frame, area: Rect, app: &App, look: &Look) {
    let busy = app.busy.as_ref().map(|(doing, _)| {
        let key = app.keymap.key(&[Scope::Results], Action::Back).unwrap_or_default();
        format!("{doing}{}  {key} stops it", look.glyphs.ellipsis)
    });
    if let Some(notice) = app.notice.as_ref().or(busy.as_ref()) {
        let notice = Line::styled(format!(" {}", visible(notice)), look.theme.warning);
        return frame.render_widget(notice, area);
    }
    let scopes = app.scopes();
    let bindings = scopes.iter().flat_map(|&scope| app.keymap.within(scope));
    let entries = bindings.filter_map(|b| Some((b, app.keymap.key(scopes, b.action)?, b.label?)));
    let (general, mut local): (Vec<_>, Vec<_>) = entries
        .filter(|(b, key, _)| b.scope != Scope::Anywhere || !key.starts_with("Ctrl"))
        .filter(|(b, ..)| b.scope != Scope::Anywhere || scopes[0] != Scope::Reading)
        .partition(|(binding, ..)| binding.scope == Scope::Anywhere);
    local.sort_by_key(|(binding, ..)| {
        (
            binding.action != Action::Search,
            binding.scope == Scope::Event && binding.action != Action::Tag,
        )
    });
    let width = |(_, key, label): &(_, &str, &str)| key.len() + label.len() + 3;
    let mut used: usize = general.iter().map(width).sum();
    local.retain(|entry| {
        used += width(entry);
        used <= area.width.into()
    });
    let spans = local.iter().chain(&general).flat_map(|(_, key, label)| {
        [Span::styled(format!(" {key}"), look.theme.key), Span::raw(format!(" {label} "))]
    });
    frame.render_widget(Line::from_iter(spans), area);
}
