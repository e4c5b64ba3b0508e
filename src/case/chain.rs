//! Hash chains, for exports and the journal.

use std::fmt;

use serde::{Deserialize, Deserializer, Serialize, Serializer};
use sha2::{Digest, Sha256};

use crate::text::hex;

/// A SHA-256 that covers some bytes and all the links before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Link([u8; 32]);

impl Link {
    pub fn first(bytes: &[u8]) -> Self {
        Self(Sha256::digest(bytes).into())
    }

    /// This link goes in as hexadecimal text, so that a shell can compute the same.
    pub fn next(self, bytes: &[u8]) -> Self {
        Self(Sha256::new().chain_update(hex(&self.0)).chain_update(bytes).finalize().into())
    }
}

impl fmt::Display for Link {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&hex(&self.0))
    }
}

impl Serialize for Link {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl<'de> Deserialize<'de> for Link {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let text = String::deserialize(deserializer)?;
        let byte = |at: usize| u8::from_str_radix(text.get(2 * at..2 * at + 2)?, 16).ok();
        let link = Self(std::array::from_fn(|at| byte(at).unwrap_or(0)));
        (link.to_string() == text).then_some(link).ok_or(serde::de::Error::custom("not a SHA-256"))
    }
}
