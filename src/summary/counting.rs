//! `count`, `dc` and `values`.

use anyhow::Result;
use foldhash::HashSet;

use super::accumulator::Accumulator;
use super::cell::Cell;
use super::groups::Member;
use super::limits::Limits;
use super::numbering::{ABSENT, NumberedBatch, Spellings};
use super::table::ColumnKind;

pub(super) struct Count {
    request: usize,
    events: Vec<u64>,
}

impl Count {
    pub fn new(request: usize) -> Self {
        Self { request, events: Vec::new() }
    }
}

impl Accumulator for Count {
    fn request(&self) -> usize {
        self.request
    }

    fn grow(&mut self, groups: usize) {
        self.events.resize(groups, 0);
    }

    fn add(&mut self, numbered: &NumberedBatch, members: &[Member]) -> Result<()> {
        for &Member { event, group } in members {
            self.events[group as usize] += numbered.batch.weight(event as usize);
        }
        Ok(())
    }

    fn kind(&self) -> ColumnKind {
        ColumnKind::Count
    }

    fn cell(&self, group: usize, _: &[Spellings]) -> Cell {
        Cell::Count(self.events[group])
    }
}

pub(super) struct Distinct {
    column: usize,
    /// Whether it gives the values, and not their number.
    lists: bool,
    /// For each group, the value that came first and how many there are. Most have no other.
    groups: Vec<(u32, u32)>,
    /// Each later value, after its group.
    others: HashSet<(u32, u32)>,
    /// The same in order, once they are all there.
    sorted: Vec<(u32, u32)>,
    limits: Limits,
}

impl Distinct {
    pub fn new(column: usize, lists: bool, limits: Limits) -> Self {
        let (groups, others, sorted) = Default::default();
        Self { column, lists, groups, others, sorted, limits }
    }
}

impl Accumulator for Distinct {
    fn shown_column(&self) -> Option<usize> {
        self.lists.then_some(self.column)
    }

    fn grow(&mut self, groups: usize) {
        self.groups.resize(groups, (ABSENT, 0));
    }

    fn add(&mut self, numbered: &NumberedBatch, members: &[Member]) -> Result<()> {
        let groups = self.groups.len();
        for &Member { event, group } in members {
            let (first, count) = &mut self.groups[group as usize];
            for &value in numbered.values(self.column, event as usize) {
                if value == ABSENT || value == *first {
                    continue;
                } else if *count == 0 {
                    (*first, *count) = (value, 1);
                } else if self.others.insert((group, value)) {
                    *count += 1;
                    self.limits.check_kept_values(groups + self.others.len())?;
                }
            }
        }
        Ok(())
    }

    fn finish(&mut self) -> Option<String> {
        let others = std::mem::take(&mut self.others);
        if self.lists {
            self.sorted.extend(others);
            self.sorted.sort_unstable();
        }
        None
    }

    fn kind(&self) -> ColumnKind {
        if self.lists { ColumnKind::List } else { ColumnKind::Count }
    }

    fn cell(&self, group: usize, spellings: &[Spellings]) -> Cell {
        let (first, count) = self.groups[group];
        if !self.lists {
            return Cell::Count(count.into());
        }
        let start = self.sorted.partition_point(|&(other, _)| (other as usize) < group);
        let others = self.sorted[start..].iter().map(|&(_, value)| value);
        let mut values: Vec<_> = [first].into_iter().chain(others).take(count as usize).collect();
        let spellings = &spellings[self.column];
        values.sort_by_cached_key(|&value| spellings.cell(value).sort_key());
        Cell::List(values.into_iter().map(|value| spellings.text(value).to_owned()).collect())
    }
}
