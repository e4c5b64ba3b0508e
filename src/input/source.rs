//! The bytes of one layer of a container, with room to look ahead.

use std::io::{self, Read};

const SMALLEST_BUFFER: usize = 4 << 10;
const LARGEST_BUFFER: usize = 64 << 10;

/// Serves every byte that came before an error, and then that error to each who asks, so that both
/// a member and its archive learn of it.
pub(super) struct Source<'r> {
    reader: &'r mut dyn Read,
    buffer: Vec<u8>,
    start: usize,
    end: usize,
    ended: bool,
    failure: Option<io::Error>,
    /// Told of the bytes that are used, as opposed to read ahead.
    meter: Option<&'r dyn Fn(usize)>,
}

impl<'r> Source<'r> {
    pub fn new(reader: &'r mut dyn Read) -> Self {
        let buffer = Vec::new();
        Self { reader, buffer, start: 0, end: 0, ended: false, failure: None, meter: None }
    }

    pub fn metered(reader: &'r mut dyn Read, meter: &'r dyn Fn(usize)) -> Self {
        Self { meter: Some(meter), ..Self::new(reader) }
    }

    /// At least `wanted` bytes; fewer only at the end of the stream.
    pub fn peek(&mut self, wanted: usize) -> &[u8] {
        while self.end - self.start < wanted && !self.ended {
            self.buffer.copy_within(self.start..self.end, 0);
            (self.start, self.end) = (0, self.end - self.start);
            let size = (self.buffer.len() * 2).clamp(SMALLEST_BUFFER, LARGEST_BUFFER);
            self.buffer.resize(size.max(wanted), 0);
            let result = self.reader.read(&mut self.buffer[self.end..]);
            self.end += self.count(result);
        }
        &self.buffer[self.start..self.end]
    }

    /// Exactly `wanted` bytes.
    pub fn require(&mut self, wanted: usize) -> io::Result<&[u8]> {
        if self.peek(wanted).len() < wanted {
            return Err(self.early_end());
        }
        Ok(&self.peek(wanted)[..wanted])
    }

    /// Moves past bytes that `peek` has shown.
    pub fn consume(&mut self, count: usize) {
        self.start += count;
        self.meter.inspect(|meter| meter(count));
    }

    pub fn skip(&mut self, mut count: u64) -> io::Result<()> {
        while count > 0 {
            self.require(1)?;
            let step = count.min((self.end - self.start) as u64);
            self.consume(step as usize);
            count -= step;
        }
        Ok(())
    }

    pub fn failure(&self) -> Option<io::Error> {
        self.failure.as_ref().map(|error| io::Error::new(error.kind(), error.to_string()))
    }

    /// Why bytes that should be there are not.
    pub fn early_end(&self) -> io::Error {
        self.failure().unwrap_or_else(|| io::Error::other("the data ends too early"))
    }

    fn count(&mut self, result: io::Result<usize>) -> usize {
        match result {
            Ok(0) => self.ended = true,
            Ok(count) => return count,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => (self.ended, self.failure) = (true, Some(error)),
        }
        0
    }
}

impl Read for Source<'_> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        while self.start == self.end && !out.is_empty() {
            if self.ended {
                return self.failure().map_or(Ok(0), Err);
            }
            let result = self.reader.read(out);
            if let count @ 1.. = self.count(result) {
                self.meter.inspect(|meter| meter(count));
                return Ok(count);
            }
        }
        let count = out.len().min(self.end - self.start);
        out[..count].copy_from_slice(&self.buffer[self.start..self.start + count]);
        self.consume(count);
        Ok(count)
    }
}
