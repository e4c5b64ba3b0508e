//! Cutting a stream of JSON into records: lines, arrays, pretty-printed or concatenated objects,
//! and API pages, in any mixture, without holding more than one record.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::batch::Batcher;
use super::damage::{self, Damage, Surroundings};
use super::window::Window;
use super::{
    Content, Layout, MAX_RECORD_BYTES, Output, Problem, Severity, Stopped, Vendors, decode, page,
};
use crate::json::{Cause, Document, SyntaxError, scan};

/// Objects up to this size are passed on whole, and opened later if they turn out to be pages.
const FIRST_LOOK: usize = 64 << 10;
const MAX_FRAMES: usize = 16;
const MAX_NAMED_KEYS: usize = 12;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Frame {
    Array,
    Page,
}

pub(super) struct Splitter<'a, 'r, 'e> {
    window: &'a mut Window<'r>,
    out: &'a mut Batcher<'e>,
    vendors: &'a dyn Vendors,
    /// Whether to settle everything here, instead of leaving likely records to the parser.
    thorough: bool,
    frames: Vec<Frame>,
    at_line_start: bool,
    indent: usize,
    /// Keys of pages that held neither records nor paging.
    left_out: BTreeSet<String>,
}

/// Splits what was passed on as one record, but is a page, several records, or damaged.
pub fn split_piece(mut bytes: &[u8], line: u64, vendors: &dyn Vendors) -> Vec<Output> {
    let mut outputs = Vec::new();
    let mut emit = |output| {
        outputs.push(output);
        Ok(())
    };
    let (mut window, mut out) =
        (Window::new(&mut bytes), Batcher::new(Arc::default(), 0, &mut emit));
    window.line = line;
    Splitter { thorough: true, ..Splitter::new(&mut window, &mut out, vendors) }.run().ok();
    outputs
}

impl<'a, 'r, 'e> Splitter<'a, 'r, 'e> {
    pub fn new(
        window: &'a mut Window<'r>,
        out: &'a mut Batcher<'e>,
        vendors: &'a dyn Vendors,
    ) -> Self {
        Self {
            window,
            out,
            vendors,
            thorough: false,
            frames: Vec::new(),
            at_line_start: true,
            indent: 0,
            left_out: BTreeSet::new(),
        }
    }

    pub fn run(mut self) -> Result<(), Stopped> {
        while let Some(byte) = self.skip_separators() {
            match (self.frames.last().copied(), byte) {
                (Some(Frame::Page), b'}') | (Some(Frame::Array), b']') => {
                    self.frames.pop();
                    self.window.advance(1);
                }
                (Some(Frame::Page), b'"') => self.page_member()?,
                // The page was cut short, and something else follows it.
                (Some(Frame::Page), _) => {
                    self.report_unclosed()?;
                    continue;
                }
                (_, b'[') if self.opens_records() => self.enter(Frame::Array),
                (_, b'{') => self.object()?,
                (Some(Frame::Array), _) => self.element()?,
                (None, _) => self.text_line()?,
            }
            self.at_line_start = false;
        }
        if !self.frames.is_empty() {
            self.report_unclosed()?;
        }
        if !self.left_out.is_empty() {
            let keys = Vec::from_iter(self.left_out).join(", ");
            let message =
                format!("read the records inside a wrapping object, but not its own keys: {keys}");
            self.out.problem(Problem::new(Severity::Warning, message))?;
        }
        self.out.flush()
    }

    fn report_unclosed(&mut self) -> Result<(), Stopped> {
        self.frames.clear();
        let problem =
            Problem::new(Severity::Unreadable, "cut off: an array or page is never closed");
        self.out.problem(Problem { line: Some(self.window.line), ..problem })
    }

    fn skip_separators(&mut self) -> Option<u8> {
        loop {
            let length = match self.window.peek(3) {
                [] => return None,
                [b'\n', ..] => {
                    (self.at_line_start, self.indent) = (true, 0);
                    1
                }
                [b' ' | b'\t', ..] => {
                    self.indent += usize::from(self.at_line_start);
                    1
                }
                // 0x1E opens each text of a JSON sequence; 0x1A ends a file that Windows copied.
                [b'\r' | b',' | 0x1E | 0x1A, ..] => 1,
                [0xEF, 0xBB, 0xBF] => 3,
                [byte, ..] => return Some(*byte),
            };
            self.window.advance(length);
        }
    }

    fn enter(&mut self, frame: Frame) {
        self.frames.push(frame);
        self.window.advance(1);
    }

    /// Whether the `[` ahead opens a list of records, and not a prefix such as `[10:00:01]`.
    fn opens_records(&mut self) -> bool {
        let next = self.window.peek(FIRST_LOOK)[1..].trim_ascii_start();
        self.frames.len() < MAX_FRAMES
            && matches!(next, [] | [b'{' | b'[' | b']' | b'"', ..] | [b'n', b'u', ..])
    }

    fn emit(&mut self, length: usize, prefix: usize) -> Result<(), Stopped> {
        let (line, end) = (self.window.line, self.window.offset + length as u64);
        self.out.push(
            self.window.peek(length),
            line,
            Some(end),
            Content::Record(Layout::Json { prefix }),
        )?;
        self.window.advance(length);
        Ok(())
    }

    fn object(&mut self) -> Result<(), Stopped> {
        if let Some(length) = self.whole_line() {
            return self.emit(length, 0);
        }
        let mut wanted = FIRST_LOOK;
        loop {
            let view = self.window.peek(wanted);
            let (scanned, full) = (scan(view), view.len() == wanted);
            let read = scanned.unwrap_or_else(|error| error.at);
            let continues =
                full && matches!(scanned, Err(SyntaxError { cause: Cause::CutOff, .. }));
            let can_grow = continues && wanted < MAX_RECORD_BYTES;
            let small = scanned.is_ok() && read < FIRST_LOOK && !self.thorough;
            let in_page = scanned.is_ok() && self.frames.contains(&Frame::Page);
            if !small
                && !in_page
                && self.frames.len() < MAX_FRAMES
                && starts_page(&view[..read], !can_grow, self.vendors)
            {
                self.enter(Frame::Page);
                return Ok(());
            }
            match scanned {
                Ok(length) => return self.emit(length, 0),
                Err(_) if can_grow => wanted = MAX_RECORD_BYTES.min(wanted * 4),
                Err(_) if continues => return self.reject(Damage::TooLarge),
                Err(error) => return self.reject(Damage::Syntax(error)),
            }
        }
    }

    /// The length of the line ahead, if it can be passed on unread. Valid JSON never has `{` after
    /// `}`, so no record spans the end of such a line.
    fn whole_line(&mut self) -> Option<usize> {
        if self.thorough || !self.at_line_start || !self.frames.is_empty() {
            return None;
        }
        let before_fence = self.out.fence.checked_sub(self.window.offset).filter(|&room| room > 0);
        let view = self.window.peek(FIRST_LOOK * 4);
        let end = memchr::memchr(b'\n', view)?;
        let line = view[..end].trim_ascii_end();
        let whole = line.ends_with(b"}") && view.get(end + 1) == Some(&b'{');
        (whole && before_fence.is_none_or(|room| line.len() as u64 <= room)).then_some(line.len())
    }

    /// Scans the value ahead, however long, up to the limit for a record.
    fn scan_ahead(&mut self) -> Result<usize, Damage> {
        let mut wanted = FIRST_LOOK;
        loop {
            let view = self.window.peek(wanted);
            match scan(view) {
                Err(SyntaxError { cause: Cause::CutOff, .. }) if view.len() == MAX_RECORD_BYTES => {
                    return Err(Damage::TooLarge);
                }
                Err(SyntaxError { cause: Cause::CutOff, .. }) if view.len() == wanted => {
                    wanted = MAX_RECORD_BYTES.min(wanted * 4)
                }
                other => return other.map_err(Damage::Syntax),
            }
        }
    }

    /// Anything in an array but an object. A string may still hold a record.
    fn element(&mut self) -> Result<(), Stopped> {
        match self.scan_ahead() {
            Ok(length) => self.emit(length, 0),
            Err(damage) => self.reject(damage),
        }
    }

    fn page_member(&mut self) -> Result<(), Stopped> {
        let length = match self.scan_ahead() {
            Ok(length) => length,
            Err(damage) => return self.reject(damage),
        };
        let key = decode::text(&self.window.peek(length)[1..length - 1]).into_owned();
        self.window.advance(length);
        if self.skip_separators() == Some(b':') {
            self.window.advance(1);
        }
        let Some(first) = self.skip_separators() else { return Ok(()) };
        let (paging, room) = (page::is_paging_key(&key), self.frames.len() < MAX_FRAMES);
        let view = self.window.peek(FIRST_LOOK);
        let lists_objects = first == b'[' && view[1..].trim_ascii_start().starts_with(b"{");
        // A page of a vendor's records is one whatever its key, even one that usually pages.
        let known =
            |bytes: &[u8]| starts_page(&[&b"{\"\":"[..], bytes].concat(), false, self.vendors);
        let wanted = room
            && matches!(first, b'[' | b'{')
            && (page::is_record_key(&key) || lists_objects && !paging || known(view));
        if wanted {
            self.enter(if first == b'[' { Frame::Array } else { Frame::Page });
            return Ok(());
        }
        match self.scan_ahead() {
            Ok(length) => self.window.advance(length),
            Err(damage) => return self.reject(damage),
        }
        if !paging && self.left_out.len() < MAX_NAMED_KEYS {
            self.left_out.insert(key.chars().take(40).collect());
        }
        Ok(())
    }

    /// A line that does not start with JSON may still end with it, after a syslog prefix.
    fn text_line(&mut self) -> Result<(), Stopped> {
        let line = if self.at_line_start {
            self.window.peek_line(MAX_RECORD_BYTES).trim_ascii_end()
        } else {
            &[]
        };
        match (prefix_length(line), line.len()) {
            (Some(prefix), length) => self.emit(length, prefix),
            (None, _) => self.reject(Damage::NotJson),
        }
    }

    fn reject(&mut self, damage: Damage) -> Result<(), Stopped> {
        let line = self.window.line;
        let surroundings = Surroundings { nested: !self.frames.is_empty(), indent: self.indent };
        let (text, reason) = damage::skip(self.window, damage, surroundings, self.vendors);
        let open = self.window.peek(1).is_empty();
        if open {
            // One report of the cut is enough.
            self.frames.clear();
        }
        self.out.push(&text, line, (!open).then_some(self.window.offset), Content::Rejected(reason))
    }
}

/// Whether the object that `bytes` starts is a page. Unless this is `all` there is to see of it,
/// only a vendor's records inside it can tell.
fn starts_page(bytes: &[u8], all: bool, vendors: &dyn Vendors) -> bool {
    let mut document = Document::default();
    let Some(root) = document.parse_prefix(&decode::text(bytes)) else { return false };
    let value = document.value(root);
    let page =
        if all { page::is_page(value, vendors) } else { page::holds_known_records(value, vendors) };
    page && !vendors.recognises(value)
}

/// Where the object that ends `line` starts, if what precedes it is not itself a piece of JSON.
pub(super) fn prefix_length(line: &[u8]) -> Option<usize> {
    let mut starts = memchr::memchr_iter(b'{', line).take(4);
    let start = starts.find(|&start| scan(&line[start..]) == Ok(line.len() - start))?;
    memchr::memmem::find(&line[..start], b"\":").is_none().then_some(start)
}
