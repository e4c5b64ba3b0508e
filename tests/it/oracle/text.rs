//! The scan's own idea of letter case, words and patterns, for the scripts in the records.

use std::net::{IpAddr, SocketAddr};

pub fn lower(text: &str) -> String {
    text.replace('İ', "i").to_lowercase().replace('ς', "σ").replace('ı', "i")
}

fn is_letter(c: char) -> bool {
    c.is_alphanumeric() || c == '\u{301}'
}

/// A letter of a script that puts spaces between its words.
pub fn is_spaced(c: char) -> bool {
    is_letter(c) && c < '\u{e00}'
}

pub fn address(text: &str) -> Option<IpAddr> {
    let with_port = || text.parse::<SocketAddr>().ok().map(|socket| socket.ip());
    text.parse().ok().or_else(with_port).map(|ip| ip.to_canonical())
}

#[derive(Clone, Debug)]
pub struct Text {
    pub written: String,
    pub lower: String,
    pub chars: Vec<char>,
    pub words: Vec<Vec<char>>,
}

impl Text {
    pub fn new(written: &str) -> Self {
        let lower = lower(written);
        let (written, chars) = (written.to_owned(), lower.chars().collect::<Vec<_>>());
        let runs = chars.chunk_by(|&a, &b| is_spaced(a) && is_spaced(b));
        let words = runs.filter(|run| is_letter(run[0])).map(<[char]>::to_vec).collect();
        Self { written, lower, chars, words }
    }

    /// Whether `at` is anywhere but inside a word.
    pub fn is_edge(&self, at: usize) -> bool {
        let chars = &self.chars;
        at == 0 || at == chars.len() || !is_spaced(chars[at - 1]) || !is_spaced(chars[at])
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Atom {
    Char(char),
    One(fn(char) -> bool),
    Run(fn(char) -> bool),
}

/// Each `*` is a run of what `fills` allows.
pub fn glob(pattern: &str, fills: fn(char) -> bool) -> Vec<Atom> {
    lower(pattern)
        .chars()
        .map(|c| if c == '*' { Atom::Run(fills) } else { Atom::Char(c) })
        .collect()
}

/// Whether `atoms` lead from `at` to a place that `ends` accepts.
pub fn leads(atoms: &[Atom], text: &[char], at: usize, ends: &dyn Fn(usize) -> bool) -> bool {
    let [atom, rest @ ..] = atoms else { return ends(at) };
    let has_more = at < text.len();
    match *atom {
        Atom::Char(c) => has_more && text[at] == c && leads(rest, text, at + 1, ends),
        Atom::One(fits) => has_more && fits(text[at]) && leads(rest, text, at + 1, ends),
        Atom::Run(fits) => {
            leads(rest, text, at, ends)
                || (has_more && fits(text[at]) && leads(atoms, text, at + 1, ends))
        }
    }
}

pub fn covers(atoms: &[Atom], text: &[char]) -> bool {
    leads(atoms, text, 0, &|end| end == text.len())
}
