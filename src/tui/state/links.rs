//! A page of counts and names, each of which leads to its events.

use super::Scroll;
use crate::index::Anchor;
use crate::tui::action::Action;

pub struct Links {
    pub title: String,
    pub lines: Vec<LinkLine>,
    pub scroll: Scroll,
}

pub enum LinkLine {
    Gap,
    Heading(String),
    Text(String),
    Link(Link),
}

#[derive(Clone)]
pub struct Link {
    /// Stands in a column before the text: a count, usually.
    pub lead: String,
    pub text: String,
    pub query: String,
    pub anchor: Anchor,
    /// It is the saved search that `text` names.
    pub is_saved: bool,
}

impl Link {
    pub fn new(lead: impl Into<String>, text: impl Into<String>, query: impl Into<String>) -> Self {
        let (lead, text, query) = (lead.into(), text.into(), query.into());
        Self { lead, text, query, anchor: Anchor::Position(0), is_saved: false }
    }
}

impl Links {
    pub fn new(title: impl Into<String>) -> Self {
        Self { title: title.into(), lines: Vec::new(), scroll: Scroll::default() }
    }

    /// A section with no lines is left out.
    pub fn section(
        &mut self,
        heading: impl Into<String>,
        lines: impl IntoIterator<Item = LinkLine>,
    ) {
        let mut lines = lines.into_iter().peekable();
        if lines.peek().is_some() {
            self.lines.extend((!self.lines.is_empty()).then_some(LinkLine::Gap));
            self.lines.push(LinkLine::Heading(heading.into()));
            self.lines.extend(lines);
        }
        let first = self.stops().next();
        self.scroll.cursor = first.unwrap_or(0);
    }

    /// The lines that the cursor rests on.
    fn stops(&self) -> impl DoubleEndedIterator<Item = usize> {
        (0..self.lines.len()).filter(|&at| matches!(self.lines[at], LinkLine::Link(_)))
    }

    pub fn selected(&self) -> Option<&Link> {
        match self.lines.get(self.scroll.cursor)? {
            LinkLine::Link(link) => Some(link),
            _ => None,
        }
    }

    pub fn step(&mut self, action: Action, page: usize) {
        let (cursor, count) = (self.scroll.cursor, self.lines.len());
        let is_heading = |at: &usize| matches!(self.lines[*at], LinkLine::Heading(_));
        let wanted = match action {
            Action::NextPane => Some((cursor..count).find(is_heading).unwrap_or(0)),
            _ => action.moved(cursor, count, page),
        };
        let Some(wanted) = wanted else { return };
        let stop = match matches!(action, Action::Up | Action::PageUp) {
            true => self.stops().rfind(|&at| at <= wanted).or(self.stops().next()),
            false => self.stops().find(|&at| at >= wanted),
        };
        // Text after the last link must come into sight too.
        self.scroll.cursor = stop.unwrap_or(wanted);
    }

    /// Shows the lines that belong with the selected one, as far as they fit.
    pub fn settle(&mut self, height: usize) {
        let cursor = self.scroll.cursor;
        let after = self.lines.iter().skip(cursor + 1);
        let remarks = after.take_while(|line| matches!(line, LinkLine::Text(_))).count();
        let first = self.stops().rfind(|&at| at < cursor).map_or(0, |at| at + 1);
        self.scroll.top =
            self.scroll.top.min(first).max((cursor + remarks + 1).saturating_sub(height));
        self.scroll.settle(self.lines.len(), height);
    }
}
