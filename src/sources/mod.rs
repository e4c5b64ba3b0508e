//! What does this record mean?
//!
//! A source is a TOML file, described in `docs/definitions.md`. A [`Catalog`] finds the one that
//! recognises a record, and a [`Normalizer`] applies it.

mod actions;
mod catalog;
mod changes;
mod classify;
mod definition;
mod examples;
mod expr;
mod files;
mod normalize;
mod schema;

pub use catalog::{Catalog, Recognition};
pub use definition::Definition;
pub use files::{DefinitionFile, DefinitionSet};
pub use normalize::{Basis, Depth, Normalizer, Origin, Slot, TIME_TEXT};
