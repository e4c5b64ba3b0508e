//! A file of JSON lines that only grows. A line counts once its line break is on disk, so a crash
//! leaves a change whole or not at all.

use std::fs::File;
use std::io::{BufRead, BufReader, ErrorKind, Read, Seek, SeekFrom, Write};
use std::path::PathBuf;

use anyhow::{Context, Result};

use crate::unix;

pub(super) struct LogFile {
    path: PathBuf,
    bytes_read: u64,
}

/// The right to append, which other processes wait for.
pub(super) struct Turn {
    file: File,
    path: PathBuf,
}

impl LogFile {
    pub fn new(path: PathBuf) -> Self {
        Self { path, bytes_read: 0 }
    }

    /// Gives `take` the lines that it has not had yet, without their line breaks.
    pub fn read_new(&mut self, take: &mut dyn FnMut(&[u8]) -> Result<()>) -> Result<()> {
        let mut file = match File::open(&self.path) {
            Err(error) if error.kind() == ErrorKind::NotFound => return Ok(()),
            file => file.with_context(|| format!("cannot read {}", self.path.display()))?,
        };
        file.seek(SeekFrom::Start(self.bytes_read))?;
        let (mut reader, mut line) = (BufReader::new(file), Vec::new());
        while reader.read_until(b'\n', &mut line)? > 0 && line.ends_with(b"\n") {
            take(&line[..line.len() - 1])?;
            self.bytes_read += line.len() as u64;
            line.clear();
        }
        Ok(())
    }

    /// Whether the file goes on past the lines that have been read.
    pub fn has_more(&self) -> bool {
        self.path.metadata().is_ok_and(|file| file.len() > self.bytes_read)
    }

    pub fn lock(&self) -> Result<Turn> {
        let lock = || -> Result<File> {
            let folder = self.path.parent().context("it has no folder")?;
            unix::create_private_folder(folder)?;
            let file = File::options().read(true).append(true).create(true).open(&self.path)?;
            file.lock()?;
            if file.metadata()?.len() == 0 {
                folder.ancestors().take(2).try_for_each(|folder| File::open(folder)?.sync_all())?;
            }
            Ok(file)
        };
        let file = lock().with_context(|| format!("cannot write to {}", self.path.display()))?;
        Ok(Turn { file, path: self.path.clone() })
    }
}

impl Turn {
    pub fn append(mut self, line: &str) -> Result<()> {
        let line = format!("{line}\n");
        let mut append = || {
            self.set_aside_unended_line()?;
            self.file.write_all(line.as_bytes())?;
            self.file.sync_all()
        };
        append().with_context(|| format!("cannot write to {}", self.path.display()))
    }

    /// A crash may have left it, but so may an editor, and then it is somebody's work.
    fn set_aside_unended_line(&mut self) -> std::io::Result<()> {
        let end = self.end_of_last_line()?;
        if end == self.file.metadata()?.len() {
            return Ok(());
        }
        let path = self.path.with_added_extension("cut");
        let mut aside = File::options().append(true).create(true).open(path)?;
        self.file.seek(SeekFrom::Start(end))?;
        std::io::copy(&mut (&self.file).chain(&b"\n"[..]), &mut aside)?;
        aside.sync_all()?;
        self.file.set_len(end)
    }

    fn end_of_last_line(&self) -> std::io::Result<u64> {
        let (mut end, mut buffer) = (self.file.metadata()?.len(), [0; 4096]);
        while end > 0 {
            let chunk = &mut buffer[..end.min(4096) as usize];
            end -= chunk.len() as u64;
            unix::read_exact_at(&self.file, chunk, end)?;
            if let Some(at) = memchr::memrchr(b'\n', chunk) {
                return Ok(end + at as u64 + 1);
            }
        }
        Ok(0)
    }
}
