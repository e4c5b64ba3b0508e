//! A scratch folder in which to run the real binary. All records here are synthetic.

use std::fs;
use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Output, Stdio};

use serde_json::{Value, json};
use tempfile::TempDir;

pub const BINARY: &str = env!("CARGO_BIN_EXE_auditlens");

pub struct Sandbox(TempDir);

#[derive(Debug)]
pub struct Run {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Sandbox {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
    }

    /// The binary, with the sandbox as its folder and `home` in it as its home.
    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(BINARY);
        command.args(arguments).current_dir(self.0.path()).env_clear();
        command.env("HOME", self.path("home")).env("TZ", "Asia/Tokyo").stdin(Stdio::null());
        command
    }

    pub fn run(&self, arguments: &[&str]) -> Run {
        self.command(arguments).output().unwrap().into()
    }

    pub fn pipe(&self, input: &[u8], arguments: &[&str]) -> Run {
        let mut command = self.command(arguments);
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = command.spawn().unwrap();
        child.stdin.take().unwrap().write_all(input).unwrap();
        child.wait_with_output().unwrap().into()
    }
}

impl From<Output> for Run {
    fn from(output: Output) -> Self {
        let text = |bytes| String::from_utf8(bytes).unwrap();
        let code = output.status.code().expect("ended by a signal");
        Self { code, stdout: text(output.stdout), stderr: text(output.stderr) }
    }
}

impl Run {
    #[track_caller]
    pub fn exits(self, code: i32) -> Self {
        assert_eq!(self.code, code, "{}", self.stderr);
        self
    }

    #[track_caller]
    pub fn says(self, text: &str) -> Self {
        assert!(self.stderr.contains(text), "{text:?} is not in:\n{}", self.stderr);
        self
    }

    /// The output as JSON Lines.
    pub fn json(&self) -> Vec<Value> {
        self.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    /// One text field of each line of JSON.
    pub fn each(&self, field: &str) -> Vec<String> {
        self.json().iter().map(|line| line[field].as_str().unwrap_or_default().into()).collect()
    }

    /// `read`, `indexed`, `duplicates` and `rejected` from `index-build --json`.
    pub fn counts(&self) -> [u64; 4] {
        let summary = &self.json()[0];
        ["read", "indexed", "duplicates", "rejected"].map(|name| summary[name].as_u64().unwrap())
    }
}

/// An Okta sign-in, `number` seconds after 2026-03-02 09:00 UTC. Every third one fails.
pub fn sign_in(number: u32, user: &str) -> Value {
    let time = chrono::DateTime::from_timestamp(1_772_442_000 + i64::from(number), 0).unwrap();
    json!({
        "uuid": format!("0a1b2c3d-0000-4000-8000-{number:012}"),
        "published": time.to_rfc3339_opts(chrono::SecondsFormat::Millis, true),
        "eventType": "user.session.start",
        "displayMessage": "User login to Okta",
        "actor": {"id": format!("00u{user}"), "type": "User", "alternateId": format!("{user}@example.com")},
        "client": {"ipAddress": format!("192.0.2.{}", number % 250), "zone": "Office"},
        "outcome": {"result": if number.is_multiple_of(3) { "FAILURE" } else { "SUCCESS" }},
    })
}

/// Sign-ins by `bob`, as JSON Lines.
pub fn sign_ins(numbers: std::ops::Range<u32>) -> String {
    numbers.map(|number| format!("{}\n", sign_in(number, "bob"))).collect()
}
