//! Reading one file: through its compression, to its records.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use super::batch::Emit;
use super::window::Window;
use super::{InputFile, Output, Problem, Severity, Stopped, Vendors};

const MAX_DEPTH: usize = 8;

/// The bytes of a file as they were read.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Digested {
    pub bytes: u64,
    pub sha256: String,
}

pub struct Reading<'a> {
    pub vendors: &'a dyn Vendors,
    /// Where an earlier reading of this file ended, in its decoded text.
    pub fence: u64,
    /// Counts the bytes read from disk.
    pub progress: &'a AtomicU64,
}

impl Reading<'_> {
    /// Returns nothing if the file could not be read to its end.
    pub fn read(&self, file: &InputFile, emit: Emit) -> Result<Option<Digested>, Stopped> {
        let unreadable = |error| {
            Output::Problem(Problem::new(Severity::Unreadable, format!("cannot read: {error}")))
        };
        let mut source = match file.open() {
            Ok(inner) => {
                Digesting { inner, hash: Sha256::new(), bytes: 0, progress: self.progress }
            }
            Err(error) => return emit(unreadable(error)).map(|()| None),
        };
        self.stream(&mut source, &file.name, 0, emit)?;
        match io::copy(&mut source, &mut io::sink()) {
            Ok(_) => Ok(Some(source.so_far())),
            Err(error) => emit(unreadable(error)).map(|()| None),
        }
    }

    fn stream(
        &self,
        reader: &mut dyn Read,
        name: &Arc<str>,
        depth: usize,
        emit: Emit,
    ) -> Result<(), Stopped> {
        let mut window = Window::new(reader);
        if window.peek(3) != [0x1F, 0x8B, 8] {
            return self.text(&mut window, name, emit);
        }
        if depth == MAX_DEPTH {
            let message = format!("nested deeper than the limit of {MAX_DEPTH} containers");
            return emit(Output::Problem(Problem::new(Severity::Unreadable, message)));
        }
        self.stream(&mut flate2::read::MultiGzDecoder::new(window), name, depth + 1, emit)
    }
}

/// The digests of the first `lengths` bytes of a file, which must be in ascending order.
pub fn digest_prefixes(path: &Path, lengths: &[u64]) -> io::Result<Vec<Digested>> {
    let progress = AtomicU64::new(0);
    let mut source =
        Digesting { inner: File::open(path)?, hash: Sha256::new(), bytes: 0, progress: &progress };
    let digest = |&length: &u64| {
        let rest = length - source.bytes;
        io::copy(
            &mut io::BufReader::with_capacity(256 << 10, (&mut source).take(rest)),
            &mut io::sink(),
        )?;
        Ok(source.so_far())
    };
    lengths.iter().map(digest).collect()
}

struct Digesting<'p, R> {
    inner: R,
    hash: Sha256,
    bytes: u64,
    progress: &'p AtomicU64,
}

impl<R> Digesting<'_, R> {
    fn so_far(&self) -> Digested {
        Digested { bytes: self.bytes, sha256: crate::text::hex(&self.hash.clone().finalize()) }
    }
}

impl<R: Read> Read for Digesting<'_, R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let count = self.inner.read(out)?;
        self.hash.update(&out[..count]);
        self.bytes += count as u64;
        self.progress.fetch_add(count as u64, Ordering::Relaxed);
        Ok(count)
    }
}
