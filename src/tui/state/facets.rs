//! The lists of values beside the table.

use super::Scroll;
use crate::event::Field;
use crate::index::{Facet, FacetRequest};
use crate::query::{Choice, Query, Subject};
use crate::tui::layout::share_out;

const LISTED_VALUES: usize = 500;
/// The focused list gets this many rows before the others get their second.
const FOCUSED_ROWS: usize = 7;

pub struct Facets {
    pub lists: Vec<FacetList>,
    pub is_shown: bool,
}

pub struct FacetList {
    pub facet: Facet,
    pub rarest_first: bool,
    /// Only values that hold this are listed.
    pub containing: String,
    pub scroll: Scroll,
}

impl Default for Facets {
    fn default() -> Self {
        let fields = [Field::Outcome, Field::Actor, Field::Action, Field::Ip, Field::Product];
        Self { lists: fields.map(Subject::Field).map(FacetList::new).into(), is_shown: true }
    }
}

impl Facets {
    /// Returns the position of the first list that is new.
    pub fn replace(&mut self, subjects: Vec<Subject>) -> Option<usize> {
        let mut old = std::mem::take(&mut self.lists);
        let first_new =
            subjects.iter().position(|new| old.iter().all(|list| list.facet.subject != *new));
        for subject in subjects {
            let kept = old.iter().position(|list| list.facet.subject == subject);
            self.lists.push(kept.map_or_else(|| FacetList::new(subject), |at| old.remove(at)));
        }
        self.is_shown = true;
        first_new
    }

    /// How many values each list shows in a column `height` high, or `None` if it has no room.
    pub fn heights(&self, height: u16, focused: Option<usize>) -> Vec<Option<usize>> {
        let room = usize::from(height.saturating_sub(1));
        let count = self.lists.len().min(room / 2);
        let first = focused.map_or(0, |at| (at + 1).saturating_sub(count));
        let shown = first..first + count;
        let wants: Vec<_> =
            self.lists[shown.clone()].iter().map(|l| l.facet.values.len()).collect();
        let favoured = shown.clone().zip(&wants);
        let favoured: Vec<_> = favoured
            .map(|(at, &want)| if Some(at) == focused { want.min(FOCUSED_ROWS) } else { 0 })
            .collect();
        let (mut sizes, mut spare) = (vec![1; count], room - 2 * count);
        share_out(&mut sizes, &favoured, &mut spare);
        share_out(&mut sizes, &wants, &mut spare);
        (0..self.lists.len()).map(|at| shown.contains(&at).then(|| sizes[at - first])).collect()
    }
}

impl FacetList {
    fn new(subject: Subject) -> Self {
        let facet = Facet { subject, values: Vec::new(), distinct: 0, missing: 0 };
        Self { facet, rarest_first: false, containing: String::new(), scroll: Scroll::default() }
    }

    pub fn request(&self) -> FacetRequest {
        FacetRequest {
            rarest_first: self.rarest_first,
            containing: self.containing.clone(),
            beyond_choice: true,
            ..FacetRequest::new(self.facet.subject.clone(), LISTED_VALUES)
        }
    }

    pub fn selected(&self) -> Option<&(String, u64)> {
        self.facet.values.get(self.scroll.cursor)
    }

    pub fn clear(&mut self) {
        let Self { facet, scroll, .. } = Self::new(self.facet.subject.clone());
        (self.facet, self.scroll) = (facet, scroll);
    }

    /// Values that the query has dropped are listed last, so that they can be taken back. Unless
    /// the list is being worked in, it shows the first value that the query keeps.
    pub fn receive(&mut self, mut facet: Facet, query: &Query, is_focused: bool) {
        let dropped = query.chosen(&facet.subject, Choice::Dropped);
        let is_kept =
            |(value, _): &(String, u64)| query.choice(&facet.subject, value) == Some(Choice::Kept);
        let first_kept = facet.values.iter().position(is_kept).unwrap_or(0);
        let selected = self.selected();
        let same = selected.and_then(|old| facet.values.iter().position(|new| new.0 == old.0));
        facet.values.extend(dropped.iter().map(|&value| (value.to_owned(), 0)));
        self.scroll.cursor =
            if is_focused { same.unwrap_or(self.scroll.cursor) } else { first_kept };
        self.facet = facet;
    }
}
