//! What is made of the hits: their order, pages, facets and the histogram.

use std::cmp::{Ordering, Reverse};
use std::collections::{BTreeMap, BTreeSet};
use std::net::IpAddr;

use auditlens::event::Timestamp;
use auditlens::index::{Anchor, Bucket, Facet, FacetRequest, HistogramRequest, Page, Request};

use super::case::Index;
use super::queries::{Queries, SECOND, typed_name};
use super::scan::{Row, Tree, compare_numbers};
use super::text::{Text, lower};

/// Oldest first, then in the order of reading, and those with no time last.
pub fn hits<'a>(rows: &'a [Row], tree: &Tree) -> Vec<&'a Row> {
    let mut hits: Vec<_> = rows.iter().filter(|row| tree.holds(row)).collect();
    hits.sort_by_key(|row| (row.time.is_none(), row.time));
    hits
}

pub fn ids(rows: &[&Row]) -> Vec<String> {
    rows.iter().map(|row| row.id.clone()).collect()
}

fn seconds(row: &Row) -> Option<i64> {
    row.time.map(|time| time.div_euclid(SECOND))
}

/// Numbers, then addresses, then text.
fn compare(a: &Text, b: &Text) -> Ordering {
    let key = |text: &Text| {
        let ip = text.lower.parse::<IpAddr>().ok();
        (compare_numbers(&text.lower, "0").is_none(), ip.is_none(), ip)
    };
    let as_text = || if key(a).1 { a.lower.cmp(&b.lower) } else { Ordering::Equal };
    compare_numbers(&a.lower, &b.lower).unwrap_or_else(|| key(a).cmp(&key(b)).then_with(as_text))
}

fn sorted<'a>(hits: &[&'a Row], name: &str, descending: bool) -> Vec<&'a Row> {
    let first = |row: &'a Row| row.values(name).next();
    let (mut with, without): (Vec<&Row>, Vec<_>) =
        hits.iter().partition(|row| first(row).is_some());
    match (name, descending) {
        ("time", false) => {}
        ("time", true) => with.reverse(),
        (_, false) => with.sort_by(|a, b| compare(first(a).unwrap(), first(b).unwrap())),
        (_, true) => with.sort_by(|a, b| compare(first(b).unwrap(), first(a).unwrap())),
    }
    [with, without].concat()
}

pub fn check_page(index: &mut Index, queries: &mut Queries, query: &str, hits: &[&Row]) {
    let names = ["time", "time", "time", "actor", "target", "ip", "correlation", "raw.size"];
    let (other, random) = (queries.row(), &mut queries.random);
    let (name, descending) = (random.pick(&names), random.one_in(2));
    let order = sorted(hits, name, descending);
    let at_time = |time: i64| {
        let later = order.iter().filter_map(|row| seconds(row)).filter(|&s| s >= time).min();
        let nearest = later.or(order.iter().filter_map(|row| seconds(row)).max());
        order.iter().position(|row| seconds(row) == nearest).unwrap_or(0)
    };
    let (anchor, at) = match (random.below(3), seconds(other)) {
        (0, Some(time)) => (Anchor::Time(Timestamp::from_seconds(time)), at_time(time)),
        (1, time) => {
            let own = order.iter().position(|row| row.id == other.id);
            let at = own.unwrap_or_else(|| at_time(time.unwrap_or(i64::MAX)));
            (Anchor::Event(other.id.parse().ok().unwrap()), at)
        }
        _ => {
            let at = random.below(order.len() + 3);
            (Anchor::Position(at as u64), at.min(order.len().saturating_sub(1)))
        }
    };
    let (before, after) = (random.below(8), random.below(8));
    let page = Some(Page { anchor, before: before as u64, after: after as u64 });
    let sort = format!("{name}:{}", if descending { "desc" } else { "asc" }).parse().unwrap();
    let request = Request { sort, page, ..index.request(query) };
    let (response, first) = (index.search(&request), at.saturating_sub(before));
    let found: Vec<_> = response.hits.iter().map(|hit| hit.event.id.to_string()).collect();
    let expected = ids(&order[first..order.len().min(at + after + 1)]);
    assert_eq!(
        (response.total, response.anchor, response.first, found),
        (order.len() as u64, at as u64, first as u64, expected),
        "{query} by {}, {page:?}",
        request.sort
    );
}

fn assert_facet(facet: &Facet, asked: &FacetRequest, hits: &[&Row], chosen: &[String], why: &str) {
    let (name, mut missing) = (asked.subject.to_string().replace('"', ""), 0);
    let mut counts = BTreeMap::<&str, u64>::new();
    for row in hits {
        let values = row.values(&name).map(|text| &*text.lower).filter(|text| !text.is_empty());
        let values: BTreeSet<_> = values.collect();
        missing += u64::from(values.is_empty());
        values.into_iter().for_each(|value| *counts.entry(value).or_default() += 1);
    }
    let distinct = counts.len() as u64;
    chosen.iter().for_each(|value| _ = counts.entry(value).or_default());
    let mut expected: Vec<_> = counts.into_iter().map(|(v, n)| (v.to_owned(), n)).collect();
    match asked.rarest_first {
        true => expected.sort_by_key(|(_, count)| *count),
        false => expected.sort_by_key(|(_, count)| Reverse(*count)),
    }
    let mut room = 0..asked.top;
    expected.retain(|(value, _)| {
        value.contains(&lower(&asked.containing))
            && (chosen.contains(value) || room.next().is_some())
    });
    let found: Vec<_> = facet.values.iter().map(|(value, count)| (lower(value), *count)).collect();
    assert_eq!(
        (found, facet.distinct, facet.missing),
        (expected, distinct, missing),
        "{why}: {asked:?}"
    );
}

fn facet_request(queries: &mut Queries, name: &str) -> FacetRequest {
    let random = &mut queries.random;
    FacetRequest {
        rarest_first: random.one_in(4),
        containing: random.pick(&["", "", "", "E"]).into(),
        ..FacetRequest::new(typed_name(name).parse().unwrap(), random.pick(&[0, 3, 1000, 1000]))
    }
}

pub fn check_facets(index: &mut Index, queries: &mut Queries, query: &str, hits: &[&Row]) {
    let names = ["actor", "action", "outcome", "target", &queries.name()].map(str::to_owned);
    let facets = names.iter().map(|name| facet_request(queries, name)).collect();
    let request = Request { facets, ..index.request(query) };
    let response = index.search(&request);
    assert_eq!(response.facets.len(), names.len());
    for (facet, asked) in response.facets.iter().zip(&request.facets) {
        assert_facet(facet, asked, hits, &[], query);
    }
}

/// With values of two fields chosen, each facet counts as if only the other's were.
pub fn check_choices(index: &mut Index, queries: &mut Queries, query: &str, hits: &[&Row]) {
    let names = queries.random.pick(&[["actor", "outcome"], ["target", "raw.size"]]);
    let [Some(a), Some(b)] = names.map(|name| queries.choice(name)) else { return };
    // The double negation keeps the query's own terms from being choices too.
    let query = format!("{} NOT NOT ({query}) {}", a.1, b.1);
    let facets = names.map(|n| FacetRequest { beyond_choice: true, ..facet_request(queries, n) });
    let response = index.search(&Request { facets: facets.to_vec(), ..index.request(&query) });
    let both = hits.iter().filter(|row| a.0.holds(row) && b.0.holds(row));
    assert_eq!(response.total, both.count() as u64, "{query}");
    for (at, (own, other)) in [(&a, &b), (&b, &a)].into_iter().enumerate() {
        let hits: Vec<_> = hits.iter().copied().filter(|row| other.0.holds(row)).collect();
        assert_facet(&response.facets[at], &facets[at], &hits, &own.2, &query);
    }
}

pub fn check_histogram(index: &mut Index, queries: &mut Queries, query: &str, hits: &[&Row]) {
    let (request, max_buckets) = (index.request(query), queries.random.pick(&[2, 7, 80]));
    let (range, zone) = (request.filter.time_range(), index.context.zone);
    let histogram = Some(HistogramRequest { max_buckets, range, zone });
    let found = index.search(&Request { histogram, ..request }).histogram.unwrap();
    let mut buckets = vec![Bucket::default(); found.buckets.len()];
    let (mut earlier, mut later, mut untimed) = (0, 0, 0);
    for row in hits {
        match seconds(row).map(|s| (s - found.start.seconds()).div_euclid(found.bucket_seconds)) {
            None => untimed += 1,
            Some(..0) => earlier += 1,
            Some(at) if at as usize >= buckets.len() => later += 1,
            Some(at) => {
                let has_failed = row.values("outcome").any(|text| text.lower == "failure");
                buckets[at as usize].events += 1;
                buckets[at as usize].failures += u64::from(has_failed);
            }
        }
    }
    assert!(buckets.len() <= max_buckets, "{query}");
    assert!(2 * (earlier + later) <= hits.len() as u64, "most are in no bucket: {query}");
    let times = || hits.iter().filter_map(|row| seconds(row)).map(Timestamp::from_seconds);
    assert_eq!(
        (found.buckets, found.earlier, found.later, found.untimed, found.extent),
        (buckets, earlier, later, untimed, times().min().zip(times().max())),
        "{query}"
    );
}
