//! Every record of an input is accounted for.

use std::io::Write;

use serde_json::{Value, json};

use crate::support::{Sandbox, sign_in, sign_ins};

#[test]
fn every_shape_of_json_gives_the_same_events() {
    let sandbox = Sandbox::new();
    let records: Vec<Value> = (0..3).map(|number| sign_in(number, "bob")).collect();
    let pretty = |value: &Value| format!("{value:#}");
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    gzip.write_all(sign_ins(0..3).as_bytes()).unwrap();
    let expected = sandbox.pipe(sign_ins(0..3).as_bytes(), &["normalize", "-"]).each("id");
    assert_eq!(expected.len(), 3);
    for (shape, contents) in [
        ("array", json!(records).to_string().into_bytes()),
        ("pretty array", pretty(&json!(records)).into_bytes()),
        ("concatenated", records.iter().map(Value::to_string).collect::<String>().into_bytes()),
        ("pretty concatenated", records.iter().map(pretty).collect::<String>().into_bytes()),
        ("page", json!({"value": records, "@odata.nextLink": "x"}).to_string().into_bytes()),
        ("gzip", gzip.finish().unwrap()),
    ] {
        sandbox.write(shape, contents);
        assert_eq!(sandbox.run(&["normalize", shape]).exits(0).each("id"), expected, "{shape}");
    }
}

#[test]
fn a_bad_record_is_reported_with_its_line_and_the_rest_is_indexed() {
    let sandbox = Sandbox::new();
    sandbox.write("a.jsonl", sign_ins(0..2) + "{\"uuid\": oops}\n" + &sign_ins(2..4));
    let run = sandbox.run(&["index-build", "a.jsonl", "-i", "case", "--json"]);
    assert_eq!(run.exits(3).says("a.jsonl:3: rejected").counts(), [5, 4, 0, 1]);
    sandbox.run(&["search", "*", "-i", "case"]).exits(0).says("1 record rejected");
}

#[test]
fn an_unrecognised_record_is_searchable() {
    let sandbox = Sandbox::new();
    sandbox.write("a.jsonl", sign_ins(0..1) + r#"{"gizmo": {"colour": "Teal"}}"#);
    let run = sandbox.run(&["search", "product:unknown teal", "a.jsonl", "--format", "jsonl"]);
    assert_eq!(run.exits(0).json()[0]["raw"], json!({"gizmo": {"colour": "Teal"}}));
}
