//! For each word, the events of a segment that hold it. A [`WordWriter`] gathers them as Tantivy's
//! terms and postings, and [`Words`] looks a word or a pattern up. `terms` says which term stands
//! for a word.

mod reader;
mod table;
mod terms;
mod writer;

pub use reader::Words;
pub use terms::AddressFinder;
pub use writer::WordWriter;
