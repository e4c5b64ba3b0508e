//! Stands in for `transport` in a build with no network code.

use anyhow::{Result, bail};

use super::access::{Access, Credentials};
use super::message::{Call, Reply};
use super::url::CaseUrl;

pub(super) enum Transport {}

impl Transport {
    pub fn new(url: &CaseUrl, _: &Access, _: &Credentials) -> Result<Self> {
        bail!("cannot open {url}: this auditlens was built without the feature `network`")
    }

    pub fn send(&self, _: Call) -> Reply {
        match *self {}
    }
}
