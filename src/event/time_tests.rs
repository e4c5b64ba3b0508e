//! Properties of the time parser.

use chrono::FixedOffset;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn every_spelling_reads_back(
        seconds in 1_000_000_000..4_000_000_000_i64,
        nanos in 0..1_000_000_000_u32,
        quarters in -48..=56,
    ) {
        let zone = Zone::Fixed(FixedOffset::east_opt(quarters * 900).unwrap());
        let local = Timestamp::new(seconds, nanos).unwrap().in_zone(zone);
        for (spelling, unit) in [
            ("%Y-%m-%dT%H:%M:%S%.9f%:z", 1),
            ("%Y-%m-%d %H:%M:%S%.3f %z", 1_000_000),
            ("%Y/%m/%d %H:%M:%S,%6f", 1000),
            ("%Y%m%d%H%M%S%.3f", 1_000_000),
            ("%s%.9f", 1),
            ("%s%9f", 1),
            ("%s%6f", 1000),
            ("%s%3f", 1_000_000),
            ("%s", 1_000_000_000),
            ("/Date(%s%3f%z)/", 1_000_000),
            ("%a, %d %b %Y %H:%M:%S %z", 1_000_000_000),
            ("%d/%b/%Y:%H:%M:%S %z", 1_000_000_000),
            ("%B %-d, %Y, %-I:%M:%S %p", 1_000_000_000),
            ("%-m/%-d/%Y %-I:%M:%S %p", 1_000_000_000),
            ("%d.%m.%y %H:%M:%S", 1_000_000_000),
        ] {
            let order = if spelling.starts_with("%d") { DateOrder::Dmy } else { DateOrder::Mdy };
            let zone = Some(zone).filter(|_| !spelling.contains('z'));
            let text = local.format(spelling).to_string();
            let read = parse_time(&text, TimeHints { zone, order: Some(order) });
            prop_assert_eq!(read.ok(), Timestamp::new(seconds, nanos / unit * unit), "{}", text);
        }
    }

    #[test]
    fn whatever_is_read_can_be_written_and_read_again(
        text in "([0-9]{4}-[01][0-9]-[0-3][0-9])?([0-9]{1,20}|[-+:./, TZeé]|May|PM|/Date\\(){0,8}",
    ) {
        if let Ok(time) = parse_time(&text, TimeHints::default()) {
            prop_assert_eq!(parse_time(&time.to_string(), TimeHints::default()), Ok(time));
        }
    }
}
