//! Telling an API's page of records from a record that happens to hold a list.

use super::Vendors;
use crate::json::{Kind, Value, loose_bytes};

const MAX_DEPTH: usize = 3;

/// Where pages keep their records, or the object that does.
const RECORD_KEYS: &[&str] = &[
    "entries",
    "records",
    "response",
    "authlogs",
    "value",
    "items",
    "activities",
    "data",
    "results",
    "result",
    "events",
    "_embedded",
    "hits",
    "logs",
    "logevents",
    "auditlogs",
    "rows",
];

const PAGING_KEYS: &[&str] = &[
    "count",
    "size",
    "chunksize",
    "total",
    "done",
    "ok",
    "stat",
    "status",
    "kind",
    "etag",
    "limit",
    "offset",
    "links",
    "_links",
    "meta",
    "metadata",
    "apiversion",
    "hasmore",
    "more",
    "cursor",
    "summary",
    "fields",
    "took",
    "timedout",
    "_shards",
    "maxscore",
    "warnings",
    "success",
    "responsestatus",
    "responsedetails",
    "responsemetadata",
    "searchedlogstreams",
    "_scrollid",
];

const PAGING_PREFIXES: &[&str] = &["next", "prev", "pag", "total", "@odata", "opc", "continuation"];

fn loose(key: &str) -> String {
    loose_bytes(key).map(char::from).collect()
}

/// Whether a page's member under `key` only describes the page.
pub(super) fn is_paging_key(key: &str) -> bool {
    let key = loose(key);
    PAGING_KEYS.contains(&&*key) || PAGING_PREFIXES.iter().any(|prefix| key.starts_with(prefix))
}

pub(super) fn is_record_key(key: &str) -> bool {
    RECORD_KEYS.contains(&&*loose(key))
}

/// Whether `value`, which no definition recognises, is a page.
pub fn is_page(value: Value, vendors: &dyn Vendors) -> bool {
    holds_known_records(value, vendors)
        || has_only_page_keys(value, MAX_DEPTH)
        || is_empty_page(value)
}

/// True even of a page's beginning: whatever else it holds, it lists a vendor's records.
pub(super) fn holds_known_records(value: Value, vendors: &dyn Vendors) -> bool {
    fn search(value: Value, vendors: &dyn Vendors, depth: usize) -> bool {
        value.children().any(|member| match member.kind() {
            Kind::Array => member.children().next().is_some_and(|first| vendors.recognises(first)),
            Kind::Object => depth > 0 && search(member, vendors, depth - 1),
            _ => false,
        })
    }
    search(value, vendors, MAX_DEPTH)
}

fn has_only_page_keys(value: Value, depth: usize) -> bool {
    let holds_records = |member: Value| match member.kind() {
        Kind::Array => member.children().all(|element| element.kind() == Kind::Object),
        Kind::Object => depth > 0 && has_only_page_keys(member, depth - 1),
        _ => false,
    };
    let mut others = value.children().filter(|member| !is_paging_key(member.key())).peekable();
    others.peek().is_some()
        && others.all(|member| is_record_key(member.key()) && holds_records(member))
}

/// Google and PingOne leave the list out when it is empty.
fn is_empty_page(value: Value) -> bool {
    let says_empty = |member: Value| {
        matches!(
            (member.key(), member.text()),
            ("kind", Some("admin#reports#activities")) | ("size", Some("0"))
        )
    };
    value.children().all(|member| is_paging_key(member.key())) && value.children().any(says_empty)
}
