//! Events that are ruled out by their words or by their bytes.

use auditlens::index::{FacetRequest, Request};
use regex::RegexBuilder;
use serde_json::json;

use super::support::{indexed, okta, positions};
use crate::oracle::case::{self, Index};
use crate::oracle::random::Random;
use crate::oracle::scan::{Free, Row, Tree};
use crate::oracle::{seeded, views};
use crate::support::Sandbox;

/// Each query must find the records at these positions, and its negation all the others.
fn assert_hits(name: &str, header: &str, records: &[&str], expected: &[(&str, &[usize])]) {
    let sandbox = Sandbox::new();
    sandbox.write(name, format!("{header}{}\n", records.join("\n")));
    let index = indexed(&sandbox, name);
    for (query, hits) in expected {
        assert_eq!(positions(&index, query).unwrap(), *hits, "{query}");
        let others = Vec::from_iter((0..records.len()).filter(|at| !hits.contains(at)));
        assert_eq!(positions(&index, &format!("-({query})")).unwrap(), others, "not {query}");
    }
}

fn assert_agrees(index: &mut Index, query: &str, hits: &[&Row]) {
    assert_eq!(index.ids(&index.request(query)), views::ids(hits), "{query}");
}

fn dotted(random: &mut Random) -> String {
    let mut text = random.pick(&["", "", "v", "é", "東", "\t", "::ffff:", "é "]).to_owned();
    for _ in 0..3 + random.below(5) {
        text += if random.one_in(12) {
            random.pick(&["01", "256", "1255", "a"])
        } else {
            octet(random)
        };
        text += if random.one_in(12) { random.pick(&["..", " ", ". ", "-", "。"]) } else { "." };
    }
    text + octet(random)
        + random.pick(&["", "", ":443", "/24", ".", "x", "é", "東", "\u{301}", "_"])
}

fn octet(random: &mut Random) -> &'static str {
    random.pick(&["0", "1", "255"])
}

#[test]
fn addresses_are_found_as_a_scan_finds_them() {
    let mut random = seeded(11);
    // Values that recur are indexed in another way.
    let recurring = random.between(5, 5, dotted);
    let lines = (0..200).map(|number| {
        let text = if random.one_in(4) { random.pick(&recurring) } else { dotted(&mut random) };
        let mut record = okta(number, "");
        match random.below(5) {
            0 => record["extra"] = json!([text]).to_string().replace('1', r"\u0031").into(),
            1 => record["actor"] = json!({"alternateId": text}),
            2 => {
                record["client"] =
                    json!({"ipAddress": random.pick(&["::ffff:101:ff", "::ffff:0:1"])})
            }
            _ => record["displayMessage"] = text.into(),
        }
        record.to_string().replace('.', random.pick(&[".", ".", r"\u002e"]))
    });
    let (_folder, mut index, rows) = case::build(&[lines.collect()], "UTC");
    let mut found = 0;
    for number in 0..81_usize {
        let address = [27, 9, 3, 1].map(|unit| ["0", "1", "255"][number / unit % 3]).join(".");
        let hits = views::hits(&rows, &Tree::Free(Free::Bare(address.clone())));
        assert_agrees(&mut index, &address, &hits);
        found += usize::from(!hits.is_empty());
    }
    assert!(found > 40, "only {found} addresses are in the records");
}

#[test]
fn an_address_is_whole_words_or_the_ip() {
    let records = [
        r#"{"a":"1.2.3.4.5"}"#,
        r#"{"a":"01.2.3.4 1.2.3.04 é1.2.3.4 1.2.3.45"}"#,
        r#"{"a":"東1.2.3.4:443"}"#,
        r#"{"a":["1.2","3.4"],"1.2.3.4":1}"#,
        r#"{"uuid":"u","eventType":"x","published":"2026-03-02T09:15:00Z","client":{"ipAddress":"::ffff:102:304"}}"#,
    ];
    let expected: &[(&str, &[usize])] =
        &[("1.2.3.4", &[0, 2, 4]), ("2.3.4.5", &[0]), ("01.2.3.4", &[1]), ("::ffff:1.2.3.4", &[4])];
    assert_hits("log.jsonl", "", &records, expected);
}

#[test]
fn the_words_of_a_name_count_though_the_record_lacks_them() {
    let sandbox = Sandbox::new();
    let definition = r#"
        source = "acme.audit"
        title = "Acme"
        export = "None"
        match = "has(acme)"
        [fields]
        time = "at"
        action = "'{verb}{noun} 10.{net}'"
        actor = "'{verb}@example.com'"
        [[examples]]
        record = '{"acme": 1, "verb": "a", "noun": "b", "net": "c", "at": 1767225600}'
        expect = { action = "ab 10.c" }"#;
    sandbox.write("sources/acme.toml", definition);
    let record = |verb, net| json!({"acme": 1, "at": 1_767_225_600, "verb": verb, "noun": "box", "net": net});
    sandbox
        .write("log.jsonl", format!("{}\n{}\n", record("mail", "1.2.3"), record("sand", "1.2.4")));
    sandbox.run(&["index-build", "log.jsonl", "-i", "case", "--sources", "sources"]).exits(0);
    let index = Index::open(&sandbox.path("case"));
    for query in [
        "\"mailbox\"",
        "mailb*",
        "*ailbox",
        "\"mailbox 10\"",
        "/mailbox /",
        "10.1.2.3",
        "mail@example.com",
        "ilbo",
    ] {
        assert_eq!(positions(&index, query).unwrap(), [0], "{query}");
    }
}

/// An expression that matches `text`, made of all that its narrowing has to see through.
fn expression(random: &mut Random, text: &str) -> String {
    let nothing =
        ["(?:[0-9]+)?", "(?:z{2})?", "(?:z+)*", "(zz)?", "z*", "-?", "(?:z|)", "z{0}", "(?:-+)?"];
    let pieces = text.chars().map(|c| {
        let c = regex::escape(&c.to_string());
        match random.below(24) {
            0 => ".".to_owned(),
            1 => format!("[{c}z]"),
            2 => format!("[{c}@]"),
            3 => format!("(?:{c}|zz9)"),
            4 => format!("({c})+"),
            5 => format!("(?:{c}{{1,2}})+?"),
            6 => format!("{c}?"),
            7..10 => c + random.pick(&nothing),
            _ => c,
        }
    });
    pieces.collect()
}

#[test]
fn expressions_find_what_they_find_in_every_value() {
    let mut random = seeded(12);
    let long = "g".repeat(70) + "user";
    let words = [
        "user", "user1", "User123", "xuser", "éuser", "東user", "dead", "beef12", "c0ffee99",
        "rule", "12", &long,
    ];
    let texts = random.between(80, 80, |random| {
        random
            .between(2, 3, |random| random.pick(&words))
            .join(random.pick(&["@", "-", " ", "_", ""]))
    });
    let lines = texts.iter().enumerate().map(|(number, text)| okta(number, text).to_string());
    let (_folder, mut index, rows) = case::build(&[lines.collect()], "UTC");
    let part = |random: &mut Random| {
        let text = Vec::from_iter(random.pick(&texts).replace(&long[..68], "").chars());
        let part = String::from_iter(text.iter().skip(random.below(3)).take(4 + random.below(8)));
        expression(random, &part)
    };
    let mut telling = 0;
    for _ in 0..200 {
        let pattern = random.between(1, 2, part).join("|");
        let regex = RegexBuilder::new(&pattern).case_insensitive(true).build().unwrap();
        let matches = |row: &&Row| row.texts.iter().any(|text| regex.is_match(&text.written));
        let hits = Vec::from_iter(rows.iter().filter(matches));
        assert_agrees(&mut index, &format!("/{pattern}/"), &hits);
        telling += usize::from(!hits.is_empty() && hits.len() < rows.len());
    }
    assert!(telling > 150, "only {telling} expressions tell events apart");
}

#[test]
fn a_repetition_may_itself_be_optional() {
    let records = [r#"{"a":"user@x"}"#, r#"{"a":"user123@x"}"#, r#"{"a":"users@x"}"#];
    let both: &[usize] = &[0, 1];
    let expected = [("/user(?:[0-9]+)?@/", both), ("/user(?:[0-9]{3})?@/", both)];
    assert_hits("log.jsonl", "", &records, &expected);
}

#[test]
fn json_may_spell_keys_and_values_in_other_ways() {
    let records = [
        r#"{"owner":"ask first"}"#,
        r#"{"\u006fwner":"\u0061sk fir\u0073t"}"#,
        "{\"OWNER\":\"as\u{212a} fir\u{17f}t\"}",
        "{\"owner\":\"a\u{17f}k f\u{130}rst\"}",
        r#"{"owner":"as\u212a f\u0131rst"}"#,
        r#"{"log":"{\"own\\u0065r\":\"a\\u0073k\\tf\\u0069rst\"}"}"#,
        r#"{"owner":"first ask"}"#,
        r#"{"other":"ask","next":"first"}"#,
    ];
    let expected: &[(&str, &[usize])] = &[
        ("\"ask first\"", &[0, 1, 2, 3, 4, 5]),
        ("raw.owner:\"ask first\"", &[0, 1, 2, 3, 4]),
        ("raw.owner:*irst", &[0, 1, 2, 3, 4]),
        ("raw.owner:*", &[0, 1, 2, 3, 4, 6]),
        ("raw.log.owner:ask*", &[5]),
        ("/ask.first/", &[0, 1, 2, 3, 4, 5]),
    ];
    assert_hits("log.jsonl", "", &records, expected);
}

#[test]
fn a_row_has_its_keys_in_the_header_and_other_notations_in_its_cells() {
    let header = "time,user,action,client.zone,extra\n";
    let records = [
        r#"2026-03-02T09:00:00Z,bob,open,Office,"{'own\x65r': 'a\x73k fir\U00000073t', 'gone': None}""#,
        r#"2026-03-02T09:00:01Z,eve,open,Home,"{""owner"": ""ask first""}""#,
        r#"2026-03-02T09:00:02Z,eve,open,Home,"{owner=first ask, size=1}""#,
    ];
    let expected: &[(&str, &[usize])] = &[
        ("raw.client.zone:office", &[0]),
        ("\"ask first\"", &[0, 1]),
        ("raw.extra.owner:\"ask first\"", &[0, 1]),
        ("raw.extra.owner:*", &[0, 1, 2]),
        ("raw.extra.gone:null", &[0]),
    ];
    assert_hits("log.csv", header, &records, expected);
    let records = [
        r#"{"user":"bob","extra":"{'own\\x65r': 'a\\x73k fir\\x73t'}"}"#,
        r#"{"user":"bob","extra":"{'own\\U00000065r': 'ask fir\\U00000073t'}"}"#,
        r#"{"user":"eve","extra":"{'owner': 'first ask'}"}"#,
    ];
    let both: &[usize] = &[0, 1];
    let expected = [("\"ask first\"", both), ("raw.extra.owner:\"ask first\"", both)];
    assert_hits("log.jsonl", "", &records, &expected);
}

/// A key that a record spells once is read without parsing the rest.
#[test]
fn a_key_that_is_spelt_once_counts_only_as_the_records_own_member() {
    let records = [
        r#"{"n":1,"Zone":"own","rest":[1]}"#,
        r#"{"n":2,"ZONE": "own"}"#,
        r#"{"n":3,"inner":{"zone":"nested"}}"#,
        r#"{"n":4,"ozone":"longer key"}"#,
        r#"{"n":5,"zone":"first","\u007aone":"escaped"}"#,
        r#"{"n":6,"zone":"a \"quote\""}"#,
        r#"{"n":7,"text":"{\"zone\":\"embedded\"}"}"#,
        r#"{"n":8,"zone":"first","zone":"again"}"#,
        r#"{"n":9,"list":[{"zone":"listed"}]}"#,
    ];
    let sandbox = Sandbox::new();
    sandbox.write("log.jsonl", records.join("\n") + "\n");
    let mut index = indexed(&sandbox, "log.jsonl");
    let facets = vec![FacetRequest::new("raw.zone".parse().unwrap(), 10)];
    let facet = index.search(&Request { facets, ..index.request("*") }).facets.remove(0);
    let expected = [("first", 2), ("own", 2), ("a \"quote\"", 1), ("again", 1), ("escaped", 1)];
    assert_eq!(facet.values, expected.map(|(value, count)| (value.to_owned(), count)));
    assert_eq!(facet.missing, 4);
}
