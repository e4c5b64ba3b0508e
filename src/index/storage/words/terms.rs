//! Which term stands for a word.
//!
//! Distinct terms are what an index costs, and most are pieces of ids. Those share a fixed number
//! of buckets instead, so a search for one has to check its candidates against their records.

use std::net::Ipv4Addr;
use std::ops::Range;

use xxhash_rust::xxh3::xxh3_64;

pub(super) const MAX_WORD_BYTES: usize = 64;
/// Held by every event with a word over [`MAX_WORD_BYTES`].
pub(super) const LONG_WORD: &[u8] = b"\x02";
/// The terms that are words sort after the others, from here on.
pub(super) const FIRST_WORD: &[u8] = b"\x03";

/// Held by every event with this address as its `ip`, or written with dots between two words.
pub(super) fn address_term(address: Ipv4Addr) -> [u8; 5] {
    let [a, b, c, d] = address.octets();
    [2, a, b, c, d]
}

/// Finds the IPv4 addresses among the words of one text, overlapping ones too.
#[derive(Default)]
pub struct AddressFinder {
    /// The last four numbers, of which `count` stood in a row with a dot between each two.
    octets: u32,
    count: u8,
    end: usize,
}

impl AddressFinder {
    /// The address that ends with the word at `span`. It need only be given those of up to three digits.
    #[inline]
    pub fn next(&mut self, text: &[u8], span: Range<usize>) -> Option<Ipv4Addr> {
        let word = &text[span.clone()];
        if word.len() > 3 || !word.iter().all(u8::is_ascii_digit) || matches!(word, [b'0', _, ..]) {
            return None;
        }
        let number =
            u8::try_from(word.iter().fold(0, |sum, digit| 10 * sum + u32::from(digit - b'0')))
                .ok()?;
        let goes_on = self.count > 0 && span.start == self.end + 1 && text[self.end] == b'.';
        self.count = if goes_on { self.count.min(3) + 1 } else { 1 };
        (self.octets, self.end) = (self.octets << 8 | u32::from(number), span.end);
        (self.count == 4).then(|| self.octets.into())
    }
}

/// `word` must be folded.
pub(super) fn is_bucketed(word: &[u8]) -> bool {
    word.len() > MAX_WORD_BYTES || (word.len() > 4 && is_id(word))
}

pub(super) fn is_id(word: &[u8]) -> bool {
    word.iter().all(u8::is_ascii_hexdigit) && word.iter().any(u8::is_ascii_digit)
}

/// Whether a word that holds all these pieces could be a piece of an id.
pub(super) fn could_be_id(pieces: &[String]) -> bool {
    pieces.iter().all(|piece| piece.bytes().all(|byte| byte.is_ascii_hexdigit()))
}

#[inline]
pub(super) fn bucket(word: &[u8]) -> u16 {
    xxh3_64(word) as u16
}

pub(super) fn bucket_term(bucket: u16) -> [u8; 3] {
    let [high, low] = bucket.to_be_bytes();
    [1, high, low]
}
