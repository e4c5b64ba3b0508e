//! All that the screen knows.

mod evidence;
mod facets;
mod fields;
mod grid;
mod links;
mod outline;
mod prompt;
mod record;
mod scroll;
mod search_bar;
mod sheet;
mod table;
mod timeline;

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use ratatui::layout::Size;

pub use evidence::{Building, Evidence};
pub use facets::{FacetList, Facets};
pub use fields::{FieldRow, LABEL_WIDTH};
pub use grid::Grid;
pub use links::{Link, LinkLine, Links};
pub use outline::{Outline, Shape};
pub use prompt::Prompt;
pub use record::{Record, Side};
pub use scroll::Scroll;
pub use search_bar::{SearchBar, Visit};
pub use sheet::{Piece, Reader, Sheet};
pub use table::{Row, Table};
pub use timeline::Timeline;

use super::keymap::{Keymap, Scope};
use super::layout::Panes;
use super::update::{Effect, Task};
use crate::event::{Timestamp, Zone};
use crate::index::{Anchor, Page};
use crate::query::Context;

pub struct App {
    pub evidence: Evidence,
    pub building: Building,
    pub keymap: Keymap,
    pub context: Context,
    pub size: Size,
    pub bar: SearchBar,
    pub timeline: Timeline,
    pub facets: Facets,
    pub table: Table,
    pub focus: Focus,
    /// What covers the main screen, topmost last.
    pub views: Vec<View>,
    /// The page whose link led to the main screen, to go back to.
    pub left_page: Option<View>,
    pub searches: Searches,
    pub prompt: Option<Prompt>,
    /// For the event loop to hand to the worker.
    pub tasks: Vec<Task>,
    /// What a long task is doing, and the flag that stops it.
    pub busy: Option<(&'static str, Arc<AtomicBool>)>,
    /// For the event loop to carry out.
    pub effect: Option<Effect>,
    /// Tags and notes will not outlast the screen.
    pub is_temporary: bool,
    /// What the last key did, or why it did nothing.
    pub notice: Option<String>,
    /// Open the selected event once it has been fetched.
    pub is_opening: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Focus {
    Search,
    Timeline,
    Facet(usize),
    Table,
}

pub enum View {
    Record(Box<Record>),
    Text(Reader),
    Links(Links),
    Coverage(Grid),
    Help(Scroll),
}

/// What has been asked of the index, and what still has to be.
#[derive(Default)]
pub struct Searches {
    /// Where to put the cursor with the next job.
    pub wanted: Option<Anchor>,
    /// The counts on screen are not those of the current query.
    pub is_stale: bool,
    /// The index has more than the screen has seen.
    pub has_grown: bool,
    /// A job that takes that in has yet to be answered.
    pub awaits_evidence: bool,
    pub running: Option<Running>,
    /// An open event may have other tags or notes now.
    pub labels_changed: bool,
    /// After a search with no hits, what each of its terms finds alone.
    pub term_counts: Vec<(String, u64)>,
    /// The products that could not have had an event type that the query asks for.
    pub absences: Vec<String>,
    /// Stops the work on those two.
    pub diagnosis: Option<Arc<AtomicBool>>,
    /// The rules that the query, a facet or a column takes in, but that cannot run.
    pub left_out: Vec<String>,
    pub serial: u64,
    pub took: Duration,
    pub failure: Option<String>,
}

#[derive(Clone, Copy)]
pub struct Running {
    pub page: Page,
    /// Otherwise it only fetches rows near the cursor.
    pub moves_cursor: bool,
    /// It only takes in new events, and the responder may be moving meanwhile.
    pub is_refresh: bool,
}

impl Searches {
    /// Whether the selected row is about to be another.
    pub fn is_moving(&self) -> bool {
        self.wanted.is_some() || self.running.is_some_and(|running| running.moves_cursor)
    }
}

impl App {
    pub fn new(evidence: Evidence, query: String, zone: Zone, now: Timestamp) -> Self {
        let (context, mut bar) = (Context { now, zone }, SearchBar::default());
        bar.replace(query, &context);
        Self {
            evidence,
            building: Building::Done,
            keymap: Keymap::default(),
            context,
            size: Size::default(),
            focus: if bar.error.is_some() { Focus::Search } else { Focus::Table },
            bar,
            timeline: Timeline::default(),
            facets: Facets::default(),
            table: Table::default(),
            views: Vec::new(),
            left_page: None,
            searches: Searches {
                wanted: Some(Anchor::Position(0)),
                is_stale: true,
                ..Searches::default()
            },
            prompt: None,
            tasks: Vec::new(),
            busy: None,
            effect: None,
            is_temporary: false,
            notice: None,
            is_opening: false,
        }
    }

    pub fn panes(&self) -> Panes {
        Panes::new(self.size, self.facets.is_shown)
    }

    /// Whose keys apply now, innermost first.
    pub fn scopes(&self) -> &'static [Scope] {
        match (self.views.last(), self.focus) {
            _ if self.prompt.is_some() => &[Scope::Prompt, Scope::Anywhere],
            (Some(View::Record(_)), _) => &[Scope::Record, Scope::Event, Scope::Anywhere],
            (Some(View::Links(_)), _) => &[Scope::Links, Scope::Anywhere],
            (Some(View::Coverage(_)), _) => &[Scope::Coverage, Scope::Anywhere],
            (Some(View::Text(_) | View::Help(_)), _) => &[Scope::Reading, Scope::Anywhere],
            (None, Focus::Search) => &[Scope::Typing, Scope::Anywhere],
            (None, Focus::Timeline) => &[Scope::Timeline, Scope::Results, Scope::Anywhere],
            (None, Focus::Facet(_)) => &[Scope::Facets, Scope::Results, Scope::Anywhere],
            (None, Focus::Table) => &[Scope::Table, Scope::Event, Scope::Results, Scope::Anywhere],
        }
    }

    pub fn focused_facet(&self) -> Option<usize> {
        match self.focus {
            Focus::Facet(position) => Some(position),
            _ => None,
        }
    }
}
