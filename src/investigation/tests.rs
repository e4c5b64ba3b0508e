//! Summaries on a real index: their rows' events, and the queries nested in them. The records are
//! synthetic.

use std::sync::atomic::AtomicBool;

use serde_json::{Value, json};
use tempfile::TempDir;

use super::Investigation;
use crate::case::Change;
use crate::event::Timestamp;
use crate::hunt::{By, Leads};
use crate::index::{BuildOptions, Progress, Writer};
use crate::query::{Context, Node, Query, parse};
use crate::sources::DefinitionSet;

static GO_ON: AtomicBool = AtomicBool::new(false);

fn context() -> Context {
    Context { now: Timestamp::MAX, zone: "Europe/Berlin".parse().unwrap() }
}

fn query(text: &str) -> Query {
    parse(text, &context()).unwrap_or_else(|error| panic!("{}", error.render(text)))
}

/// An Okta sign-in for each value, which is its actor and its `raw.v`.
fn indexed(values: &[Value]) -> (Investigation, TempDir) {
    // The clocks go back between the first two.
    let times = [
        "2026-10-25T00:30:00Z",
        "2026-10-25T01:30:00Z",
        "2026-10-25T01:30:00.000000001Z",
        "2026-10-25T22:59:59.999Z",
        "2026-10-25T23:00:00Z",
        "1890-01-01T00:00:10Z",
        "never",
    ];
    let lines = values.iter().zip(times.iter().cycle()).enumerate().map(|(at, (value, time))| {
        let (actor, client) =
            (json!({"alternateId": value}), json!({"ipAddress": format!("::{}", at % 3)}));
        let record = json!({
            "uuid": at.to_string(), "published": time, "eventType": "user.session.start",
            "actor": actor, "client": client, "v": value,
        });
        format!("{record}\n")
    });
    let folder = TempDir::new().unwrap();
    let (file, index) = (folder.path().join("log.jsonl"), folder.path().join("index"));
    std::fs::write(&file, String::from_iter(lines)).unwrap();
    let mut writer =
        Writer::new(&index, &DefinitionSet::default(), BuildOptions::default()).unwrap();
    writer.add(&[file], &Progress::default()).unwrap();
    (Investigation::open(&index).unwrap(), folder)
}

#[test]
fn a_row_leads_to_exactly_its_events() {
    let values = json!([
        "a", "A", "a b", " a", "a*", "*", "null", null, "", ["a", "b"], [], {"k": "b"}, "OR", "-a",
        "x | stats count", "@(a)", "@list", "/a/", "/ x", "\"", "\\", "\\u{61}", "\u{1b}\n", "(a)",
        "10.0.0.0/8", "10.0.0.1", ">1", 2, "2.0", "İ", "ı",
    ]);
    let (mut case, _folder) = indexed(values.as_array().unwrap());
    let ids = case.ids(&Node::ALL, &GO_ON).unwrap();
    for (text, id) in ["odd", "odd one", "Odd", "a/b (\"c\")\n$"].into_iter().zip(&ids) {
        case.record(Change::Note { text: text.into(), ids: vec![*id] }).unwrap();
    }
    let groups = ["raw.v", "actor, ip", "note", "id", "time", "bin(time, 1h)", "bin(time, 1d), ip"];
    for (filter, by) in
        ["*", "-target:/tmp", "a OR ip:::1"].into_iter().flat_map(|f| groups.map(|by| (f, by)))
    {
        let summary = query(&format!("{filter} | stats values(id) by {by}"));
        let table = case.summarize(&summary, context().zone, &GO_ON).unwrap();
        assert!(table.rows.len() > 1, "{}", summary.text());
        for (at, row) in table.rows.iter().enumerate() {
            let text = summary.row_events(&table.keys(at), context().zone);
            let found = case.ids(&query(&text).filter(), &GO_ON).unwrap();
            let mut found = Vec::from_iter(found.iter().map(ToString::to_string));
            let mut expected = row[table.group_columns].values(context().zone);
            found.sort();
            expected.sort();
            assert_eq!(found, expected, "{text}");
        }
    }
}

#[test]
fn nested_queries_work_in_count_and_in_where() {
    let (mut case, _folder) = indexed(&["bob", "eve", "ann", "eve", "kim"].map(Value::from));
    let text = "ip:@(eve) | stats count(ip:@(bob)) by actor | where -actor:@(kim) | sort actor";
    let table = case.summarize(&query(text), context().zone, &GO_ON).unwrap();
    let texts = table.rows.iter().flatten().map(|cell| cell.text(context().zone));
    assert_eq!(Vec::from_iter(texts), ["bob", "1", "eve", "1"]);
}

/// The demo, whose intrusion gives leads of many kinds.
fn demo() -> (Investigation, TempDir) {
    let folder = TempDir::new().unwrap();
    let fixtures = [concat!(env!("CARGO_MANIFEST_DIR"), "/fixtures").into()];
    let mut writer =
        Writer::new(folder.path(), &DefinitionSet::default(), BuildOptions::default()).unwrap();
    writer.add(&fixtures, &Progress::default()).unwrap();
    (Investigation::open(folder.path()).unwrap(), folder)
}

#[test]
fn a_leads_query_finds_its_events_and_a_dismissal_lasts_until_it_is_taken_back() {
    let (mut case, folder) = demo();
    let hunt = case.hunt(Default::default(), &GO_ON).unwrap();
    assert!(hunt.leads().count() > 10);
    for (_, lead) in hunt.leads() {
        let text = lead.query(context().zone);
        let mut found = case.ids(&query(&text).filter(), &GO_ON).unwrap();
        found.sort_by_key(|id| lead.ids.iter().position(|own| own == id));
        assert_eq!(found, lead.ids, "{text}");
    }
    let (lead, mut report) = (&hunt.findings[0].leads[0], Vec::new());
    let top = |case: &mut Investigation| {
        case.hunt(Default::default(), &GO_ON).unwrap().ranking(By::Actor)[0].score
    };
    let before = top(&mut case);
    assert!(case.dismiss(lead, Some(" ")).is_err());
    case.dismiss(lead, Some("our own scanner")).unwrap();
    let mut reopened = Investigation::open(folder.path()).unwrap();
    assert!(top(&mut reopened) < before);
    crate::export::write_report(&mut reopened, &query(""), context().zone, &mut report).unwrap();
    let report = String::from_utf8(report).unwrap();
    assert!(report.split_once("## Dismissed leads").unwrap().1.contains("our own scanner"));
    assert_eq!(report.lines().find(|line| line.starts_with("## ")), Some("## What happened"));
    assert!(!report.contains('\\'), "{report}");
    case.dismiss(lead, None).unwrap();
    assert_eq!(top(&mut reopened), before);
}

#[test]
fn rankings_are_the_same_however_few_leads_are_listed() {
    let folder = TempDir::new().unwrap();
    let (logs, index) = (folder.path().join("logs"), folder.path().join("index"));
    crate::demo::write(&logs, 5000, 1).unwrap();
    let mut writer =
        Writer::new(&index, &DefinitionSet::default(), BuildOptions::default()).unwrap();
    writer.add(&[logs], &Progress::default()).unwrap();
    let mut case = Investigation::open(&index).unwrap();
    let hunt = |case: &mut Investigation, most| {
        case.hunt_with(Default::default(), Leads::Ranked(most), &GO_ON).unwrap()
    };
    let whole = hunt(&mut case, usize::MAX);
    let longest = whole.findings.iter().max_by_key(|finding| finding.leads.len()).unwrap();
    case.dismiss(longest.leads.last().unwrap(), Some("known")).unwrap();
    let (whole, few) = (hunt(&mut case, usize::MAX), hunt(&mut case, 1));
    assert!(whole.abridged().is_empty() && few.abridged().len() > 1);
    assert_eq!(few.leads().filter(|(_, lead)| lead.dismissed.is_some()).count(), 1);
    assert_eq!(few.levels(), whole.levels());
    for by in [By::Actor, By::Ip] {
        assert_eq!(json!(few.ranking(by)), json!(whole.ranking(by)));
    }
}

#[test]
fn a_ranking_counts_each_event_once_however_leads_overlap() {
    let (mut case, _folder) = indexed(&vec![json!("bob"); 7 * 90]);
    let rules = TempDir::new().unwrap();
    for (name, selection) in [("all", "actor: bob"), ("one", "ip: '::1'"), ("few", "record|lt: 9")]
    {
        let rule =
            "title: Own\nlogsource: {product: auditlens}\ndetection:\n  condition: it\n  it:";
        std::fs::write(
            rules.path().join(format!("{name}.yml")),
            format!("{rule} {{{selection}}}\n"),
        )
        .unwrap();
    }
    case = case.with_rules(&[rules.path().into()]);
    let hunt = case.hunt(Default::default(), &GO_ON).unwrap();
    assert!(hunt.leads().filter(|(_, lead)| lead.ids.len() > 64).count() > 2);
    for line in [By::Actor, By::Ip].into_iter().flat_map(|by| hunt.ranking(by)) {
        let ids = line.leads.iter().flat_map(|&at| &hunt.lead(at).1.ids);
        assert_eq!(
            line.count,
            std::collections::HashSet::<_>::from_iter(ids).len() as u64,
            "{}",
            line.value
        );
    }
}
