//! What was stored in format version 1 still opens, whole. `tests/format-1` holds synthetic
//! records, and must never be made again: a later format gets a fixture of its own.

use std::process::Command;

use serde_json::json;

use crate::support::Sandbox;

const IDS: [&str; 5] = [
    "67862fd98656dad95aa64b65",
    "f0c0d67d0c873b7359a3ec34",
    "48ad602ff5bc816614e9d6c7",
    "f5f7bce9d4863c45ee5a78d4",
    "bd155a772be4472555cdf830",
];

#[test]
fn its_events_case_journal_and_receipt_are_all_there() {
    let sandbox = Sandbox::new();
    let fixture = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/format-1/.");
    assert!(
        Command::new("cp").args(["-R", fixture]).arg(sandbox.path(".")).status().unwrap().success()
    );
    let run = |arguments: &[&str]| sandbox.run(&[arguments, &["-i", "index"]].concat()).exits(0);
    let search = |query| run(&["search", query, "--format", "jsonl"]);

    assert_eq!(search("*").each("id"), IDS);
    assert_eq!(search("tag:spray").each("id"), IDS[..2]);
    let row = search("synthetic note:sample").json().remove(0);
    assert_eq!(
        [&row["time"], &row["raw"]["user"]],
        [&json!("2026-04-03T08:00:00Z"), &json!("bob@example.com")]
    );
    assert_eq!(run(&["saved", "--name", "marked"]).stdout, "tag:* OR note:*\n");
    assert_eq!(run(&["rejected", "--format", "jsonl"]).each("text"), [r#"{"uuid": oops}"#]);
    assert_eq!(run(&["journal", "--format", "jsonl"]).each("act"), ["build", "export"]);
    run(&["verify"]);
    let hash = "da65f0bb5a0ef27ec8cd493a18d02632ca7be8aa73fe8d80e52052e60e37795f";
    assert!(run(&["verify", "hits.csv"]).stdout.contains(hash));

    // Tags refer to ids, so the same records must get the same ones again.
    let raw = run(&["search", "*", "--format", "raw"]).stdout;
    assert_eq!(sandbox.pipe(raw.as_bytes(), &["normalize", "-"]).each("id"), IDS);
}
