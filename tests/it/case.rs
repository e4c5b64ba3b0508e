//! Tags, notes and saved searches on the command line.

use std::fs;
use std::io::Write;
use std::process::Stdio;

use serde_json::json;

use crate::support::{Sandbox, sign_ins};

fn marked() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("logs/a.jsonl", sign_ins(0..9));
    assert_eq!(sandbox.run(&["tag", "Spray", "outcome:failure", "logs"]).stdout, "3 events\n");
    sandbox.run(&["note", "Asked Bob: not him", "ip:192.0.2.3", "logs"]).exits(0);
    sandbox
}

fn count(sandbox: &Sandbox, query: &str) -> String {
    sandbox.run(&["search", query, "logs", "--count"]).stdout.trim().to_owned()
}

fn index(sandbox: &Sandbox) -> std::path::PathBuf {
    fs::read_dir(sandbox.path("home/.local/share/auditlens/indexes"))
        .unwrap()
        .next()
        .unwrap()
        .unwrap()
        .path()
}

#[test]
fn tags_and_notes_work_in_queries_facets_and_output() {
    let sandbox = marked();
    let counts = ["tag:spray", "-tag:*", "note:BOB", "note:\"not him\"", "note:bo"]
        .map(|q| count(&sandbox, q));
    assert_eq!(counts, ["3", "6", "1", "1", "0"]);
    let facets = sandbox.run(&["facets", "*", "logs", "--by", "tag", "--format", "jsonl"]);
    assert_eq!(facets.json(), [json!({"field": "tag", "value": "spray", "count": 3})]);
    let event = sandbox.run(&["search", "note:*", "logs", "--format", "jsonl"]).json().remove(0);
    assert_eq!(
        (&event["tags"], &event["notes"]),
        (&json!(["spray"]), &json!(["Asked Bob: not him"]))
    );
    sandbox.run(&["tag", "--remove", "spray", "note:*", "logs"]).exits(0);
    assert_eq!(count(&sandbox, "tag:spray"), "2");
}

#[test]
fn the_case_survives_a_rebuild_and_the_removal_of_its_index() {
    let sandbox = marked();
    fs::write(index(&sandbox).join("segments/meta.json"), "damaged").unwrap();
    sandbox.run(&["search", "*", "logs"]).exits(2).says("--rebuild");
    assert_eq!(sandbox.run(&["index-build", "logs", "--rebuild", "--json"]).counts(), [9, 9, 0, 0]);
    assert!(sandbox.run(&["indexes"]).stdout.contains("1 tag, 1 note"));
    assert!(
        sandbox.run(&["indexes", "--remove", "logs"]).exits(0).stdout.contains("kept its 1 tag")
    );
    sandbox.run(&["search", "*", "-i", index(&sandbox).to_str().unwrap()]).says("were removed");
    assert_eq!(count(&sandbox, "tag:spray note:bob"), "1");
    sandbox.run(&["indexes", "--remove", ".."]).exits(2);
    sandbox.run(&["indexes", "--remove", "logs", "--with-case"]).exits(0);
    assert_eq!(count(&sandbox, "tag:* OR note:*"), "0");
}

#[test]
fn a_change_that_a_crash_cut_short_is_dropped_whole() {
    let sandbox = marked();
    let mut log =
        fs::File::options().append(true).open(index(&sandbox).join("case/marks.jsonl")).unwrap();
    log.write_all(br#"{"at":"2026-03-02T09:00:00Z","by":"x","change":"untag","tag":"spr"#).unwrap();
    assert_eq!(count(&sandbox, "tag:spray"), "3");
    sandbox.run(&["tag", "later", "*", "logs"]).exits(0);
    assert_eq!(count(&sandbox, "tag:spray tag:later"), "3");
    let aside = fs::read_to_string(index(&sandbox).join("case/marks.jsonl.cut")).unwrap();
    assert!(aside.starts_with("{\"at\"") && aside.ends_with("\"tag\":\"spr\n"), "{aside}");
}

#[test]
fn what_cannot_be_read_is_never_removed_unasked() {
    for (file, text, code, listed) in [
        ("journal.jsonl", "precious\n", 2, "unreadable journal"),
        ("journal.jsonl", "precious", 0, "cut-off journal"),
        ("marks.jsonl", "precious\n", 0, "unreadable marks"),
        ("marks.jsonl", "precious", 0, "cut-off marks"),
        ("mine.txt", "precious", 0, "1 other file"),
    ] {
        let sandbox = Sandbox::new();
        sandbox.write("logs/a.jsonl", sign_ins(0..9));
        sandbox.run(&["index-build", "logs"]).exits(0);
        let case = index(&sandbox).join("case");
        fs::write(case.join(file), text).unwrap();
        assert!(sandbox.run(&["indexes"]).stdout.contains(listed), "{listed}");
        sandbox.run(&["indexes", "--remove", "logs"]).exits(code);
        let mut kept = fs::read_dir(&case).unwrap().map(|file| file.unwrap().path());
        assert!(kept.any(|file| fs::read_to_string(file).unwrap().contains(text)), "{listed}");
        if code == 2 {
            sandbox.run(&["index-build", "logs", "--rebuild"]).exits(2).says("journal.jsonl:1");
            let index = index(&sandbox);
            let count = sandbox.run(&["search", "*", "--count", "-i", index.to_str().unwrap()]);
            assert_eq!(count.stdout, "9\n");
        }
        sandbox.run(&["indexes", "--remove", "logs", "--with-case"]).exits(0);
        assert!(!case.exists());
    }
}

#[test]
fn responders_do_not_overwrite_each_other() {
    let sandbox = marked();
    let by = |name: &str, arguments: &[&str]| {
        sandbox.command(arguments).env("USER", name).stdout(Stdio::null()).spawn().unwrap()
    };
    let names = ["ana", "bob", "eve", "ian"];
    let children = names.map(|name| by(name, &["note", name, "ip:192.0.2.1", "logs"]));
    assert!(children.into_iter().all(|mut child| child.wait().unwrap().success()));
    assert!(by("eve", &["note", "-", "*", "logs"]).wait().unwrap().success());
    assert_eq!(count(&sandbox, "note:ana note:bob note:ian -note:eve"), "1");

    let save = |query| sandbox.run(&["saved", "logs", "--name", "mine", "--query", query]);
    save("-outcome:success").exits(0);
    save("bob").exits(2).says("another search is saved");
    assert_eq!(sandbox.run(&["saved", "logs", "--name", "mine"]).stdout, "-outcome:success\n");
}
