//! The integration tests, in one binary because each binary links Tantivy anew.

mod commands;
mod docs;
mod intake;
mod oracle;
mod sources;
mod support;
mod terminal;
