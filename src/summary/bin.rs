//! Spans of time of one length, by the clocks of a zone.

use std::ops::Range;

use crate::event::{Timestamp, Zone};

const DAY: i64 = 86_400;
const WEEK: i64 = 7 * DAY;
const FIRST_MONDAY: i64 = 4 * DAY;
/// Longer than all the time there is, and far from overflowing.
const LONGEST: i64 = 1 << 48;

/// A bin starts when the clocks show a multiple of its length, counted from 1970 and for weeks from
/// a Monday, or when they jump over one. So a day may have 23 or 25 hours, and an hour that comes
/// twice is two bins.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Bins {
    seconds: i64,
    zone: Zone,
}

impl Bins {
    pub fn new(seconds: i64, zone: Zone) -> Self {
        Self { seconds: seconds.clamp(1, LONGEST), zone }
    }

    /// Seconds. Bins start at its multiples, but for the odd clocks of the past.
    pub(super) fn grain(self) -> i64 {
        fn common_divisor(a: i64, b: i64) -> i64 {
            if b == 0 { a.abs() } else { common_divisor(b, a % b) }
        }
        let shift = match self.zone {
            Zone::UTC | Zone::Fixed(_) => self.offset(0),
            Zone::Named(_) => 15 * 60,
        };
        common_divisor(self.seconds, common_divisor(DAY, shift))
    }

    /// The bin that holds this second. All are seconds since 1970.
    pub(super) fn around(self, second: i64) -> Range<i64> {
        self.start(second)..self.end(second)
    }

    fn offset(self, second: i64) -> i64 {
        Timestamp::from_seconds(second).in_zone(self.zone).offset().local_minus_utc().into()
    }

    /// How many whole lengths the clocks show, and how many seconds more.
    fn reading(self, second: i64) -> (i64, i64) {
        let origin = if self.seconds % WEEK == 0 { FIRST_MONDAY } else { 0 };
        let local = second + self.offset(second) - origin;
        (local.div_euclid(self.seconds), local.rem_euclid(self.seconds))
    }

    fn is_start(self, second: i64) -> bool {
        let (lengths, rest) = self.reading(second);
        lengths != self.reading(second - 1).0 || (rest == 0 && self.seconds < DAY)
    }

    /// The first second after a change of the clocks between `same` and `other`, whose offsets
    /// differ. On the side of `same`, the offset is that of `same`.
    fn change(self, mut same: i64, mut other: i64) -> i64 {
        let offset = self.offset(same);
        while same.abs_diff(other) > 1 {
            let middle = same.midpoint(other);
            *(if self.offset(middle) == offset { &mut same } else { &mut other }) = middle;
        }
        same.max(other)
    }

    fn start(self, mut second: i64) -> i64 {
        loop {
            let start = second - self.reading(second).1;
            if self.offset(start - 1) == self.offset(second) {
                return start;
            }
            let change = self.change(second, start - 1);
            if self.is_start(change) {
                return change;
            }
            second = change - 1;
        }
    }

    fn end(self, mut second: i64) -> i64 {
        loop {
            let end = second - self.reading(second).1 + self.seconds;
            if self.offset(end) == self.offset(second) {
                return end;
            }
            second = self.change(second, end);
            if self.is_start(second) {
                return second;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::event::{TimeHints, parse_time};

    #[test]
    fn bins_follow_the_clocks() {
        let second = |text: &str| parse_time(text, TimeHints::default()).unwrap().seconds();
        for (zone, length, start, hours) in [
            ("Europe/Berlin", DAY, "2026-03-29T00:00:00+01:00", 23),
            ("Europe/Berlin", DAY, "2026-10-25T00:00:00+02:00", 25),
            ("Europe/Berlin", 3600, "2026-10-25T02:00:00+02:00", 1),
            ("Europe/Berlin", 3600, "2026-10-25T02:00:00+01:00", 1),
            ("Europe/Berlin", 7200, "2026-03-29T03:00:00+02:00", 1),
            ("Europe/Berlin", WEEK, "2026-03-23T00:00:00+01:00", 167),
            ("America/Havana", DAY, "2026-03-08T01:00:00-04:00", 23),
            ("America/Havana", DAY, "2026-11-01T00:00:00-04:00", 25),
            ("America/Sao_Paulo", DAY, "2018-02-17T00:00:00-02:00", 25),
            ("+05:45", 3600, "1969-12-31T23:00:00+05:45", 1),
        ] {
            let bins = Bins::new(length, zone.parse().unwrap());
            let span = second(start)..second(start) + hours * 3600;
            for within in span.clone().step_by(900).chain([span.end - 1]) {
                assert_eq!(bins.around(within), span, "{zone} {start} {within}");
            }
        }
    }
}
