//! Exports, receipts, the journal and the report.

use std::fs;
use std::process::Command;

use serde_json::{Value, json};

use crate::support::{Sandbox, sign_in, sign_ins};

fn case(events: u32) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("logs/a.jsonl", sign_ins(0..events));
    sandbox.run(&["index-build", "logs", "-i", "case"]).exits(0);
    sandbox
}

impl Sandbox {
    fn text(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }
}

#[test]
fn a_large_export_has_every_hit_verifies_and_is_in_the_journal() {
    let sandbox = case(10_050);
    let export =
        ["export", "bob", "-i", "case", "--out", "all.raw", "--format", "raw", "--until", "-1h"];
    let printed = sandbox.run(&export).exits(0).stdout;
    assert_eq!(sandbox.text("all.raw"), sandbox.text("logs/a.jsonl"));
    let receipt: Value = sandbox.text("all.raw.receipt.json").parse().unwrap();
    let hash = receipt["final_hash"].as_str().unwrap();
    assert_eq!(receipt["rows"], 10_050);
    assert!(
        printed.contains(hash)
            && sandbox.run(&["verify", "all.raw"]).exits(0).stdout.contains(hash)
    );
    assert!(receipt["time_range"]["before"].as_str().unwrap() < receipt["when"].as_str().unwrap());

    let journal = sandbox.run(&["journal", "-i", "case", "--format", "jsonl"]).json();
    assert_eq!(journal[0]["files"][0]["sha256"], receipt["evidence"][0]["sha256"]);
    assert_eq!(
        [&journal[1]["query"], &journal[1]["final_hash"]],
        [&receipt["query"], &json!(hash)]
    );
}

#[test]
fn each_kind_of_tampering_is_caught_at_its_row() {
    let sandbox = case(6);
    for (format, header, per_row) in [("csv", 1, 1), ("jsonl", 0, 1), ("bulk", 0, 2)] {
        sandbox.run(&["export", "*", "-i", "case", "--out", format, "--format", format]).exits(0);
        let text = sandbox.text(format);
        let lines: Vec<_> = text.split_inclusive('\n').collect();
        let mut rows: Vec<_> = lines[header..].chunks(per_row).map(|row| row.concat()).collect();
        rows.push(rows[2].replace("bob", "eve"));
        for (order, expected) in [
            (&[0, 1, 6, 3, 4, 5][..], "row 3 was changed"),
            (&[0, 2, 3, 4, 5], "row 2 was removed"),
            (&[0, 1, 2, 3, 4], "row 6 was removed"),
            (&[0, 1, 2, 6, 3, 4, 5], "row 4 was inserted"),
            (&[0, 1, 2, 3, 4, 5, 5], "row 7 was inserted"),
            (&[0, 1, 2, 3, 5, 4], "row 5 was moved"),
        ] {
            let body: String = order.iter().map(|&at| &*rows[at]).collect();
            sandbox.write(format, lines[..header].concat() + &body);
            let verdict = sandbox.run(&["verify", format]).exits(1).stdout;
            assert!(verdict.contains(expected), "{format}: {verdict}");
        }
    }
    sandbox.write("csv", "other,header\n");
    assert!(sandbox.run(&["verify", "csv"]).exits(1).stdout.contains("header"));
}

#[test]
fn the_manuals_shell_script_computes_the_same_chain() {
    let sandbox = case(5);
    let printed = sandbox.run(&["export", "*", "-i", "case", "--out", "hits.csv"]).stdout;
    let manual = include_str!("../../docs/custody.md");
    let script = manual.split("```sh\n").find(|block| block.contains("sha256sum")).unwrap();
    let mut shell = Command::new("sh");
    shell.args(["-c", script.split("```").next().unwrap()]).current_dir(sandbox.path("."));
    let hash = String::from_utf8(shell.output().unwrap().stdout).unwrap();
    assert!(printed.ends_with(&format!("final hash: {hash}")), "{printed}{hash}");
}

#[test]
fn an_export_replaces_a_file_only_when_forced_and_never_evidence() {
    let sandbox = case(3);
    let export =
        |more: &[&str]| sandbox.run(&[&["export", "*", "-i", "case", "--out"], more].concat());
    sandbox.write("out/old", "mine");
    export(&["out/old"]).exits(2).says("--force");
    assert_eq!(
        (sandbox.text("out/old"), fs::read_dir(sandbox.path("out")).unwrap().count()),
        ("mine".into(), 1)
    );
    export(&["out/old", "--force"]).exits(0);
    assert_eq!(fs::read_dir(sandbox.path("out")).unwrap().count(), 2);
    export(&["logs/a.jsonl", "--force"]).exits(2).says("is evidence");
}

#[test]
fn verifying_an_index_covers_its_journal_its_files_and_its_evidence() {
    let sandbox = case(3);
    sandbox.run(&["export", "bob", "-i", "case", "--out", "hits"]).exits(0);
    let store =
        fs::read_dir(sandbox.path("case/segments")).unwrap().map(|entry| entry.unwrap().path());
    let store =
        store.into_iter().find(|path| path.extension().is_some_and(|e| e == "store")).unwrap();
    let journal = sandbox.text("case/case/journal.jsonl");
    let mut flipped = fs::read(&store).unwrap();
    flipped[20] ^= 1;
    for (file, contents, expected) in [
        (
            "case/case/journal.jsonl",
            journal.replace("\"bob\"", "\"eve\"").into(),
            "journal entry 2",
        ),
        ("case/case/journal.jsonl", Vec::new(), "no build in the journal"),
        ("logs/a.jsonl", sign_ins(1..4).into(), "not those that were indexed"),
        (store.to_str().unwrap(), flipped, "checksum"),
    ] {
        sandbox.run(&["verify", "case"]).exits(0);
        let whole = fs::read(sandbox.path(file)).unwrap();
        sandbox.write(file, contents);
        let verdict = sandbox.run(&["verify", "case"]).exits(1).stdout;
        assert!(
            verdict.lines().any(|line| line.starts_with("DIFFERS") && line.contains(expected)),
            "{verdict}"
        );
        sandbox.write(file, whole);
    }
    fs::remove_dir_all(sandbox.path("logs")).unwrap();
    assert!(sandbox.run(&["verify", "case"]).exits(0).stdout.contains("1 no longer present"));
}

#[test]
fn the_report_has_the_marked_events_and_keeps_log_text_as_text() {
    let sandbox = case(3);
    sandbox.write("more.json", sign_in(9, "<img src=x>|[a](b)").to_string());
    sandbox.run(&["tag", "star", "ip:192.0.2.9", "more.json", "-i", "case"]).exits(0);
    sandbox.run(&["note", "Not Bob", "ip:192.0.2.1", "-i", "case"]).exits(0);
    let report = sandbox.run(&["report", "-i", "case"]).exits(0).stdout;
    let hash = sandbox.run(&["index-build", "logs", "-i", "case", "--json"]).json()[0]["files"][0]
        ["sha256"]
        .clone();
    for expected in [
        hash.as_str().unwrap(),
        "| Not Bob |",
        r"\<img src\=x\>\|\[a\]\(b\)",
        "| `192.0.2.9` | 1 |",
    ] {
        assert!(report.contains(expected), "{expected} is not in:\n{report}");
    }
    assert!(!report.contains("`192.0.2.2`") && report.contains("## Blind spots\n\n- "), "{report}");
}

#[test]
fn a_receipt_of_another_version_or_without_its_chain_is_refused() {
    let sandbox = Sandbox::new();
    sandbox.write("a.jsonl", sign_ins(0..3));
    sandbox.run(&["export", "*", "a.jsonl", "--out", "hits"]).exits(0);
    let receipt = std::fs::read_to_string(sandbox.path("hits.receipt.json")).unwrap();
    assert_eq!(receipt.matches("\"chain\"").count(), 1);
    for (text, why) in [
        (receipt.replace("\"receipt_version\": 1", "\"receipt_version\": 2"), "a newer auditlens"),
        (r#"{"chain": 7, "receipt_version": 2}"#.to_owned(), "a newer auditlens"),
        (receipt.replace("\"chain\"", "\"other\""), "missing field `chain`"),
    ] {
        sandbox.write("hits.receipt.json", text);
        sandbox.run(&["verify", "hits"]).exits(2).says(why);
    }
}
