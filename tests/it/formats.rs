//! What each export format holds, and that `jsonl` and `raw` index back to the same events.

use serde_json::{Value, json};

use crate::support::{Run, Sandbox, sign_in, sign_ins};

const ANONYMOUS: &str =
    "{\"ts\":\"2026-03-02T09:00:00Z\",\"user\":\"eve\",\"verb\":\"open\",\"n\":1}\n";

fn search(sandbox: &Sandbox, query: &str, path: &str, format: &str) -> Run {
    sandbox.run(&["search", query, path, "--format", format]).exits(0)
}

fn written(record: impl ToString, format: &str) -> Run {
    let sandbox = Sandbox::new();
    sandbox.write("log.jsonl", record.to_string());
    search(&sandbox, "*", "log.jsonl", format)
}

/// The events by id, without what tells where they were read.
fn events(sandbox: &Sandbox, query: &str, path: &str) -> Vec<Value> {
    let mut events = search(sandbox, query, path, "jsonl").json();
    for event in &mut events {
        let is_place = |name: &str| ["file", "record", "raw"].contains(&name);
        event.as_object_mut().unwrap().retain(|name, _| !is_place(name));
    }
    events.sort_by_key(|event| event["id"].to_string());
    events
}

/// Exports `logs`, then that export, and so on.
#[track_caller]
fn assert_round_trips(sandbox: &Sandbox, count: usize, formats: &[&str]) {
    let (expected, mut path) = (events(sandbox, "*", "logs"), "logs".to_owned());
    assert_eq!(expected.len(), count);
    for format in formats {
        let export = search(sandbox, "*", &path, format).stdout;
        path = format!("{path}.{format}");
        sandbox.write(&path, export);
        assert_eq!(events(sandbox, "*", &path), expected, "{path}");
    }
}

fn activity(id: Value) -> String {
    let events = [json!({"name": "edit"}), json!({"name": "view"}), json!({"name": "download"})];
    let actor = json!({"email": "bob@example.com"});
    format!(
        "{}\n",
        json!({"kind": "admin#reports#activity", "id": id, "actor": actor, "events": events})
    )
}

#[test]
fn every_kind_of_record_indexes_back_to_the_same_events() {
    let sandbox = Sandbox::new();
    sandbox.write("logs/okta.jsonl", sign_ins(0..3));
    sandbox.write("logs/identical.jsonl", ANONYMOUS.repeat(3));
    sandbox.write("logs/timeless.json", "{\n \"user\": \"a\u{202e}b\",\n \"size\": 1.50\n}");
    sandbox.write("logs/rows.csv", "when,user,action\n1,bob,\"a,\nb\"\n2,eve,open\n2,eve,open\n");
    sandbox.write(
        "logs/harborguard.csv",
        "timestamp,actor,action,resource,details,ip\n\
         2026-03-02T09:00:00Z,u-1,login.failed,user:u-1,\"{\"\"reason\"\":\"\"no\"\"}\",192.0.2.1\n",
    );
    let wrapped = [
        json!({"_source": {"event": {"original": sign_in(7, "eve").to_string()}}}),
        json!({"_time": "2026-03-02T10:00:00Z", "_raw": json!({"user": "mallory"}).to_string()}),
    ];
    sandbox.write("logs/wrapped.jsonl", wrapped.map(|line| format!("{line}\n")).concat());
    let id =
        json!({"time": "2026-03-02T09:00:00Z", "applicationName": "drive", "uniqueQualifier": "7"});
    sandbox.write("logs/google.jsonl", activity(id));
    assert_round_trips(&sandbox, 16, &["raw", "jsonl", "jsonl", "raw"]);
}

#[test]
fn jsonl_does_not_multiply_the_events_of_a_record_with_no_id() {
    let sandbox = Sandbox::new();
    sandbox.write("logs/google.jsonl", activity(json!({"applicationName": "drive"})).repeat(2));
    assert_round_trips(&sandbox, 6, &["jsonl"]);
}

#[test]
fn identical_records_keep_their_ids_alone_and_in_any_order() {
    let sandbox = Sandbox::new();
    sandbox.write("logs/identical.jsonl", ANONYMOUS.repeat(1030));
    let export = search(&sandbox, "*", "logs", "jsonl").stdout;
    let lines: Vec<_> = export.split_inclusive('\n').collect();
    sandbox.write("reversed.jsonl", lines.iter().rev().copied().collect::<String>());
    assert_eq!(events(&sandbox, "*", "reversed.jsonl"), events(&sandbox, "*", "logs"));
    sandbox.write("third.jsonl", lines[2]);
    assert_eq!(events(&sandbox, "*", "third.jsonl"), events(&sandbox, "record:3", "logs"));
}

#[test]
fn a_line_that_claims_another_events_id_hides_nothing() {
    let genuine = written(ANONYMOUS, "jsonl").json().remove(0);
    let mut forged = genuine.clone();
    forged["raw"]["user"] = json!("bob");
    assert_eq!(written(format!("{forged}\n{genuine}\n"), "jsonl").each("actor"), ["bob", "eve"]);
}

#[test]
fn a_formula_is_inert_in_both_csv_formats() {
    let mut record = sign_in(1, "bob");
    record["client"]["userAgent"] = json!({"rawUserAgent": "=1+1"});
    record["actor"]["alternateId"] = json!("=2+2;=3+3");
    let csv = written(&record, "csv").stdout;
    assert!(csv.contains(",'=1+1,") && csv.contains(",\"'=2+2;'=3+3\","), "{csv}");
    let audit = written(&record, "audit-csv").stdout;
    let [header, row] = audit.lines().collect::<Vec<_>>()[..] else { panic!("{audit}") };
    assert_eq!(header, "timestamp,actor,action,resource,details,ip");
    let start = "2026-03-02T09:00:01Z,\"'=2+2;'=3+3\",user.session.start,";
    let (_, details) = row.strip_prefix(start).expect(row).split_once(",\"").unwrap();
    let details = details.strip_suffix("\",192.0.2.1").unwrap().replace("\"\"", "\"");
    let details: Value = serde_json::from_str(&details).unwrap();
    assert_eq!([&details["user_agent"], &details["outcome"]], ["=1+1", "success"]);
}

#[test]
fn ecs_is_nested_and_bulk_names_each_document_by_its_id() {
    let record = sign_in(3, "bob");
    let id = written(&record, "jsonl").each("id").remove(0);
    let document = written(&record, "ecs").json().remove(0);
    for (pointer, expected) in [
        ("/@timestamp", json!("2026-03-02T09:00:03Z")),
        ("/event/id", json!(id)),
        ("/event/category", json!(["authentication"])),
        ("/event/type", json!(["start"])),
        ("/event/outcome", json!("failure")),
        ("/event/original", json!(record.to_string())),
        ("/user/email", json!("bob@example.com")),
        ("/source", json!({"ip": "192.0.2.3"})),
        ("/related", json!({"ip": ["192.0.2.3"], "user": ["00ubob", "bob@example.com"]})),
    ] {
        assert_eq!(document.pointer(pointer), Some(&expected), "{pointer}");
    }
    let bulk = written(&record, "bulk").json();
    assert_eq!(bulk.len(), 2);
    assert_eq!(bulk[0], json!({"index": {"_index": "auditlens", "_id": id}}));
    assert_eq!(bulk[1]["event"], document["event"]);
}

#[test]
fn timesketch_gets_a_time_for_every_event() {
    let timed = written(sign_in(1, "bob"), "timesketch").json().remove(0);
    assert_eq!(timed["datetime"], "2026-03-02T09:00:01.000000+00:00");
    assert_eq!(timed["timestamp"], 1_772_442_001_000_000_i64);
    assert_eq!(timed["vendor_message"], "User login to Okta");
    let timeless = written(json!({"user": "eve", "verb": "open"}), "timesketch").json().remove(0);
    assert_eq!(timeless["message"], "[unknown] eve open");
    assert_eq!(timeless["datetime"], "1970-01-01T00:00:00.000000+00:00");
    assert_eq!(timeless["timestamp_desc"], "Not a time");
    assert_eq!(timeless["tag"], json!(["no-time"]));
}
