//! The commands print for a case on a server what they print for a local index.

use serde_json::json;

use super::Case;
use crate::support::{Sandbox, sign_in};

fn loaded_twice(sandbox: &Sandbox) -> Case {
    let case = Case::new();
    let local = sandbox.run(&["index-build", "logs", "-i", "local", "--json"]);
    let remote = case.run(sandbox, &["index-build", "logs", "--json", "--shards", "2"]);
    assert_eq!(
        (remote.code, &remote.stderr, remote.json()),
        (local.code, &local.stderr, local.json())
    );
    case
}

/// With a stray record, a copy of another, and a database of networks.
fn demo() -> (Sandbox, Case) {
    let sandbox = Sandbox::new();
    sandbox.run(&["demo", "--events", "3000", "--out", "logs"]).exits(0);
    sandbox.write(
        "logs/odd.jsonl",
        format!("{0}\n{{cut\n{0}\n{{\"a\":1}}\n{{\"a\":1}}\n", sign_in(1, "bob")),
    );
    sandbox.write("networks.csv", "network,label\n203.0.113.0/24,suspect\n");
    let case = loaded_twice(&sandbox);
    (sandbox, case)
}

#[test]
#[ignore = "needs a server"]
fn every_command_gives_the_local_answer() {
    let (sandbox, case) = demo();
    let first = case.assert_same(&sandbox, &["search", "*", "--fields", "id", "--format", "csv"]);
    let id = &first.lines().nth(700).unwrap()[..10];
    for arguments in [
        &["tag", "star", "ip:203.0.113.0/24 outcome:success"][..],
        &["note", "not him", "action:*inbox*"],
        &["search", "*", "--format", "jsonl"],
        &["search", "tag:star OR note:him", "--sort", "time:desc"],
        &["search", "-outcome:success", "--sort", "actor:desc", "--format", "csv"],
        &["search", "mozilla OR /for[a-z]ard/", "--limit", "40"],
        &["search", "country_code:* -network:private", "--count"],
        &[
            "search",
            "network:suspect OR city:/^[a-m]/",
            "--geo",
            "networks.csv",
            "--format",
            "jsonl",
        ],
        &["search", "session:@(ip:203.0.113.0/24) | stats count by action"],
        &[
            "search",
            "* | stats count, dc(ip), values(country_code), first(time), last(time) by actor, target",
        ],
        &[
            "search",
            "* | stats count, count(outcome:failure) by bin(time, 1d)",
            "--tz",
            "Asia/Kathmandu",
        ],
        &["search", "* | stats first(action), max(record) by product"],
        &["search", "rule:* OR changes:*", "--format", "jsonl"],
        &[
            "facets",
            "*",
            "--by",
            "actor,target,user_agent,country_code,network,tag,rule,raw.Workload",
        ],
        &["facets", "ip:203.0.113.0/24", "--unusual"],
        &["facets", "*", "--by", "ip", "--newest"],
        &["show", id],
        &["trace", "ip:203.0.113.0/24", "--format", "jsonl"],
        &["hunt", "--format", "jsonl"],
        &["hunt", "--by", "ip"],
        &["coverage"],
        &["rejected"],
        &["saved", "--built-in"],
    ] {
        assert!(!case.assert_same(&sandbox, arguments).is_empty(), "{arguments:?}");
    }
    let [local, remote] = ["local", &case.url].map(|index| {
        sandbox.run(&["export", "tag:star", "-i", index, "--out", "out.csv", "--force"]);
        sandbox.run(&["verify", "out.csv"]).exits(0);
        let report = sandbox.run(&["report", "-i", index]).stdout;
        (
            std::fs::read(sandbox.path("out.csv")).unwrap(),
            report.split_once("## ").unwrap().1.to_owned(),
        )
    });
    assert_eq!(remote, local);
    assert!(sandbox.run(&["verify", &case.url]).exits(0).stdout.contains("up to entry 2"));
}

#[test]
#[ignore = "needs a server"]
fn the_server_answers_without_fetching_the_hits() {
    let (sandbox, case) = demo();
    for arguments in [
        &[
            "search",
            "mozil* action:*log* -ip:10.0.0.0/8 time>2020-01-01T00:00:00.5Z OR 203.0.113.47",
            "--count",
        ][..],
        &["facets", "changes:* OR outcome:failure", "--by", "actor,ip,target,correlation"],
        &["search", "* | stats count, dc(outcome), first(time), last(time) by bin(time, 1w)"],
    ] {
        let run = case.run(&sandbox, &[arguments, &["--fetch-limit", "100"]].concat()).exits(0);
        assert_eq!(run.stdout, case.assert_same(&sandbox, arguments));
    }
    case.run(&sandbox, &["search", "/moz.lla/", "--fetch-limit", "100"])
        .exits(2)
        .says("over the limit of 100");
}

#[test]
#[ignore = "needs a server"]
fn values_that_the_server_would_refuse_or_take_for_syntax_are_exact() {
    let (sandbox, long) = (Sandbox::new(), "Xy".repeat(20_000));
    let actors = [
        "a*b",
        "a?b",
        "axb",
        r"a\b",
        r#"a"}}b"#,
        "ΟΔΟΣ",
        "οδος",
        "Οδος",
        "Οδος",
        "a\0b",
        &long,
        &long.to_lowercase(),
    ];
    let times = [
        "0001-01-01T00:00:00Z",
        "1960-05-05T05:05:05.000000001Z",
        "9999-12-31T23:59:59.999999999Z",
        "never",
    ];
    let lines = (0..).zip(actors).map(|(number, actor)| {
        let mut record = sign_in(number, "");
        (record["actor"], record["published"]) =
            (json!({"alternateId": actor}), json!(times[number as usize % 4]));
        record["target"] = json!([{"alternateId": actor}, {"alternateId": "AXB"}]);
        format!("{record}\n")
    });
    sandbox.write("logs/odd.jsonl", String::from_iter(lines));
    sandbox.write("logs/latin.csv", b"user,action,time\nJos\xe9,login,2026-03-02T09:00:00Z\n");
    let case = loaded_twice(&sandbox);
    let many = Vec::from_iter((0..240).map(|at| format!("(actor:axb* ip:192.0.2.{})", at % 250)))
        .join(" OR ");
    for query in [
        "*",
        r#"actor:"a*b""#,
        "actor:*?*",
        r"actor:a\*",
        "a?b",
        "οδος",
        "actor:xy*",
        "-actor:*yx*",
        "xyxy*",
        &long,
        "josé",
        "target:axb",
        "ip:::/0",
        "time<1960-05-05T05:05:05.000000002Z",
        &many,
        "* | stats count, first(time), last(time), values(target) by actor",
    ] {
        case.assert_same(&sandbox, &["search", "--format", "jsonl", "--", query]);
    }
    for top in ["3", "100"] {
        case.assert_same(
            &sandbox,
            &["facets", "*", "--by", "actor,target", "--top", top, "--format", "jsonl"],
        );
    }
    sandbox.run(&["verify", &case.url]).exits(0);
}
