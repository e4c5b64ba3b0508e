//! What is refused, and what is never sent. No real server is needed.

use serde_json::json;

use super::http::{Message, Mock};
use crate::support::{Run, Sandbox, sign_in};

const PASSWORD: &str = "synthetic-password";

fn with_password(sandbox: &Sandbox, arguments: &[&str]) -> Run {
    let mut command = sandbox.command(arguments);
    command.env("AUDITLENS_SERVER_USER", "bob").env("AUDITLENS_SERVER_PASSWORD", PASSWORD);
    let run = Run::from(command.output().unwrap());
    assert!(!format!("{run:?}").contains(PASSWORD), "{run:?}");
    run
}

fn with_log() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("log.jsonl", format!("{}\n", sign_in(1, "bob")));
    sandbox
}

#[test]
fn only_a_url_as_the_index_opens_a_connection() {
    let (mock, sandbox) = (Mock::start(|_| Some(Message::reply(404, ""))), with_log());
    let url = format!("{}/case", mock.url);
    sandbox.write("log.jsonl", format!("{}\n", sign_in(1, &url)));
    let run = |arguments: &[&str]| {
        let mut command = sandbox.command(arguments);
        command.envs(["ALL_PROXY", "HTTP_PROXY", "HTTPS_PROXY"].map(|name| (name, &mock.url)));
        Run::from(command.output().unwrap())
    };
    for arguments in [
        &["index-build", "log.jsonl"][..],
        &["search", &url],
        &["tag", &url, "*"],
        &["hunt"],
        &["trace", "*"],
        &["coverage"],
        &["report"],
        &["export", "*", "--out", "all.csv"],
        &["verify"],
    ] {
        assert!(run(&[arguments, &["-i", "case"]].concat()).code < 2, "{arguments:?}");
    }
    run(&["search", "*", &url]).exits(2).says("a URL is no log");
    for flag in ["--rules", "--geo", "--sources"] {
        run(&["hunt", "-i", "case", flag, &url]).exits(2);
    }
    run(&["search", &format!("ip:@{url}"), "-i", "case"]).exits(2);
    assert_eq!(mock.connections(), 0);

    let other = Mock::start(|_| Some(Message::reply(404, "")));
    run(&["search", "*", "-i", &format!("{}/case", other.url)]).exits(2).says("there is no case");
    assert_eq!((mock.connections(), other.connections()), (0, 2));
}

#[test]
fn a_redirect_is_not_followed() {
    let target = Mock::start(|_| Some(Message::reply(200, "{}")));
    let location = vec![format!("Location: {}/case/_mapping", target.url)];
    let mock = Mock::start(move |_| {
        Some(Message { headers: location.clone(), ..Message::reply(307, "") })
    });
    let url = format!("{}/case", mock.url);
    with_password(&with_log(), &["search", "*", "-i", &url]).exits(2).says("redirect");
    assert_eq!((mock.connections(), target.connections()), (1, 0));
}

#[test]
fn a_failing_server_gets_one_line_without_secrets_or_escapes() {
    let echo = |request: Message| {
        let reason = format!("{PASSWORD}\n\x1b[2J{}", request.headers.join("\n"));
        Some(Message::reply(
            403,
            json!({"error": {"type": "security_exception", "reason": reason}}),
        ))
    };
    let slow = |_| {
        std::thread::sleep(std::time::Duration::from_secs(3));
        None
    };
    for (mock, cause) in [
        (Mock::start(echo), "Basic [secret]"),
        (Mock::start(|_| Some(Message::reply(401, "<html>"))), "did not accept the credentials"),
        (
            Mock::start(|_| Some(Message::reply(200, "<html>"))),
            "does not answer as OpenSearch does",
        ),
        (Mock::start(|_| None), "cannot be reached"),
        (Mock::start(slow), "did not answer within 1 s"),
    ] {
        let url = format!("{}/case", mock.url);
        let run = with_password(&with_log(), &["search", "*", "-i", &url, "--server-timeout", "1"]);
        let run = run.exits(2).says(cause).says(&mock.url);
        assert!(run.stderr.lines().count() == 1 && !run.stderr.contains('\x1b'), "{}", run.stderr);
    }
}

#[test]
fn a_password_in_a_url_is_refused_and_not_repeated() {
    let (mock, sandbox) = (Mock::start(|_| None), with_log());
    let url = format!("{}/case", mock.url).replace("//", &format!("//bob:{PASSWORD}@"));
    for arguments in [&["search", "*", "-i", &url][..], &["verify", &url], &["search", "*", &url]] {
        with_password(&sandbox, arguments).exits(2);
    }
    let help = sandbox.command(&["--help"]).env("AUDITLENS_INDEX", &url).output().unwrap();
    assert!(!Run::from(help).stdout.contains(PASSWORD));
    assert_eq!(mock.connections(), 0);
}

#[test]
fn nothing_is_written_to_an_index_that_is_not_ours() {
    let ours = |version| json!({"mappings": {"_meta": {"auditlens": {"part": "events", "version": version}}}});
    for (mapping, cause) in [
        (json!({"case": {"mappings": {}}}), "is not one of auditlens"),
        (json!({"behind-an-alias": ours(1)}), "is not one of auditlens"),
        (json!({"case": ours(99)}), "version 99 of the mapping"),
    ] {
        let mock = Mock::start(move |request| match request.first_line.contains(".case") {
            true => Some(Message::reply(404, "")),
            false => Some(Message::reply(200, &mapping)),
        });
        let url = format!("{}/case", mock.url);
        for arguments in [
            &["index-build", "log.jsonl"][..],
            &["index-build", "log.jsonl", "--rebuild"],
            &["tag", "x", "*"],
        ] {
            with_log().run(&[arguments, &["-i", &url]].concat()).exits(2).says(cause);
        }
        assert!(mock.seen.lock().unwrap().iter().flatten().all(|it| it.starts_with("GET")));
    }
}
