//! One file a command. Each has a struct of its flags, whose doc comments are its help. Its `run`
//! takes the shared `Options`, makes one call, prints the answer and returns a `Status`. `open` is
//! what runs when no command is named.

pub mod copy;
pub mod coverage;
pub mod demo;
pub mod export;
pub mod facets;
pub mod fields;
pub mod hunt;
pub mod index_build;
pub mod indexes;
pub mod indicators;
pub mod journal;
pub mod manual;
pub mod marks;
pub mod normalize;
pub mod open;
pub mod rejected;
pub mod report;
pub mod saved;
pub mod search;
pub mod show;
pub mod sources;
pub mod trace;
pub mod verify;
