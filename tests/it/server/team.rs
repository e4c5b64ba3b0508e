//! Responders who work one case at once.

use std::process::Stdio;
use std::sync::atomic::{AtomicBool, Ordering};

use super::Case;
use crate::support::{Sandbox, sign_ins};

#[test]
#[ignore = "needs a server"]
fn nobody_overwrites_another() {
    let (sandbox, case) = (Sandbox::new(), Case::new());
    sandbox.write("log.jsonl", sign_ins(0..9));
    case.run(&sandbox, &["index-build", "log.jsonl"]).exits(0);
    let all_at_once = |arguments: &dyn Fn(&str) -> Vec<String>| {
        let running = ["ann", "bob", "cid", "dee"].map(|name| {
            let mut command = sandbox.command(&["-i", &case.url]);
            command
                .args(arguments(name))
                .env("AUDITLENS_USER", name)
                .stdout(Stdio::null())
                .stderr(Stdio::null())
                .spawn()
                .unwrap()
        });
        running
            .map(|mut it| it.wait().unwrap().success())
            .iter()
            .filter(|&&is_done| is_done)
            .count()
    };
    let words = |text: String| text.split(' ').map(String::from).collect();
    assert_eq!(all_at_once(&|name| words(format!("tag {name} *"))), 4);
    assert_eq!(all_at_once(&|name| words(format!("export * --out {name}.csv"))), 4);
    assert_eq!(all_at_once(&|name| words(format!("saved --name mine --query {name}"))), 1);
    let tags =
        case.run(&sandbox, &["facets", "*", "--by", "tag", "--format", "jsonl"]).each("value");
    assert_eq!(tags, ["ann", "bob", "cid", "dee"]);
    assert!(sandbox.run(&["verify", &case.url]).exits(0).stdout.contains("up to entry 5"));

    let is_lost = AtomicBool::new(true);
    let url = case.behind(move |request, pass| {
        Some(pass(&request)).filter(|_| {
            !(request.first_line.contains("_bulk") && is_lost.swap(false, Ordering::SeqCst))
        })
    });
    sandbox.run(&["note", "once", "record:1", "-i", &url]).exits(0);
    let noted = case.run(&sandbox, &["search", "note:*", "--format", "jsonl"]).json();
    assert_eq!(noted[0]["notes"], serde_json::json!(["once"]));
}
