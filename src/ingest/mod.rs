//! Which events are in these files? Joins `input` to `sources`, and gives each event its id.

mod canonical;
mod dates;
mod feed;
mod identity;
mod parsed;
mod report;
mod shortfall;
mod stream;
mod whole_file;

pub use feed::{Delivery, Feed, Job, Ticket};
pub use identity::Numbering;
pub use parsed::{Item, ItemKind, Parsed, Record};
pub use report::{Counts, Findings, Rejection};
pub use stream::{Streamed, stream_events};

use crate::input::Vendors;
use crate::json::Value;
use crate::sources::Catalog;

impl Vendors for Catalog {
    fn recognises(&self, value: Value) -> bool {
        self.recognise(value).known
    }
}
