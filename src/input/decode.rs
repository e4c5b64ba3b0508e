//! From bytes to text.

use std::borrow::Cow;
use std::io::{self, Cursor, Read};

use encoding_rs::{Decoder, Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::window::Window;

/// A record's text. One that is not UTF-8 is Windows-1252, unless the rest of it shows that it is
/// UTF-8 with damage.
pub(super) fn text(bytes: &[u8]) -> Cow<'_, str> {
    match std::str::from_utf8(bytes) {
        Ok(text) => Cow::Borrowed(text),
        Err(_) if bytes.utf8_chunks().any(|chunk| !chunk.valid().is_ascii()) => {
            String::from_utf8_lossy(bytes)
        }
        Err(_) => encoding_rs::WINDOWS_1252.decode_without_bom_handling(bytes).0,
    }
}

/// The byte order of a text in UTF-16. Without a mark, the zero bytes of its ASCII show it.
pub(super) fn utf16(sample: &[u8]) -> Option<&'static Encoding> {
    if let Some((marked, _)) = Encoding::for_bom(sample) {
        return (marked != UTF_8).then_some(marked);
    }
    let units = sample[..sample.len().min(4096)].as_chunks::<2>().0;
    let mostly_ascii = |low: usize| {
        let is_ascii = |unit: &&[u8; 2]| unit[1 - low] == 0 && matches!(unit[low], 9..=126);
        units.iter().filter(is_ascii).count() * 3 > units.len()
    };
    match (mostly_ascii(0), mostly_ascii(1)) {
        (true, false) => Some(UTF_16LE),
        (false, true) => Some(UTF_16BE),
        _ => None,
    }
}

/// A stream in another encoding, read as UTF-8.
pub(super) struct Transcoded<'w, 'r> {
    source: &'w mut Window<'r>,
    /// Gone once the source has ended.
    decoder: Option<Decoder>,
    ready: Cursor<Vec<u8>>,
}

impl<'w, 'r> Transcoded<'w, 'r> {
    pub fn new(source: &'w mut Window<'r>, encoding: &'static Encoding) -> Self {
        Self { source, decoder: Some(encoding.new_decoder()), ready: Cursor::default() }
    }
}

impl Read for Transcoded<'_, '_> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        const CHUNK: usize = 64 << 10;
        loop {
            let count = self.ready.read(out)?;
            if count > 0 || out.is_empty() {
                return Ok(count);
            }
            let Some(decoder) = &mut self.decoder else {
                return self.source.error.take().map_or(Ok(0), Err);
            };
            let (bytes, mut text) = (self.source.peek(CHUNK), vec![0; CHUNK * 2]);
            let last = bytes.is_empty();
            let (_, read, written, _) = decoder.decode_to_utf8(bytes, &mut text, last);
            self.source.advance(read);
            text.truncate(written);
            self.ready = Cursor::new(text);
            self.decoder.take_if(|_| last);
        }
    }
}

/// Whether lines end in a carriage return alone, as Excel for Mac long wrote them.
pub(super) fn has_bare_returns(sample: &[u8]) -> bool {
    let mut lines = sample.trim_ascii_start().split(|&byte| byte == b'\n');
    let first = lines.next().unwrap_or_default().trim_ascii_end();
    // One alone, with ordinary lines after it, is a stray character.
    memchr::memchr_iter(b'\r', first).count() > usize::from(lines.next().is_some())
}

/// A stream with each carriage return read as a line feed.
pub(super) struct ReturnsAsFeeds<R>(pub R);

impl<R: Read> Read for ReturnsAsFeeds<R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let count = self.0.read(out)?;
        out[..count].iter_mut().filter(|byte| **byte == b'\r').for_each(|byte| *byte = b'\n');
        Ok(count)
    }
}
