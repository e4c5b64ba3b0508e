//! The mappings of a case's two indexes, and the names and values of their fields.

use std::net::IpAddr;

use serde_json::{Map, Value, json};
use xxhash_rust::xxh3::xxh3_64;

use crate::event::{Field, Timestamp};
use crate::query::Subject;

/// Of both mappings, and of what the documents hold.
pub const VERSION: u64 = 1;

/// What is needed to normalize an event again. It is not indexed.
pub const STORED: &str = "stored";
/// Folded, with a space between each two.
pub const WORDS: &str = "words";
/// Each IPv4 address that is written with dots, [`HAS_CHANGES`] and [`HAS_DOUBTS`].
pub const CLUES: &str = "clues";
/// The names of the fields with a value that is not [plain](is_plain), which the field leaves out.
pub const IRREGULAR: &str = "irregular";
/// The [`address_key`] of `ip`.
pub const ADDRESS: &str = "address";
/// Since 1970. The server's own dates are too coarse, or refuse early and late years.
pub const SECOND: &str = "second";
/// The two parts of [`split_time`].
pub const ERA: &str = "era";
pub const NANO: &str = "nano";
/// The order of reading: the number of the file's run, then the event's position in the file.
pub const SEQUENCE: &str = "sequence";
/// The number of its file's account.
pub const ORIGIN: &str = "origin";

pub const HAS_CHANGES: &str = "changes";
pub const HAS_DOUBTS: &str = "doubts";

/// Aggregations work in doubles, so no number has more than 53 bits.
pub const POSITION_BITS: u32 = 31;
pub const RUN_BITS: u32 = 53 - POSITION_BITS;
const ERA_SECONDS: i64 = 1 << 23;
const NANOS: i64 = 1_000_000_000;

/// Lucene's limit for a term is 32,766 bytes, and a spelling may be three times its folded form.
pub const MAX_TERM_BYTES: usize = 8000;

/// The fields that the server has the values of, folded, under their own names.
pub fn columns() -> impl Iterator<Item = Field> {
    let is_column = |field: &Field| !matches!(field, Field::Time | Field::Changes | Field::Details);
    Field::ALL.iter().copied().filter(is_column)
}

pub fn column_of(subject: &Subject) -> Option<Field> {
    columns().find(|&field| *subject == Subject::Field(field))
}

/// Has the [`spelling_prefix`] and the spelling of each value that is not spelt as it is folded.
pub fn spelt(field: Field) -> String {
    format!("{field}_spelt")
}

/// For a list, has all its values in order, as JSON.
pub fn listed(field: Field) -> String {
    format!("{field}_list")
}

pub const PREFIX_BYTES: usize = 8;

/// Lets the spellings of a value be asked for without its text.
pub fn spelling_prefix(folded: &str) -> String {
    format!("{:08x}", xxh3_64(folded.as_bytes()) as u32)
}

pub fn is_plain(folded: &str) -> bool {
    (1..=MAX_TERM_BYTES).contains(&folded.len())
}

/// The server's own type for addresses would put IPv4 inside `::/0`.
pub fn address_key(address: IpAddr) -> String {
    match address {
        IpAddr::V4(address) => format!("4{:08x}", address.to_bits()),
        IpAddr::V6(address) => format!("6{:032x}", address.to_bits()),
    }
}

/// A span of 97 days, and the nanoseconds since its start.
pub fn split_time(time: Timestamp) -> (i64, i64) {
    let (era, rest) =
        (time.seconds().div_euclid(ERA_SECONDS), time.seconds().rem_euclid(ERA_SECONDS));
    (era, rest * NANOS + i64::from(time.nanos()))
}

pub fn join_time(era: i64, nano: i64) -> Option<Timestamp> {
    let seconds = era.checked_mul(ERA_SECONDS)?.checked_add(nano / NANOS)?;
    Timestamp::new(seconds, (nano % NANOS).try_into().ok()?)
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Part {
    Events,
    /// All else. Each document has a `kind`, and is in order by `number` and `part`.
    Case,
}

impl Part {
    pub fn name(self) -> &'static str {
        if self == Self::Events { "events" } else { "case" }
    }

    /// No case's own name has a dot.
    pub fn index(self, case: &str) -> String {
        if self == Self::Events { case.to_owned() } else { format!("{case}.case") }
    }

    pub fn alias(self, case: &str) -> String {
        format!("{}.write", self.index(case))
    }

    /// The request that makes the index.
    pub fn creation(self, case: &str, shards: u32) -> Value {
        let tokenizer = json!({"type": "whitespace", "max_token_length": MAX_TERM_BYTES + 1});
        json!({
            "aliases": {self.alias(case): {}},
            "settings": {
                "number_of_shards": if self == Self::Events { shards } else { 1 },
                "auto_expand_replicas": "0-1",
                "refresh_interval": "30s",
                "default_pipeline": "_none",
                "analysis": {
                    "tokenizer": {WORDS: tokenizer},
                    "analyzer": {WORDS: {"tokenizer": WORDS}},
                },
            },
            "mappings": {
                "_meta": {"auditlens": {"part": self.name(), "version": VERSION}},
                "dynamic": "strict",
                "properties": self.properties(),
            },
        })
    }

    fn properties(self) -> Map<String, Value> {
        let (keyword, long) = (json!({"type": "keyword"}), json!({"type": "long"}));
        let mut all =
            Map::from_iter([(STORED.into(), json!({"type": "object", "enabled": false}))]);
        let mut add = |name: &str, kind: &Value| _ = all.insert(name.to_owned(), kind.clone());
        if self == Self::Case {
            add("kind", &keyword);
            ["number", "part"].iter().for_each(|name| add(name, &long));
            return all;
        }
        let text =
            json!({"type": "text", "analyzer": WORDS, "index_options": "docs", "norms": false});
        add(WORDS, &text);
        add(CLUES, &json!({"type": "keyword", "doc_values": false}));
        add(ADDRESS, &json!({"type": "keyword", "doc_values": false}));
        add(IRREGULAR, &keyword);
        [SECOND, ERA, NANO, SEQUENCE, ORIGIN].iter().for_each(|name| add(name, &long));
        for field in columns() {
            add(field.name(), &keyword);
            add(&spelt(field), &json!({"type": "keyword", "index": false}));
            if field.is_list() {
                add(&listed(field), &keyword);
            }
        }
        all
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_time_comes_back_whole_through_doubles() {
        let around_1970 = [Timestamp::new(-1, 999_999_999), Timestamp::new(0, 1)];
        for time in
            [Timestamp::MIN, Timestamp::MAX].into_iter().chain(around_1970.map(Option::unwrap))
        {
            let (era, nano) = split_time(time);
            assert_eq!(join_time(era, nano as f64 as i64), Some(time));
        }
    }
}
