//! The library behind the `auditlens` command. Its modules are public for the program's own tests
//! and benchmarks; the supported interface is the command line. See `docs/architecture.md`.

#![forbid(unsafe_code)]
#![doc(hidden)]

mod cancel;
pub mod case;
pub mod cli;
mod coverage;
pub mod demo;
pub mod event;
mod export;
mod geo;
pub mod hunt;
pub mod index;
pub mod ingest;
pub mod input;
pub mod investigation;
pub mod json;
mod places;
pub mod query;
mod questions;
mod server;
pub mod sources;
mod summary;
pub mod text;
mod trace;
pub mod tui;
mod unix;
