//! Searches, of which only whole answers are accepted.

use std::sync::atomic::AtomicBool;
use std::time::Duration;

use anyhow::Result;
use serde::de::{DeserializeOwned, IgnoredAny};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::client::{Client, GO_ON};
use super::error::Cause;
use super::message::{Call, Method};

/// With aggregations of type `A`, and documents of type `D`.
///
/// `terminated_early` is not read: no search sets `terminate_after`, and the server also says so when
/// it merely had a count at hand.
#[derive(Deserialize)]
pub struct Answer<A, D = IgnoredAny> {
    timed_out: bool,
    #[serde(rename = "_shards")]
    shards: Shards,
    hits: Hits<D>,
    aggregations: Option<A>,
}

#[derive(Deserialize)]
struct Shards {
    total: u32,
    successful: u32,
    failed: u32,
    #[serde(default)]
    failures: Vec<ShardFailure>,
}

#[derive(Deserialize)]
struct ShardFailure {
    reason: Cause,
}

#[derive(Deserialize)]
struct Hits<D> {
    total: Option<Total>,
    #[serde(default = "Vec::new")]
    hits: Vec<Found<D>>,
}

#[derive(Deserialize)]
struct Total {
    value: u64,
    relation: String,
}

#[derive(Deserialize)]
pub struct Found<D> {
    #[serde(rename = "_source")]
    pub source: Option<D>,
    #[serde(default)]
    pub sort: Vec<Value>,
}

impl<A, D> Answer<A, D> {
    /// Nothing unless it was counted exactly.
    pub fn total(&self) -> Option<u64> {
        self.hits.total.as_ref().filter(|total| total.relation == "eq").map(|total| total.value)
    }

    pub fn aggregations(self) -> Option<A> {
        self.aggregations
    }

    pub fn found(self) -> Vec<Found<D>> {
        self.hits.hits
    }
}

/// An index as it was at one moment. The server forgets it when this is dropped, or is left idle.
pub struct PointInTime {
    client: Client,
    id: String,
}

impl PointInTime {
    pub const KEEP_ALIVE: Duration = Duration::from_secs(600);

    /// The member `pit` of a search.
    pub fn reference(&self) -> Value {
        json!({"id": self.id, "keep_alive": format!("{}s", Self::KEEP_ALIVE.as_secs())})
    }
}

impl Drop for PointInTime {
    fn drop(&mut self) {
        let body = json!({"pit_id": [self.id]}).to_string().into();
        let call = self.client.prepare(Method::Delete, "_search/point_in_time", body);
        // It also expires by itself.
        let call = Call { timeout: Duration::from_secs(2), ..call };
        self.client.once::<IgnoredAny>(call, &GO_ON).ok();
    }
}

impl Client {
    /// `index` is empty for a search of a point in time. The answer leaves out the path `omitted`.
    pub fn search<A: DeserializeOwned, D: DeserializeOwned>(
        &self,
        index: &str,
        body: &impl Serialize,
        omitted: Option<&str>,
        cancel: &AtomicBool,
    ) -> Result<Answer<A, D>> {
        let filter = omitted.map(|path| format!("&filter_path=-{path}")).unwrap_or_default();
        let path = format!("{index}/_search?allow_partial_search_results=false{filter}");
        let check = |answer: &Answer<A, D>| match answer.timed_out {
            true => Err(self.error("ran out of time in a search".into(), false).into()),
            false => self.require_all(&answer.shards),
        };
        self.checked_call(Method::Post, path.trim_start_matches('/'), body, cancel, check)
    }

    /// For an answer that has no count of shards.
    pub fn require_whole(&self, is_whole: bool) -> Result<()> {
        is_whole
            .then_some(())
            .ok_or_else(|| self.error("had no answer from a shard".into(), true).into())
    }

    fn require_all(&self, shards: &Shards) -> Result<()> {
        self.require(shards, shards.failed.max(shards.total.saturating_sub(shards.successful)))
    }

    fn require(&self, shards: &Shards, lacking: u32) -> Result<()> {
        if lacking == 0 {
            return Ok(());
        }
        let cause = shards.failures.first().map(|it| format!(": {}", it.reason.text()));
        let (total, cause) = (shards.total, cause.unwrap_or_default());
        Err(self
            .error(format!("had no answer from {lacking} of {total} shards{cause}"), true)
            .into())
    }

    /// Makes all that has been written visible to searches.
    pub fn refresh(&self, index: &str) -> Result<()> {
        #[derive(Deserialize)]
        struct Refreshed {
            #[serde(rename = "_shards")]
            shards: Shards,
        }
        // The total includes replicas that no node holds.
        let check = |it: &Refreshed| self.require(&it.shards, it.shards.failed);
        self.checked_call(Method::Post, &format!("{index}/_refresh"), &(), &GO_ON, check).map(drop)
    }

    pub fn point_in_time(&self, index: &str, cancel: &AtomicBool) -> Result<PointInTime> {
        #[derive(Deserialize)]
        struct Opened {
            pit_id: String,
            #[serde(rename = "_shards")]
            shards: Shards,
        }
        let seconds = PointInTime::KEEP_ALIVE.as_secs();
        let path = format!(
            "{index}/_search/point_in_time?keep_alive={seconds}s&allow_partial_pit_creation=false"
        );
        let check = |it: &Opened| self.require_all(&it.shards);
        let Opened { pit_id, .. } = self.checked_call(Method::Post, &path, &(), cancel, check)?;
        Ok(PointInTime { client: self.clone(), id: pit_id })
    }
}
