//! Writing JSON text.

use std::fmt::Write;

use crate::text::is_invisible;

/// Appends `text` as a JSON string that is also safe to print on a terminal.
pub fn push_quoted(out: &mut String, text: &str) {
    out.push('"');
    for character in text.chars() {
        match character {
            '"' => out.push_str("\\\""),
            '\\' => out.push_str("\\\\"),
            '\n' => out.push_str("\\n"),
            '\r' => out.push_str("\\r"),
            '\t' => out.push_str("\\t"),
            _ if is_invisible(character) => {
                for unit in character.encode_utf16(&mut [0; 2]) {
                    write!(out, "\\u{unit:04x}").ok();
                }
            }
            _ => out.push(character),
        }
    }
    out.push('"');
}

/// `json` without the white space between its tokens. The parser lets control characters stand in
/// a string, and those are escaped here. All else is as written.
pub fn minify(json: &str) -> String {
    let (mut in_string, mut escaped, mut out) = (false, false, String::with_capacity(json.len()));
    for character in json.chars() {
        match character {
            _ if escaped => escaped = false,
            '\\' => escaped = true,
            '"' => in_string = !in_string,
            _ => {}
        }
        if in_string && character < ' ' {
            write!(out, "\\u{:04x}", u32::from(character)).ok();
        } else if in_string || !character.is_ascii_whitespace() {
            out.push(character);
        }
    }
    out
}

#[cfg(test)]
mod tests {
    #[test]
    fn minified_text_is_strict_json_on_one_line() {
        let json = "{\r\n\t\"a b\": [1.50, \"\\\"\x1b\"] }";
        assert_eq!(super::minify(json), r#"{"a b":[1.50,"\"\u001b"]}"#);
    }
}
