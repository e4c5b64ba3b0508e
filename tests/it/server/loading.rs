//! Every record is accounted for, and every event is there once.

use std::process::Stdio;
use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::mpsc::channel;

use serde_json::{Value, json};

use super::http::Message;
use super::{Case, ask};
use crate::support::{Sandbox, sign_in, sign_ins};

const ALL: &[&str] = &["search", "*", "--format", "jsonl"];

/// Enough for several requests, all in one second, so that only the order of reading tells them apart.
fn large() -> Sandbox {
    let (sandbox, padding) = (Sandbox::new(), "-".repeat(20_000));
    let lines = (0..900).map(|number| {
        let mut record = sign_in(number % 850, "bob");
        (record["published"], record["padding"]) = (json!("2026-03-02T09:00:00Z"), json!(padding));
        format!("{record}\n")
    });
    sandbox.write("log.jsonl", String::from_iter(lines));
    sandbox.run(&["index-build", "log.jsonl", "-i", "local"]).exits(0);
    sandbox
}

fn build(sandbox: &Sandbox, url: &str) -> [u64; 4] {
    sandbox.run(&["index-build", "log.jsonl", "--json", "-i", url]).exits(0).counts()
}

#[test]
#[ignore = "needs a server"]
fn a_rerun_after_a_kill_on_either_side_has_each_event_once_and_in_order() {
    let (sandbox, case, (reached, wait)) = (large(), Case::new(), channel());
    // The first request is lost, and the second is not.
    let url = case.behind(move |request, pass| match request.is_bulk_of_events() {
        true if request.body.contains(r#""record":1,"#) => None,
        true => Some(pass(&request)).inspect(|_| _ = reached.send(())),
        false => Some(pass(&request)),
    });
    let mut load = sandbox.command(&["index-build", "log.jsonl", "-i", &url]).spawn().unwrap();
    wait.recv().unwrap();
    load.kill().and_then(|()| load.wait()).unwrap();
    case.run(&sandbox, &["search", "*", "--count"]).says("is running or was cut off");
    sandbox.run(&["index-build", "log.jsonl", "-i", &url, "--server-timeout", "2"]).exits(2);
    assert_eq!(build(&sandbox, &case.url), [900, 850, 50, 0]);
    case.assert_same(&sandbox, ALL);
    assert_eq!(build(&sandbox, &case.url), [0; 4]);
    sandbox.run(&["verify", &case.url]).exits(0);
}

#[test]
#[ignore = "needs a server"]
fn a_busy_server_and_lost_answers_change_no_count() {
    let (sandbox, case, count) = (large(), Case::new(), AtomicU32::new(0));
    let url = case.behind(move |mut request, pass| {
        if !request.is_bulk_of_events() {
            return Some(pass(&request));
        }
        match count.fetch_add(1, Ordering::SeqCst) {
            0 => {
                Some(Message { headers: vec!["Retry-After: 1".into()], ..Message::reply(429, "") })
            }
            1 => Some(pass(&request)).and(None),
            2 => Some(Message::reply(413, "")),
            3 => {
                // The first item is not written.
                request.body = request.body.splitn(3, '\n').last()?.to_owned();
                let mut answer = pass(&request).json();
                answer["items"].as_array_mut()?.insert(0, json!({"create": {"status": 429}}));
                Some(Message::reply(200, answer))
            }
            _ => Some(pass(&request)),
        }
    });
    assert_eq!(build(&sandbox, &url), [900, 850, 50, 0]);
    case.assert_same(&sandbox, ALL);
}

#[test]
#[ignore = "needs a server"]
fn an_event_that_the_server_refuses_is_a_rejected_record_until_it_is_taken() {
    let (sandbox, case) = (Sandbox::new(), Case::new());
    sandbox.write("log.jsonl", sign_ins(0..5));
    let url = case.behind(|mut request, pass| {
        request.body = request.body.replace(r#","ip":"192.0.2.3""#, r#","unmapped":1"#);
        Some(pass(&request))
    });
    let run = sandbox.run(&["index-build", "log.jsonl", "--json", "-i", &url]);
    assert_eq!(run.exits(3).says("the server refused record 4").counts(), [5, 4, 0, 1]);
    assert!(case.run(&sandbox, &["rejected"]).stdout.contains("192.0.2.3"));
    assert_eq!(build(&sandbox, &case.url), [1, 1, 0, 0]);
    assert_eq!(case.run(&sandbox, &["rejected"]).exits(0).stdout, "");
}

#[test]
#[ignore = "needs a server"]
fn several_hosts_load_one_new_case_at_once() {
    let (sandbox, case) = (Sandbox::new(), Case::new());
    let loads = [0, 1, 2].map(|host| {
        let name = format!("{host}.jsonl");
        sandbox.write(&name, sign_ins(300 * host..300 * host + 500));
        let mut command = sandbox.command(&["index-build", &name, "--json", "-i", &case.url]);
        command.stdout(Stdio::piped()).spawn().unwrap()
    });
    let summaries = loads.map(|load| {
        serde_json::from_slice::<Value>(&load.wait_with_output().unwrap().stdout).unwrap()
    });
    let sum = |name| summaries.iter().map(|it| it[name].as_u64().unwrap()).sum::<u64>();
    assert_eq!(["read", "indexed", "duplicates"].map(sum), [1500, 1100, 400]);
    assert_eq!(case.run(&sandbox, &["search", "*", "--count"]).exits(0).stdout, "1100\n");
    assert!(sandbox.run(&["verify", &case.url]).exits(0).stdout.contains("up to entry 3"));
}

#[test]
#[ignore = "needs a server"]
fn files_that_grow_are_rewritten_or_get_a_zone_are_loaded_as_they_are_indexed() {
    let (sandbox, case) = (Sandbox::new(), Case::new());
    let build = |more: &[&str]| {
        case.assert_same(&sandbox, &[&["index-build", "logs", "--json"], more].concat());
        case.assert_same(&sandbox, ALL);
    };
    sandbox.write(
        "logs/local.csv",
        "user,action,time\nbob,login,2026-03-02 09:00:00\neve,login,2026-03-02 10:00:00\n",
    );
    for numbers in [0..5, 0..9, 7..12] {
        sandbox.write("logs/log.jsonl", sign_ins(numbers));
        build(&[]);
    }
    build(&["--assume-tz", "Asia/Tokyo"]);
    case.assert_same(&sandbox, &["tag", "kept", "outcome:failure"]);
    build(&["--rebuild"]);
    assert_eq!(case.assert_same(&sandbox, &["search", "tag:kept", "--count"]), "1\n");
    assert_eq!(
        sandbox
            .pipe(sign_ins(11..14).as_bytes(), &["index-build", "-", "--json", "-i", &case.url])
            .counts(),
        [3, 2, 1, 0]
    );
    sandbox.run(&["verify", &case.url]).exits(0);
}

#[test]
#[ignore = "needs a server"]
fn an_index_that_is_deleted_during_a_load_is_not_made_again_without_its_mapping() {
    let (sandbox, case) = (Sandbox::new(), Case::new());
    sandbox.write("log.jsonl", sign_ins(0..5));
    let index = format!("/{}", case.name);
    let url = case.behind(move |request, pass| {
        request.is_bulk_of_events().then(|| ask("DELETE", &index, ""));
        Some(pass(&request))
    });
    sandbox.run(&["index-build", "log.jsonl", "-i", &url]).exits(2);
    let left = ask("GET", &format!("/{0},{0}.w*/_mapping?ignore_unavailable=true", case.name), "");
    assert_eq!(left, json!({}));
}
