//! Going through one file's containers, to the text inside them.

use std::io::{self, Read};
use std::sync::Arc;

use super::batch::Emit;
use super::codec::Decoder;
use super::limits::{Budget, Nesting, REFUSAL};
use super::magic::{self, Kind};
use super::source::Source;
use super::window::Window;
use super::{Output, Piece, Problem, Reading, Severity, Stopped};
use crate::text::plural;

/// With the two summaries, no more than a file's report lists.
const MAX_NAMED_SKIPS: u64 = 8;
const MAX_PATH_BYTES: usize = 4096;

/// The file itself, or a member at any depth.
pub(super) struct Place {
    name: Arc<str>,
    /// Where in the name the file's own ends, if this is a member.
    file_length: Option<usize>,
}

impl Place {
    pub fn member(&self, path: &[u8]) -> Self {
        let path = path.strip_prefix(b"./").unwrap_or(path);
        let path = String::from_utf8_lossy(&path[..path.len().min(MAX_PATH_BYTES)]);
        let file_length = self.file_length.or(Some(self.name.len()));
        Self { name: format!("{}!{path}", self.name).into(), file_length }
    }

    fn path_in_file(&self) -> Option<&str> {
        self.file_length.map(|length| &self.name[length + 1..])
    }
}

/// Why a container was left before its end.
pub(super) enum Halt {
    Failed(io::Error),
    Stopped,
}

impl From<io::Error> for Halt {
    fn from(error: io::Error) -> Self {
        Self::Failed(error)
    }
}

impl From<Stopped> for Halt {
    fn from(_: Stopped) -> Self {
        Self::Stopped
    }
}

pub(super) struct Unpacker<'a> {
    reading: &'a Reading<'a>,
    pub budget: &'a Budget,
    emit: Emit<'a>,
    is_archive: bool,
    /// Whether any member was, or may have been, a log.
    has_logs: bool,
    named_skips: u64,
    unnamed_skips: u64,
}

pub(super) fn unpack(
    reading: &Reading,
    file: &mut dyn Read,
    name: &Arc<str>,
    emit: Emit,
) -> Result<(), Stopped> {
    let budget = &Budget::default();
    let mut unpacker = Unpacker {
        reading,
        budget,
        emit,
        is_archive: false,
        has_logs: false,
        named_skips: 0,
        unnamed_skips: 0,
    };
    let place = Place { name: Arc::clone(name), file_length: None };
    let meter = |bytes| budget.add_stored(bytes);
    unpacker.stream(&mut Source::metered(file, &meter), &place, Nesting::default())?;
    if unpacker.unnamed_skips > 0 {
        let count = plural(unpacker.unnamed_skips, "more file");
        let problem = Problem::new(Severity::Skipped, format!("{count} with no log"));
        (unpacker.emit)(Output::Problem(problem.in_member("the archive")))?;
    }
    if unpacker.is_archive && !unpacker.has_logs {
        unpacker.report(&place, Severity::Skipped, "not a log: an archive with no logs in it")?;
    }
    Ok(())
}

impl Unpacker<'_> {
    /// Reads whatever `source` holds. A failure is reported here, and ends only this stream.
    pub fn stream(
        &mut self,
        source: &mut Source,
        place: &Place,
        nesting: Nesting,
    ) -> Result<(), Stopped> {
        match self.open(source, place, nesting) {
            Ok(()) => Ok(()),
            Err(Halt::Stopped) => Err(Stopped),
            Err(Halt::Failed(error)) if error.to_string().starts_with(REFUSAL) => {
                self.report(place, Severity::Unreadable, error.to_string())
            }
            Err(Halt::Failed(error)) => {
                self.report(place, Severity::Unreadable, format!("cut off or damaged: {error}"))
            }
        }
    }

    fn open(&mut self, source: &mut Source, place: &Place, nesting: Nesting) -> Result<(), Halt> {
        let kind = magic::kind(source.peek(magic::HEAD_BYTES));
        self.is_archive |= matches!(kind, Kind::Zip | Kind::Tar);
        match kind {
            Kind::Compressed(codec) => {
                let mut nesting = nesting.deeper()?;
                let mut decoder = Decoder::new(source, codec, &mut nesting, self.budget);
                self.stream(&mut Source::new(&mut decoder), place, nesting)?;
            }
            Kind::Zip => self.zip(source, place, nesting.deeper()?)?,
            Kind::Tar => self.tar(source, place, nesting.deeper()?)?,
            Kind::Foreign(severity, why) => self.report(place, severity, why)?,
            Kind::AppleDouble if self.is_archive => self.unnamed_skips += 1,
            Kind::AppleDouble => {
                self.report(place, Severity::Skipped, "not a log: macOS file attributes")?;
            }
            Kind::Text if source.peek(1).is_empty() && source.failure().is_none() => {}
            Kind::Text => self.text(source, place)?,
        }
        Ok(())
    }

    fn text(&mut self, source: &mut Source, place: &Place) -> Result<(), Halt> {
        let in_archive = self.is_archive;
        let reading =
            Reading { fence: if in_archive { 0 } else { self.reading.fence }, ..*self.reading };
        let mut is_log = true;
        reading.text(&mut Window::new(source), &place.name, &mut |output| match output {
            Output::Batch(mut batch) => {
                self.budget.add_records(batch.pieces.len());
                if in_archive {
                    batch.pieces.iter_mut().for_each(|piece| piece.end = Some(Piece::IN_ARCHIVE));
                }
                (self.emit)(Output::Batch(batch))
            }
            Output::Problem(mut problem) => {
                // The reader of the text calls every early end damage, which a limit is not.
                problem.message.drain(..problem.message.find(REFUSAL).unwrap_or(0));
                is_log &= problem.severity != Severity::Skipped;
                self.problem(place, problem)
            }
        })?;
        self.has_logs |= is_log;
        Ok(())
    }

    pub fn report(
        &mut self,
        place: &Place,
        severity: Severity,
        message: impl Into<String>,
    ) -> Result<(), Stopped> {
        self.problem(place, Problem::new(severity, message))
    }

    fn problem(&mut self, place: &Place, problem: Problem) -> Result<(), Stopped> {
        self.has_logs |= problem.severity == Severity::Unreadable;
        let Some(path) = place.path_in_file() else { return (self.emit)(Output::Problem(problem)) };
        if problem.severity == Severity::Skipped {
            if self.named_skips == MAX_NAMED_SKIPS {
                self.unnamed_skips += 1;
                return Ok(());
            }
            self.named_skips += 1;
        }
        (self.emit)(Output::Problem(problem.in_member(path)))
    }
}
