//! The manual's commands print what it shows, and its links lead somewhere.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use regex::Regex;

use crate::support::{BINARY, Run, Sandbox};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

fn pages_in(folder: &str) -> Vec<PathBuf> {
    let entries = fs::read_dir(Path::new(ROOT).join(folder)).unwrap();
    let paths = entries.map(|entry| entry.unwrap().path());
    paths.filter(|path| path.extension().is_some_and(|it| it == "md")).collect()
}

/// In a `console` block, a line that starts with `$ ` is a command, and the rest is its output.
#[test]
fn the_guide_and_the_playbooks_show_true_output() {
    let mut pages = pages_in("docs/playbooks");
    pages.push(Path::new(ROOT).join("docs/guide.md"));
    for page in pages {
        let (sandbox, text) = (Sandbox::new(), fs::read_to_string(&page).unwrap());
        let blocks = Vec::from_iter(text.split("```console\n").skip(1));
        assert!(blocks.len() >= 4, "{page:?}");
        for block in blocks {
            let (shown, mut printed) = (block.split("```").next().unwrap(), String::new());
            for line in shown.lines().filter_map(|line| line.strip_prefix("$ ")) {
                let mut shell = Command::new("/bin/sh");
                shell.args(["-c", line]).current_dir(sandbox.path(""));
                shell.env_clear().env("PATH", Path::new(BINARY).parent().unwrap());
                let run = Run::from(shell.output().unwrap()).exits(0);
                printed += &format!("$ {line}\n{}", run.stdout);
            }
            assert_eq!(shown, printed, "{page:?}");
        }
    }
}

#[test]
fn every_link_leads_to_a_file_and_a_heading_and_every_page_is_in_the_contents() {
    let link = Regex::new(r"\]\(([\w./-]*)(?:#([\w-]+))?\)").unwrap();
    let anchor = |heading: &str| {
        let kept = heading.chars().filter(|&it| it.is_alphanumeric() || " -_".contains(it));
        kept.collect::<String>().trim().to_lowercase().replace(' ', "-")
    };
    let manual = [pages_in("docs"), pages_in("docs/playbooks")].concat();
    let (contents, mut listed) = (Path::new(ROOT).join("docs/README.md"), Vec::new());
    for page in pages_in("").iter().chain(&manual) {
        for found in link.captures_iter(&fs::read_to_string(page).unwrap()) {
            let target =
                if found[1].is_empty() { page.clone() } else { page.with_file_name(&found[1]) };
            assert!(target.exists(), "{page:?}: {}", &found[0]);
            if let Some(wanted) = found.get(2) {
                let text = fs::read_to_string(&target).unwrap();
                let mut headings = text.lines().filter(|line| line.starts_with('#')).map(anchor);
                assert!(headings.any(|it| it == wanted.as_str()), "{page:?}: {}", &found[0]);
            }
            if *page == contents {
                listed.push(target);
            }
        }
    }
    for page in manual {
        assert!(page == contents || listed.contains(&page), "{page:?}");
    }
}
