//! Logs that no built-in definition knows, wrappers, and a user's own definitions.

use std::fs::{self, File};

use serde_json::json;

use crate::support::{Sandbox, sign_in};

const RECORD: &str = r#"{"acme_id": 7, "at": 1767225600, "what": "door.open", "who": "bob"}"#;

fn definition(actor: &str) -> String {
    format!(
        "source = 'acme.audit'\ntitle = 'Acme'\nmatch = 'has(acme_id, what)'\n[fields]\n\
         actor = '{actor}'\n[[examples]]\nrecord = '{RECORD}'\nexpect = {{ actor = 'bob' }}\n"
    )
}

#[test]
fn common_key_names_are_guessed_and_shown_as_guesses() {
    let sandbox = Sandbox::new();
    let time = "2026-03-02T09:00:00Z";
    for record in [
        json!({"@timestamp": time, "user": {"name": "bob"}, "source": {"ip": "192.0.2.1"},
            "event": {"action": "Logon", "outcome": "failure"}}),
        json!({"@timestamp": time, "user.name": "bob", "source.ip": "192.0.2.1",
            "event.action": "Logon", "event.outcome": "failure"}),
        json!({"class_uid": 3002, "time": 1_772_442_000_000_u64, "actor": {"user": {"name": "bob"}},
            "activity_name": "Logon", "status_id": 2, "src_endpoint": {"ip": "192.0.2.1"}}),
        json!({"ts": 1_772_442_000, "userName": "bob", "op": 1, "event": "Logon", "success": false,
            "clientIp": "192.0.2.1:443"}),
        json!({"timestamp": time, "jsonPayload":
            {"user": "bob", "action": "Logon", "result": "DENIED", "remote_addr": "192.0.2.1"}}),
    ] {
        sandbox.write("log.json", record.to_string());
        let run = sandbox.run(&["normalize", "log.json"]);
        let fields =
            ["product", "time", "actor", "action", "outcome", "ip"].map(|f| run.each(f).concat());
        assert_eq!(fields, ["unknown", time, "bob", "Logon", "failure", "192.0.2.1"], "{record}");
        let shown = sandbox.run(&["show", &run.each("id")[0], "log.json"]).stdout;
        assert!(shown.contains("bob (guessed)"), "{shown}");
    }
}

#[test]
fn a_record_in_a_collectors_wrapper_is_the_same_event() {
    let (sandbox, record) = (Sandbox::new(), sign_in(1, "bob"));
    let lines = [
        record.clone(),
        json!({"preview": false, "result": {"_raw": record.to_string(), "host": "h"}}),
        json!({"_index": "logs", "_source": record}),
        json!({"timestamp": 1, "logStreamName": "s", "message": record.to_string()}),
        json!({"insertId": "i", "logName": "projects/p/logs/app", "jsonPayload": record}),
        json!({"date": 1.5, "log": format!("{record}\n"), "stream": "stdout"}),
    ];
    sandbox.write("log.jsonl", lines.map(|line| line.to_string()).join("\n"));
    let run = sandbox.run(&["normalize", "log.jsonl"]).exits(0);
    assert_eq!(run.each("source"), ["okta.system_log"; 6]);
    assert_eq!(run.each("id"), vec![run.each("id").remove(0); 6]);
}

#[test]
fn a_new_definition_renormalizes_the_index_and_keeps_ids() {
    let sandbox = Sandbox::new();
    sandbox.write("acme.json", RECORD);
    let search = |more: &[&str]| {
        sandbox.run(&[&["search", "*", "--format", "jsonl", "-i", "case"], more].concat())
    };
    let before = search(&["acme.json"]);
    assert_eq!(before.each("product"), ["unknown"]);
    fs::remove_file(sandbox.path("acme.json")).unwrap();

    sandbox.write("mine/acme.toml", definition("who"));
    let after = search(&["--sources", "mine"]).says("definitions have changed");
    assert_eq!(
        (after.each("id"), after.each("actor")),
        (before.each("id"), vec!["bob".to_owned()])
    );
    let remembered = sandbox.run(&["search", "actor:bob", "--count", "-i", "case"]);
    assert_eq!((&*remembered.stdout, &*remembered.stderr), ("1\n", ""));

    sandbox.write("mine/acme.toml", definition("what"));
    let lock = File::open(sandbox.path("case/auditlens.lock")).unwrap();
    lock.lock().unwrap();
    let copied = sandbox.run(&["search", "actor:door.open", "--count", "-i", "case"]);
    assert_eq!(copied.says("temporary copy").stdout, "1\n");
}

#[test]
fn a_definition_in_the_config_folder_is_listed_and_checked() {
    let (sandbox, file) = (Sandbox::new(), "home/.config/auditlens/sources/acme.toml");
    sandbox.write(file, definition("who"));
    assert!(sandbox.run(&["sources"]).stdout.contains("acme.audit"));
    sandbox.run(&["sources", "--check"]).exits(0);
    sandbox.write(file, definition("what"));
    sandbox.run(&["sources", "--check"]).exits(2).says("acme.toml:7: actor: expected");
    sandbox.write(file, definition("who | shout"));
    sandbox.run(&["sources"]).exits(2).says("acme.toml:5: ").says("shout");
}
