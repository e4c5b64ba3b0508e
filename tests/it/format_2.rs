//! What was stored in format version 2 still opens, whole. `tests/format-2` holds synthetic
//! records, and must never be made again: a later format gets a fixture of its own.

use std::process::Command;

use crate::support::Sandbox;

const EVENTS: &str = "\
id,time,actor,tag,note
163f5540d0197e7849a84b66,2026-04-03T08:00:00Z,bob@example.com,spray,
8f0f66c04e4d958a56895230,2026-04-03T08:00:00Z,bob@example.com,,a sample note
5a3336707f64490928d9101c,2026-04-03T08:01:00Z,eve@example.com,,
8e1dabac3ee7e6e042ac8a19,2026-04-03T08:02:00Z,eve@example.com,,
";

#[test]
fn its_events_case_journal_and_receipt_are_all_there() {
    let sandbox = Sandbox::new();
    let fixture = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/format-2/.");
    assert!(
        Command::new("cp").args(["-R", fixture]).arg(sandbox.path(".")).status().unwrap().success()
    );
    let run = |arguments: &[&str]| sandbox.run(&[arguments, &["-i", "index"]].concat()).exits(0);

    let fields = "id,time,actor,tag,note";
    let events = run(&["search", "synthetic", "--fields", fields, "--format", "csv"]).stdout;
    assert_eq!(events.replace("\r\n", "\n"), EVENTS);
    let saved = run(&["saved", "--name", "marked"]).stdout;
    assert_eq!(saved, "tag:* OR note:* | stats count by actor\n");
    let findings = run(&["hunt", "--format", "jsonl"]).json();
    let finding = findings.iter().find(|finding| finding["rule"] == "api_key_created").unwrap();
    assert_eq!(finding["leads"][0]["dismissed"]["reason"], "routine");
    assert_eq!(run(&["rejected", "--format", "jsonl"]).each("text"), [r#"{"uuid": oops}"#]);
    assert_eq!(run(&["journal", "--format", "jsonl"]).each("act")[..2], ["build", "export"]);
    run(&["verify"]);
    let hash = "7d394f03f9068fb637436a5f22a18b51f64d2107a007957bf7b46e93a2b9ca49";
    assert!(run(&["verify", "hits.csv"]).stdout.contains(hash));
}
