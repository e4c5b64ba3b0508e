//! How the hits spell the values of a facet, which the server counts folded.

use std::collections::HashMap;
use std::sync::Arc;

use anyhow::Result;
use serde_json::json;

use super::clause::Clause;
use super::inquiry::{Inquiry, Outline};
use super::layout::{self, PREFIX_BYTES};
use super::view::{Buckets, Only};
use crate::event::Field;
use crate::index::locked;
use crate::text::fold;

const MAX_OUTLINED: usize = 2000;
const MAX_SPELLINGS: usize = 55_000;
/// An expression is limited to 1,000 characters.
const PREFIXES_AT_ONCE: usize = 100;

fn spelling_in(term: &str) -> &str {
    term.get(PREFIX_BYTES..).unwrap_or_default()
}

impl Inquiry<'_> {
    /// Of the whole case. It spares most facets a pass over their hits.
    pub fn outline(&self, field: Field) -> Result<Arc<Outline>> {
        if let Some(known) = locked(&self.known.outlines).get(&field) {
            return Ok(Arc::clone(known));
        }
        let terms = json!({"field": layout::spelt(field), "size": MAX_OUTLINED, "shard_size": MAX_OUTLINED});
        let Only::<Buckets<String>> { only: found } = self.view.aggregate(
            &Clause::ALL,
            json!({"only": {"terms": terms}}),
            None,
            self.cancel,
        )?;
        let spelt = (found.sum_other_doc_count == 0).then(|| {
            let folded = Vec::from_iter(found.buckets.iter().map(|it| fold(spelling_in(&it.key))));
            let totals = self.counts_of(&Clause::ALL, field, &folded)?;
            let each = folded.iter().zip(&found.buckets).map(|(folded, bucket)| {
                let is_only = totals.get(&**folded) == Some(&bucket.doc_count);
                (folded.to_string(), is_only.then(|| spelling_in(&bucket.key).to_owned()))
            });
            anyhow::Ok(each.collect())
        });
        let outline = Arc::new(Outline {
            spelt: spelt.transpose()?,
            values: self.estimate(&Clause::ALL, field)?,
        });
        locked(&self.known.outlines).insert(field, Arc::clone(&outline));
        Ok(outline)
    }

    /// Of these folded values.
    pub fn counts_of(
        &self,
        hits: &Clause,
        field: Field,
        values: &[impl AsRef<str>],
    ) -> Result<HashMap<String, u64>> {
        if values.is_empty() {
            return Ok(HashMap::new());
        }
        let include = Vec::from_iter(values.iter().map(AsRef::as_ref));
        let terms = json!({"field": field.name(), "include": include, "size": values.len()});
        let found = self.view.buckets(hits, json!({"terms": terms}), self.cancel)?;
        Ok(found.into_iter().map(|bucket| (bucket.key, bucket.doc_count)).collect())
    }

    /// Divides the count of each folded value among its spellings.
    pub fn spellings(
        &self,
        hits: &Clause,
        field: Field,
        values: HashMap<String, u64>,
    ) -> Result<Vec<(String, u64)>> {
        let (outline, mut spellings, mut mixed) =
            (self.outline(field)?, Vec::new(), HashMap::new());
        for (value, count) in values {
            match outline.spelt.as_ref().map(|spelt| spelt.get(&value)) {
                Some(None) => spellings.push((value, count)),
                Some(Some(Some(only))) => spellings.push((only.clone(), count)),
                Some(Some(None)) | None => drop(mixed.insert(value, count)),
            }
        }
        let mut prefixes = Vec::from_iter(mixed.keys().map(|value| layout::spelling_prefix(value)));
        prefixes.sort_unstable();
        prefixes.dedup();
        for some in prefixes.chunks(PREFIXES_AT_ONCE) {
            // With `.*`, OpenSearch 2.19 takes a shortcut that fails on a prefix past the last term.
            let include = format!("({}).+", some.join("|"));
            let terms = json!({"field": layout::spelt(field), "include": include, "size": MAX_SPELLINGS, "shard_size": MAX_SPELLINGS});
            for bucket in self.view.buckets::<String>(hits, json!({"terms": terms}), self.cancel)? {
                let spelling = spelling_in(&bucket.key);
                if let Some(rest) = mixed.get_mut(&*fold(spelling)) {
                    *rest = rest.saturating_sub(bucket.doc_count);
                    spellings.push((spelling.to_owned(), bucket.doc_count));
                }
            }
        }
        spellings.extend(mixed);
        Ok(spellings)
    }
}
