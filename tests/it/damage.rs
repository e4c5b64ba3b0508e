//! Damaged, odd and oversized JSON costs as little as it can, and never silently.

use serde_json::{Value, json};

use crate::support::{Run, Sandbox, sign_in, sign_ins};

fn records() -> Vec<Value> {
    (0..5).map(|number| sign_in(number, &format!("user{number}"))).collect()
}

fn shapes() -> [String; 4] {
    let lines = records().iter().map(|record| format!("{record}\n")).collect();
    let (array, page) = (json!(records()), json!({"value": records()}));
    [lines, array.to_string(), format!("{array:#}"), page.to_string()]
}

fn normalize(contents: impl AsRef<[u8]>) -> Run {
    let sandbox = Sandbox::new();
    sandbox.write("log", contents);
    sandbox.run(&["normalize", "log"])
}

fn actors(numbers: &[u32]) -> Vec<String> {
    numbers.iter().map(|number| format!("user{number}@example.com")).collect()
}

#[test]
fn a_cut_keeps_all_that_came_before() {
    for text in shapes() {
        let run = normalize(&text[..text.find("user3@").unwrap()]).exits(3).says("cut off");
        assert_eq!(run.each("actor"), actors(&[0, 1, 2]), "{text}");
    }
}

#[test]
fn a_broken_record_costs_only_itself_and_is_listed_with_its_line() {
    for text in shapes() {
        for broken in ["00uuser2\"", "\"00uuser2", "oops", "[", "}", "\"\\x\""] {
            let sandbox = Sandbox::new();
            sandbox.write("log", text.replace("\"00uuser2\"", broken));
            let run = sandbox.run(&["normalize", "log"]).exits(3);
            assert_eq!(run.each("actor"), actors(&[0, 1, 3, 4]), "{broken} in {text}");
            let start = text[..text.find("000000000002").unwrap()].rfind('{').unwrap();
            let rejected = sandbox.run(&["rejected", "log", "--format", "jsonl"]).json();
            assert_eq!(rejected[0]["line"], text[..start].matches('\n').count() + 1);
        }
    }
}

#[test]
fn invalid_utf8_in_a_string_costs_nothing() {
    for text in shapes() {
        let (at, mut bytes) = (text.find("00uuser2").unwrap(), text.into_bytes());
        bytes[at] = 0xFF;
        assert_eq!(normalize(bytes).each("actor"), actors(&[0, 1, 2, 3, 4]));
    }
}

#[test]
fn a_record_that_breaks_off_in_a_list_is_not_taken_for_a_page() {
    let (first, rest) = (sign_in(0, "user0"), [sign_in(1, "user1"), sign_in(2, "user2")]);
    let broken = r#"{"who":"eve","target":["#;
    for text in [
        format!("{first}\n{broken}\n{}\n{}\n", rest[0], rest[1]),
        format!("[{first},\n{broken}\n{},\n{}]", rest[0], rest[1]),
    ] {
        let run = normalize(text).exits(3).says("log:2: rejected");
        assert_eq!(run.each("actor"), actors(&[0, 1, 2]));
    }
}

#[test]
fn prefixes_give_the_same_events() {
    let expected = normalize(&shapes()[0]).each("id");
    for prefix in [
        "Mar  2 09:00:00 host okta[12]: ",
        "<134>1 2026-03-02T09:00:00Z host okta - - [origin ip=\"192.0.2.1\"] ",
        "2026-03-02T09:00:00.000Z\t",
        "[2026-03-02 09:00:00] ",
        "[nucleus] ",
    ] {
        let plain: String = records().iter().map(|r| format!("{prefix}{r}\r\n")).collect();
        assert_eq!(normalize(plain).exits(0).each("id"), expected, "{prefix}");
        let pretty: String = records().iter().map(|r| format!("{prefix}{r:#}\n")).collect();
        let text = format!("{prefix}{}\n{pretty}", sign_in(9, "bob"));
        assert_eq!(normalize(text).exits(0).each("id")[1..], expected, "{prefix}");
    }
}

#[test]
fn a_wrong_time_affects_only_its_own_event() {
    let (sandbox, mut text) = (Sandbox::new(), sign_ins(0..3));
    for time in ["9999-12-31T23:59:59Z", "0001-01-01T00:00:00Z", "2026-02-30T00:00:00Z", "soon"] {
        let mut record = sign_in(7, "eve");
        record["published"] = json!(time);
        text += &format!("{record}\n");
    }
    sandbox.write("log", text);
    for (query, count) in [("*", "7"), ("time:2026-03-02T09:00:01", "1"), ("time>2027", "1")] {
        assert_eq!(sandbox.run(&["search", query, "log", "--count"]).stdout.trim(), count);
    }
}

#[test]
fn a_record_that_resembles_a_page_stays_whole() {
    for record in [
        json!({"who": "eve", "items": [{"a": 1}, {"a": 2}]}),
        json!({"status": "denied", "data": []}),
        json!({"size": 0, "status": "deleted"}),
        json!({"page": "/admin", "results": []}),
        json!({"previousOwner": "eve", "items": [{"a": 1}, {"a": 2}]}),
        json!({"opcode": "wipe", "rows": []}),
        json!({"kind": "login", "events": [{"a": 1}, {"a": 2}]}),
        json!({"metadata": {"user": "eve"}, "entries": [{"a": 1}, {"a": 2}]}),
    ] {
        let sandbox = Sandbox::new();
        sandbox.write("log", format!("{record}\n"));
        let hits = sandbox.run(&["search", "*", "log", "--format", "raw"]).json();
        assert_eq!(hits, [record]);
    }
}

#[test]
fn huge_and_wide_records_are_indexed_found_and_shown() {
    let (sandbox, mut huge, mut wide) = (Sandbox::new(), sign_in(0, "bob"), sign_in(1, "bob"));
    huge["blob"] = json!("x".repeat(10 << 20) + " needle");
    (0..5000).for_each(|key| wide[format!("key{key}")] = json!(format!("value{key}")));
    sandbox.write("log", format!("{huge}\n{wide}\n"));
    for (query, shown) in [("needle", "blob"), ("raw.key4999:value4999", "value4999")] {
        let ids = sandbox.run(&["search", query, "log", "--format", "jsonl"]).exits(0).each("id");
        assert_eq!(ids.len(), 1);
        assert!(sandbox.run(&["show", &ids[0], "log"]).exits(0).stdout.contains(shown));
    }
}

#[test]
fn a_record_past_a_limit_is_refused_by_name_and_alone() {
    for (value, limit) in [
        (format!("\"{}\"", "x".repeat(33 << 20)), "limit of 32 MiB"),
        ("[".repeat(100_000) + &"]".repeat(100_000), "limit of 128 levels"),
        (format!("[{}0]", "0,".repeat(1_000_000)), "limit of 1000000"),
    ] {
        let text = format!("{}{{\"a\":{value}}}\n{}", sign_ins(0..1), sign_ins(1..2));
        assert_eq!(normalize(text).exits(3).says("log:2:").says(limit).json().len(), 2);
    }
}

#[test]
fn a_query_past_a_limit_is_refused_by_name() {
    let sandbox = Sandbox::new();
    sandbox.write("log", sign_ins(0..1));
    sandbox.write("list", "a\n".repeat(2_000_001));
    for (query, limit) in [
        ("a".repeat(70_000), "limit of 64 KiB"),
        ("a ".repeat(1025), "limit of 1024"),
        ("(".repeat(10_000), "limit of 64"),
        (r"/\w{20}/ ".repeat(1000), "limit of 16"),
        ("actor:@list".to_owned(), "limit of 2000000"),
    ] {
        sandbox.run(&["search", &query, "log"]).exits(2).says(limit);
    }
}

#[test]
fn records_that_are_all_pretty_printed_after_a_prefix_are_read() {
    let unknown = [json!({"gauge": 1, "unit": "m"}), json!({"gauge": "x".repeat(300_000)})];
    for prefix in [
        "<14>Mar  2 09:00:00 host okta[12]: ",
        "2026-03-02 09:00:00,123 INFO ",
        "[2026-03-02T09:00:00Z] {main} ",
        "audit: ",
    ] {
        for records in [&records()[..], &unknown, &unknown[1..]] {
            let text: String =
                records.iter().map(|record| format!("{prefix}{record:#}\n")).collect();
            assert_eq!(normalize(text).exits(0).json().len(), records.len(), "{prefix}");
        }
    }
    normalize(format!("settings = {:#}\n", unknown[0])).exits(3).says("not a log");
}
