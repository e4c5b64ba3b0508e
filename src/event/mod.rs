//! What is an event?
//!
//! An [`Event`] is a record in the vocabulary that all products share. Each of its parts is named by
//! a [`Field`], and its [`EventId`] never changes. [`EventType`], [`Category`] and [`Outcome`] are the
//! taxonomy. [`parse_time`] reads a vendor's time into a [`Timestamp`], with [`TimeHints`] for what
//! the text leaves open: its [`Zone`] and its [`DateOrder`].

mod address;
mod country;
mod field;
mod id;
mod normalized;
mod placeholder;
mod taxonomy;
mod time;
#[cfg(test)]
mod time_tests;
mod time_text;

pub use address::parse_address;
pub use field::Field;
pub use id::EventId;
pub use normalized::{Change, Event};
pub use taxonomy::{ActorClass, Alert, Category, EventType, Outcome};
pub use time::{Timestamp, Zone};
pub use time_text::{DateOrder, TimeError, TimeHints, parse_time};

pub(crate) use address::parse_asn;
pub(crate) use country::country_code;
pub(crate) use placeholder::is_placeholder_id;
pub(crate) use time::time_or_none;
pub(crate) use time_text::{ZoneBasis, read_time};
