//! Where should a responder look first? Sigma rules, built in or a user's own.
//!
//! [`Rules`] are made by `load`. Each `Rule` has its [`About`], and either a filter that `sigma`
//! compiled or a `Correlation` of other rules. To run them, `hits` asks the engine once for the
//! events of all the filters, with the columns that are needed. `occurrences` finds the moments at
//! which a rule holds, and `divide` makes of them a [`Finding`] with its [`Lead`]s. A [`Hunt`] has
//! all findings, and `ranking` adds their leads up by actor or by address, with those that are
//! `unlisted` for being too many. `missing_fields` says
//! which rules could not have matched, and through `absent_fields` and `spelling` which name a field
//! that no record has. `lost_values` says which met records too damaged to judge.

mod absent_fields;
mod additions;
mod correlate;
mod divide;
mod examples;
mod files;
mod filter;
mod finding;
mod hits;
mod lead;
mod legacy;
mod load;
mod lost_values;
mod missing_fields;
mod occurrences;
mod outside;
mod overlap;
mod presence;
mod ranking;
mod rule;
mod rules;
mod run;
mod sigma;
mod spelling;
mod template;
mod unlisted;
mod values;

pub(crate) use examples::Example;
pub use finding::{Finding, Hunt};
pub(crate) use hits::{Events, Leads};
pub(crate) use lead::By;
pub use lead::Lead;
pub(crate) use ranking::{LeadAt, Ranked, ScoreTerm};
pub use rule::About;
pub use rules::Rules;
