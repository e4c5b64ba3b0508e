//! The values of nested queries, `FIELD:@(QUERY)` and `trace:@(QUERY)`, kept so that paging need
//! not find them again.

use std::collections::{BTreeSet, HashSet};

use anyhow::{Result, ensure};

use crate::event::EventId;
use crate::hunt::Events;
use crate::index::{ColumnRequest, Condensing, LabelSets};
use crate::query::{Nested, Node, Term, Test};
use crate::text::{fold, grouped};
use crate::trace::{Gap, Limits, Scope};

const MAX_VALUES: usize = 1_000_000;
const MAX_BYTES: usize = 128 << 20;
/// Twice as many as one query may hold.
const MAX_KEPT: usize = 32;

/// They hold for one state of the index.
#[derive(Default)]
pub(super) struct NestedValues {
    /// Those that the values were found with.
    labels: LabelSets,
    /// Least recently used first.
    kept: Vec<Kept>,
}

struct Kept {
    query: Nested,
    test: Test,
    bytes: usize,
    gaps: Vec<Gap>,
}

impl NestedValues {
    /// Puts its values in the place of each nested query in `node`, innermost first. Adds what
    /// its traces lack to `gaps`.
    pub fn resolve(
        &mut self,
        node: &mut Node,
        events: Events,
        gaps: &mut BTreeSet<Gap>,
    ) -> Result<()> {
        match node {
            Node::And(nodes) | Node::Or(nodes) => {
                nodes.iter_mut().try_for_each(|node| self.resolve(node, events, gaps))
            }
            Node::Not(inner) => self.resolve(inner, events, gaps),
            Node::Term(Term::Value(_, test)) => {
                if let Some(mut query) = test.nested().cloned() {
                    self.resolve(&mut query.filter, events, gaps)?;
                    *test = self.values(query, events, gaps)?;
                }
                Ok(())
            }
            Node::Term(_) => Ok(()),
        }
    }

    fn values(&mut self, query: Nested, events: Events, gaps: &mut BTreeSet<Gap>) -> Result<Test> {
        self.use_labels(events.labels);
        let found = match self.kept.iter().position(|kept| kept.query == query) {
            Some(at) => {
                log::debug!("the values of {}:@(...) taken from the cache", query.subject);
                self.kept.remove(at)
            }
            None => find(query, events)?,
        };
        let test = found.test.clone();
        gaps.extend(&found.gaps);
        self.kept.push(found);
        while self.kept.len() > MAX_KEPT
            || self.kept.iter().map(|kept| kept.bytes).sum::<usize>() > 2 * MAX_BYTES
        {
            self.kept.remove(0);
        }
        Ok(test)
    }

    /// Forgets the values that rest on other labels than these.
    fn use_labels(&mut self, labels: &LabelSets) {
        for changed in self.labels.differing(labels) {
            self.kept.retain(|Kept { query, .. }| {
                query.subject != changed && !query.filter.reads(&changed)
            });
        }
        self.labels = labels.clone();
    }
}

fn find(query: Nested, events: Events) -> Result<Kept> {
    let Nested { subject, filter, trace_cuts } = &query;
    if let Some(cuts) = trace_cuts {
        let scope = Scope::find(filter, cuts, Limits::default(), events)?;
        let ids: HashSet<_> = scope.ids().map(|id| id.to_string()).collect();
        let bytes = ids.len() * 2 * EventId::BYTES;
        return Ok(Kept { query, test: Test::any_folded(ids), bytes, gaps: scope.gaps() });
    }
    let subjects = Some(std::slice::from_ref(subject));
    let request = ColumnRequest { scope: &Node::ALL, filter, subjects };
    let (mut values, mut bytes) = (HashSet::new(), 0);
    events.engine.condensed_columns(&[request], Condensing::UNTIMED, events.labels, events.cancel, &mut |_, batch| {
        for column in &batch.columns {
            let mut is_seen = vec![false; column.entries.iter().len()];
            let is_new = |&&entry: &&u32| !std::mem::replace(&mut is_seen[entry as usize], true);
            for value in column.rows.iter().filter(is_new).flat_map(|&at| column.entries.get(at)) {
                bytes += if values.insert(fold(value).into_owned()) { value.len() } else { 0 };
                ensure!(
                    values.len() <= MAX_VALUES && bytes <= MAX_BYTES,
                    "{subject}:@(...) is over the limit of {} values or {} MiB: narrow the query \
                     inside it, by time or by product",
                    grouped(MAX_VALUES as u64),
                    MAX_BYTES >> 20
                );
            }
        }
        Ok(())
    })?;
    Ok(Kept { query, test: Test::any_folded(values), bytes, gaps: Vec::new() })
}
