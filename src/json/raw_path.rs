//! Paths as a responder types them: `client.zone`, `target[0].id`, `Parameters.ForwardTo`.

use super::{Kind, Value};

/// A dotted path. It ignores letter case, passes through arrays and JSON inside strings, reaches
/// keys that hold dots, and reads a list of name and value pairs as an object.
#[derive(Clone, Copy, Debug)]
pub struct RawPath<'p>(pub &'p str);

impl<'p> RawPath<'p> {
    /// Whether `test` accepts any value at this path. An array is offered element by element.
    pub fn any<'a>(self, value: Value<'a>, test: &mut dyn FnMut(Value<'a>) -> bool) -> bool {
        let inner = value.unfolded();
        if self.0.is_empty() {
            return (value.kind() != Kind::Array && test(value))
                || (inner.kind() == Kind::Array && inner.children().any(|e| self.any(e, test)));
        }
        if inner.kind() == Kind::Array {
            let indexed =
                self.index().and_then(|(at, rest)| Some((inner.children().nth(at)?, rest)));
            return indexed.is_some_and(|(element, rest)| rest.any(element, test))
                || inner.children().any(|e| self.any(e, test) || self.any_in_pair(e, test));
        }
        inner.children().any(|child| self.after(child.key()).is_some_and(|r| r.any(child, test)))
    }

    fn any_in_pair<'a>(self, pair: Value<'a>, test: &mut dyn FnMut(Value<'a>) -> bool) -> bool {
        let is_name = |key: &str| ["name", "key"].iter().any(|n| n.eq_ignore_ascii_case(key));
        let name = pair.children().find(|member| is_name(member.key())).and_then(Value::text);
        let Some(rest) = name.and_then(|name| self.after(name)) else { return false };
        let is_value = |key: &str| {
            let key = key.to_ascii_lowercase();
            key.ends_with("value") && !key.starts_with("old")
        };
        (!rest.0.is_empty() && rest.any(pair, test))
            || pair.children().any(|member| is_value(member.key()) && rest.any(member, test))
    }

    /// What is left of the path after `key`, if it starts with that key.
    fn after(self, key: &str) -> Option<Self> {
        let (head, rest) = self.0.split_at_checked(key.len())?;
        if key.is_empty() || !head.eq_ignore_ascii_case(key) {
            return None;
        }
        match rest.as_bytes().first() {
            None | Some(b'[') => Some(Self(rest)),
            Some(b'.') => Some(Self(&rest[1..])),
            Some(_) => None,
        }
    }

    /// Splits off a leading `[2]` or `2`.
    fn index(self) -> Option<(usize, Self)> {
        let (digits, rest) = match self.0.strip_prefix('[') {
            Some(inside) => inside.split_once(']')?,
            None => self.0.split_once('.').unwrap_or((self.0, "")),
        };
        Some((digits.parse().ok()?, Self(rest.strip_prefix('.').unwrap_or(rest))))
    }
}
