//! What kind of text is this?

use super::json_split::prefix_length;

pub(super) const SAMPLE_BYTES: usize = 256 << 10;

pub(super) enum Format {
    Json,
    NoLog(&'static str),
}

pub(super) fn format(sample: &[u8]) -> Format {
    let text = sample.trim_ascii_start();
    let starts_json = |text: &[u8]| match text {
        [] | [0x1E, b'{', ..] => true,
        [b'{', rest @ ..] => matches!(rest.trim_ascii_start(), [] | [b'"' | b'}', ..]),
        [b'[', rest @ ..] => {
            matches!(rest.trim_ascii_start(), [] | [b'{' | b'[' | b']' | b'"', ..])
        }
        _ => false,
    };
    let holds_json = |line: &[u8]| {
        line == b"{" || line == b"[" || prefix_length(line).is_some_and(|at| line.len() > at + 2)
    };
    if starts_json(text)
        || text.split(|&byte| byte == b'\n').any(|line| holds_json(line.trim_ascii_end()))
    {
        Format::Json
    } else if sample.contains(&0) {
        Format::NoLog("not a log: binary data")
    } else {
        Format::NoLog("not a log: neither JSON nor a table with a header")
    }
}
