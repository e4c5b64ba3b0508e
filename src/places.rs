//! Where a user's own files are. A jump host may have no home directory, and so none of them.

use std::path::PathBuf;

fn base(variable: &str, in_home: &str) -> Option<PathBuf> {
    let absolute = |name| std::env::var_os(name).map(PathBuf::from).filter(|p| p.is_absolute());
    let base = absolute(variable).or_else(|| Some(absolute("HOME")?.join(in_home)))?;
    Some(base.join("auditlens"))
}

pub fn config_folder() -> Option<PathBuf> {
    base("XDG_CONFIG_HOME", ".config")
}

/// Holds the indexes of logs that were named without one.
pub fn private_indexes() -> Option<PathBuf> {
    Some(base("XDG_DATA_HOME", ".local/share")?.join("indexes"))
}
