//! A server that gives only a part of an answer, has lost something, or goes away.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use serde_json::json;

use super::http::Message;
use super::{Case, ask};
use crate::support::{Sandbox, sign_ins};
use crate::terminal::Terminal;

fn loaded() -> (Sandbox, Case) {
    let (sandbox, case) = (Sandbox::new(), Case::new());
    sandbox.write("log.jsonl", sign_ins(0..30));
    case.run(&sandbox, &["index-build", "log.jsonl"]).exits(0);
    (sandbox, case)
}

#[test]
#[ignore = "needs a server"]
fn a_partial_answer_is_an_error() {
    let (sandbox, case) = loaded();
    for (member, value, cause) in [
        ("timed_out", json!(true), "ran out of time"),
        ("_shards", json!({"total": 2, "successful": 1, "failed": 1}), "1 of 2 shards"),
        ("_shards", json!({"total": 2, "successful": 1, "failed": 0}), "1 of 2 shards"),
        ("hits", json!({"total": {"value": 5, "relation": "gte"}}), "no exact total"),
    ] {
        let url = case.behind(move |request, pass| match request.body.contains("failure") {
            false => Some(pass(&request)),
            true => {
                let mut answer = pass(&request).json();
                answer[member] = value.clone();
                Some(Message::reply(200, answer))
            }
        });
        let run =
            sandbox.run(&["search", "outcome:failure", "--count", "-i", &url]).exits(2).says(cause);
        assert_eq!(run.stdout, "");
    }
}

#[test]
#[ignore = "needs a server"]
fn changes_behind_our_back_are_seen() {
    let (sandbox, case) = loaded();
    let (ids, name) =
        (case.run(&sandbox, &["search", "*", "--format", "jsonl"]).each("id"), &case.name);
    let differs = |text: &str| {
        let found = sandbox.run(&["verify", &case.url]).exits(1).stdout;
        assert!(found.contains(text), "{found}");
    };
    let change = |doc| {
        ask(
            "POST",
            &format!("/{name}/_update/{}?refresh=true", ids[0]),
            &json!({"doc": doc}).to_string(),
        )
    };
    change(json!({"actor": "eve@example.com"}));
    differs("are not those of its record");
    change(json!({"stored": {"text": "{}"}}));
    case.run(&sandbox, &["search", "*"]).exits(2).says("is damaged on the server");

    ask("DELETE", &format!("/{name}/_doc/{}?refresh=true", ids[0]), "");
    case.run(&sandbox, &["search", "*"]).exits(3).says("1 event is missing");
    differs("the server has 29 events");
    assert_eq!(
        case.run(&sandbox, &["index-build", "log.jsonl", "--json"]).exits(0).counts(),
        [1, 1, 0, 0]
    );
    assert_eq!(case.run(&sandbox, &["search", "*", "--format", "jsonl"]).exits(0).each("id"), ids);

    for tag in ["one", "two"] {
        case.run(&sandbox, &["tag", tag, "*"]).exits(0);
    }
    ask("DELETE", &format!("/{name}.case/_doc/marks-1-0"), "");
    differs("marks:1 has been removed");
}

#[test]
#[ignore = "needs a server"]
fn a_case_of_another_version_is_read_only_once_it_is_normalized_again() {
    let (sandbox, case) = loaded();
    let before = case.run(&sandbox, &["search", "*", "--format", "jsonl"]).stdout;
    let older = json!({"doc": {"stored": {"fingerprint": "older"}}}).to_string();
    ask("POST", &format!("/{}.case/_update/manifest-0-0", case.name), &older);
    case.run(&sandbox, &["search", "*"]).exits(2).says("another version");
    case.run(&sandbox, &["index-build", "--repair"]).exits(0).says("renormalization of 30 events");
    assert_eq!(case.run(&sandbox, &["search", "*", "--format", "jsonl"]).stdout, before);
}

#[test]
#[ignore = "needs a server"]
fn the_screen_keeps_its_results_and_tries_again() {
    let ((sandbox, case), is_down) = (loaded(), Arc::new(AtomicBool::new(false)));
    let switch = Arc::clone(&is_down);
    let url =
        case.behind(move |request, pass| (!switch.load(Ordering::SeqCst)).then(|| pass(&request)));
    let mut terminal = Terminal::run(&sandbox, &format!("exec \"$0\" -i {url}"));
    terminal.shows("30 hits");
    is_down.store(true, Ordering::SeqCst);
    terminal
        .press("/outcome:failure\r")
        .shows("tries again")
        .shows("last results: 30 hits")
        .shows("bob@example");
    // Moving among the old rows must not fetch the new query's.
    terminal.press("jj").shows("3 of 30").shows("last results");
    sandbox.write("more.jsonl", sign_ins(30..60));
    case.run(&sandbox, &["index-build", "more.jsonl"]).exits(0);
    is_down.store(false, Ordering::SeqCst);
    terminal.press("\r").shows("20 hits");
}
