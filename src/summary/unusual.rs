//! What sets some hits apart from the rest of a case.

use std::borrow::Cow;

use anyhow::Result;
use smallvec::SmallVec;

use crate::event::Field;
use crate::index::{Batch, Counts, Dictionary};
use crate::query::{Node, Subject};
use crate::text::{fold, fold_char};

/// What is compared unless other fields are named. Ids of single events would all be unusual.
pub const UNUSUAL_FIELDS: [Field; 12] = [
    Field::Actor,
    Field::Action,
    Field::Outcome,
    Field::Target,
    Field::Ip,
    Field::Country,
    Field::UserAgent,
    Field::Device,
    Field::Session,
    Field::Roles,
    Field::Reason,
    Field::Source,
];

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Unusual {
    pub hits: u64,
    /// The events of the case that are no hits.
    pub others: u64,
    /// The most over-represented first.
    pub values: Vec<UnusualValue>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct UnusualValue {
    pub subject: Subject,
    pub value: String,
    /// How many of the hits have it, and how many of the other events.
    pub hits: u64,
    pub others: u64,
}

/// One subject's values among the hits, and how many events of the whole case have each. The values
/// of the other events are not kept, since they may be millions.
pub struct Comparison {
    subject: Subject,
    dictionary: Dictionary,
    of_hits: Counts,
    /// By the number of each value.
    of_all: Vec<u64>,
}

/// Gives `take` the first spelling of each value of each entry, and how many events have the entry.
fn each_value(batch: &Batch, mut take: impl FnMut(&str, u64) -> Result<()>) -> Result<()> {
    let Some(column) = batch.columns.first() else { return Ok(()) };
    let mut events = vec![0; column.entries.iter().len()];
    for (row, &entry) in column.rows.iter().enumerate() {
        events[entry as usize] += batch.weight(row);
    }
    for (values, events) in column.entries.iter().zip(events).filter(|(_, events)| *events > 0) {
        let mut values = SmallVec::<[&str; 4]>::from_iter(values);
        if values.len() > 1 {
            values.sort_by_cached_key(|value| fold(value));
            values.dedup_by(|this, earlier| fold(this) == fold(earlier));
        }
        values.into_iter().try_for_each(|value| take(value, events))?;
    }
    Ok(())
}

impl Comparison {
    pub fn new(subject: Subject) -> Self {
        let (dictionary, of_hits, of_all) = Default::default();
        Self { subject, dictionary, of_hits, of_all }
    }

    pub fn add_hits(&mut self, batch: &Batch) -> Result<()> {
        each_value(batch, |text, events| {
            self.dictionary.count_text(text, events, &mut self.of_hits)
        })
    }

    /// After all hits have been added. `batch` is of the whole case.
    pub fn add_all(&mut self, batch: &Batch) -> Result<()> {
        each_value(batch, |text, events| {
            if let Some(value) = self.dictionary.find(text).map(|value| value as usize) {
                self.of_all.resize(self.of_all.len().max(value + 1), 0);
                self.of_all[value] += events;
            }
            Ok(())
        })
    }

    fn total(&self, text: &str) -> Option<u64> {
        self.of_all.get(self.dictionary.find(text)? as usize).copied()
    }
}

impl Unusual {
    /// Each subject gives up to `top` values, and as many more that are seen nowhere else.
    pub fn compare(
        filter: &Node,
        [hits, all]: [u64; 2],
        comparisons: Vec<Comparison>,
        top: usize,
    ) -> Result<Self> {
        let unusual = Self { hits, others: all - hits, values: Vec::new() };
        let asked: Vec<_> = filter.conjuncts().into_iter().filter_map(Node::choice).collect();
        let mut values = Vec::new();
        for comparison in comparisons {
            // That the hits have what the query asks for is no news.
            let asked = asked.iter().filter(|(subject, _)| **subject == comparison.subject);
            let asked = Vec::from_iter(asked.flat_map(|it| &it.1).map(|value| fold(value)));
            values.extend(unusual.best(&comparison, &asked, top)?);
        }
        let surprise = |it: &UnusualValue| unusual.surprise(it.hits, it.others);
        values.sort_by(|a, b| surprise(b).total_cmp(&surprise(a)));
        Ok(Self { values, ..unusual })
    }

    /// `asked` are folded, and left out.
    fn best(&self, of: &Comparison, asked: &[Cow<str>], top: usize) -> Result<Vec<UnusualValue>> {
        let values = of.dictionary.values(&of.of_hits)?.into_iter().filter_map(|(value, hits)| {
            let others = of.total(value)?.checked_sub(hits)?;
            let is_commoner = u128::from(hits) * u128::from(self.others)
                > u128::from(others) * u128::from(self.hits);
            (is_commoner && !asked.contains(&fold(value)))
                .then(|| (self.surprise(hits, others), hits, others, value))
        });
        let mut values = Vec::from_iter(values);
        values.sort_unstable_by(|a, b| {
            let by_text = || a.3.chars().map(fold_char).cmp(b.3.chars().map(fold_char));
            b.0.total_cmp(&a.0).then(b.1.cmp(&a.1)).then_with(by_text)
        });
        let (first, rest) = values.split_at(top.min(values.len()));
        let listed = first.iter().chain(rest.iter().filter(|it| it.2 == 0).take(top));
        let listed = listed.map(|&(_, hits, others, value)| UnusualValue {
            subject: of.subject.clone(),
            value: value.to_owned(),
            hits,
            others,
        });
        Ok(listed.collect())
    }

    /// The value's share of the hits, times the logarithm of how much larger that is than its share
    /// of the others. So it must be both common here and rare there. Half an event is added there,
    /// which keeps a value that is seen nowhere else from outranking everything by being seen once.
    fn surprise(&self, hits: u64, others: u64) -> f64 {
        let here = hits as f64 / self.hits as f64;
        let there = (others as f64 + 0.5) / (self.others as f64 + 1.0);
        here * (here / there).ln()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::index::Column;

    fn batch(counts: &[(&str, u64)]) -> Batch {
        let mut column = Column::default();
        column.rows = counts.iter().map(|&(value, _)| column.entries.push([value])).collect();
        let weights = counts.iter().map(|&(_, events)| events).collect();
        Batch { columns: vec![column], weights, ..Batch::default() }
    }

    fn listed(filter: &Node, all: u64, top: usize) -> Vec<(String, u64, u64)> {
        let hits = batch(&[("office", 50), ("Relay", 40), ("shop", 9), ("once", 1)]);
        let whole = batch(&[("office", 9_000), ("relay", 60), ("shop", 100), ("once", 1)]);
        let mut comparison = Comparison::new(Subject::Field(Field::Ip));
        comparison.add_hits(&hits).unwrap();
        comparison.add_all(&whole).unwrap();
        let unusual = Unusual::compare(filter, [100, all], vec![comparison], top).unwrap();
        unusual.values.into_iter().map(|it| (it.value, it.hits, it.others)).collect()
    }

    #[test]
    fn values_must_be_common_here_and_rare_there_or_seen_nowhere_else() {
        let [relay, shop, once] = [("Relay", 40, 20), ("shop", 9, 91), ("once", 1, 0)]
            .map(|(v, a, b)| (v.to_owned(), a, b));
        assert_eq!(listed(&Node::ALL, 10_000, 9), [relay.clone(), shop.clone(), once.clone()]);
        assert_eq!(listed(&Node::ALL, 10_000, 1), [relay, once.clone()]);
        assert_eq!(listed(&Node::equals(Field::Ip, "RELAY"), 10_000, 9), [shop, once]);
        assert_eq!(listed(&Node::ALL, 100, 9), []);
    }
}
