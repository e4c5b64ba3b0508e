//! What kind of text is this?

use super::json_split::prefix_length;
use super::table::{Header, find_header};
use super::{Vendors, decode};
use crate::json::Document;

pub(super) const SAMPLE_BYTES: usize = 256 << 10;

pub(super) enum Format {
    Json,
    Table(Header),
    NoLog(&'static str),
}

pub(super) fn format(sample: &[u8], vendors: &dyn Vendors) -> Format {
    if starts_json(sample.trim_ascii_start()) {
        Format::Json
    } else if let Some(header) = find_header(sample, vendors) {
        Format::Table(header)
    } else if holds_json(sample, vendors) {
        Format::Json
    } else if sample.contains(&0) {
        Format::NoLog("not a log: binary data")
    } else if sample.split(|&byte| byte == b'\n').any(is_code_fence) {
        Format::NoLog("not a log: Markdown; to read a log that it quotes, save that alone")
    } else {
        Format::NoLog("not a log: neither JSON nor a table with a header")
    }
}

pub(super) fn is_code_fence(line: &[u8]) -> bool {
    line.starts_with(b"```")
}

fn starts_json(text: &[u8]) -> bool {
    match text {
        [] | [0x1E, b'{', ..] => true,
        [b'{', rest @ ..] => matches!(rest.trim_ascii_start(), [] | [b'"' | b'}', ..]),
        [b'[', rest @ ..] => {
            matches!(rest.trim_ascii_start(), [] | [b'{' | b'[' | b']' | b'"', ..])
        }
        _ => false,
    }
}

/// Whether records follow a title, damage or a prefix. JSON that Markdown quotes or a program
/// assigns is no record.
fn holds_json(sample: &[u8], vendors: &dyn Vendors) -> bool {
    let (mut rest, mut lines, mut prefixed) = (sample, 0, 0);
    for whole in sample.split_inclusive(|&byte| byte == b'\n') {
        let line = whole.trim_ascii_end();
        if is_code_fence(line) {
            return false;
        }
        if matches!(line, b"{" | b"[") && starts_json(rest) {
            return true;
        }
        if let Some(at) = prefix_length(line).filter(|at| line.len() > at + 2) {
            let (prefix, mut document) = (line[..at].trim_ascii(), Document::default());
            let is_clock = |it: &[u8]| matches!(it, [b'0'..=b'9', b':', b'0'..=b'5', b'0'..=b'9']);
            let root = document.parse(&decode::text(&line[at..]));
            let is_known = root.is_ok_and(|root| vendors.recognises(document.value(root)));
            if at == 0 || prefix.windows(4).any(is_clock) || is_known {
                return true;
            }
            prefixed += usize::from(!prefix.ends_with(b" ="));
        }
        lines += usize::from(!line.is_empty());
        rest = &rest[whole.len()..];
    }
    prefixed * 2 > lines
}
