//! What other records of the case, and the databases, say of the hits' addresses.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::Result;

use super::clause::Clause;
use super::combinations::{Combination, Timing};
use super::inquiry::{Inquiry, Said};
use super::layout;
use crate::event::Field;
use crate::index::read::{AddressBooks, AddressFacts};
use crate::index::{Hit, locked};
use crate::query::Test;

const MAX_REMEMBERED: usize = 500_000;
const ASKED_AT_ONCE: usize = 50_000;

impl Inquiry<'_> {
    fn facts(&self) -> AddressFacts {
        AddressFacts::new(&[], self.labels.geo())
    }

    /// They are right for these addresses alone.
    pub fn books(&self, addresses: BTreeSet<String>) -> Result<AddressBooks> {
        let (mut heard, mut unknown) = (BTreeMap::<_, Vec<Said>>::new(), Vec::new());
        for address in addresses {
            match locked(&self.known.said).get(&address) {
                Some(said) => drop(heard.insert(address, said.clone())),
                None => unknown.push(address),
            }
        }
        let fields = [&[Field::Ip][..], &Field::OF_ADDRESS].concat();
        let names = Field::OF_ADDRESS.map(Field::name);
        let says = Clause::any(names.map(|name| Clause::exists(name).or(self.irregular(name))));
        for some in unknown.chunks(ASKED_AT_ONCE) {
            let query = Clause::terms(Field::Ip.name(), some).and(says.clone());
            self.combinations(&query, (&fields, Timing::Untimed), &mut |page| {
                for Combination { mut values, .. } in page {
                    let said = Said::try_from(values.split_off(1)).unwrap_or_default();
                    heard.entry(values.concat().concat()).or_default().push(said);
                }
                Ok(())
            })?;
        }
        let mut remembered = locked(&self.known.said);
        if remembered.len() + unknown.len() > MAX_REMEMBERED {
            remembered.clear();
        }
        for address in unknown.into_iter().take(MAX_REMEMBERED) {
            let said = heard.get(&address).cloned().unwrap_or_default();
            remembered.insert(address, said);
        }
        let each =
            heard.iter().flat_map(|(address, all)| all.iter().map(move |it| (&**address, it)));
        Ok(AddressBooks::of_records(each))
    }

    /// As [`Self::combinations`], but with the values that queries see.
    pub fn filled_combinations(
        &self,
        query: &Clause,
        (fields, timing): (&[Field], Timing),
        take: &mut dyn FnMut(Vec<Combination>) -> Result<()>,
    ) -> Result<()> {
        if !fields.iter().any(|field| Field::OF_ADDRESS.contains(field)) {
            return self.combinations(query, (fields, timing), take);
        }
        let (facts, with_address) = (self.facts(), [fields, &[Field::Ip]].concat());
        self.combinations(query, (&with_address, timing), &mut |mut page| {
            let books =
                self.books(page.iter().flat_map(|it| it.values[fields.len()].clone()).collect())?;
            for Combination { values, .. } in &mut page {
                let Some(address) = values.pop().and_then(|mut own| own.pop()) else { continue };
                for (&field, own) in fields.iter().zip(values) {
                    own.extend(facts.added_to(field, own, &address, &books)?);
                }
            }
            take(page)
        })
    }

    /// The events that pass `test` by a value of `field` which is not in their records.
    pub fn passing_by_address(&self, field: Field, test: &Test) -> Result<Clause> {
        let (facts, mut passing) = (self.facts(), BTreeMap::<_, Vec<_>>::new());
        let regular = self.irregular(field.name()).negated();
        // A record's own value of a field that is no list is the only one.
        let lacking =
            if field.is_list() { Clause::ALL } else { Clause::exists(field.name()).negated() };
        let query = Clause::all([Clause::exists(Field::Ip.name()), regular.clone(), lacking]);
        self.combinations(&query, (&[Field::Ip, field], Timing::Untimed), &mut |page| {
            let books = self.books(page.iter().map(|it| it.values[0].concat()).collect())?;
            for Combination { values, .. } in page {
                let (address, own) = (values[0].concat(), &values[1]);
                if facts.added_to(field, own, &address, &books)?.iter().any(|it| test.accepts(it)) {
                    passing.entry(own.clone()).or_default().push(address);
                }
            }
            Ok(())
        })?;
        let groups = passing.into_iter().map(|(own, addresses)| {
            let same = match own.is_empty() {
                true => Clause::exists(field.name()).negated(),
                false => Clause::term(&layout::listed(field), serde_json::to_string(&own)?),
            };
            Ok(same.and(Clause::terms(Field::Ip.name(), addresses)))
        });
        Ok(regular.and(Clause::any(groups.collect::<Result<Vec<_>>>()?)))
    }

    /// Makes hits whole.
    pub fn fill(&self, hits: &mut [Hit]) -> Result<()> {
        if self.labels.has_plain_hits {
            return Ok(());
        }
        let addresses = hits.iter().filter_map(|hit| Some(hit.event.ip?.to_string()));
        let (facts, books) = (self.facts(), self.books(addresses.collect())?);
        hits.iter_mut().try_for_each(|hit| facts.fill(hit, &books))
    }
}
