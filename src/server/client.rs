//! Calling a server, with the waits and the further tries that takes.

use std::hash::{BuildHasher, RandomState};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use crossbeam_channel::{RecvTimeoutError, bounded};
use log::debug;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::access::{Access, Credentials};
use super::error::{Cause, ServerError, may_pass};
use super::message::{Call, Method, Reply};
use super::transport::Transport;
use super::url::CaseUrl;
use crate::cancel::Cancelled;
use crate::text::ellipsize;

/// For a call that nothing cancels.
pub static GO_ON: AtomicBool = AtomicBool::new(false);

/// How often a wait looks whether it has been cancelled.
const TICK: Duration = Duration::from_millis(25);
const FIRST_PAUSE: Duration = Duration::from_millis(100);
const LONGEST_PAUSE: Duration = Duration::from_secs(10);
/// Whoever waits for an answer should soon hear that there is none.
const BRIEF: Duration = Duration::from_secs(1);
const MAX_CAUSE_WIDTH: usize = 300;

/// Its clones share their connections. Every request that it is given must be safe to repeat.
#[derive(Clone)]
pub struct Client {
    shared: Arc<Shared>,
    /// How long a request is tried again.
    patience: Duration,
}

struct Shared {
    url: CaseUrl,
    transport: Transport,
    credentials: Credentials,
    timeout: Duration,
}

impl Client {
    /// Sends nothing yet.
    pub fn new(url: CaseUrl, access: &Access) -> Result<Self> {
        let credentials = Credentials::from_environment()?;
        let transport = Transport::new(&url, access, &credentials)?;
        let shared = Shared { url, transport, credentials, timeout: access.timeout };
        Ok(Self { shared: Arc::new(shared), patience: BRIEF })
    }

    /// One that waits out a busy server or the loss of a node, as a load should.
    pub fn patient(&self) -> Self {
        Self { patience: self.shared.timeout, ..self.clone() }
    }

    pub fn url(&self) -> &CaseUrl {
        &self.shared.url
    }

    /// `path` has no slash at its start. A `body` of `()` is none.
    pub fn call<T: DeserializeOwned>(
        &self,
        method: Method,
        path: &str,
        body: &impl Serialize,
        cancel: &AtomicBool,
    ) -> Result<T> {
        self.checked_call(method, path, body, cancel, |_| Ok(()))
    }

    /// Also tries again if `check` gives an error that may pass.
    pub fn checked_call<T: DeserializeOwned>(
        &self,
        method: Method,
        path: &str,
        body: &impl Serialize,
        cancel: &AtomicBool,
        check: impl Fn(&T) -> Result<()>,
    ) -> Result<T> {
        let body = Some(serde_json::to_vec(body)?).filter(|json| json != b"null");
        let call = self.prepare(method, path, body.unwrap_or_default());
        self.retried(cancel, || {
            self.once(call.clone(), cancel).and_then(|it| check(&it).map(|()| it))
        })
    }

    pub(super) fn prepare(&self, method: Method, path: &str, body: Vec<u8>) -> Call {
        let (url, timeout) = (format!("{}/{path}", self.url().server), self.shared.timeout);
        Call { method, url, content_type: "application/json", body: Arc::new(body), timeout }
    }

    /// Pauses grow, and are of random length so that several hosts do not return at once.
    pub(super) fn retried<T>(
        &self,
        cancel: &AtomicBool,
        mut attempt: impl FnMut() -> Result<T>,
    ) -> Result<T> {
        let (started, mut pause) = (Instant::now(), FIRST_PAUSE);
        loop {
            let error = match attempt() {
                Ok(value) => return Ok(value),
                Err(error) => error,
            };
            let Some(failure) = error.downcast_ref::<ServerError>().filter(|it| it.may_pass) else {
                return Err(error);
            };
            let jitter = (RandomState::new().hash_one(0) % 100) as u32;
            let wait = failure.retry_after.unwrap_or_default().max(pause + pause * jitter / 200);
            if started.elapsed().saturating_add(wait) > self.patience {
                return Err(error);
            }
            debug!("{failure}: trying again in {} ms", wait.as_millis());
            let until = Instant::now() + wait;
            while Instant::now() < until {
                ensure!(!cancel.load(Ordering::Relaxed), Cancelled);
                std::thread::sleep(TICK);
            }
            pause = LONGEST_PAUSE.min(2 * pause);
        }
    }

    pub(super) fn once<T: DeserializeOwned>(&self, call: Call, cancel: &AtomicBool) -> Result<T> {
        let seconds = call.timeout.as_secs();
        let (status, retry_after, body) = match self.send(call, cancel)? {
            Reply::Answered { status, retry_after, body } => (status, retry_after, body),
            Reply::Unreachable(cause) => {
                return Err(self.error(format!("cannot be reached: {cause}"), true).into());
            }
            Reply::Untrusted(cause) => {
                let hint = if cause.contains("UnknownIssuer") { "; see --server-ca" } else { "" };
                return Err(self.error(format!("failed in TLS: {cause}{hint}"), false).into());
            }
            Reply::TimedOut => {
                let what = format!("did not answer within {seconds} s; see --server-timeout");
                return Err(self.error(what, false).into());
            }
        };
        if !(200..300).contains(&status) {
            #[derive(Default, Deserialize)]
            struct Refusal {
                error: Cause,
            }
            let refusal: Refusal = serde_json::from_slice(&body).unwrap_or_default();
            return Err(ServerError { retry_after, ..self.refusal(status, &refusal.error) }.into());
        }
        serde_json::from_slice(&body).map_err(|cause| {
            self.error(format!("does not answer as OpenSearch does: {cause}"), false).into()
        })
    }

    /// On a thread of its own, which a cancelled call leaves to end by itself.
    fn send(&self, call: Call, cancel: &AtomicBool) -> Result<Reply> {
        ensure!(!cancel.load(Ordering::Relaxed), Cancelled);
        let (started, shared, (sender, reply)) =
            (Instant::now(), Arc::clone(&self.shared), bounded(1));
        let line = format!("{:?} {}: {} bytes sent", call.method, call.url, call.body.len());
        std::thread::Builder::new().spawn(move || sender.send(shared.transport.send(call)).ok())?;
        let reply = loop {
            match reply.recv_timeout(TICK) {
                Err(RecvTimeoutError::Timeout) => {
                    ensure!(!cancel.load(Ordering::Relaxed), Cancelled)
                }
                reply => break reply.context("a request has failed")?,
            }
        };
        if let Reply::Answered { body, .. } = &reply {
            debug!("{line}, {} fetched in {} ms", body.len(), started.elapsed().as_millis());
        }
        Ok(reply)
    }

    pub(super) fn refusal(&self, status: u16, cause: &Cause) -> ServerError {
        let cause = Some(cause.text()).filter(|it| !it.is_empty()).map(|it| format!(": {it}"));
        let cause = cause.unwrap_or_default();
        let what = match status {
            300..=399 => "answered with a redirect, which is not followed: name its target".into(),
            401 => "did not accept the credentials: set AUDITLENS_SERVER_USER and \
                    AUDITLENS_SERVER_PASSWORD, or AUDITLENS_SERVER_TOKEN"
                .into(),
            429 => format!("is too busy (status 429){cause}"),
            _ => format!("refused a request (status {status}){cause}"),
        };
        ServerError { status: Some(status), ..self.error(what, may_pass(status)) }
    }

    pub(super) fn error(&self, what: String, may_pass: bool) -> ServerError {
        let (server, what) = (self.url().server.clone(), self.one_line(&what));
        ServerError { server, what, status: None, may_pass, retry_after: None }
    }

    /// Of what a server has said.
    pub(super) fn one_line(&self, text: &str) -> String {
        let text = self.shared.credentials.redact(text).replace(['\r', '\n'], " ");
        ellipsize(&text, MAX_CAUSE_WIDTH, '…').into_owned()
    }

    /// For an answer that lacks a part, or contradicts itself.
    pub fn unexpected(&self, what: &str) -> anyhow::Error {
        self.error(format!("gave an unexpected answer: {what}"), false).into()
    }
}
