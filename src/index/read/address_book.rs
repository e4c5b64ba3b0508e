//! What the records of a case say of each address, where they agree.

use std::sync::Arc;

use anyhow::Result;
use foldhash::HashMap;
use memchr::memmem::Finder;

use crate::event::Field;
use crate::index::storage::{Columns, Segment};
use crate::index::{in_parallel, threads};
use crate::text::fold;

/// The values of `network` that are true of an address whichever product saw it.
const KINDS_OF_NETWORK: [&str; 4] = ["hosting", "proxy", "tor", "vpn"];

/// Whether this value of one of [`Field::OF_ADDRESS`] also holds for other events of the address.
pub(super) fn carries_over(field: Field, value: &str) -> bool {
    field != Field::Network || KINDS_OF_NETWORK.contains(&value)
}

#[derive(Clone, Default)]
enum Said {
    #[default]
    Nothing,
    Agreed(Arc<[String]>),
    Disputed,
}

impl Said {
    fn of<'v>(field: Field, values: impl Iterator<Item = &'v str>) -> Self {
        let mut values: Vec<_> = values.filter(|it| carries_over(field, it)).collect();
        values.sort_unstable();
        match values.is_empty() {
            true => Self::Nothing,
            false => Self::Agreed(values.into_iter().map(str::to_owned).collect()),
        }
    }

    /// The result does not depend on the order in which records are heard.
    fn hear(&mut self, other: &Self) {
        let folded =
            |values: &[String]| Vec::from_iter(values.iter().map(|it| fold(it).into_owned()));
        *self = match (&*self, other) {
            (_, Self::Nothing) | (Self::Disputed, _) => return,
            (Self::Agreed(own), Self::Agreed(new)) if own == new => return,
            (Self::Agreed(own), Self::Agreed(new)) if folded(own) == folded(new) => {
                Self::Agreed(Arc::clone(own.min(new)))
            }
            (Self::Nothing, _) => other.clone(),
            _ => Self::Disputed,
        };
    }
}

/// For one field.
#[derive(Default)]
pub(super) struct AddressBook(HashMap<Box<str>, Said>);

impl AddressBook {
    /// With `only`, it is right for that address alone, but ready far sooner.
    pub fn of(segments: &[Arc<Segment>], field: Field, only: Option<&str>) -> Result<Self> {
        let heard = |at: usize| said_in(segments[at].columns()?, field, only);
        let mut book = Self::default();
        for (address, said) in in_parallel(segments.len(), threads(), heard)?.iter().flatten() {
            match book.0.get_mut(*address) {
                Some(known) => known.hear(said),
                None => drop(book.0.insert(Box::from(*address), said.clone())),
            }
        }
        Ok(book)
    }

    /// Takes in what one record says.
    pub fn hear(&mut self, address: &str, field: Field, values: &[String]) {
        let said = Said::of(field, values.iter().map(String::as_str));
        if !matches!(said, Said::Nothing) {
            self.0.entry(address.into()).or_default().hear(&said);
        }
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn agreed(&self, address: &str) -> &[String] {
        match self.0.get(address) {
            Some(Said::Agreed(values)) => values,
            _ => &[],
        }
    }
}

fn said_in<'c>(
    columns: &'c Columns,
    field: Field,
    only: Option<&str>,
) -> Result<Vec<(&'c str, Said)>> {
    if columns.is_format_1() {
        return Ok(Vec::new());
    }
    let own = columns.text(field)?;
    let by_entry: Vec<_> = (0..own.entries()).map(|at| Said::of(field, own.values(at))).collect();
    if by_entry.iter().all(|said| matches!(said, Said::Nothing))
        || !only.map_or(Ok(true), |address| columns.may_hold(Field::Ip, &Finder::new(address)))?
    {
        return Ok(Vec::new());
    }
    let addresses = columns.text(Field::Ip)?;
    let mut heard = vec![(0, Said::Nothing); addresses.entries() as usize];
    for (address, entry) in addresses.entry_of_each().into_iter().zip(own.entry_of_each()) {
        let (last, said) = &mut heard[address as usize];
        if entry != 0 && std::mem::replace(last, entry) != entry {
            said.hear(&by_entry[entry as usize]);
        }
    }
    let heard = (0..).zip(heard).filter(|(_, (_, said))| !matches!(said, Said::Nothing));
    let heard = heard.filter_map(|(at, (_, said))| Some((addresses.values(at).next()?, said)));
    Ok(heard.filter(|(address, _)| only.is_none_or(|only| only == *address)).collect())
}
