//! Object keys compared loosely, because one export says `eventType`, the next `event_type`, and a
//! spreadsheet `Event Type`.

/// A key prepared for repeated look-ups.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Key {
    name: Box<str>,
    pub(super) tag: u16,
}

impl Key {
    pub fn new(name: &str) -> Self {
        Self { name: name.into(), tag: tag(name.as_bytes()) }
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub(super) fn loosely_equals(&self, other: &str) -> bool {
        loose_bytes(&self.name).eq(loose_bytes(other))
    }
}

fn is_separator(byte: u8) -> bool {
    matches!(byte, b'_' | b'-' | b' ' | b'.')
}

/// `name` in lower case without separators. Its first byte always counts: `_id` is not `id`.
pub fn loose_bytes(name: &str) -> impl Iterator<Item = u8> {
    let kept = name.bytes().enumerate().filter(|&(at, byte)| at == 0 || !is_separator(byte));
    kept.map(|(_, byte)| byte.to_ascii_lowercase())
}

/// A fingerprint that loosely equal keys share: their first and last three significant bytes.
#[inline]
pub(super) fn tag(name: &[u8]) -> u16 {
    let Some((&first, rest)) = name.split_first() else { return 0 };
    let mut packed = u32::from(first);
    for &byte in rest.iter().rev().filter(|&&byte| !is_separator(byte)).take(3) {
        packed = packed << 8 | u32::from(byte);
    }
    ((packed | 0x2020_2020).wrapping_mul(0x9E37_79B1) >> 16) as u16
}

/// The bit that stands for `tag` in an object's summary of its keys.
#[inline]
pub(super) fn bit(tag: u16) -> u64 {
    1 << (tag >> 10)
}

/// A summary of some keys, which may seem to hold a key that it does not.
#[derive(Clone, Copy, Debug, Default)]
pub struct KeySet(pub(super) u64);

impl KeySet {
    pub fn of(key: &Key) -> Self {
        Self(bit(key.tag))
    }

    pub fn with(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    #[inline]
    pub fn may_include(self, other: Self) -> bool {
        self.0 & other.0 == other.0
    }
}
