//! The demo's logs, the fixtures made from them, and the walkthrough that solves them.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::io::Read;
use std::path::Path;

use chrono::DateTime;
use serde_json::Value;

use crate::support::Sandbox;

const FIXTURES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/fixtures");
const STORY_EVENTS: u64 = 177;

fn generate(sandbox: &Sandbox, folder: &str, events: u64, seed: u64) {
    let (events, seed) = (events.to_string(), seed.to_string());
    sandbox
        .run(&["demo", "--out", folder, "--events", &events, "--seed", &seed])
        .exits(0)
        .says("synthetic");
}

fn files(folder: &Path) -> BTreeMap<String, Vec<u8>> {
    let entries = fs::read_dir(folder).unwrap().map(Result::unwrap);
    entries
        .map(|it| (it.file_name().into_string().unwrap(), fs::read(it.path()).unwrap()))
        .collect()
}

fn text<'a>(event: &'a Value, field: &str) -> &'a str {
    event[field].as_str().unwrap_or_default()
}

fn milliseconds(event: &Value) -> i64 {
    DateTime::parse_from_rfc3339(text(event, "time")).unwrap().timestamp_millis()
}

/// The intruder's events and everyone else's, oldest first.
fn story_and_routine(events: u64, seed: u64) -> (Vec<Value>, Vec<Value>) {
    let sandbox = Sandbox::new();
    generate(&sandbox, "logs", events, seed);
    let mut all = sandbox.run(&["normalize", "logs"]).exits(0).json();
    assert_eq!(all.len() as u64, events);
    all.sort_by_cached_key(milliseconds);
    all.into_iter().partition(|event| text(event, "ip").starts_with("203.0.113."))
}

fn grouped<'a>(events: impl IntoIterator<Item = &'a Value>, field: &str) -> Vec<Vec<&'a Value>> {
    let mut groups = BTreeMap::<_, Vec<_>>::new();
    for event in events.into_iter().filter(|event| !text(event, field).is_empty()) {
        groups.entry(text(event, field)).or_default().push(event);
    }
    groups.into_values().collect()
}

/// The most values of `field` that any `minutes` of one group hold.
fn peak(groups: &[Vec<&Value>], minutes: i64, field: &str) -> usize {
    let from = |events: &[&Value]| {
        let end = milliseconds(events[0]) + minutes * 60_000;
        let within = events.iter().take_while(|event| milliseconds(event) <= end);
        within.map(|event| text(event, field)).collect::<BTreeSet<_>>().len()
    };
    groups
        .iter()
        .flat_map(|group| (0..group.len()).map(|start| from(&group[start..])))
        .max()
        .unwrap()
}

#[test]
fn fixtures_are_the_generators_output() {
    // A compressor may choose other bytes on another processor.
    let unpacked = |folder: &Path| {
        let mut files = files(folder);
        for (_, bytes) in files.iter_mut().filter(|(name, _)| name.ends_with(".gz")) {
            let packed = std::mem::take(bytes);
            flate2::read::GzDecoder::new(&packed[..]).read_to_end(bytes).unwrap();
        }
        files
    };
    let sandbox = Sandbox::new();
    generate(&sandbox, "logs", 600, 1);
    assert!(
        unpacked(Path::new(FIXTURES)) == unpacked(&sandbox.path("logs")),
        "empty fixtures/, then run: auditlens demo --out fixtures --events 600"
    );
    assert!(files(Path::new(FIXTURES)).values().map(Vec::len).sum::<usize>() < 700_000);
}

#[test]
fn a_seed_decides_every_byte() {
    let sandbox = Sandbox::new();
    let [first, again, other] = [("a", 7), ("b", 7), ("c", 8)].map(|(folder, seed)| {
        generate(&sandbox, folder, 900, seed);
        files(&sandbox.path(folder))
    });
    assert!(first == again && first != other);
}

#[test]
fn every_event_is_indexed_and_recognised_with_no_warning() {
    // The largest has several pages in each paged file.
    for (events, products) in [(STORY_EVENTS, 6), (600, 10), (12_001, 10)] {
        let sandbox = Sandbox::new();
        generate(&sandbox, "logs", events, 1);
        let build = sandbox.run(&["index-build", "--json", "logs"]).exits(0);
        assert_eq!(build.counts(), [events, events, 0, 0]);
        assert!(!build.stderr.contains("warning"), "{}", build.stderr);
        let odd =
            "product:unknown OR -time:2026-03-02..2026-03-22 OR -actor:*@example.com OR -ip:*";
        sandbox.run(&["search", odd, "logs"]).exits(1);
        let facets = ["facets", "*", "logs", "--by", "product", "--top", "20", "--format", "jsonl"];
        assert_eq!(sandbox.run(&facets).json().len(), products);
    }
}

#[test]
fn the_intrusion_is_the_same_at_any_size() {
    let ids =
        |(story, _): (Vec<Value>, _)| story.iter().map(|it| it["id"].clone()).collect::<Vec<_>>();
    let alone = ids(story_and_routine(STORY_EVENTS, 1));
    assert_eq!(alone.len() as u64, STORY_EVENTS);
    for events in [STORY_EVENTS + 1, STORY_EVENTS + 50, 2_000] {
        assert_eq!(ids(story_and_routine(events, events)), alone);
    }
}

#[test]
fn ordinary_activity_holds_nothing_alarming() {
    for (events, seed) in [(600, 1), (3_000, 2), (25_000, 3)] {
        let (_, routine) = story_and_routine(events, seed);
        let is_failure = |event: &&Value| event["outcome"] == "failure";
        for event in &routine {
            let kind = text(event, "event_type");
            let alarming = ["security_configuration", "permission", "role", "enrollment", "delete"];
            assert!(!alarming.iter().any(|word| kind.contains(word)), "{event}");
            assert!(event["details"]["forward_to"].is_null(), "{event}");
        }
        assert_eq!(
            peak(
                &grouped(routine.iter().filter(|it| it["country"].is_string()), "session"),
                1440,
                "country"
            ),
            1
        );
        for person in
            grouped(routine.iter().filter(|it| it["product"] == "okta" || is_failure(it)), "actor")
        {
            assert!(!person.windows(3).any(|three| three.iter().all(is_failure)));
        }
        assert!(peak(&grouped(routine.iter().filter(is_failure), "ip"), 60, "actor") <= 3);
        let downloads = routine.iter().filter(|it| it["event_type"] == "download_resource");
        assert!(peak(&grouped(downloads, "actor"), 10, "id") <= 15);
    }
}

#[test]
fn refusals_write_nothing() {
    let sandbox = Sandbox::new();
    let too_few = (STORY_EVENTS - 1).to_string();
    sandbox.run(&["demo", "--out", "logs", "--events", &too_few]).exits(2).says("at least 177");
    sandbox.run(&["demo", "--out", "logs", "--events", "100000001"]).exits(2).says("at most");
    sandbox.run(&["demo"]).exits(2).says("--out DIR");
    assert!(!sandbox.path("logs").exists() && !sandbox.path("home").exists());

    sandbox.write("logs/slack.json", "evidence");
    sandbox.run(&["demo", "--out", "logs"]).exits(2).says("slack.json already exists");
    assert_eq!(files(&sandbox.path("logs")), [("slack.json".into(), b"evidence".into())].into());
}

#[test]
fn the_walkthrough_states_true_counts() {
    let sandbox = Sandbox::new();
    let page = include_str!("../../docs/walkthrough.md");
    let commands: Vec<_> =
        page.lines().filter(|it| it.starts_with("auditlens ") && it.contains('\'')).collect();
    assert!(commands.len() >= 10);
    for line in commands {
        let (command, stated) = line.split_once(" # ").expect(line);
        let [before, query, after] = command.split('\'').collect::<Vec<_>>()[..] else {
            panic!("{line}")
        };
        let words =
            before.split_whitespace().skip(1).chain([query]).chain(after.split_whitespace());
        let arguments: Vec<_> =
            words.map(|it| if it == "fixtures/" { FIXTURES } else { it }).collect();
        sandbox.run(&arguments).exits(i32::from(stated == "0 hits"));
        let hits = sandbox.run(&["search", query, FIXTURES, "--count"]).stdout;
        assert_eq!(stated.split(' ').next(), Some(hits.trim()), "{line}");
    }
}
