//! Counting the events of several leads, each once.
//!
//! One long lead may count against thousands of addresses, so its events cannot be gone through for
//! each. They are divided once into classes, by which long leads they are in.

use foldhash::{HashMap, HashSet};

use super::finding::Hunt;
use crate::event::EventId;

/// A lead with more events is long.
pub(super) const SHORT_LEAD: usize = 64;

/// By the positions of its finding and of itself.
type Place = (u32, u32);

pub(super) struct Overlap {
    class_of_event: HashMap<EventId, u32>,
    sizes: Vec<u64>,
    classes_of_lead: HashMap<Place, Vec<u32>>,
}

impl Overlap {
    pub fn of(hunt: &Hunt) -> Self {
        let long = || {
            let findings = (0..).zip(&hunt.findings);
            let all = findings.flat_map(|(at, it)| {
                (0..).zip(&it.leads).map(move |(own, lead)| ((at, own), &lead.ids))
            });
            all.filter(|(_, ids)| ids.len() > SHORT_LEAD)
        };
        let (mut class_of_event, mut sizes) = (HashMap::default(), vec![0]);
        for (_, ids) in long() {
            let mut split = HashMap::default();
            for &id in ids {
                let class = class_of_event.entry(id).or_insert(0);
                *class = *split.entry(*class).or_insert_with(|| {
                    sizes.push(0);
                    sizes.len() as u32 - 1
                });
            }
        }
        class_of_event.values().for_each(|&class| sizes[class as usize] += 1);
        let classes = |ids: &[EventId]| HashSet::from_iter(ids.iter().map(|id| class_of_event[id]));
        let classes_of_lead =
            long().map(|(place, ids)| (place, Vec::from_iter(classes(ids)))).collect();
        Self { class_of_event, sizes, classes_of_lead }
    }

    /// Each part is a lead's events, or else other events with a place that no lead has.
    pub fn count<'h>(&self, parts: impl Iterator<Item = (Place, &'h [EventId])>) -> u64 {
        let (mut classes, mut others) = (HashSet::<u32>::default(), Vec::new());
        for (place, ids) in parts {
            match self.classes_of_lead.get(&place) {
                Some(own) => classes.extend(own),
                None => others.extend_from_slice(ids),
            }
        }
        others.sort_unstable();
        others.dedup();
        others
            .retain(|id| self.class_of_event.get(id).is_none_or(|class| !classes.contains(class)));
        classes.iter().map(|&class| self.sizes[class as usize]).sum::<u64>() + others.len() as u64
    }
}
