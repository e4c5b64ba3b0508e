//! All that is specific to Unix, so that a port has one place to start from.
//!
//! `files` has private folders and what the file system knows of a file. One thread receives the
//! signals that end a process. It tells the newest listener, whose owner then ends the
//! program in good order. Without one it removes every [`TempFolder`] and [`TempFile`], and lets the
//! signal take its course.

mod files;
mod host;
mod signals;
mod temporary;
#[cfg(test)]
mod tests;

pub(crate) use files::is_output_piped;
pub use files::{
    changed_time, file_id, inode, is_pipe, make_private, modified_time, path_bytes, read_exact_at,
};
pub use host::host_name;
pub use signals::{on_signal, suspend};
pub use temporary::{
    TempFile, TempFolder, create_private_folder, remove_temporaries, unnamed_file, unnamed_file_in,
};
