//! Synthetic logs with one intrusion inside.
