//! A source's own table from actions to event types.

use foldhash::HashMap;

use crate::event::EventType;
use crate::text::{fold, wildcard_matches};

#[derive(Clone, Debug, Default)]
pub(super) struct ActionTable {
    exact: HashMap<String, EventType>,
    /// Those with `*`, the most specific first.
    patterns: Vec<(String, EventType)>,
}

impl ActionTable {
    pub fn insert(&mut self, action: &str, event_type: EventType) -> Result<(), String> {
        let key = key(action);
        let earlier = if key.contains('*') {
            let earlier =
                self.patterns.iter().find(|(pattern, _)| *pattern == key).map(|(_, t)| *t);
            self.patterns.push((key, event_type));
            earlier
        } else {
            self.exact.insert(key, event_type)
        };
        match earlier.filter(|&earlier| earlier != event_type) {
            Some(earlier) => Err(format!("{action:?} is also listed under {earlier}")),
            None => Ok(()),
        }
    }

    pub fn override_with(&mut self, newer: Self) {
        self.exact.extend(newer.exact);
        self.patterns.splice(0..0, newer.patterns);
        let literal_length = |pattern: &str| pattern.bytes().filter(|&byte| byte != b'*').count();
        self.patterns.sort_by_key(|(pattern, _)| std::cmp::Reverse(literal_length(pattern)));
    }

    pub fn get(&self, action: &str) -> Option<EventType> {
        let key = key(action);
        let by_pattern =
            || self.patterns.iter().find(|(pattern, _)| wildcard_matches(pattern.split('*'), &key));
        self.exact.get(&key).or_else(|| by_pattern().map(|(_, event_type)| event_type)).copied()
    }
}

/// Microsoft writes the same action with and without a full stop.
fn key(action: &str) -> String {
    fold(action.trim_end_matches(['.', ' '])).into_owned()
}
