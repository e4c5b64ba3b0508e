//! Each product's export: its file name, and what surrounds its records.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use flate2::Compression;
use flate2::write::GzEncoder;

use super::act::Product;
use super::records::{PURVIEW_COLUMNS, SALESFORCE_COLUMNS};

const PAGE_SIZE: u64 = 500;

#[derive(Clone, Copy)]
enum Layout {
    Lines,
    Csv(&'static str),
    Array,
    /// An API's answers, one after another.
    Pages {
        start: &'static str,
        end: fn(&Page) -> String,
    },
}

struct Page {
    size: u64,
    /// How many records this page and the earlier ones hold.
    position: u64,
    is_last: bool,
}

fn box_end(Page { size, position, .. }: &Page) -> String {
    format!(r#"],"chunk_size":{size},"next_stream_position":"{position}"}}"#)
}

fn google_end(page: &Page) -> String {
    if page.is_last { "]}".into() } else { format!(r#"],"nextPageToken":"A:{}"}}"#, page.position) }
}

fn slack_end(page: &Page) -> String {
    let cursor = if page.is_last { String::new() } else { page.position.to_string() };
    format!(r#"],"response_metadata":{{"next_cursor":"{cursor}"}}}}"#)
}

const EXPORTS: [(Product, &str, Layout); 10] = [
    (Product::Box, "box.json", Layout::Pages { start: r#"{"entries":["#, end: box_end }),
    (
        Product::CloudTrail,
        "cloudtrail.json.gz",
        Layout::Pages { start: r#"{"Records":["#, end: |_| "]}".into() },
    ),
    (Product::Duo, "duo.jsonl", Layout::Lines),
    (Product::Entra, "entra.json", Layout::Array),
    (Product::GitHub, "github.jsonl", Layout::Lines),
    (
        Product::GoogleWorkspace,
        "google_workspace.json",
        Layout::Pages { start: r#"{"kind":"admin#reports#activities","items":["#, end: google_end },
    ),
    (Product::M365, "m365.csv", Layout::Csv(PURVIEW_COLUMNS)),
    (Product::Okta, "okta.jsonl", Layout::Lines),
    (Product::Salesforce, "salesforce.csv", Layout::Csv(SALESFORCE_COLUMNS)),
    (Product::Slack, "slack.json", Layout::Pages { start: r#"{"entries":["#, end: slack_end }),
];

enum Sink {
    Plain(BufWriter<File>),
    Gzip(Box<GzEncoder<File>>),
}

struct Export {
    path: PathBuf,
    layout: Layout,
    sink: Sink,
    records: u64,
}

impl Export {
    fn create(path: PathBuf, layout: Layout) -> Result<Self> {
        let file = File::create_new(&path).with_context(|| cannot_write(&path))?;
        let sink = match path.extension().is_some_and(|extension| extension == "gz") {
            true => Sink::Gzip(Box::new(GzEncoder::new(file, Compression::fast()))),
            false => Sink::Plain(BufWriter::with_capacity(256 << 10, file)),
        };
        Ok(Self { path, layout, sink, records: 0 })
    }

    fn write(&mut self, parts: &[&str]) -> io::Result<()> {
        parts.iter().try_for_each(|part| match &mut self.sink {
            Sink::Plain(file) => file.write_all(part.as_bytes()),
            Sink::Gzip(file) => file.write_all(part.as_bytes()),
        })
    }

    fn page(&self, is_last: bool) -> Page {
        Page { size: (self.records - 1) % PAGE_SIZE + 1, position: self.records, is_last }
    }

    fn add(&mut self, record: &str) -> io::Result<()> {
        match (self.layout, self.records) {
            (Layout::Lines, _) => self.write(&[record, "\n"]),
            (Layout::Csv(columns), 0) => self.write(&[columns, "\n", record, "\n"]),
            (Layout::Csv(_), _) => self.write(&[record, "\n"]),
            (Layout::Array, 0) => self.write(&["[\n", record]),
            (Layout::Pages { start, .. }, 0) => self.write(&[start, "\n", record]),
            (Layout::Pages { start, end }, records) if records.is_multiple_of(PAGE_SIZE) => {
                self.write(&["\n", &end(&self.page(false)), "\n", start, "\n", record])
            }
            (Layout::Array | Layout::Pages { .. }, _) => self.write(&[",\n", record]),
        }?;
        self.records += 1;
        Ok(())
    }

    fn finish(&mut self) -> io::Result<()> {
        match self.layout {
            Layout::Lines | Layout::Csv(_) => {}
            Layout::Array => self.write(&["\n]\n"])?,
            Layout::Pages { end, .. } => self.write(&["\n", &end(&self.page(true)), "\n"])?,
        }
        match &mut self.sink {
            Sink::Plain(file) => file.flush(),
            Sink::Gzip(file) => file.try_finish(),
        }
    }
}

fn cannot_write(path: &Path) -> String {
    format!("cannot write {}", path.display())
}

/// A product with no records gets no file.
pub struct Exports<'a> {
    folder: &'a Path,
    open: BTreeMap<Product, Export>,
}

impl<'a> Exports<'a> {
    /// Fails before anything is written if one of the names is taken.
    pub fn in_folder(folder: &'a Path) -> Result<Self> {
        for path in EXPORTS.map(|(_, name, _)| folder.join(name)) {
            ensure!(
                path.symlink_metadata().is_err(),
                "{} already exists, and the demo overwrites nothing: name another folder",
                path.display()
            );
        }
        fs::create_dir_all(folder).with_context(|| cannot_write(folder))?;
        Ok(Self { folder, open: BTreeMap::new() })
    }

    pub fn add(&mut self, product: Product, record: &str) -> Result<()> {
        let export = match self.open.entry(product) {
            Entry::Occupied(entry) => entry.into_mut(),
            Entry::Vacant(entry) => {
                let known = EXPORTS.into_iter().find(|export| export.0 == product);
                let (_, name, layout) = known.context("a product of the demo has no file")?;
                entry.insert(Export::create(self.folder.join(name), layout)?)
            }
        };
        export.add(record).with_context(|| cannot_write(&export.path))
    }

    pub fn finish(mut self) -> Result<()> {
        self.open
            .values_mut()
            .try_for_each(|export| export.finish().with_context(|| cannot_write(&export.path)))
    }
}
