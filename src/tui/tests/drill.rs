//! One event: finding in it, its changes and labels, and copying from it.

use std::sync::Arc;

use super::bar::copied;
use super::*;
use crate::event::Change;
use crate::query::Label;
use crate::tui::state::Record;

fn open(driver: &mut Driver) -> &mut Record {
    let Some(View::Record(record)) = driver.app.views.last_mut() else { panic!("not open") };
    record
}

#[test]
fn find_reaches_both_sides_and_folded_parts() {
    let mut driver = Driver::new(&sign_ins(2));
    driver.press("Enter Left g Enter").shows("6 keys");
    driver.press("/").paste("ANA@").press("Enter").shows("match 1 of 2");
    assert_snapshot!("find", driver.screen());
    driver.press("n").shows("match 2 of 2").shows("actor comes from");
    driver.press("n").shows("match 1 of 2").press("N").shows("match 2 of 2");
    driver.press("]").shows("no match").press("n").shows("there is no match");
    driver.press("/").paste("zone").shows("match 2 of 2").press("Esc").shows("actor comes from");
}

#[test]
fn find_goes_to_the_line_within_a_long_value() {
    let record = json!({"blob": "word ".repeat(2000) + "İneedle" + &" word".repeat(2000)});
    Driver::new(&record.to_string()).press("Enter /").paste("NEEDLE").shows("İneedle");
}

#[test]
fn changes_are_a_diff_in_plain_text() {
    let mut driver = Driver::new(&sign_ins(1));
    let mut hit = (*driver.app.table.selected().unwrap().hit).clone();
    let (old, new) = (Some("rôle: reader;".into()), Some("rôle: owner;".into()));
    hit.event.changes = vec![Change { field: "access".into(), old, new }];
    let record = Record::new(Arc::new(hit), &driver.app.evidence.catalog, Zone::UTC).unwrap();
    let differences = record.fields.iter().filter_map(|row| Some(&row.value[row.differs.clone()?]));
    assert_eq!(differences.collect::<Vec<_>>(), ["read", "own"]);
    driver.app.views.push(View::Record(Box::new(record)));
    assert_snapshot!("changes", driver.press("g").screen());
}

#[test]
fn a_csv_row_has_named_columns() {
    let log = "time,user,action\n2026-03-02T09:00:00Z,ana@example.com,\"sign in, twice\"\n";
    let mut driver = Driver::new(log);
    assert_snapshot!("csv_row", driver.press("Enter Left").shows("raw columns").screen());
}

#[test]
fn labels_come_and_go_without_moving_the_cursor() {
    let mut driver = Driver::new(&sign_ins(1));
    let plain = Arc::clone(&open(driver.press("Enter j")).hit);
    let mut marked = (*plain).clone();
    marked.labels = vec![(Label::Tag, "spray".into()), (Label::Note, "ask Ana".into())];
    open(&mut driver).relabel(Arc::new(marked));
    assert_snapshot!("labels", driver.resize(80, 24).shows("actor comes from").screen());
    open(&mut driver).relabel(plain);
    assert!(!driver.resize(80, 24).shows("actor comes from").screen().contains("spray"));
}

#[test]
fn no_control_character_reaches_the_clipboard() {
    let mut driver = Driver::new(&hostile());
    assert_eq!(copied(&mut driver, "Enter j y"), r"\u{1b}[2J\u{202e}東京");
    assert_eq!(copied(&mut driver, "Left y"), r"\u{1b}[2J\u{202e}東京");
    let record = copied(&mut driver, "Y");
    assert!(!record.contains(is_invisible));
    let parse = |text| serde_json::from_str::<Value>(text).unwrap();
    assert_eq!(parse(record), parse(hostile().lines().next().unwrap()));
}

#[test]
fn too_much_to_copy_says_so() {
    let mut driver = Driver::new(&json!({"blob": "x".repeat(70_000)}).to_string());
    driver.press("Enter Y").shows("not copied: the record has 70,011 bytes, and the limit is");
    assert_eq!(driver.effect, None);
}
