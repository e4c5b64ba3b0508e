//! Instants, and the zones in which they are shown and typed.

use std::fmt;

use chrono::{
    DateTime, FixedOffset, NaiveDateTime, Offset, SecondsFormat, TimeDelta, TimeZone, Utc,
};
use chrono_tz::Tz;
use serde::{Deserialize, Serialize, Serializer};

/// An instant in the years 1 to 9999, to the nanosecond.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Timestamp {
    seconds: i64,
    nanos: u32,
}

impl Timestamp {
    pub const MIN: Self = Self { seconds: -62_135_596_800, nanos: 0 };
    pub const MAX: Self = Self { seconds: 253_402_300_799, nanos: 999_999_999 };

    pub fn new(seconds: i64, nanos: u32) -> Option<Self> {
        let time = Self { seconds, nanos };
        (nanos < 1_000_000_000 && (Self::MIN..=Self::MAX).contains(&time)).then_some(time)
    }

    /// The start of that second since 1970, or the nearest instant that there is.
    pub fn from_seconds(seconds: i64) -> Self {
        Self { seconds, nanos: 0 }.clamp(Self::MIN, Self::MAX)
    }

    pub fn now() -> Self {
        let now = Utc::now();
        Self::new(now.timestamp(), now.timestamp_subsec_nanos()).unwrap_or(Self::MAX)
    }

    pub fn seconds(self) -> i64 {
        self.seconds
    }

    pub fn nanos(self) -> u32 {
        self.nanos
    }

    pub fn plus_seconds(self, seconds: i64) -> Self {
        Self { seconds: self.seconds.saturating_add(seconds), ..self }.clamp(Self::MIN, Self::MAX)
    }

    pub fn plus_nanos(self, nanos: i64) -> Self {
        let total = i64::from(self.nanos).saturating_add(nanos);
        Self { nanos: total.rem_euclid(1_000_000_000) as u32, ..self }
            .plus_seconds(total.div_euclid(1_000_000_000))
    }

    pub fn utc(self) -> DateTime<Utc> {
        DateTime::from_timestamp(self.seconds, self.nanos).unwrap_or_default()
    }

    pub fn in_zone(self, zone: Zone) -> DateTime<FixedOffset> {
        let utc = self.utc();
        utc.with_timezone(&match zone {
            Zone::Named(tz) => tz.offset_from_utc_datetime(&utc.naive_utc()).fix(),
            Zone::Fixed(offset) => offset,
        })
    }

    /// RFC 3339 with all of its precision.
    pub fn rfc3339(self, zone: Zone) -> String {
        self.in_zone(zone).to_rfc3339_opts(SecondsFormat::AutoSi, true)
    }

    /// `2026-03-02 09:15:04`, for a place that names the zone.
    pub fn wall_clock(self, zone: Zone) -> String {
        self.in_zone(zone).format("%Y-%m-%d %H:%M:%S").to_string()
    }
}

/// The wall clock, or words in place of a time that is missing.
pub(crate) fn time_or_none(time: Option<Timestamp>, zone: Zone) -> String {
    time.map_or("no time".to_owned(), |time| time.wall_clock(zone))
}

impl fmt::Display for Timestamp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.utc().to_rfc3339_opts(SecondsFormat::AutoSi, true))
    }
}

impl Serialize for Timestamp {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

/// A time zone, from the database built into the program. The host's own zone is never used.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub enum Zone {
    Named(Tz),
    Fixed(FixedOffset),
}

impl Zone {
    pub const UTC: Self = Self::Named(Tz::UTC);

    /// When clocks here showed `local`: the first time if it came twice, and by the offset before
    /// the change if it was skipped.
    pub fn instant(self, local: NaiveDateTime) -> Option<Timestamp> {
        let offset = match self {
            Self::Fixed(offset) => offset,
            Self::UTC => Utc.fix(),
            Self::Named(tz) => {
                let at = |local| tz.offset_from_local_datetime(&local).earliest();
                at(local).or_else(|| at(local.checked_sub_signed(TimeDelta::days(1))?))?.fix()
            }
        };
        let utc = local.and_utc();
        let seconds = utc.timestamp() - i64::from(offset.local_minus_utc());
        Timestamp::new(seconds, utc.timestamp_subsec_nanos())
    }
}

impl Default for Zone {
    fn default() -> Self {
        Self::UTC
    }
}

impl From<Zone> for String {
    fn from(zone: Zone) -> Self {
        zone.to_string()
    }
}

impl fmt::Display for Zone {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Named(tz) => f.write_str(tz.name()),
            Self::Fixed(offset) => write!(f, "{offset}"),
        }
    }
}
