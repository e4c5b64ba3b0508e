//! How is an OpenSearch server spoken to? It knows nothing of events.
//!
//! A [`CaseUrl`] names a case, and [`Access`] says how to reach its server. A [`Client`] makes the
//! calls: it waits, tries again, and turns whatever goes wrong into a [`ServerError`] of one line.
//! It accepts only a whole [`Answer`] to a search, and gives an [`Outcome`] for each item of a
//! [`Bulk`]. The one file that opens connections is `transport`, which the feature `network` holds.

mod access;
mod bulk;
mod client;
mod error;
mod message;
mod search;
#[cfg_attr(not(feature = "network"), path = "no_transport.rs")]
mod transport;
mod url;

pub use access::Access;
pub use bulk::{Bulk, Operation, Outcome};
pub use client::{Client, GO_ON};
pub use error::ServerError;
pub use message::Method;
pub use search::{Answer, Found, PointInTime};
pub use url::{CaseUrl, is_url};
