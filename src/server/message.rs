//! A request and its reply, as the client and the transport exchange them.

use std::sync::Arc;
use std::time::Duration;

#[derive(Clone, Copy, Debug)]
pub enum Method {
    Get,
    Post,
    Put,
    Delete,
}

#[derive(Clone)]
#[cfg_attr(not(feature = "network"), allow(dead_code))]
pub(super) struct Call {
    pub method: Method,
    pub url: String,
    pub content_type: &'static str,
    pub body: Arc<Vec<u8>>,
    pub timeout: Duration,
}

#[cfg_attr(not(feature = "network"), allow(dead_code))]
pub(super) enum Reply {
    Answered { status: u16, retry_after: Option<Duration>, body: Vec<u8> },
    Unreachable(String),
    Untrusted(String),
    TimedOut,
}
