//! The commands, their flags and their exit codes.

use std::fs;
use std::io::Read;
use std::os::unix::fs::PermissionsExt;
use std::process::Stdio;

use serde_json::json;

use crate::support::{Run, Sandbox, sign_in, sign_ins};

/// Six sign-ins by bob and one by eve, in `logs` and in the index `case`.
fn case() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("logs/okta.jsonl", format!("{}\n{}", sign_in(7200, "eve"), sign_ins(0..6)));
    sandbox.run(&["index-build", "logs", "-i", "case"]).exits(0);
    sandbox
}

#[test]
fn an_index_is_private_and_answers_with_the_logs_gone() {
    let sandbox = case();
    let log = fs::read_to_string(sandbox.path("logs/okta.jsonl")).unwrap();
    fs::remove_dir_all(sandbox.path("logs")).unwrap();
    assert_eq!(fs::metadata(sandbox.path("case")).unwrap().permissions().mode() & 0o777, 0o700);
    let raw = sandbox.run(&["search", "*", "-i", "case", "--format", "raw", "--sort", "record"]);
    assert_eq!(raw.exits(0).stdout, log);
}

#[test]
fn logs_named_without_an_index_get_one_of_their_own() {
    let sandbox = case();
    sandbox.write("other/okta.jsonl", sign_ins(100..102));
    assert_eq!(sandbox.run(&["search", "", "logs", "--count"]).stdout, "7\n");
    assert_eq!(sandbox.run(&["search", "", "other", "--count"]).stdout, "2\n");
    assert_eq!(sandbox.run(&["index-build", "./other/../logs/", "--json"]).counts(), [0; 4]);
    assert_eq!(fs::read_dir(sandbox.path("logs")).unwrap().count(), 1);
}

#[test]
fn two_pipes_never_mix() {
    let sandbox = Sandbox::new();
    for (log, count) in [(sign_ins(0..3), "3\n"), (sign_ins(5..7), "2\n")] {
        assert_eq!(sandbox.pipe(log.as_bytes(), &["search", "*", "-", "--count"]).stdout, count);
    }
}

#[test]
fn search_sorts_limits_and_narrows_by_time() {
    let sandbox = case();
    let times = |arguments: &[&str]| {
        let run =
            sandbox.run(&[&["search", "-i", "case", "--format", "jsonl"], arguments].concat());
        run.each("time").iter().map(|time| time[11..19].to_owned()).collect::<Vec<_>>()
    };
    assert_eq!(times(&["-outcome:success"]), ["09:00:00", "09:00:03", "11:00:00"]);
    assert_eq!(times(&["-ip:192.0.2.0", "--limit", "1"]), ["09:00:01"]);
    assert_eq!(times(&["*", "--sort", "time:desc", "--limit", "2"]), ["11:00:00", "09:00:05"]);
    assert_eq!(times(&["*", "--since", "2026-03-02T11:00", "--tz", "+01:00"]), ["11:00:00"]);
    assert_eq!(times(&["eve OR 192.0.2.4", "--until", "2026-03-02T09:00"]), ["09:00:04"]);
}

#[test]
fn a_table_names_its_zone_and_ignores_the_hosts() {
    let sandbox = case();
    for (flags, zone, time) in
        [(&[][..], "UTC", "11:00:00"), (&["--tz", "Europe/Berlin"], "Europe/Berlin", "12:00:00")]
    {
        let table = sandbox.run(&[&["search", "eve", "-i", "case"], flags].concat()).stdout;
        assert!(table.starts_with(&format!("time ({zone})")) && table.contains(time), "{table}");
    }
}

#[test]
fn facets_count_exactly() {
    let run = case().run(&[
        "facets",
        "*",
        "-i",
        "case",
        "--by",
        "actor,raw.client.zone",
        "--format",
        "jsonl",
    ]);
    assert_eq!(
        run.json(),
        [
            json!({"field": "actor", "value": "bob@example.com", "count": 6}),
            json!({"field": "actor", "value": "eve@example.com", "count": 1}),
            json!({"field": "raw.client.zone", "value": "Office", "count": 7}),
        ]
    );
}

#[test]
fn values_that_differ_in_case_are_one_in_their_commonest_spelling() {
    let sandbox = Sandbox::new();
    let records = (0..)
        .zip(["BOB", "Bob", "Bob", "bob", "eve"])
        .map(|(n, user)| format!("{}\n", sign_in(n, user)));
    let run = sandbox.pipe(
        records.collect::<String>().as_bytes(),
        &["facets", "*", "-", "--by", "actor", "--format", "csv"],
    );
    assert_eq!(run.stdout, "field,value,count\nactor,Bob@example.com,4\nactor,eve@example.com,1\n");
}

#[test]
fn show_puts_raw_beside_normalized_for_the_id_that_normalize_gives() {
    let sandbox = case();
    let id = sandbox.run(&["normalize", "logs"]).each("id").remove(0);
    let shown = sandbox.run(&["show", &id[..10], "-i", "case"]).exits(0).stdout;
    assert!(shown.contains(r#""alternateId": "eve@example.com""#), "{shown}");
    assert!(shown.contains("| actor        eve@example.com"), "{shown}");
    sandbox.run(&["show", &"0".repeat(24), "-i", "case"]).exits(1);
}

#[test]
fn exit_codes_tell_no_hits_from_failure() {
    let sandbox = case();
    sandbox.run(&["search", "acter:bob", "-i", "case"]).exits(1).says("did you mean actor:");
    sandbox.run(&["search", "a (b", "-i", "case"]).exits(2).says("  a (b\n    ^\n");
    sandbox.run(&["search", "*", "nowhere"]).exits(2).says("nowhere");
    sandbox.run(&["search", "*", "-i", "logs"]).exits(2).says("logs is not an index");
    sandbox.run(&["index-build", "logs", "-i", "logs"]).exits(2).says("holds other files");
    sandbox.run(&["search", "nobody", "logs", "nowhere"]).exits(3).says("nowhere");
    sandbox.run(&["logs"]).exits(2).says("auditlens search");
}

#[test]
fn no_output_passes_on_a_control_sequence() {
    let sandbox = Sandbox::new();
    sandbox.write("log\x1b[2J", sign_in(0, "\x1b]0;x\x07\u{9b}2J\u{202e}").to_string() + "\n{\x1b");
    let id = sandbox.run(&["normalize", "."]).each("id").remove(0);
    for arguments in [
        &["search", "*"][..],
        &["search", "*", "--format", "jsonl"],
        &["search", "*", "--format", "csv"],
        &["facets", "*"],
        &["show", &id],
        &["normalize"],
    ] {
        let run = sandbox.run(&[arguments, &["log\x1b[2J"]].concat()).exits(3);
        assert!(run.stdout.contains("2J"), "{arguments:?}");
        assert!(!(run.stdout + &run.stderr).contains(['\x1b', '\x07', '\u{9b}', '\u{202e}']));
    }
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let sandbox = Sandbox::new();
    sandbox.write("okta.jsonl", sign_ins(0..2000));
    for arguments in
        [&["normalize", "okta.jsonl"][..], &["search", "*", "okta.jsonl", "--format", "raw"]]
    {
        let mut command = sandbox.command(arguments);
        let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        child.stdout.take().unwrap().read_exact(&mut [0]).unwrap();
        assert_eq!(Run::from(child.wait_with_output().unwrap()).exits(0).stderr, "");
    }
}

#[test]
fn completions_and_the_manual_page_know_every_commands_flags() {
    let sandbox = Sandbox::new();
    let script = sandbox.run(&["completions", "bash"]).exits(0).stdout;
    assert!(script.contains("index-build") && script.contains("--rarest"));
    let page = sandbox.run(&["man"]).exits(0).stdout;
    assert!(
        page.contains(".TH auditlens")
            && page.contains("auditlens facets")
            && page.contains("rarest")
    );
}
