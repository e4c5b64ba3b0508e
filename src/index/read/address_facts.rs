//! Filling in what an event's record does not say of its address. Nothing of it is stored, so that
//! other databases and further logs need no rebuild.

use std::borrow::Cow;
use std::sync::{Arc, Mutex, OnceLock};

use anyhow::Result;
use foldhash::HashMap;
use smallvec::SmallVec;

use super::address_book::{AddressBook, carries_over};
use crate::event::Field;
use crate::geo::{Geo, Known};
use crate::index::storage::{Segment, TextColumn, cached};
use crate::index::{AddressSource, Hit, locked};

const FIELDS: usize = Field::OF_ADDRESS.len();

/// It holds for one set of segments and databases, and works out each part at first use.
pub(in crate::index) struct AddressFacts {
    segments: Vec<Arc<Segment>>,
    geo: Option<Arc<Geo>>,
    books: [Mutex<Option<Arc<AddressBook>>>; FIELDS],
    /// For each segment.
    columns: Vec<[OnceLock<TextColumn>; FIELDS]>,
}

/// A value that is not in the record, and the file that gave it, unless the case did.
type Added<'a> = (Cow<'a, str>, Option<&'a str>);

/// A book for each of [`Field::OF_ADDRESS`].
#[derive(Clone, Default)]
pub(in crate::index) struct AddressBooks(Vec<Arc<AddressBook>>);

impl AddressBooks {
    /// Each record comes with its address, and its values of each of [`Field::OF_ADDRESS`].
    pub fn of_records<'r>(
        records: impl Iterator<Item = (&'r str, &'r [Vec<String>; FIELDS])>,
    ) -> Self {
        let mut books: [AddressBook; FIELDS] = Default::default();
        for (address, said) in records {
            for ((book, field), values) in books.iter_mut().zip(Field::OF_ADDRESS).zip(said) {
                book.hear(address, field, values);
            }
        }
        Self(books.map(Arc::new).into())
    }
}

impl AddressFacts {
    pub fn new(segments: &[Arc<Segment>], geo: Option<&Arc<Geo>>) -> Self {
        let columns = segments.iter().map(|_| Default::default()).collect();
        Self { segments: segments.to_vec(), geo: geo.cloned(), books: Default::default(), columns }
    }

    /// For segments that hold only a part of a case, whose books these are.
    pub fn with_books(self, AddressBooks(books): &AddressBooks) -> Self {
        self.books.iter().zip(books).for_each(|(own, book)| *locked(own) = Some(Arc::clone(book)));
        self
    }

    pub fn is_with(&self, geo: Option<&Arc<Geo>>) -> bool {
        self.geo.as_ref().map(Arc::as_ptr) == geo.map(Arc::as_ptr)
    }

    fn book(&self, at: usize, only: Option<&str>) -> Result<Arc<AddressBook>> {
        let mut whole = locked(&self.books[at]);
        if let Some(book) = &*whole {
            return Ok(Arc::clone(book));
        }
        let book = Arc::new(AddressBook::of(&self.segments, Field::OF_ADDRESS[at], only)?);
        *whole = only.is_none().then(|| Arc::clone(&book));
        Ok(book)
    }

    /// With `only`, they are right for that address alone.
    pub fn books(&self, only: Option<&str>) -> Result<AddressBooks> {
        (0..FIELDS).map(|at| self.book(at, only)).collect::<Result<_>>().map(AddressBooks)
    }

    /// The column of any field that has one, as queries see it.
    pub fn column<'a>(&'a self, segment: &'a Segment, field: Field) -> Result<&'a TextColumn> {
        let own = segment.columns()?.text(field)?;
        let position = || self.segments.iter().position(|it| it.is(segment));
        let at = Field::OF_ADDRESS.iter().position(|&other| other == field);
        let Some((at, position)) = at.and_then(|at| Some((at, position()?))) else {
            return Ok(own);
        };
        let book = self.book(at, None)?;
        if book.is_empty() && self.geo.is_none() {
            return Ok(own);
        }
        let addresses = segment.columns()?.text(Field::Ip)?;
        cached(&self.columns[position][at], || self.filled(field, own, addresses, &book))
    }

    fn filled(
        &self,
        field: Field,
        own: &TextColumn,
        addresses: &TextColumn,
        book: &AddressBook,
    ) -> Result<TextColumn> {
        let mut lists = HashMap::from_iter([(SmallVec::<[Cow<str>; 2]>::new(), 0)]);
        // For each address, the last entry of `own` that it came with, and what that became.
        let mut last = vec![None; addresses.entries() as usize];
        let mut rows = Vec::new();
        for (address, entry) in addresses.entry_of_each().into_iter().zip(own.entry_of_each()) {
            let known = last[address as usize].filter(|&(with, _)| with == entry);
            let row = match known {
                Some((_, row)) => row,
                None => {
                    let mut list: SmallVec<_> = own.values(entry).map(Cow::Borrowed).collect();
                    if let Some(address) = addresses.values(address).next() {
                        let added = self.added(field, &list, address, book)?;
                        list.extend(added.into_iter().map(|(value, _)| value));
                    }
                    let next = lists.len() as u32;
                    *lists.entry(list).or_insert(next)
                }
            };
            last[address as usize] = Some((entry, row));
            rows.push(row);
        }
        let mut lists = Vec::from_iter(lists);
        lists.sort_unstable_by_key(|(_, number)| *number);
        let lists = lists.iter().map(|(list, _)| list.iter().map(|value| &**value));
        Ok(TextColumn::new(lists, &rows))
    }

    /// What the databases say, or else the case, unless the record does; and the user's labels.
    fn added<'a>(
        &'a self,
        field: Field,
        own: &[Cow<str>],
        address: &str,
        book: &'a AddressBook,
    ) -> Result<SmallVec<[Added<'a>; 2]>> {
        let from_file = |known: Known<'a>| (Cow::Owned(known.value), Some(known.file));
        let geo = self.geo.as_deref().and_then(|geo| Some((geo, address.parse().ok()?)));
        let mut added = SmallVec::<[Added; 2]>::new();
        if !own.iter().any(|value| carries_over(field, value)) {
            if let Some((geo, address)) = geo {
                added.extend(geo.values(address, field)?.into_iter().map(from_file));
            }
            if added.is_empty() {
                added.extend(book.agreed(address).iter().map(|value| (value.into(), None)));
            }
        }
        if let Some((geo, address)) = geo.filter(|_| field == Field::Network) {
            for label in geo.labels(address).into_iter().map(from_file) {
                if !own.contains(&label.0) && added.iter().all(|(value, _)| *value != label.0) {
                    added.push(label);
                }
            }
        }
        Ok(added)
    }

    /// The values that an event gains, whose record has `own` for any field.
    pub fn added_to(
        &self,
        field: Field,
        own: &[String],
        address: &str,
        books: &AddressBooks,
    ) -> Result<Vec<String>> {
        let Some((_, book)) = Field::OF_ADDRESS.iter().zip(&books.0).find(|(it, _)| **it == field)
        else {
            return Ok(Vec::new());
        };
        let own = Vec::from_iter(own.iter().map(Cow::from));
        Ok(self
            .added(field, &own, address, book)?
            .into_iter()
            .map(|(it, _)| it.into_owned())
            .collect())
    }

    pub fn fill(&self, hit: &mut Hit, books: &AddressBooks) -> Result<()> {
        let Some(address) = hit.event.ip.map(|address| address.to_string()) else { return Ok(()) };
        for (field, book) in Field::OF_ADDRESS.into_iter().zip(&books.0) {
            if self.geo.is_none() && book.agreed(&address).is_empty() {
                continue;
            }
            for (value, file) in self.added(field, &hit.event.values(field), &address, book)? {
                let source =
                    file.map_or(AddressSource::Case, |it| AddressSource::Database(it.into()));
                hit.address_sources.push((field, value.to_string(), source));
                hit.event.put_text(field, value.into_owned());
            }
        }
        Ok(())
    }
}
