//! What a failed scan says of the brackets inside it.
//!
//! After damage, reading starts afresh at the next line. If every line opens a value and none
//! closes it, each would be scanned again up to the limit of nesting. But a value that holds the
//! fault fails too, and that can be known from one pass.

use std::collections::HashMap;

use super::MAX_RECORD_BYTES;
use super::window::Window;
use crate::json::{Cause, SyntaxError, scan};

/// Pages and the keys that tell a record lie within this many levels.
const TELLING_LEVELS: usize = 8;
const LEAST_LOOK_AHEAD: usize = 64 << 10;

/// What scanning from a bracket would give.
#[derive(Clone, Copy)]
pub(super) struct Fate {
    pub error: SyntaxError,
    /// How many bytes are enough to tell what kind of value it was meant to be.
    pub head: usize,
}

/// By offset in the stream.
#[derive(Default)]
pub(super) struct Doomed(HashMap<u64, Fate>);

impl Doomed {
    pub fn at(&self, offset: u64) -> Option<Fate> {
        self.0.get(&offset).copied()
    }

    /// Learns from `error`, which the value that starts `prefix` bytes into `window` gave.
    pub fn learn(&mut self, window: &mut Window, prefix: usize, error: SyntaxError) {
        let start = window.offset + prefix as u64;
        if error.cause == Cause::TooManyValues || self.0.contains_key(&start) {
            return;
        }
        let wanted = MAX_RECORD_BYTES.min(2 * error.at + LEAST_LOOK_AHEAD);
        let view = &window.peek(prefix + wanted)[prefix..];
        // What is too deep for this value may suit one inside it, so read on.
        let (end, fault) = match error.cause {
            Cause::TooDeep => match scan(&view[error.at..]) {
                Ok(length) => (error.at + length, None),
                Err(SyntaxError { at, cause }) => match cause {
                    Cause::TooDeep => (error.at + at + 1, None),
                    Cause::TooManyValues => (error.at + at, None),
                    Cause::CutOff if view.len() == wanted => (error.at + at, None),
                    _ => (error.at + at, Some(cause)),
                },
            },
            cause => (error.at, Some(cause)),
        };
        self.0.clear();
        let mut doom = |open: &[usize], at: usize, cause| {
            let head = open.get(TELLING_LEVELS).unwrap_or(&at) - open[0];
            let error = SyntaxError { at: at - open[0], cause };
            self.0.entry(start + open[0] as u64).or_insert(Fate { error, head });
        };
        let (mut open, mut in_string, mut escaped, mut limit) = (Vec::new(), false, false, None);
        for (at, byte) in view[..end].iter().enumerate() {
            match byte {
                _ if escaped => escaped = false,
                b'\\' => escaped = true,
                b'"' => in_string = !in_string,
                b'{' | b'[' if !in_string => {
                    limit = limit.or((at == error.at).then_some(open.len()));
                    if let Some(level) = limit.and_then(|limit| open.len().checked_sub(limit)) {
                        doom(&open[level..], at, Cause::TooDeep);
                    }
                    open.push(at);
                }
                b'}' | b']' if !in_string => _ = open.pop(),
                _ => {}
            }
        }
        if let Some(cause) = fault {
            (0..open.len()).for_each(|level| doom(&open[level..], end, cause));
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig {
            cases: 300,
            rng_seed: RngSeed::Fixed(1),
            failure_persistence: None,
            ..ProptestConfig::default()
        })]

        #[test]
        fn a_fate_is_what_a_scan_gives(
            text in r#"(\[|\{"\[\\"":\[\n|\[\[\{\}\],){1,200}(\[{1,99}\]{0,120}|,|x|"\]|tr|1){0,4}"#,
        ) {
            let (mut bytes, mut doomed) = (text.as_bytes(), Doomed::default());
            if let Err(error) = scan(bytes) {
                doomed.learn(&mut Window::new(&mut bytes), 0, error);
                prop_assert!(doomed.at(0).is_some());
            }
            for (offset, fate) in doomed.0 {
                prop_assert_eq!(scan(&text.as_bytes()[offset as usize..]), Err(fate.error));
            }
        }
    }
}
