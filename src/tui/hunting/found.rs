//! A hunt with its leads in every order that the screen shows, so that drawing sorts nothing.

use std::cmp::Reverse;
use std::sync::Arc;

use crate::case::Dismissals;
use crate::hunt::{By, Hunt, Lead, LeadAt, Ranked};
use crate::text::{grouped, plural};

pub struct Found {
    pub hunt: Hunt,
    by_actor: Ranking,
    by_address: Ranking,
    /// The leads that stand, in order of time.
    pub story: Vec<LeadAt>,
    pub dismissed: Vec<LeadAt>,
    /// Of the leads that stand, listed or not.
    count: u64,
    abridged: Vec<(String, String)>,
    /// How many leads stand at each level above `low`, the most severe first.
    levels: Vec<(&'static str, u64)>,
    /// The same for all states of one hunt, whatever has been dismissed.
    origin: Arc<()>,
}

pub struct Ranking {
    pub lines: Vec<Ranked>,
    /// The leads that name no actor, or no address, the most severe first.
    pub rest: Vec<LeadAt>,
}

impl Found {
    pub fn new(hunt: Hunt) -> Self {
        let lead = |at: &LeadAt| hunt.lead(*at).1;
        let (story, dismissed): (Vec<_>, Vec<_>) =
            hunt.story().into_iter().partition(|at| lead(at).dismissed.is_none());
        let mut by_level = story.clone();
        by_level.sort_by_key(|at| Reverse(lead(at).level as u8));
        let levels = hunt.notable_levels().into_iter().map(|(it, count)| (it.as_str(), count));
        let (levels, abridged) = (levels.collect(), hunt.abridged());
        let count = hunt.levels().iter().map(|(_, count)| count).sum();
        let ranking = |by, is_left_out: fn(&Lead) -> bool| Ranking {
            lines: hunt.ranking(by),
            rest: by_level.iter().copied().filter(|at| is_left_out(lead(at))).collect(),
        };
        let by_actor = ranking(By::Actor, |lead| lead.actor.is_none());
        let by_address = ranking(By::Ip, |lead| lead.ip.is_none());
        let origin = Arc::default();
        Self { hunt, by_actor, by_address, story, dismissed, count, levels, abridged, origin }
    }

    /// This hunt, with the dismissals that the case now has.
    pub(super) fn with(self: Arc<Self>, dismissals: &Dismissals) -> Arc<Self> {
        // A large hunt takes hundreds of megabytes, and most reviews find no change.
        if self.hunt.leads().all(|(_, it)| it.dismissed == dismissals.of(&it.rule, &it.ids)) {
            return self;
        }
        let mut hunt = self.hunt.clone();
        hunt.apply(dismissals);
        Arc::new(Self { origin: Arc::clone(&self.origin), ..Self::new(hunt) })
    }

    pub(super) fn is_same_hunt(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.origin, &other.origin)
    }

    pub fn lead(&self, at: LeadAt) -> &Lead {
        self.hunt.lead(at).1
    }

    pub fn ranking(&self, by: By) -> &Ranking {
        match by {
            By::Actor => &self.by_actor,
            By::Ip => &self.by_address,
        }
    }

    /// The rules that may have missed something, by what was wrong, each with its name and reason.
    pub fn gaps(&self) -> [(&'static str, &[(String, String)]); 5] {
        [
            ("could not run", &self.hunt.unusable),
            ("could not judge", &self.hunt.undecided),
            ("field never seen", &self.hunt.lacking),
            ("absent field", &self.hunt.absent),
            ("too many leads to list", &self.abridged),
        ]
    }

    pub fn has_notable_leads(&self) -> bool {
        !self.levels.is_empty()
    }

    /// Such as `14 leads`, `2 critical leads` and `14 leads: 2 critical`, the most telling last.
    pub fn headlines(&self, is_outdated: bool) -> Vec<String> {
        let mut text = match self.count {
            0 => "no leads".to_owned(),
            count => plural(count, "lead"),
        };
        let so_far = if is_outdated { " so far" } else { "" };
        text += so_far;
        let worst = self
            .levels
            .first()
            .map(|(level, count)| plural(*count, &format!("{level} lead")) + so_far);
        let mut all = Vec::from_iter([text.clone()].into_iter().chain(worst));
        for ((level, count), mark) in self.levels.iter().zip([':', ',']) {
            text += &format!("{mark} {} {level}", grouped(*count));
            all.push(text.clone());
        }
        if let count @ 1.. = self.hunt.unusable.len() as u64 {
            all.push(format!("{text}; {} could not run", plural(count, "rule")));
        }
        all
    }
}
