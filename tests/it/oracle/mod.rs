//! For random events and random queries, the index must answer as a plain scan does.
//!
//! The scan shares no tokenizer, matcher, JSON reader or query tree with the program. It takes only
//! the normalized fields from it. Set `ORACLE_SEED` to a number to try other events and queries.

mod case;
mod examples;
mod queries;
mod random;
mod records;
mod scan;
mod shortcuts;
mod summaries;
mod text;
mod views;

use std::collections::BTreeMap;

use serde_json::value::RawValue;

use crate::support::{Run, Sandbox};
use case::Place;
use queries::{Queries, SECOND};
use random::Random;
use records::Records;

const TERMS_OF_EACH_KIND: usize = 16;
const TREES: usize = 60;
const SUMMARIES: usize = 60;
const NESTED_QUERIES: usize = 24;

fn seeded(seed: u64) -> Random {
    Random(seed << 32 ^ std::env::var("ORACLE_SEED").map_or(0, |seed| seed.parse().unwrap()))
}

/// `offset` is that of `zone`, in seconds.
fn compare_with_scan(
    place: Place,
    seed: u64,
    file_sizes: &[usize],
    segments: usize,
    zone: &str,
    offset: i32,
) {
    let mut random = seeded(seed);
    let (records, mut serials) = (Records::new(&mut random), 0..);
    let mut file =
        |size| serials.by_ref().take(size).map(|n| records.line(&mut random, n)).collect();
    let files: Vec<_> = file_sizes.iter().map(|&size| file(size)).collect();
    let (folder, index, rows) = case::build(&files, zone);
    let mut index = index.moved(place, folder.path());
    assert_eq!(case::segments(folder.path()), segments);
    let (folder, now) = (folder.path(), case::NOW * SECOND);
    let mut queries = Queries { random, rows: &rows, folder, now, offset };
    let is_telling = |hits: usize| usize::from(0 < hits && hits < rows.len());

    for (kind, make) in Queries::KINDS {
        let mut telling = 0;
        for _ in 0..TERMS_OF_EACH_KIND {
            let (tree, query) = queries.term(make);
            let hits = views::hits(&rows, &tree);
            assert_eq!(index.ids(&index.request(&query)), views::ids(&hits), "{kind}: {query}");
            telling += is_telling(hits.len());
        }
        assert!(3 * telling >= TERMS_OF_EACH_KIND, "{kind}: only {telling} tell events apart");
    }

    let mut telling = 0;
    for _ in 0..TREES {
        let (tree, query) = queries.tree(2);
        let hits = views::hits(&rows, &tree);
        assert_eq!(index.ids(&index.request(&query)), views::ids(&hits), "{query}");
        views::check_page(&mut index, &mut queries, &query, &hits);
        views::check_facets(&mut index, &mut queries, &query, &hits);
        views::check_histogram(&mut index, &mut queries, &query, &hits);
        views::check_choices(&mut index, &mut queries, &query, &hits);
        telling += is_telling(hits.len());
    }
    assert!(2 * telling >= TREES, "only {telling} queries tell events apart");
}

#[test]
fn several_segments_answer_as_a_scan_does() {
    // Sets of events are kept in words of 64 bits.
    compare_with_scan(Place::Local, 1, &[64, 1, 65, 20], 4, "Asia/Kolkata", 19_800);
}

/// Hits are sorted a few hundred at a time, which the small indexes above never reach.
#[test]
fn pages_of_many_hits_are_those_of_a_full_sort() {
    compare_pages(Place::Local, [900, 70, 700], 25);
}

fn compare_pages(place: Place, file_sizes: [usize; 3], pages: usize) {
    let mut random = Random(3);
    let (records, mut serials) = (Records::new(&mut random), 0..);
    let mut file =
        |size| serials.by_ref().take(size).map(|n| records.line(&mut random, n)).collect();
    let (folder, index, rows) = case::build(&file_sizes.map(&mut file), "UTC");
    let mut index = index.moved(place, folder.path());
    let (folder, now) = (folder.path(), case::NOW * SECOND);
    let mut queries = Queries { random, rows: &rows, folder, now, offset: 0 };
    let mut many = 0;
    for _ in 0..20 {
        let (tree, query) = queries.tree(1);
        let hits = views::hits(&rows, &tree);
        assert_eq!(index.ids(&index.request(&query)), views::ids(&hits), "{query}");
        (0..pages).for_each(|_| views::check_page(&mut index, &mut queries, &query, &hits));
        many += usize::from(hits.len() > 800);
    }
    assert!(many >= 4, "only {many} queries have many hits");
}

#[test]
fn merged_segments_answer_as_a_scan_does() {
    // The files are merged again and again, into a segment with more events than a block of postings.
    compare_with_scan(Place::Local, 2, &[10; 19], 3, "-07:00", -25_200);
}

/// Gives `check` random queries, and a way to run one in the program itself.
fn with_program(place: Place, seed: u64, check: impl FnOnce(&mut Queries, &dyn Fn(&str) -> Run)) {
    let mut random = seeded(seed);
    let (records, mut serials) = (Records::new(&mut random), 0..);
    let mut file =
        |size| serials.by_ref().take(size).map(|n| records.line(&mut random, n)).collect();
    let (folder, index, rows) = case::build(&[70, 1, 50].map(&mut file), "UTC");
    let (folder, sandbox) = (folder.path(), Sandbox::new());
    let index = index.moved(place, folder);
    let search = |query: &str| {
        let options = ["--index", &index.name, "--tz", "Asia/Kolkata", "--format", "jsonl"];
        let run = sandbox.run(&[&["search"], &options[..], &["--", query]].concat());
        assert!(run.code < 2, "{query}: {}", run.stderr);
        run
    };
    check(&mut Queries { random, rows: &rows, folder, now: 0, offset: 19_800 }, &search);
}

#[test]
fn summaries_are_those_of_a_scan() {
    compare_summaries(Place::Local);
}

fn compare_summaries(place: Place) {
    with_program(place, 4, |queries, search| {
        let mut telling = 0;
        for _ in 0..SUMMARIES {
            let summaries::Summary { query, rows } = queries.summary();
            let run = search(&query);
            assert_eq!(run.stdout.lines().count(), rows.len(), "{query}");
            for (at, (line, expected)) in run.stdout.lines().zip(&rows).enumerate() {
                // As written, since a float would hide an inexact sum.
                let cells: BTreeMap<String, Box<RawValue>> = serde_json::from_str(line).unwrap();
                let cells = cells.into_iter().map(|(name, cell)| (name, cell.to_string()));
                assert_eq!(BTreeMap::from_iter(cells), *expected, "row {at} of {query}");
            }
            telling += usize::from(rows.len() > 1);
        }
        assert!(2 * telling >= SUMMARIES, "only {telling} summaries have several rows");
    });
}

#[test]
fn nested_queries_answer_as_a_scan_does() {
    compare_nested_queries(Place::Local);
}

fn compare_nested_queries(place: Place) {
    with_program(place, 5, |queries, search| {
        let mut telling = 0;
        for number in 0..NESTED_QUERIES {
            let (tree, query) = queries.filter(1 + number % 2);
            let hits = views::hits(queries.rows, &tree);
            assert_eq!(search(&query).each("id"), views::ids(&hits), "{query}");
            telling += usize::from(!hits.is_empty() && hits.len() < queries.rows.len());
        }
        assert!(2 * telling >= NESTED_QUERIES, "only {telling} queries tell events apart");
    });
}

mod server {
    use super::*;

    #[test]
    #[ignore = "needs a server"]
    fn shards_answer_as_a_scan_does() {
        compare_with_scan(Place::Server, 1, &[64, 1, 65, 20], 4, "Asia/Kolkata", 19_800);
    }

    /// The server skips only so many hits, and a place beyond them is found by counts.
    #[test]
    #[ignore = "needs a server"]
    fn pages_of_many_hits_are_those_of_a_full_sort() {
        compare_pages(Place::Server, [2400, 70, 1000], 6);
    }

    #[test]
    #[ignore = "needs a server"]
    fn summaries_are_those_of_a_scan() {
        compare_summaries(Place::Server);
    }

    #[test]
    #[ignore = "needs a server"]
    fn nested_queries_answer_as_a_scan_does() {
        compare_nested_queries(Place::Server);
    }
}
