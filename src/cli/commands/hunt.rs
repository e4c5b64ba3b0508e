//! `auditlens hunt`

use std::io::Write;
use std::path::PathBuf;
use std::sync::atomic::AtomicBool;

use anyhow::Result;
use clap::Args;

use crate::cli::open_index::OpenIndex;
use crate::cli::options::Listing;
use crate::cli::output::{console, hunt};
use crate::cli::{Options, Status};
use crate::export::write_json_line;
use crate::hunt::{By, Leads, Rules};
use crate::investigation::check_examples;
use crate::text::{plural, visible};

/// Run detection rules, and list what they find, the most severe first
#[derive(Args)]
#[command(after_help = "\
Examples:
  auditlens hunt evidence/
  auditlens hunt evidence/ --by actor
  auditlens hunt -i case42 --rules sigma/rules/cloud --format jsonl
  auditlens search 'rule:password_spray' -i case42")]
pub struct Hunt {
    /// Files and folders of logs; - is standard input
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Rank actors or addresses by their leads
    #[arg(long, value_enum)]
    by: Option<By>,
    /// Try the rules of --rules, or else the built-in ones, on the examples that they carry
    #[arg(long, conflicts_with_all = ["by", "paths"])]
    check: bool,
    #[arg(long, value_enum, default_value = "table")]
    format: Listing,
}

impl Hunt {
    pub fn run(self, options: &Options) -> Result<Status> {
        if self.check {
            return self.check(options);
        }
        let (range, mut index) = (options.range()?, OpenIndex::open(&self.paths, options)?);
        let (mut out, cancel) = (console::output(), &AtomicBool::new(false));
        let mut run = |leads: Leads| index.investigation.hunt_with(range, leads, cancel);
        let hunt = match (self.by, self.format) {
            (None, Listing::Jsonl) => {
                let lines = hunt::FindingLines::default();
                let hunt = run(Leads::Streamed(&|finding| lines.add(finding)))?;
                lines.print(&hunt.findings, &mut out).map(|()| hunt)?
            }
            (None, Listing::Table) => {
                let hunt = run(Leads::Top(hunt::LISTED_LEADS))?;
                hunt.findings.iter().try_for_each(|it| hunt::finding(it, options.tz, &mut out))?;
                hunt
            }
            (Some(by), format) => {
                let hunt = run(Leads::Ranked(1))?;
                let lines = hunt.ranking(by);
                match format {
                    Listing::Jsonl => {
                        lines.iter().try_for_each(|it| write_json_line(&mut out, it))?
                    }
                    Listing::Table => hunt::ranking(by, &lines, options.tz, &mut out)?,
                }
                hunt
            }
        };
        out.flush()?;
        for (label, rules) in [
            ("field never seen", &hunt.lacking),
            ("absent field", &hunt.absent),
            ("not judged", &hunt.undecided),
            ("cannot run", &hunt.unusable),
        ] {
            rules.iter().for_each(|(name, why)| console::note(label, &format!("{name}: {why}")));
        }
        console::note("hunt", &hunt.summary());
        // With a rule that could not run, no findings is no all-clear.
        let is_open = hunt.findings.is_empty() && !hunt.unusable.is_empty();
        Ok(if is_open { Status::Partial } else { index.status(hunt.findings.len() as u64) })
    }

    fn check(self, options: &Options) -> Result<Status> {
        let (rules, mut out) = (Rules::load(&options.rules)?, console::output());
        let checked = check_examples(&rules, &options.definitions()?)?;
        for rule in &checked {
            match self.format {
                Listing::Jsonl => write_json_line(&mut out, rule)?,
                Listing::Table => {
                    for fault in &rule.faults {
                        writeln!(out, "{}: {}", rule.about.name, visible(fault))?;
                    }
                }
            }
        }
        out.flush()?;
        let examples = checked.iter().map(|rule| (rule.fires + rule.misses) as u64).sum();
        let faults = checked.iter().map(|rule| rule.faults.len() as u64).sum();
        let counts = [(checked.len() as u64, "rule"), (examples, "example"), (faults, "fault")];
        console::note("check", &counts.map(|(count, noun)| plural(count, noun)).join(", "));
        anyhow::ensure!(faults == 0, "not every rule does what its examples say");
        Ok(Status::Done)
    }
}
