//! A sliding view of a stream. What it shows never depends on how the bytes arrived.

use std::io::{self, Read};

const LIKELY_LINE: usize = 16 << 10;
/// Small enough for a core's own cache.
const USUAL_READ: usize = 128 << 10;
const LARGEST_READ: usize = 4 << 20;

pub(super) struct Window<'r> {
    reader: &'r mut dyn Read,
    buffer: Vec<u8>,
    start: usize,
    end: usize,
    ended: bool,
    /// What ended the stream early. The bytes before it are still served.
    pub error: Option<io::Error>,
    pub offset: u64,
    pub line: u64,
}

impl<'r> Window<'r> {
    pub fn new(reader: &'r mut dyn Read) -> Self {
        Self {
            reader,
            buffer: Vec::new(),
            start: 0,
            end: 0,
            ended: false,
            error: None,
            offset: 0,
            line: 1,
        }
    }

    /// The next `wanted` bytes; fewer only at the end of the stream.
    #[inline]
    pub fn peek(&mut self, wanted: usize) -> &[u8] {
        if self.end - self.start < wanted && !self.ended {
            self.fill(wanted);
        }
        &self.buffer[self.start..self.end.min(self.start + wanted)]
    }

    fn fill(&mut self, wanted: usize) {
        self.buffer.copy_within(self.start..self.end, 0);
        (self.start, self.end) = (0, self.end - self.start);
        // Reading well past what is wanted keeps the copy above rare.
        let goal = wanted + wanted.clamp(1024, LARGEST_READ);
        let room = goal.max(USUAL_READ);
        while self.end < goal && !self.ended {
            if self.end == self.buffer.len() {
                self.buffer.resize((self.end * 2).clamp(4096, room), 0);
            }
            match self.reader.read(&mut self.buffer[self.end..]) {
                Ok(0) => self.ended = true,
                Ok(count) => self.end += count,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => (self.ended, self.error) = (true, Some(error)),
            }
        }
    }

    /// The next line without its `\n`, cut at `limit` bytes.
    pub fn peek_line(&mut self, limit: usize) -> &[u8] {
        let mut wanted = LIKELY_LINE.min(limit);
        loop {
            let view = self.peek(wanted);
            let end = memchr::memchr(b'\n', view)
                .or((view.len() < wanted || wanted == limit).then_some(view.len()));
            match end {
                Some(end) => return self.peek(end),
                None => wanted = limit.min(wanted * 4),
            }
        }
    }

    /// Moves past bytes that `peek` has shown.
    #[inline]
    pub fn advance(&mut self, count: usize) {
        self.line += match &self.buffer[self.start..self.start + count] {
            [byte] => u64::from(*byte == b'\n'),
            bytes => memchr::memchr_iter(b'\n', bytes).count() as u64,
        };
        self.start += count;
        self.offset += count as u64;
    }
}

impl Read for Window<'_> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        if self.start == self.end {
            return if self.ended {
                self.error.take().map_or(Ok(0), Err)
            } else {
                self.reader.read(out)
            };
        }
        let count = out.len().min(self.end - self.start);
        out[..count].copy_from_slice(&self.buffer[self.start..self.start + count]);
        self.start += count;
        Ok(count)
    }
}
