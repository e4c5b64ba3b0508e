//! Hashing a record in a form that white space, escapes, key order and key case do not affect.
//!
//! Tags and notes refer to ids, so what this file computes must never change.

use foldhash::HashMap;

use crate::event::EventId;
use crate::json::{Kind, Value, loose_bytes};

/// Ends a text. UTF-8 never uses it.
const END: u8 = 0xFF;
/// A copy of a fixed size is far quicker than a call to `memcpy`.
const CHUNK: usize = 32;
const MAX_REMEMBERED_BYTES: usize = 1 << 20;

/// A log has few shapes of record, so the keys of each are put in order only once.
#[derive(Default)]
pub(super) struct Canonicalizer {
    forms: HashMap<Box<[u8]>, Form>,
    remembered_bytes: usize,
    shape: Vec<u8>,
    filled: Vec<u8>,
}

/// The canonical text of all records of one shape, with blanks for their scalars.
#[derive(Default)]
struct Form {
    /// With [`CHUNK`] bytes of padding.
    text: Vec<u8>,
    blanks: Vec<Blank>,
}

struct Blank {
    at: u32,
    /// The scalar's place among the record's descendants.
    scalar: u32,
}

impl Canonicalizer {
    pub fn digest(&mut self, record: Value) -> EventId {
        // A table's column names are retyped more freely than a JSON key.
        let is_row = record.children().all(|member| member.kind() == Kind::String);
        self.shape.clear();
        self.shape.push(is_row.into());
        record.push_shape(&mut self.shape);
        if let Some(form) = self.forms.get(&*self.shape) {
            return EventId::of(form.fill(record, &mut self.filled));
        }
        let form = Form::of(record, is_row);
        let id = EventId::of(form.fill(record, &mut self.filled));
        self.forms.insert(self.shape.as_slice().into(), form);
        self.remembered_bytes += self.shape.len() + size_of::<Form>();
        if self.remembered_bytes > MAX_REMEMBERED_BYTES {
            self.forms.clear();
            self.remembered_bytes = 0;
        }
        id
    }
}

impl Form {
    fn of(record: Value, is_row: bool) -> Self {
        let mut form = Self::default();
        if !(is_row && form.add_row(record)) {
            form.add(record, record);
        }
        form.text.extend([0; CHUNK]);
        form
    }

    /// Adds nothing if two columns have the same name.
    fn add_row(&mut self, row: Value) -> bool {
        let mut cells: Vec<(Vec<u8>, _)> =
            row.children().map(|cell| (loose_bytes(cell.key()).collect(), cell)).collect();
        cells.sort_unstable_by(|a, b| a.0.cmp(&b.0));
        if cells.windows(2).any(|pair| pair[0].0 == pair[1].0) {
            return false;
        }
        for (name, cell) in cells {
            self.text.extend([b'c'].into_iter().chain(name).chain([END]));
            self.add(cell, row);
        }
        true
    }

    fn add(&mut self, value: Value, record: Value) {
        match value.kind() {
            Kind::Object => {
                let mut members: Vec<_> =
                    value.children().map(|member| (sort_prefix(member.key()), member)).collect();
                members.sort_by(|(prefix, one), (other_prefix, other)| {
                    let by_key = || lowered(one.key()).cmp(lowered(other.key()));
                    prefix.cmp(other_prefix).then_with(by_key).then(one.key().cmp(other.key()))
                });
                self.text.push(b'{');
                for (_, member) in members {
                    self.text.push(b'k');
                    self.text.extend(lowered(member.key()));
                    self.text.push(END);
                    self.add(member, record);
                }
                self.text.push(b'}');
            }
            Kind::Array => {
                self.text.push(b'[');
                value.children().for_each(|element| self.add(element, record));
                self.text.push(b']');
            }
            _ => {
                let (at, scalar) = (self.text.len() as u32, value.place_under(record));
                self.blanks.push(Blank { at, scalar });
            }
        }
    }

    fn fill<'o>(&self, record: Value, out: &'o mut Vec<u8>) -> &'o [u8] {
        out.clear();
        let mut done = 0;
        for blank in &self.blanks {
            let (rest, length) = (&self.text[done..], blank.at as usize - done);
            match rest.first_chunk::<CHUNK>().filter(|_| length <= CHUNK) {
                Some(chunk) => {
                    let end = out.len() + length;
                    out.extend_from_slice(chunk);
                    out.truncate(end);
                }
                None => out.extend_from_slice(&rest[..length]),
            }
            push_scalar(record.descendant(blank.scalar), out);
            done += length;
        }
        out.extend_from_slice(&self.text[done..self.text.len() - CHUNK]);
        out
    }
}

#[inline(always)]
fn push_scalar(scalar: Value, out: &mut Vec<u8>) {
    if scalar.kind() == Kind::String {
        out.push(b's');
        scalar.push_text(out);
        return out.push(END);
    }
    let Some(mut text) = scalar.text() else { return out.push(b'n') };
    // Tools that re-save JSON turn 50.0 into 50.
    if text.ends_with('0') && text.contains('.') && !text.contains(['e', 'E']) {
        text = text.trim_end_matches('0').trim_end_matches('.');
    }
    out.push(b'v');
    out.extend_from_slice(text.as_bytes());
    out.push(END);
}

fn lowered(key: &str) -> impl Iterator<Item = u8> {
    key.bytes().map(|byte| byte.to_ascii_lowercase())
}

/// Orders keys by length, then by their first and last bytes, which seldom leaves a tie.
fn sort_prefix(key: &str) -> u64 {
    let bytes = key.as_bytes();
    let edges = match (bytes.first_chunk::<2>(), bytes.last_chunk::<2>()) {
        (Some(head), Some(tail)) => u32::from_be_bytes([head[0], head[1], tail[0], tail[1]]),
        _ => 0,
    };
    (bytes.len() as u64) << 32 | u64::from(edges | 0x2020_2020)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::json::Document;

    fn digest(canonicalizer: &mut Canonicalizer, record: &str) -> EventId {
        let mut document = Document::default();
        let root = document.parse(record).unwrap();
        canonicalizer.digest(document.value(root))
    }

    #[test]
    fn an_id_does_not_depend_on_the_records_before_it() {
        let records = [
            r#"{"a":"1","b":"2"}"#,
            r#"{"a":"2","b":"1"}"#,
            r#"{"a":"1","b":2}"#,
            r#"{"a":"1","b":null}"#,
            r#"{"a":"1","c":"2"}"#,
            r#"{"a":{"b":1},"c":2}"#,
            r#"{"a":{"b":1,"c":2}}"#,
            r#"{"a":{"":1}}"#,
            r#"{"a":[1]}"#,
            r#"{"a":[[],1]}"#,
            r#"{"a":[[1]]}"#,
            r#"{"ab":1,"c":2}"#,
            r#"{"a":1,"bc":2}"#,
        ];
        let alone = records.map(|record| digest(&mut Canonicalizer::default(), record));
        assert_eq!(std::collections::HashSet::from(alone).len(), records.len());
        let mut shared = Canonicalizer::default();
        for _ in 0..2 {
            assert_eq!(records.map(|record| digest(&mut shared, record)), alone);
        }
    }

    #[test]
    fn the_canonical_text_is_fixed() {
        let record = r#"{"Zone":[1.50,null,true], "B":"\u0041"}"#;
        let text = b"{kb\xFFsA\xFFkzone\xFF[v1.5\xFFnvtrue\xFF]}";
        assert_eq!(digest(&mut Canonicalizer::default(), record), EventId::of(text));
        let (row, text) = (r#"{"User Id":"x","A":""}"#, b"ca\xFFs\xFFcuserid\xFFsx\xFF");
        assert_eq!(digest(&mut Canonicalizer::default(), row), EventId::of(text));
    }
}
