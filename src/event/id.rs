//! An event's identity.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Deserializer, Serialize, Serializer};
use sha2::{Digest, Sha256};

/// The first 96 bits of a SHA-256. The hash is a cryptographic one because a record whose id is
/// already known is dropped as a duplicate.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct EventId(pub [u8; Self::BYTES]);

impl EventId {
    pub const BYTES: usize = 12;

    pub fn of(content: &[u8]) -> Self {
        let mut id = [0; Self::BYTES];
        id.copy_from_slice(&Sha256::digest(content)[..Self::BYTES]);
        Self(id)
    }

    /// The id of a record that `earlier` identical ones precede in its file.
    pub fn repeat(self, earlier: u32) -> Self {
        self.derive(b'r', earlier)
    }

    /// The id of the event at `position`, from 0, in the record with this id.
    pub fn part(self, position: u32) -> Self {
        self.derive(b'p', position)
    }

    fn derive(self, purpose: u8, number: u32) -> Self {
        match number {
            0 => self,
            _ => Self::of(&[&[purpose][..], &self.0, &number.to_le_bytes()].concat()),
        }
    }
}

impl fmt::Display for EventId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let number = self.0.iter().fold(0, |number, &byte| number << 8 | u128::from(byte));
        write!(f, "{number:024x}")
    }
}

impl FromStr for EventId {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let well_formed = text.len() == 2 * Self::BYTES && !text.starts_with('+');
        let number = u128::from_str_radix(text, 16).ok().filter(|_| well_formed);
        let bytes = number.ok_or("an event id is 24 hexadecimal digits")?.to_be_bytes();
        Ok(Self(std::array::from_fn(|at| bytes[at + 16 - Self::BYTES])))
    }
}

impl Serialize for EventId {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl<'de> Deserialize<'de> for EventId {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer)?.parse().map_err(serde::de::Error::custom)
    }
}
