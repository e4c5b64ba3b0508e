//! The leads of a finding that are too many to keep, added up so that rankings stay exact.

use std::sync::Arc;

use foldhash::HashMap;
use rsigma_parser::Level;
use smallvec::SmallVec;

use super::lead::{By, Lead};
use crate::event::{EventId, Timestamp};

/// None of them is dismissed.
#[derive(Clone, Debug, Default)]
pub(crate) struct Unlisted {
    /// How many there are of each level.
    pub levels: Vec<(Level, u64)>,
    by_actor: Vec<Share>,
    by_address: Vec<Share>,
}

/// What those leads hold against one actor or address.
#[derive(Clone, Debug)]
pub(super) struct Share {
    pub value: Arc<str>,
    /// The highest.
    pub level: Level,
    pub first: Option<Timestamp>,
    pub last: Option<Timestamp>,
    pub ids: SmallVec<[EventId; 1]>,
}

#[derive(Default)]
pub(super) struct UnlistedBuilder {
    sum: Unlisted,
    positions: HashMap<(By, Arc<str>), usize>,
}

impl Unlisted {
    pub fn count(&self) -> u64 {
        self.levels.iter().map(|(_, count)| count).sum()
    }

    pub(super) fn shares(&self, by: By) -> &[Share] {
        if by == By::Actor { &self.by_actor } else { &self.by_address }
    }
}

impl UnlistedBuilder {
    pub fn add(&mut self, lead: &Lead) {
        let (Unlisted { levels, by_actor, by_address }, level) = (&mut self.sum, lead.level);
        match levels.iter_mut().find(|(other, _)| *other == level) {
            Some((_, count)) => *count += 1,
            None => levels.push((level, 1)),
        }
        for (by, shares) in [(By::Actor, by_actor), (By::Ip, by_address)] {
            for value in lead.involved(by) {
                let at = *self.positions.entry((by, Arc::clone(value))).or_insert_with(|| {
                    let (value, ids) = (Arc::clone(value), SmallVec::new());
                    shares.push(Share { value, level, first: None, last: None, ids });
                    shares.len() - 1
                });
                let share = &mut shares[at];
                share.level = std::cmp::max_by_key(share.level, level, |&it| it as u8);
                share.first = share.first.into_iter().chain(lead.first).min();
                share.last = share.last.max(lead.last);
                share.ids.extend_from_slice(&lead.ids);
            }
        }
    }

    pub fn finish(mut self) -> Unlisted {
        self.sum.by_actor.shrink_to_fit();
        self.sum.by_address.shrink_to_fit();
        self.sum
    }
}
