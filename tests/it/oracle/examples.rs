//! Answers written out by hand, for corners that random queries seldom reach.

use auditlens::event::{Timestamp, Zone};
use auditlens::query::{Context, parse};
use serde_json::{Value, json};

use super::case;

/// Each query must find the records at these positions, and no others.
fn assert_hits(records: &[Value], expected: &[(&str, &[usize])]) {
    let lines = records.iter().map(Value::to_string).collect();
    let (_folder, mut index, rows) = case::build(&[lines], "UTC");
    for (query, positions) in expected {
        let ids: Vec<_> = positions.iter().map(|&at| rows[at].id.clone()).collect();
        assert_eq!(index.ids(&index.request(query)), ids, "{query}");
    }
}

/// The same, for records that hold these messages.
fn assert_finds(messages: &[&str], expected: &[(&str, &[usize])]) {
    let record = |(number, message)| {
        json!({"uuid": format!("e{number}"), "eventType": "x", "published": "2026-03-02T09:15:00Z",
            "displayMessage": message})
    };
    assert_hits(&messages.iter().enumerate().map(record).collect::<Vec<_>>(), expected);
}

#[test]
fn regular_expressions_ignore_case_as_other_terms_do() {
    let all: &[usize] = &[0, 1, 2];
    assert_finds(
        &["ışık", "IŞIK", "İŞİK", "ASIK"],
        &[
            ("ışık", all),
            ("/ışık/", all),
            ("/İŞ[ıx]K/", all),
            ("message:/^işik$/", all),
            ("message:/^ışık$/", all),
            ("message:/^[ı-ž]{2}/", &[0]),
        ],
    );
}

#[test]
fn only_a_field_can_be_asked_for_one_letter_case() {
    assert_finds(&["Admin", "admin"], &[("message:/(?-i)Admin/", &[0])]);
    let context = Context { now: Timestamp::MIN, zone: Zone::UTC };
    assert_eq!(
        parse("/(?-i)Admin/", &context).unwrap_err().message,
        "free text has no letter case"
    );
}

#[test]
fn pasted_addresses_match_no_longer_address() {
    assert_finds(
        &["from 192.0.2.1:443", "192.0.2.12", "[2001:db8::1]:443", "2001:db8::1:2", "2001:db8::12"],
        &[("192.0.2.1", &[0]), ("2001:db8::1", &[2]), ("2001:DB8::1:2", &[3])],
    );
}

#[test]
fn or_binds_more_loosely_than_and_and_not() {
    assert_finds(
        &["red", "red green", "green blue", "blue"],
        &[
            ("red green OR blue", &[1, 2, 3]),
            ("red OR green AND NOT blue", &[0, 1]),
            ("-red OR green", &[1, 2, 3]),
            ("", &[0, 1, 2, 3]),
            ("NOT *", &[]),
        ],
    );
}

#[test]
fn text_is_found_as_the_manual_says() {
    for (query, found, passed_over) in [
        ("inbox", "Inbox/2026", "inboxes"),
        ("\"new inbox\"", "New-Inbox", "new shared inbox"),
        ("\"new inb\"*", "New-InboxRule", "renew inbox"),
        ("mall*", "Mallory", "small"),
        ("bob@*.com", "bob@example.com", "jimbob@example.com"),
        ("bob@example.com", "jim.bob@example.com", "jimbob@example.com"),
        ("/rule[0-9]+$/", "InboxRule12", "rule 12"),
        ("京都", "東京都", "京の都"),
        ("café", "CAFÉ", "cafe\u{301}"),
        ("\"=>\"", "a=>b", "a>=b"),
        ("/var/log/syslog", "cat /var/log/syslog", "var log syslog"),
        (r#"message:"C:\Users\bob""#, r"c:\users\bob", "c:usersbob"),
    ] {
        assert_finds(&[found, passed_over], &[(query, &[0])]);
    }
}

#[test]
fn paths_and_times_reach_what_the_manual_says() {
    let records = [
        json!({"time": "2026-02-28T23:59:59.9Z", "User Name": "a", "t": [{"id": 1}, {"id": 2}]}),
        json!({"time": "2026-03-02T23:00:00Z", "t": [{"id": 2}], "net": "203.0.113.0/24"}),
        json!({"log": r#"{"eventType":"x","uuid":"u","published":"?","size":1000.0}"#}),
        json!({"p": [{"key": "To", "OldValue": "a", "NewValue": "b"}]}),
    ];
    let expected: &[(&str, &[usize])] = &[
        ("raw.\"User Name\":a", &[0]),
        ("raw.t.0.id:2", &[1]),
        ("raw.net:203.0.113.0/24", &[1]),
        ("raw.size>=1000 raw.log.size<=1000 -raw.size:1000", &[2]),
        ("raw.p.to:b -raw.p.to:a", &[3]),
        ("time:2026", &[0, 1]),
        ("time:2026-02", &[0]),
        ("time:2026-03..", &[1]),
        ("time:yesterday time:-2h", &[1]),
        ("time:\"2026-03-02 23:00\"", &[1]),
        ("time:1772323199900", &[0]),
        ("-time:*", &[2, 3]),
    ];
    assert_hits(&records, expected);
}
