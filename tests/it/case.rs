//! Tags, notes and saved searches.
