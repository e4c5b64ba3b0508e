//! What does this text ask? A syntax tree, and what each of its terms accepts.
//!
//! `docs/queries.md` describes the language.

mod edit;
mod error;
mod free_text;
mod list;
mod parse;
mod period;
mod term;
#[cfg(test)]
mod tests;
mod token;
mod tree;
mod value_test;

pub use edit::{Choice, term_text};
pub use error::QueryError;
pub use free_text::{FreeText, WordPattern};
pub use parse::{Context, parse};
pub use period::{Period, TimeRange};
pub use tree::{Label, Node, Query, Subject, Term};
pub use value_test::Test;
