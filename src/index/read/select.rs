//! Which events match a filter?
//!
//! Columns and words first bound each term from both sides. The events that the bounds leave in
//! doubt are then settled against their stored records, all in one pass.

use anyhow::Result;

use super::bounded::Bounded;
use super::explain::Explanation;
use super::scanned::ScannedRecord;
use super::search::{Search, Selection};
use crate::index::storage::{Bits, Segment};
use crate::query::Node;

/// A filter to try on some of one segment's events.
pub(super) struct Scoped<'a, 'q> {
    pub filter: &'q Node,
    pub among: &'a Bits,
    /// Whether the records of all its hits are wanted.
    pub reads_hits: bool,
}

/// Gets a hit's record, with the position of the filter that it matches.
pub(super) type ReadHit<'r> = &'r mut dyn FnMut(usize, &mut ScannedRecord) -> Result<()>;

impl Search<'_> {
    pub fn select(&self, filter: &Node) -> Result<Selection> {
        self.select_among(filter, None)
    }

    pub fn select_among(&self, filter: &Node, among: Option<&Selection>) -> Result<Selection> {
        self.labels.check_answerable([filter])?;
        let found = self.each_segment(|at, segment| {
            let all = Bits::all(segment.size());
            self.select_in(segment, filter, among.map_or(&all, |selection| &selection[at]))
        })?;
        let mut whole = Explanation::default();
        let selection = found.into_iter().map(|(docs, explanation)| {
            whole.add(explanation);
            docs
        });
        let selection = selection.collect();
        whole.log(1);
        Ok(selection)
    }

    pub fn select_in<'q>(
        &self,
        segment: &Segment,
        filter: &'q Node,
        among: &Bits,
    ) -> Result<(Bits, Explanation<'q>)> {
        let only = [Scoped { filter, among, reads_hits: false }];
        let (mut found, explanation) = self.settle(segment, &only, &mut |_, _| Ok(()))?;
        Ok((found.remove(0), explanation))
    }

    /// The hits of each filter. It reads each record that any of them needs once, and in order.
    pub fn settle<'q>(
        &self,
        segment: &Segment,
        filters: &[Scoped<'_, 'q>],
        read_hit: ReadHit,
    ) -> Result<(Vec<Bits>, Explanation<'q>)> {
        let (mut found, mut open, mut explanation) =
            (Vec::new(), Vec::new(), Explanation::default());
        for (at, Scoped { filter, among, reads_hits }) in filters.iter().enumerate() {
            let bounded = Bounded::new(self, segment, filter, among)?;
            if filters.len() == 1 && Explanation::is_wanted() {
                bounded.explain(&mut explanation);
            }
            let (sure, possible) = (&bounded.bounds.sure, bounded.bounds.possible.clone());
            let to_read = if *reads_hits { possible } else { possible.without(sure) };
            found.push(sure.clone());
            open.extend((!to_read.is_empty()).then_some((at, to_read, bounded)));
        }
        let to_read =
            open.iter().map(|(_, docs, _)| docs).fold(Bits::none(segment.size()), Bits::or);
        if Explanation::is_wanted() {
            explanation.sure = found.iter().map(Bits::count).sum();
            explanation.records_read = to_read.count();
        }
        // Of hundreds of filters, few want any of 64 neighbours.
        let (mut run, mut near) = (None, Vec::new());
        self.scan(segment, &to_read, |doc, record| {
            if run.replace(doc / 64) != Some(doc / 64) {
                near.clear();
                near.extend(open.iter().filter(|(_, docs, _)| docs.has_any_near(doc)));
            }
            for (at, docs, bounded) in &near {
                if docs.contains(doc) && bounded.holds(doc, record)? {
                    explanation.confirmed += u64::from(!found[*at].contains(doc));
                    found[*at].insert(doc);
                    if filters[*at].reads_hits {
                        read_hit(*at, record)?;
                    }
                }
            }
            Ok(())
        })?;
        Ok((found, explanation))
    }
}
