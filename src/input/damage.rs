//! Finding where damaged JSON ends, so that it costs only its own record.

use super::window::Window;
use super::{MAX_RECORD_BYTES, Vendors, decode};
use crate::json::{Cause, Document, SyntaxError, Value, scan};

/// How much of a rejected record's text is kept.
pub(super) const MAX_KEPT_BYTES: usize = 1 << 20;
const STRIDE: usize = 64 << 10;
/// How far to read in search of a whole record inside the damage, at each `{` and in all.
const CANDIDATE_BYTES: usize = 256 << 10;
const SEARCH_BUDGET: usize = 4 << 20;
const LEADING_KEYS: usize = 3;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Damage {
    Syntax(SyntaxError),
    TooLarge,
    NotJson,
}

pub(super) struct Surroundings {
    /// Inside an array or a page.
    pub nested: bool,
    /// Of the line on which the damage starts.
    pub indent: usize,
}

pub(super) fn too_large() -> String {
    format!("larger than the limit of {} MiB for a record", MAX_RECORD_BYTES >> 20)
}

/// Moves `window` past the damage that it starts with. Returns the text and the reason.
pub(super) fn skip(
    window: &mut Window,
    damage: Damage,
    surroundings: Surroundings,
    vendors: &dyn Vendors,
) -> (Vec<u8>, String) {
    // A record that is merely past a limit is whole: nothing inside it is a record of its own.
    let broken = match damage {
        Damage::Syntax(error) => !matches!(error.cause, Cause::TooDeep | Cause::TooManyValues),
        Damage::TooLarge => false,
        Damage::NotJson => true,
    };
    let start = window.peek(4096);
    let in_object = start.starts_with(b"{");
    let leading_keys = with_value(start, leading_keys).unwrap_or_default();
    let mut search = Search {
        surroundings,
        in_object,
        leading_keys,
        vendors,
        budget: if broken { SEARCH_BUDGET } else { 0 },
        depth: 0,
        in_string: false,
        escaped: false,
    };
    let (mut text, mut length) = (Vec::new(), 0);
    loop {
        let view = window.peek(STRIDE + CANDIDATE_BYTES);
        let stride = view.len().min(STRIDE);
        let end = (0..stride).find(|&at| search.ends_before(&view[at..], length + at == 0));
        let taken = end.unwrap_or(stride);
        text.extend_from_slice(&view[..taken.min(MAX_KEPT_BYTES - text.len())]);
        length += taken;
        window.advance(taken);
        if end.is_some() || stride == 0 {
            break;
        }
    }
    text.truncate(text.trim_ascii_end().len());
    let mut reason = match damage {
        // The scanner ran on into the next record before it noticed.
        Damage::Syntax(error) if error.at >= text.len() && broken => Cause::CutOff.to_string(),
        Damage::Syntax(error) => format!("{error} (at byte {} of the record)", error.at + 1),
        Damage::TooLarge => too_large(),
        Damage::NotJson => "not JSON".to_owned(),
    };
    if length > MAX_KEPT_BYTES {
        reason +=
            &format!("; the first {} MiB of its {length} bytes is kept", MAX_KEPT_BYTES >> 20);
    }
    (text, reason)
}

struct Search<'v> {
    surroundings: Surroundings,
    in_object: bool,
    leading_keys: Vec<String>,
    vendors: &'v dyn Vendors,
    budget: usize,
    depth: usize,
    in_string: bool,
    escaped: bool,
}

impl Search<'_> {
    /// Whether the damage ends just before `ahead`. Called for each byte in turn.
    fn ends_before(&mut self, ahead: &[u8], first: bool) -> bool {
        let byte = ahead[0];
        let balanced = self.surroundings.nested && self.depth == 0 && !self.in_string;
        let ends = match byte {
            _ if first => false,
            b'\n' => self.starts_afresh(&ahead[1..]),
            b'{' => balanced || self.is_record(ahead),
            b',' | b']' | b'}' => balanced,
            _ => false,
        };
        match byte {
            b'\n' => (self.in_string, self.escaped) = (false, false),
            _ if self.escaped => self.escaped = false,
            b'\\' => self.escaped = true,
            b'"' => self.in_string = !self.in_string,
            b'{' | b'[' if !self.in_string => self.depth += 1,
            b'}' | b']' if !self.in_string => self.depth = self.depth.saturating_sub(1),
            _ => {}
        }
        ends
    }

    /// Whether `line` is no continuation of the damaged record.
    fn starts_afresh(&self, line: &[u8]) -> bool {
        let indent = line.iter().take(4096).take_while(|byte| matches!(byte, b' ' | b'\t')).count();
        match line.get(indent) {
            None => !self.in_object,
            Some(b'\r' | b'\n') => false,
            Some(_) if !self.in_object => true,
            Some(b']') => indent < self.surroundings.indent,
            Some(b'}' | b'"' | b',') => false,
            Some(_) => indent <= self.surroundings.indent,
        }
    }

    /// Whether a whole record starts here: a vendor's, or one that opens as the damaged one did.
    fn is_record(&mut self, ahead: &[u8]) -> bool {
        if self.budget == 0 {
            return false;
        }
        let scanned = scan(&ahead[..ahead.len().min(CANDIDATE_BYTES)]);
        self.budget = self.budget.saturating_sub(scanned.unwrap_or_else(|error| error.at));
        let Ok(length) = scanned else { return false };
        let follows_record = matches!(ahead[length..].trim_ascii_start(), [] | [b'{', ..])
            || self.surroundings.nested;
        let fits = |value: Value| {
            let alike = !self.leading_keys.is_empty()
                && leading_keys(value).starts_with(&self.leading_keys);
            self.vendors.recognises(value) || alike && follows_record
        };
        with_value(&ahead[..length], fits).unwrap_or(false)
    }
}

fn with_value<T>(bytes: &[u8], read: impl FnOnce(Value) -> T) -> Option<T> {
    let mut document = Document::default();
    document.parse_prefix(&decode::text(bytes)).map(|root| read(document.value(root)))
}

fn leading_keys(value: Value) -> Vec<String> {
    value.children().take(LEADING_KEYS).map(|member| member.key().to_owned()).collect()
}
