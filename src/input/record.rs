//! A record exactly as it was read.

use std::borrow::Cow;

use super::decode;
use crate::json::{Document, NodeId, minify};

/// How a record's bytes are to be parsed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Layout {
    /// JSON, after this many bytes of syslog or timestamp prefix.
    Json { prefix: usize },
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RawRecord<'a> {
    pub bytes: Cow<'a, [u8]>,
    pub layout: Layout,
}

impl RawRecord<'_> {
    pub fn text(&self) -> Cow<'_, str> {
        decode::text(&self.bytes)
    }

    /// Adds the record to `document`. Also says whether it was valid UTF-8.
    pub fn parse(&self, document: &mut Document) -> Result<(NodeId, bool), String> {
        match &self.layout {
            Layout::Json { prefix } => {
                let text = decode::text(self.bytes.get(*prefix..).unwrap_or_default());
                let root = document.parse(&text).map_err(|error| error.to_string())?;
                Ok((root, matches!(text, Cow::Borrowed(_))))
            }
        }
    }

    /// The record as JSON on one line: as it was written, if that was on one line.
    pub fn json_line(&self) -> Cow<'_, str> {
        match &self.layout {
            Layout::Json { prefix } => {
                match decode::text(self.bytes.get(*prefix..).unwrap_or_default()) {
                    text if text.contains(['\n', '\r']) => Cow::Owned(minify(&text)),
                    text => text,
                }
            }
        }
    }

    pub fn into_owned(self) -> RawRecord<'static> {
        RawRecord { bytes: Cow::Owned(self.bytes.into_owned()), layout: self.layout }
    }
}
