//! Random queries, each as a tree for the scan and as text for the parser.

use std::cmp::Ordering::{Equal, Greater, Less};
use std::fs;
use std::net::IpAddr;
use std::path::Path;

use chrono::{DateTime, FixedOffset};

use super::random::Random;
use super::scan::{Check, Free, Pattern, Row, Tree, compare_numbers};
use super::text::{Atom, Text, address, glob, lower};

pub const SECOND: i64 = 1_000_000_000;
const FIELDS: &str = "actor actor action target target outcome product event_type session \
    message correlation event_id id record details details.network_zone details.result";

type Term = (Tree, String);
type Maker<'a> = fn(&mut Queries<'a>) -> Option<Term>;

pub struct Queries<'a> {
    pub random: Random,
    pub rows: &'a [Row],
    /// Where list files go.
    pub folder: &'a Path,
    pub now: i64,
    /// Of the zone that times without one are in, in seconds.
    pub offset: i32,
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', r"\\").replace('"', "\\\"").replace('\t', r"\u{9}"))
}

/// Whether `text` can be typed with no quotes.
fn is_plain(text: &str) -> bool {
    let is_allowed = |c: char| !c.is_whitespace() && !"\"()*".contains(c);
    text.chars().all(is_allowed)
        && text.starts_with(|c: char| c.is_alphanumeric() || c == ':')
        && !text.starts_with("://")
        && !["and", "or", "not"].contains(&&*lower(text))
}

pub fn typed_name(name: &str) -> String {
    name.replace("two words", "\"two words\"")
}

impl<'a> Queries<'a> {
    pub const KINDS: [(&'static str, Maker<'a>); 14] = [
        ("word", Self::word),
        ("pasted text", Self::pasted),
        ("free wildcard", Self::free_wildcard),
        ("phrase", Self::phrase),
        ("free regex", Self::free_regex),
        ("value", Self::value),
        ("wildcard", Self::wildcard),
        ("regex", Self::regex),
        ("any of", Self::any_of),
        ("presence", Self::presence),
        ("network", Self::network),
        ("list", Self::list),
        ("number", Self::number),
        ("time", Self::time),
    ];

    pub fn term(&mut self, make: Maker<'a>) -> Term {
        std::iter::repeat_with(|| make(self)).flatten().next().unwrap()
    }

    /// The text has no `OR` outside parentheses.
    pub fn tree(&mut self, depth: usize) -> Term {
        let parts = |this: &mut Self| -> (Vec<_>, Vec<_>) {
            (0..2 + this.random.below(2)).map(|_| this.tree(depth - 1)).unzip()
        };
        match self.random.below(if depth == 0 { 1 } else { 6 }) {
            0 => {
                let (_, make) = self.random.pick(&Self::KINDS);
                self.term(make)
            }
            1 | 2 => {
                let (tree, text) = self.tree(depth - 1);
                let needs_group = matches!(tree, Tree::All(_) | Tree::Not(_));
                let text = if needs_group { format!("({text})") } else { text };
                (Tree::Not(tree.into()), format!("{}{text}", self.random.pick(&["-", "NOT "])))
            }
            3 => {
                let (trees, texts) = parts(self);
                (Tree::All(trees), texts.join(self.random.pick(&[" ", " AND "])))
            }
            _ => {
                let (trees, texts) = parts(self);
                (Tree::Any(trees), format!("({})", texts.join(" OR ")))
            }
        }
    }

    pub fn row(&mut self) -> &'a Row {
        &self.rows[self.random.below(self.rows.len())]
    }

    /// A field, a detail or a raw path.
    pub fn name(&mut self) -> String {
        let paths = self.row().named.keys().filter(|name| name.starts_with("raw."));
        let (nested, flat): (Vec<_>, _) = paths.partition(|path| path.starts_with("raw.extra"));
        let path = match self.random.below(4) {
            0 => self.random.pick_any(&nested),
            1 => self.random.pick_any(&flat),
            _ => None,
        };
        let fields: Vec<_> = FIELDS.split_whitespace().collect();
        path.cloned().unwrap_or_else(|| self.random.pick(&fields).to_owned())
    }

    fn value_of(&mut self, name: &str) -> Option<String> {
        let values: Vec<_> = self.rows.iter().filter_map(|row| row.named.get(name)).collect();
        let values: Vec<_> = self.random.pick_any(&values)?.iter().collect();
        let value = self.random.pick_any(&values)?;
        Some(self.random.recase(value.as_ref().map_or("null", |text| &text.written)))
    }

    /// A value of some record, most often one with more to it than a short word.
    fn text(&mut self) -> &'a Text {
        let texts = &self.row().texts;
        let [a, b] = [(); 2].map(|()| &texts[self.random.below(texts.len())]);
        if a.lower.len() > b.lower.len() { a } else { b }
    }

    fn slice<'t, T>(&mut self, items: &'t [T], longest: usize) -> &'t [T] {
        let start = self.random.below(items.len().max(1));
        &items[start..items.len().min(start + 1 + self.random.below(longest))]
    }

    fn part(&mut self, text: &str) -> String {
        self.slice(&text.chars().collect::<Vec<_>>(), 12).iter().collect()
    }

    /// `text` with some stretches, perhaps empty ones, replaced by stars.
    fn starred(&mut self, text: &str) -> Option<String> {
        let mut chars: Vec<_> = text.chars().collect();
        for _ in 0..=self.random.below(2) {
            let [a, b] = [(); 2].map(|()| self.random.below(chars.len() + 1));
            let stretch = self.random.pick(&[0..a, a..chars.len(), a.min(b)..a.max(b)]);
            chars.splice(stretch, ['*']);
        }
        let pattern: String = chars.into_iter().collect();
        (is_plain(text) && is_plain(&pattern.replace('*', ""))).then_some(pattern)
    }

    fn bare(&mut self, text: &str) -> Option<Term> {
        let text = self.random.recase(text);
        is_plain(&text).then(|| (Tree::Free(Free::Bare(lower(&text))), text))
    }

    fn some_word(&mut self) -> Option<String> {
        let words = &self.text().words;
        Some(self.random.pick_any(words)?.into_iter().collect())
    }

    fn chunk(&mut self) -> Option<&'a str> {
        let chunks: Vec<_> = self.text().written.split_whitespace().collect();
        self.random.pick_any(&chunks)
    }

    fn word(&mut self) -> Option<Term> {
        let word = self.some_word()?;
        let word = if self.random.one_in(4) { self.part(&word) } else { word };
        self.bare(&word)
    }

    fn pasted(&mut self) -> Option<Term> {
        let text = match self.random.below(4) {
            0 => self.value_of("ip")?,
            1 => self.value_of("target")?,
            _ => self.chunk()?.to_owned(),
        };
        let text = if self.random.one_in(4) { self.part(&text) } else { text };
        self.bare(&text)
    }

    fn free_wildcard(&mut self) -> Option<Term> {
        let text = if self.random.one_in(2) { self.some_word()? } else { self.chunk()?.into() };
        let pattern = self.starred(&text)?;
        Some((Tree::Free(Free::Wildcard(lower(&pattern))), pattern))
    }

    fn phrase(&mut self) -> Option<Term> {
        let words = &self.text().words;
        let (mut words, open_end) = (self.slice(words, 4).to_vec(), self.random.one_in(4));
        if self.random.one_in(5) {
            words.reverse();
        }
        words.last_mut()?.truncate(if open_end { 3 } else { usize::MAX });
        let text: Vec<String> = words.iter().map(String::from_iter).collect();
        let text = text.join(self.random.pick(&[" ", "-", ", "]));
        let text = quoted(&self.random.recase(&text)) + if open_end { "*" } else { "" };
        Some((Tree::Free(Free::Phrase { words, open_end }), text))
    }

    fn pattern(&mut self, text: &str) -> Option<(Pattern, String)> {
        let is_whole = text.len() < 40 && self.random.one_in(2);
        let text = if is_whole { text.to_owned() } else { self.part(text) };
        let (mut atoms, mut source) = (Vec::new(), String::new());
        for c in text.chars() {
            let (atom, written) = match self.random.below(12) {
                0 => (Atom::One(|c| c != '\n'), ".".into()),
                1 if !source.contains(".*") => (Atom::Run(|c| c != '\n'), ".*".into()),
                2..5 if c.is_ascii_digit() => (Atom::One(|c| c.is_ascii_digit()), r"\d".into()),
                _ => {
                    let escape = if r"\/.*+?()[]{}|^$".contains(c) { r"\" } else { "" };
                    (Atom::Char(lower(&c.to_string()).chars().next()?), format!("{escape}{c}"))
                }
            };
            atoms.push(atom);
            source += &written;
        }
        let [at_start, at_end] = [(); 2].map(|()| self.random.one_in(if is_whole { 2 } else { 8 }));
        let (start, end) = (if at_start { "^" } else { "" }, if at_end { "$" } else { "" });
        let pattern = Pattern { atoms, at_start, at_end };
        (!source.is_empty()).then(|| (pattern, format!("/{start}{source}{end}/")))
    }

    fn free_regex(&mut self) -> Option<Term> {
        let text = self.text();
        let (pattern, text) = self.pattern(&text.written)?;
        Some((Tree::Free(Free::Regex(pattern)), text))
    }

    fn named(&mut self, name: &str, check: Check, test: &str) -> Option<Term> {
        let text = self.random.recase(&typed_name(name)) + test;
        Some((Tree::Named(name.to_owned(), check), text))
    }

    /// One of the values of `name`, or seldom a part of one.
    fn exact(&mut self, name: &str) -> Option<(Check, String)> {
        let value = self.value_of(name)?;
        let value = if self.random.one_in(8) { self.part(&value) } else { value };
        // Without quotes, a slash could make it a network, and a colon a field in a group.
        let is_bare = is_plain(&value) && !value.contains(['/', ':']) && self.random.one_in(2);
        Some((Check::Equals(lower(&value)), if is_bare { value } else { quoted(&value) }))
    }

    fn value(&mut self) -> Option<Term> {
        if self.random.one_in(8) {
            let written = self.value_of("raw.client.ipaddress")?;
            let canonical = Check::Equals(address(&written)?.to_string());
            return self.named("ip", canonical, &format!(":{written}"));
        }
        let name = self.name();
        let (check, text) = self.exact(&name)?;
        self.named(&name, check, &format!(":{text}"))
    }

    fn wildcard(&mut self) -> Option<Term> {
        let name = self.name();
        let value = self.value_of(&name).filter(|value| !value.contains('*'))?;
        let (pattern, text) = match self.starred(&value) {
            Some(pattern) => (pattern.clone(), pattern),
            None => {
                let part = self.part(&value);
                (format!("*{part}*"), format!("*{}*", quoted(&part)))
            }
        };
        self.named(&name, Check::Wildcard(glob(&pattern, |_| true)), &format!(":{text}"))
    }

    fn regex(&mut self) -> Option<Term> {
        let name = self.name();
        let value = self.value_of(&name)?;
        let (pattern, text) = self.pattern(&value)?;
        self.named(&name, Check::Regex(pattern), &format!(":{text}"))
    }

    fn any_of(&mut self) -> Option<Term> {
        let name = self.name();
        self.choice(&name).map(|(tree, text, _)| (tree, text))
    }

    /// `name:(a OR b)`, and its values in lower case.
    pub fn choice(&mut self, name: &str) -> Option<(Tree, String, Vec<String>)> {
        let (mut trees, mut texts, mut values) = (Vec::new(), Vec::new(), Vec::new());
        for _ in 0..=self.random.below(3) {
            let (check, text) = self.exact(name)?;
            if let Check::Equals(value) = &check {
                values.push(value.clone());
            }
            trees.push(Tree::Named(name.to_owned(), check));
            texts.push(text);
        }
        Some((Tree::Any(trees), format!("{}:({})", typed_name(name), texts.join(" OR ")), values))
    }

    fn presence(&mut self) -> Option<Term> {
        let name = if self.random.one_in(8) { "time".into() } else { self.name() };
        self.named(&name, Check::Present, ":*")
    }

    fn some_network(&mut self) -> Option<(Check, String)> {
        let base: IpAddr = self.value_of("ip")?.parse().ok()?;
        let lengths =
            if base.is_ipv4() { [0, 8, 24, 25, 29, 32] } else { [0, 32, 48, 64, 123, 128] };
        let length = self.random.pick(&lengths);
        Some((Check::Network(base, length), format!("{base}/{length}")))
    }

    fn network(&mut self) -> Option<Term> {
        let (name, (check, text)) =
            (self.random.pick(&["ip", "ip", "raw.client.ipaddress"]), self.some_network()?);
        self.named(name, check, &format!(":{text}"))
    }

    fn list(&mut self) -> Option<Term> {
        let name = if self.random.one_in(3) { "ip".into() } else { self.name() };
        let (mut checks, mut lines) = (Vec::new(), String::from("# indicators\n\n"));
        for _ in 0..=self.random.below(3) {
            let (check, line) = if name == "ip" && self.random.one_in(3) {
                self.some_network()?
            } else {
                let value = self.value_of(&name).filter(|v| is_plain(v) && !v.contains('/'))?;
                (Check::Equals(lower(&value)), value)
            };
            checks.push(check);
            lines += &(line + self.random.pick(&["\n", " \r\n"]));
        }
        let path = self.folder.join(format!("{}.txt", self.random.text(b"abcdefgh", 16)));
        fs::write(&path, lines).unwrap();
        self.named(&name, Check::List(checks), &format!(":@{}", path.display()))
    }

    fn number(&mut self) -> Option<Term> {
        let name = self.random.pick(&["raw.size", "raw.size", "raw.extra", "record"]);
        let limit = self.value_of(name).filter(|limit| compare_numbers(limit, "0").is_some())?;
        let (sign, orders) = self.random.pick(&[
            ("<", vec![Less]),
            ("<=", vec![Less, Equal]),
            (">", vec![Greater]),
            (":>=", vec![Greater, Equal]),
        ]);
        self.named(name, Check::Number(orders, limit.clone()), &format!("{sign}{limit}"))
    }

    /// The start, the end and the text of a period around some event.
    fn period(&mut self) -> Option<(i64, i64, String)> {
        let (format, length) = self.random.pick(&[
            ("%Y-%m-%d", 86_400 * SECOND),
            ("%Y-%m-%dT%H", 3600 * SECOND),
            ("%Y-%m-%dT%H:%M", 60 * SECOND),
            ("%Y-%m-%dT%H:%M:%S", SECOND),
            ("%Y-%m-%dT%H:%M:%S%.3f", SECOND / 1000),
            ("%Y-%m-%dT%H:%M:%S%.9f", 1),
        ]);
        let zones = [("", self.offset), ("Z", 0), ("+05:45", 20_700), ("-08:00", -28_800)];
        let (zone, offset) = if format.contains('T') { self.random.pick(&zones) } else { zones[0] };
        let time = self.row().time?;
        let start = time - (time + i64::from(offset) * SECOND).rem_euclid(length);
        let local = DateTime::from_timestamp_nanos(start);
        let local = local.with_timezone(&FixedOffset::east_opt(offset)?);
        Some((start, start + length, format!("{}{zone}", local.format(format))))
    }

    fn time(&mut self) -> Option<Term> {
        let ((start, end, text), hours) = (self.period()?, 6 * self.random.below(16) as i64);
        let (range, test) = match self.random.below(8) {
            0 => (i64::MIN..start, format!("<{text}")),
            1 => (i64::MIN..end, format!("<={text}")),
            2 => (end..i64::MAX, format!(">{text}")),
            3 => (start..i64::MAX, format!(">={text}")),
            4 => (self.now - hours * 3600 * SECOND + 1..i64::MAX, format!(">-{hours}h")),
            5 => {
                let (_, end, last) = self.period().filter(|(_, end, _)| *end > start)?;
                (start..end, format!(":{text}..{last}"))
            }
            _ => (start..end, format!(":{text}")),
        };
        let is_raw = !test.starts_with(':') && self.random.one_in(4);
        self.named(if is_raw { "raw.published" } else { "time" }, Check::During(range), &test)
    }
}
