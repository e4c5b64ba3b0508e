//! Accounting for every record of a file.

use std::ops::AddAssign;

use serde::{Deserialize, Serialize};

use super::Record;
use crate::event::{DateOrder, Event, TimeError, TimeHints, parse_time};
use crate::input::{Problem, Severity};
use crate::sources::TIME_TEXT;
use crate::text::{ellipsize, plural};

/// Past this many, a file's problems are only counted.
const MAX_LISTED: usize = 10;

/// Always `read = indexed + duplicates + rejected`. A record of several events counts as several.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Counts {
    pub read: u64,
    pub indexed: u64,
    pub duplicates: u64,
    pub rejected: u64,
}

impl Counts {
    pub fn of(indexed: u64, duplicates: u64, rejected: u64) -> Self {
        Self { read: indexed + duplicates + rejected, indexed, duplicates, rejected }
    }
}

impl AddAssign for Counts {
    fn add_assign(&mut self, other: Self) {
        *self = Self::of(
            self.indexed + other.indexed,
            self.duplicates + other.duplicates,
            self.rejected + other.rejected,
        );
    }
}

/// Text that could not be read as a record.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Rejection {
    pub file: String,
    pub line: u64,
    pub reason: String,
    pub text: String,
}

/// What was amiss in one file.
#[derive(Debug, Default)]
pub struct Findings {
    listed: Vec<Problem>,
    unlisted: Option<(Severity, u64)>,
    not_utf8: Repeated,
    unreadable_times: Repeated,
    ambiguous_times: Repeated,
    contrary_times: Repeated,
}

/// How often something happened, and the first line and text at which it did.
#[derive(Debug, Default)]
struct Repeated {
    count: u64,
    first: Option<(u64, String)>,
}

impl Repeated {
    fn add(&mut self, line: u64, text: &str) {
        self.count += 1;
        if self.first.as_ref().is_none_or(|(first, _)| line < *first) {
            self.first = Some((line, ellipsize(text, 40, '…').into_owned()));
        }
    }

    fn problem(
        self,
        noun: &str,
        describe: impl FnOnce(String, String) -> String,
    ) -> Option<Problem> {
        let (line, text) = self.first?;
        Some(Problem {
            severity: Severity::Warning,
            line: Some(line),
            message: describe(plural(self.count, noun), text),
        })
    }
}

impl Findings {
    pub fn add(&mut self, problem: Problem) {
        if self
            .listed
            .iter()
            .any(|listed| listed.message == problem.message && listed.line == problem.line)
        {
            return;
        }
        if self.listed.iter().filter(|listed| listed.severity == problem.severity).count()
            < MAX_LISTED
        {
            return self.listed.push(problem);
        }
        let (worst, count) = self.unlisted.get_or_insert((problem.severity, 0));
        (*worst, *count) = (problem.severity.max(*worst), *count + 1);
    }

    pub fn reject(&mut self, rejection: &Rejection, file: &str) {
        // An archive member's name continues the archive's.
        let member = rejection.file.strip_prefix(file).unwrap_or_default().trim_start_matches('!');
        let place = if member.is_empty() { String::new() } else { format!(" in {member}") };
        let problem =
            Problem::new(Severity::Unreadable, format!("rejected{place}: {}", rejection.reason));
        self.add(Problem { line: Some(rejection.line), ..problem });
    }

    /// Whether [`Self::examine`] has anything to note.
    pub fn is_remarkable(record: &Record, event: &Event) -> bool {
        !record.valid_utf8 || event.time.is_none() && event.details.contains_key(TIME_TEXT)
    }

    pub fn examine(&mut self, line: u64, record: &Record, event: &Event) {
        if !record.valid_utf8 {
            self.not_utf8.add(line, "");
        }
        match event.details.get(TIME_TEXT).filter(|_| event.time.is_none()) {
            Some(text) if parse_time(text, TimeHints::default()) == Err(TimeError::Ambiguous) => {
                self.ambiguous_times.add(line, text)
            }
            Some(text)
                if DateOrder::proven_by(text).is_some()
                    && parse_time(text, TimeHints::default()).is_ok() =>
            {
                self.contrary_times.add(line, text)
            }
            Some(text) => self.unreadable_times.add(line, text),
            None => {}
        }
    }

    /// Whether `problem` is about dates that only the responder can settle.
    pub fn asks_for_date_order(problem: &Problem) -> bool {
        problem.severity == Severity::Warning
            && problem.message.ends_with("--date-order dmy or mdy")
    }

    pub fn into_problems(self) -> Vec<Problem> {
        let summaries = [
            self.unlisted.map(|(worst, count)| Problem::new(worst, format!("and {}", plural(count, "more problem")))),
            self.not_utf8.problem("record", |count, _| {
                format!("{count} not in UTF-8: read as Windows-1252, or with the bad bytes replaced")
            }),
            self.unreadable_times.problem("event", |count, text| format!("{count} kept without a time: cannot read {text:?}")),
            self.ambiguous_times.problem("event", |count, text| {
                format!("{count} kept without a time: {text:?} is ambiguous; settle it with --date-order dmy or mdy")
            }),
            self.contrary_times.problem("event", |count, text| {
                format!("{count} kept without a time: {text:?} goes against the order of day and month in use; see --date-order")
            }),
        ];
        self.listed.into_iter().chain(summaries.into_iter().flatten()).collect()
    }
}
