//! A case on a server. The tests that are ignored need OpenSearch at `AUDITLENS_TEST_SERVER`, and
//! `tls` also nginx and openssl. `guards` need only the mocks of `http`.

mod answers;
mod copying;
mod faults;
mod guards;
mod http;
mod loading;
mod team;
mod tls;

use std::sync::atomic::{AtomicU32, Ordering};

use serde_json::Value;

use crate::support::{Run, Sandbox};
use http::{Message, Mock};

/// Such as `127.0.0.1:9200`.
fn address() -> String {
    let url = std::env::var("AUDITLENS_TEST_SERVER").expect("set AUDITLENS_TEST_SERVER");
    url.trim_start_matches("http://").trim_end_matches('/').to_owned()
}

/// Asks the server itself.
fn ask(method: &str, path: &str, body: &str) -> Value {
    Message::request(method, path, body).send(&address()).json()
}

/// A name that no other test has. Its indexes are deleted with it.
pub struct Case {
    pub url: String,
    name: String,
}

impl Case {
    pub fn new() -> Self {
        static COUNT: AtomicU32 = AtomicU32::new(0);
        let name = format!("test-{}-{}", std::process::id(), COUNT.fetch_add(1, Ordering::Relaxed));
        Self { url: format!("http://{}/{name}", address()), name }
    }

    fn run(&self, sandbox: &Sandbox, arguments: &[&str]) -> Run {
        sandbox.run(&[&["-i", &self.url], arguments].concat())
    }

    /// The same case, behind `change`, which may pass a request on with its second argument.
    fn behind(
        &self,
        change: impl Fn(Message, &dyn Fn(&Message) -> Message) -> Option<Message>
        + Send
        + Sync
        + 'static,
    ) -> String {
        let mock = Mock::start(move |request| change(request, &|request| request.send(&address())));
        format!("{}/{}", mock.url, self.name)
    }

    /// Runs a command on it and on the index `local`, and returns what both print.
    #[track_caller]
    fn assert_same(&self, sandbox: &Sandbox, arguments: &[&str]) -> String {
        let local = sandbox.run(&[&["-i", "local"], arguments].concat());
        let remote = self.run(sandbox, arguments);
        assert!(local.code != 2, "{arguments:?}: {}", local.stderr);
        assert_eq!((remote.code, &remote.stderr), (local.code, &local.stderr), "{arguments:?}");
        let differing = remote.stdout.lines().zip(local.stdout.lines()).find(|(a, b)| a != b);
        assert_eq!((differing, remote.stdout.len()), (None, local.stdout.len()), "{arguments:?}");
        local.stdout
    }
}

impl Drop for Case {
    fn drop(&mut self) {
        ask("DELETE", &format!("/{0},{0}.case?ignore_unavailable=true", self.name), "");
    }
}
