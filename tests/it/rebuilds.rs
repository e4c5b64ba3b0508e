//! rebuilds
