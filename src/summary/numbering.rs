//! Turning the values in batches into numbers, which are the same for all letter cases.

use anyhow::Result;

use super::cell::Cell;
use super::limits::Limits;
use super::plan::{Plan, TIME};
use crate::event::{TimeHints, parse_time};
use crate::index::{Batch, Column, Counts, Dictionary};

/// The number that stands for having no value.
pub(super) const ABSENT: u32 = 0;

pub(super) struct NumberedBatch {
    /// The position of its filter in the plan.
    pub request: usize,
    pub batch: Batch,
    /// For each column. Empty where the plan does not number it.
    entries: Vec<NumberedEntries>,
}

#[derive(Default)]
struct NumberedEntries {
    /// Of each entry in turn, each once.
    values: Vec<u32>,
    /// Where each entry starts, and where the last ends.
    bounds: Vec<usize>,
}

impl NumberedBatch {
    /// Just [`ABSENT`] if the event has none.
    #[inline]
    pub fn values(&self, column: usize, event: usize) -> &[u32] {
        let NumberedEntries { values, bounds } = &self.entries[column];
        let entry = self.batch.columns[column].rows[event] as usize;
        &values[bounds[entry]..bounds[entry + 1]]
    }
}

/// Of one subject.
#[derive(Default)]
struct Numbering {
    dictionary: Dictionary,
    counts: Counts,
}

impl Numbering {
    /// An event of the batch that is `counted` counts for its first spelling of each value, as in a facet.
    fn number(&mut self, column: &Column, counted: Option<&Batch>) -> Result<NumberedEntries> {
        let mut events = vec![0; column.entries.iter().len()];
        if let Some(batch) = counted {
            column
                .rows
                .iter()
                .enumerate()
                .for_each(|(row, &entry)| events[entry as usize] += batch.weight(row));
        }
        let mut spellings =
            self.dictionary.number_all(column.entries.iter().flatten())?.into_iter();
        let (mut values, mut bounds, mut own) = (Vec::new(), vec![0], Vec::new());
        for (entry, events) in column.entries.iter().zip(events) {
            own.extend(spellings.by_ref().take(entry.len()).filter(|&it| it != ABSENT));
            own.sort_by_key(|&spelling| self.dictionary.value_of(spelling));
            own.dedup_by_key(|spelling| self.dictionary.value_of(*spelling));
            values.extend(own.is_empty().then_some(ABSENT));
            for spelling in own.drain(..) {
                self.counts.add(spelling, events);
                values.push(self.dictionary.value_of(spelling));
            }
            bounds.push(values.len());
        }
        Ok(NumberedEntries { values, bounds })
    }
}

/// For each of a plan's subjects.
pub(super) struct Numberings(Vec<Option<Numbering>>);

impl Numberings {
    pub fn new(plan: &Plan) -> Self {
        let numbering = |column| plan.numbered.contains(&column).then(Numbering::default);
        Self((0..plan.subjects.len()).map(numbering).collect())
    }

    pub fn number(
        &mut self,
        request: usize,
        batch: Batch,
        limits: &Limits,
    ) -> Result<NumberedBatch> {
        let entries = self.0.iter_mut().zip(&batch.columns).map(|(numbering, column)| {
            let Some(numbering) = numbering else { return Ok(NumberedEntries::default()) };
            let entries = numbering.number(column, (request == 0).then_some(&batch))?;
            limits.check_text(numbering.dictionary.memory())?;
            Ok(entries)
        });
        Ok(NumberedBatch { request, entries: entries.collect::<Result<_>>()?, batch })
    }

    /// Only those of the `shown` columns have any.
    pub fn spellings(&self, plan: &Plan, shown: &[usize]) -> Result<Vec<Spellings<'_>>> {
        let of_column = |(column, numbering): (usize, _)| {
            let texts = match Option::as_ref(numbering).filter(|_| shown.contains(&column)) {
                Some(Numbering { dictionary, counts }) => dictionary.commonest(counts)?,
                None => Vec::new(),
            };
            Ok(Spellings { texts, are_times: plan.subjects[column] == TIME })
        };
        self.0.iter().enumerate().map(of_column).collect()
    }
}

/// The commonest spelling of each of a subject's values, among all the hits.
pub(super) struct Spellings<'a> {
    texts: Vec<&'a str>,
    are_times: bool,
}

impl Spellings<'_> {
    pub fn text(&self, value: u32) -> &str {
        self.texts[value as usize]
    }

    pub fn cell(&self, value: u32) -> Cell {
        match self.text(value) {
            "" => Cell::Null,
            text if self.are_times => parse_time(text, TimeHints::default())
                .map_or_else(|_| Cell::Text(text.to_owned()), Cell::Time),
            text => Cell::Text(text.to_owned()),
        }
    }
}
