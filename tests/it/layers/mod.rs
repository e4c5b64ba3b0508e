//! Holds `src/` to the order of folders in `docs/architecture.md`, with no circle of files.
//!
//! `scan` finds the paths in a file, and `resolve` follows each to the file that defines it.

mod resolve;
mod scan;

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::fs;

use resolve::Crate;

/// What only one folder may name: a path, or the start of a string.
const CONFINED: &[(&str, &str)] = &[
    ("std::os::unix", "unix/"),
    ("std::os::fd", "unix/"),
    ("signal_hook", "unix/"),
    ("\"/bin/", "unix/"),
    ("\"/dev/", "unix/"),
    ("\"/proc/", "unix/"),
    ("ureq", "server/transport.rs"),
    ("rustls", "server/transport.rs"),
    ("std::net::ToSocketAddrs", "server/transport.rs"),
    ("std::net::TcpStream", "server/transport.rs"),
    ("std::net::UdpSocket", "server/transport.rs"),
    ("tantivy", "index/storage/"),
];

/// For each file, the files that it uses, and the names that it takes from each.
type Imports<'a> = BTreeMap<&'a str, BTreeMap<&'a str, BTreeSet<&'a str>>>;

fn folder_of(file: &str) -> &str {
    file.split(['/', '.']).next().unwrap()
}

fn listed(names: &BTreeSet<&str>) -> String {
    Vec::from_iter(names.iter().copied()).join(", ")
}

/// The shortest way from `start` back to it, written from its first file in the alphabet.
fn circle_through<'a>(start: &'a str, imports: &Imports<'a>) -> Option<Vec<&'a str>> {
    let (mut ways, mut seen) = (VecDeque::from([vec![start]]), BTreeSet::new());
    while let Some(mut way) = ways.pop_front() {
        for &next in imports.get(way[way.len() - 1]).into_iter().flat_map(BTreeMap::keys) {
            if next == start {
                let first = (0..way.len()).min_by_key(|&at| way[at])?;
                way.rotate_left(first);
                return Some(way);
            } else if seen.insert(next) {
                ways.push_back([&way[..], &[next]].concat());
            }
        }
    }
    None
}

/// Each starts with the file at fault, so that they sort by folder.
fn offences(order: &[&str], read: &dyn Fn(&str) -> Option<String>) -> BTreeSet<String> {
    let tree = Crate::load(read);
    let (mut imports, mut found) = (Imports::new(), BTreeSet::new());
    let rank = |file: &str| order.iter().position(|&folder| folder == folder_of(file));
    for (path, module) in &tree.modules {
        let file = module.file.as_str();
        if path.len() == 1 && rank(file).is_none() {
            found.insert(format!("{file} has no row in docs/architecture.md"));
        }
        for (name, home) in CONFINED.iter().filter(|(_, home)| !file.starts_with(home)) {
            if module.mentions(name) {
                found
                    .insert(format!("{file} names {}, as only {home} may", name.trim_matches('"')));
            }
        }
        for (target, name) in tree.imports_of(path).filter(|&(target, _)| target != file) {
            imports.entry(file).or_default().entry(target).or_default().insert(name);
        }
    }
    for (&file, targets) in &imports {
        for (target, names) in targets {
            if rank(file).is_some() && rank(target) > rank(file) {
                found.insert(format!("{file} uses {target} ({}), a later folder", listed(names)));
            }
        }
        if let Some(circle) = circle_through(file, &imports) {
            let steps = circle.iter().zip(circle.iter().cycle().skip(1));
            let steps =
                steps.map(|(from, to)| format!(" -> {to} ({})", listed(&imports[from][to])));
            found.insert(format!("{} is in a circle:{}", circle[0], String::from_iter(steps)));
        }
    }
    found
}

#[test]
fn folders_keep_their_order_and_no_files_form_a_circle() {
    let page = fs::read_to_string("docs/architecture.md").unwrap();
    let table = page.lines().skip_while(|line| !line.starts_with("| folder |"));
    let rows = table.take_while(|line| line.starts_with('|'));
    let order: Vec<_> = rows.filter_map(|row| row.split('`').nth(1)).collect();
    let (mut report, mut last) = (String::new(), "");
    let found = offences(&order, &|file| fs::read_to_string(format!("src/{file}")).ok());
    for offence in &found {
        if std::mem::replace(&mut last, folder_of(offence)) != last {
            report += &format!("\n{last}\n");
        }
        report += &format!("  {offence}\n");
    }
    assert!(found.is_empty(), "{report}");
}

/// In a crate of the folders `unix`, `low` and `high`, whose files are empty unless given.
fn offences_in(files: &[(&str, &str)]) -> Vec<String> {
    let root = [("lib.rs", "mod unix; pub mod low; pub mod high;")];
    let read = |name: &str| {
        let given = files.iter().chain(&root).find(|(file, _)| *file == name);
        given.map(|(_, text)| text.to_string()).or(name.ends_with("/mod.rs").then(String::new))
    };
    Vec::from_iter(offences(&["unix", "low", "high"], &read))
}

#[test]
fn a_later_folder_is_found_however_it_is_named() {
    let offences = |low| {
        offences_in(&[
            ("low.rs", low),
            ("high.rs", "mod inner; pub use self::inner::{Real as Thing, *};"),
            ("high/inner.rs", "pub struct Real; pub fn other() {}"),
        ])
    };
    for (low, name) in [
        ("use crate::high::Thing;", "Real"),
        ("use super::{high::{Thing as _}, unix};", "Real"),
        ("fn f() { println!(\"{}\", crate::high::Thing::new()) }", "Real"),
        ("pub use crate::high::Thing; fn f(thing: Thing) {}", "Real"),
        ("use crate::high::{self}; fn f() { high::other() }", "other"),
        ("#[cfg(test)] use a::{b, c}; mod inline { use crate::high::other; }", "other"),
    ] {
        let expected = format!("low.rs uses high/inner.rs ({name}), a later folder");
        assert!(offences(low).contains(&expected), "{low}: {:?}", offences(low));
    }
    for low in [
        "pub use crate::high::Thing;",
        "/// [`crate::high::Thing`]\nconst A: &str = \"crate::high::Thing\";",
        "#[cfg(test)] mod tests { use crate::high::Thing; }",
    ] {
        assert_eq!(offences(low), [""; 0], "{low}");
    }
}

#[test]
fn a_circle_is_named_with_what_makes_it() {
    let offences = |parent| {
        offences_in(&[
            ("low.rs", parent),
            ("low/a.rs", "use super::parse; pub struct A;"),
            ("low/parse.rs", "pub fn parse() -> super::Shared {}"),
        ])
    };
    let parent = "mod a; mod parse; pub use a::A; pub use parse::parse; pub struct Shared;";
    assert_eq!(offences(parent), [""; 0]);
    assert_eq!(
        offences(&format!("{parent} fn new() -> A {{}}")),
        ["low.rs is in a circle: -> low/a.rs (A) -> low/parse.rs (parse) -> low.rs (Shared)"]
    );
}

#[test]
fn confined_names_and_unlisted_folders_are_found() {
    let unix =
        "use std::{fs, os::unix::fs::FileExt}; fn f() { ::signal_hook::raise(\"/dev/tty\") }";
    let root = "mod unix; mod low; mod new;";
    let files = [("lib.rs", root), ("unix/mod.rs", unix), ("low.rs", unix)];
    assert_eq!(
        offences_in(&[&files[..], &[("new.rs", "pub use tantivy::Index;")]].concat()),
        [
            "low.rs names /dev/, as only unix/ may",
            "low.rs names signal_hook, as only unix/ may",
            "low.rs names std::os::unix, as only unix/ may",
            "new.rs has no row in docs/architecture.md",
            "new.rs names tantivy, as only index/storage/ may",
        ]
    );
}
