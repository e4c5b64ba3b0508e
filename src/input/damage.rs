//! Finding where damaged JSON ends, so that it costs only its own record.

use super::window::Window;
use super::{MAX_RECORD_BYTES, Vendors, decode};
use crate::json::{Cause, Document, SyntaxError, Value, scan};

/// How much of a rejected record's text is kept.
pub(super) const MAX_KEPT_BYTES: usize = 1 << 20;
const STRIDE: usize = 64 << 10;
/// How far to read in search of a whole record inside the damage, at each `{` and in all. Each
/// byte passed earns a little more, so the search stays linear and never gives up for good.
const CANDIDATE_BYTES: usize = 256 << 10;
const SEARCH_BUDGET: usize = 4 << 20;
const BUDGET_PER_BYTE: usize = 8;
const LEADING_KEYS: usize = 3;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Damage {
    Syntax(SyntaxError),
    TooLarge,
    NotJson,
    /// Members with no `{` before them.
    Fragment,
}

pub(super) struct Surroundings<'a> {
    /// How the stream's first record opens.
    pub usual_keys: &'a [String],
    /// How much of the damaged value shows its keys, if that is known.
    pub head: Option<usize>,
    /// Inside an array or a page.
    pub nested: bool,
    /// Of the line on which the damage starts.
    pub indent: usize,
    pub at_line_start: bool,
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
    let broken = match damage {
        Damage::Syntax(error) => !matches!(error.cause, Cause::TooDeep | Cause::TooManyValues),
        Damage::TooLarge => false,
        Damage::NotJson | Damage::Fragment => true,
    };
    // A record that is merely past a limit is whole: nothing inside it is a record of its own. In
    // a list, though, one that was left open grows past a limit by taking in those after it.
    let too_deep = matches!(damage, Damage::Syntax(SyntaxError { cause: Cause::TooDeep, .. }));
    let searches = broken || surroundings.nested && !too_deep;
    let fragment = damage == Damage::Fragment;
    let start = window.peek(4096);
    let first_line = start[..memchr::memchr(b'\n', start).unwrap_or(start.len())].trim_ascii_end();
    let in_object = fragment || start.starts_with(b"{") || first_line.ends_with(b"{");
    let indented =
        surroundings.at_line_start && surroundings.indent > 0 && (fragment || first_line == b"{");
    let read = surroundings.head.unwrap_or_else(|| scan(start).unwrap_or_else(|error| error.at));
    let leading_keys =
        with_value(&start[..read.min(start.len())], leading_keys).unwrap_or_default();
    let mut search = Search {
        surroundings,
        in_object,
        leading_keys,
        vendors,
        indented,
        budget: searches.then_some(SEARCH_BUDGET),
        previous: 0,
        followed: 0,
        depth: usize::from(fragment),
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
        Damage::Fragment => "part of a record whose start is missing".to_owned(),
    };
    if length > MAX_KEPT_BYTES {
        reason +=
            &format!("; the first {} MiB of its {length} bytes is kept", MAX_KEPT_BYTES >> 20);
    }
    (text, reason)
}

struct Search<'v> {
    surroundings: Surroundings<'v>,
    in_object: bool,
    leading_keys: Vec<String>,
    vendors: &'v dyn Vendors,
    /// Pretty-printed in a list, where the indent says more than brackets that may be damaged.
    indented: bool,
    budget: Option<usize>,
    /// The last byte that was not white space.
    previous: u8,
    /// Bytes ahead that belong to a list already followed, so that none is followed twice.
    followed: usize,
    depth: usize,
    in_string: bool,
    escaped: bool,
}

impl Search<'_> {
    /// Whether the damage ends just before `ahead`. Called for each byte in turn.
    fn ends_before(&mut self, ahead: &[u8], first: bool) -> bool {
        let byte = ahead[0];
        let balanced =
            self.surroundings.nested && !self.indented && self.depth == 0 && !self.in_string;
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
        if !byte.is_ascii_whitespace() {
            self.previous = byte;
        }
        self.followed = self.followed.saturating_sub(1);
        self.budget = self.budget.map(|left| SEARCH_BUDGET.min(left + BUDGET_PER_BYTE));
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
            Some(&byte) => {
                indent <= self.surroundings.indent && (byte == b'{' || !self.surroundings.nested)
            }
        }
    }

    /// Whether a whole record starts here: a vendor's, or one that opens like the damaged one
    /// or the first.
    fn is_record(&mut self, ahead: &[u8]) -> bool {
        let ahead = &ahead[..ahead.len().min(CANDIDATE_BYTES)];
        let Ok(length) = self.scan(ahead) else { return false };
        let follows_record = matches!(ahead[length..].trim_ascii_start(), [] | [b'{', ..])
            || self.surroundings.nested;
        let may_be_sibling = !self.indented && self.previous != b':';
        let fits = |value: Value| {
            let alike = may_be_sibling
                && !self.leading_keys.is_empty()
                && leading_keys(value).starts_with(&self.leading_keys);
            let usual = self.surroundings.usual_keys;
            let as_usual = usual.len() == LEADING_KEYS && leading_keys(value) == usual;
            self.vendors.recognises(value)
                || alike && follows_record
                || as_usual && self.previous != b':'
        };
        let in_list = self.followed == 0 && may_be_sibling && self.previous == b',';
        with_value(&ahead[..length], fits) == Some(true)
            || in_list && self.leading_keys.len() < LEADING_KEYS && self.runs_to_the_end(ahead)
    }

    /// Whether `ahead` is the rest of the outermost list. This finds the next record when too
    /// little is left of the damaged one to compare it with.
    fn runs_to_the_end(&mut self, mut ahead: &[u8]) -> bool {
        let goes_on = ahead.len() == CANDIDATE_BYTES;
        loop {
            match self.scan(ahead).map(|length| ahead[length..].trim_ascii()) {
                Ok([b',', rest @ ..]) => {
                    self.followed += ahead.len() - rest.len();
                    ahead = rest;
                }
                Ok(rest) => return rest == b"]" || rest.is_empty() && goes_on,
                Err(cause) => return cause == Some(Cause::CutOff) && goes_on,
            }
        }
    }

    /// Fails without a cause when the budget does not allow a look.
    fn scan(&mut self, bytes: &[u8]) -> Result<usize, Option<Cause>> {
        let left = self.budget.as_mut().filter(|left| **left >= bytes.len()).ok_or(None)?;
        let scanned = scan(bytes);
        *left -= scanned.unwrap_or_else(|error| error.at);
        scanned.map_err(|error| Some(error.cause))
    }
}

/// Reads as much of the value that `bytes` start with as is valid.
pub(super) fn with_value<T>(bytes: &[u8], read: impl FnOnce(Value) -> T) -> Option<T> {
    let mut document = Document::default();
    document.parse_prefix(&decode::text(bytes)).map(|root| read(document.value(root)))
}

pub(super) fn leading_keys(value: Value) -> Vec<String> {
    value.children().take(LEADING_KEYS).map(|member| member.key().to_owned()).collect()
}
