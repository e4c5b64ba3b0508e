//! The engine of an index in a local folder.
//!
//! A [`Searcher`] holds the open segments, and a `Cache` of its latest results. Each call makes a
//! `Search`, to which the other files add one step each. `select` turns a filter into a
//! `Selection`, a set of events for each segment. `facets` and `histogram` count a selection, and
//! `batches` gives its columns. `order` turns it into the `Address`es of a page, whose hits `load`
//! reads. `answer` joins these steps for a request. For the screen, `kept` holds values that were
//! read from records.

mod address_book;
mod address_facts;
mod addresses;
mod answer;
mod batches;
mod bounded;
mod cache;
mod catalog;
mod dictionary;
mod explain;
mod facets;
mod histogram;
mod kept;
#[cfg(test)]
mod kept_tests;
mod legacy;
mod load;
mod order;
mod scan;
mod scanned;
mod search;
mod searcher;
mod select;
mod spelling;
mod term_bounds;
mod text_counts;
mod time_order;

pub(super) use address_facts::{AddressBooks, AddressFacts};
pub(super) use catalog::LazyCatalog;
pub(crate) use dictionary::{Counts, Dictionary};
pub(super) use facets::{distinct, listed};
#[allow(deprecated)]
pub use legacy::Matches;
pub use searcher::Searcher;
