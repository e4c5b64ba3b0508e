//! An index together with its case and its rules: what commands and the screen search.

use std::collections::{BTreeMap, HashMap};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicBool;

use anyhow::{Result, bail};

use crate::case::{Case, Change, Contents};
use crate::event::EventId;
use crate::hunt::{About, Finding, Hunt, Rules};
use crate::index::{Hit, Labels, Request, Response, Searcher, Sort};
use crate::query::{Label, Node, Subject, Term, Test, TimeRange};
use crate::text::closest;

const RULE: Subject = Subject::Label(Label::Rule);

pub struct Investigation {
    pub searcher: Searcher,
    case: Case,
    rule_folders: Vec<PathBuf>,
    /// Loaded at first use.
    rules: Option<Rules>,
    /// The events of each rule that has been run since the events last changed.
    found: HashMap<String, Vec<EventId>>,
    left_out: LeftOut,
}

/// Rules that a search took in but that cannot run, by name, each with its reason.
pub type LeftOut = BTreeMap<String, String>;

/// What `node` asks of `rule:`, under a negation too.
fn rule_tests(node: &Node) -> Vec<&Test> {
    match node {
        Node::And(nodes) | Node::Or(nodes) => nodes.iter().flat_map(rule_tests).collect(),
        Node::Not(inner) => rule_tests(inner),
        Node::Term(Term::Value(RULE, test)) => vec![test],
        Node::Term(_) => Vec::new(),
    }
}

impl Investigation {
    pub fn open(index: &Path) -> Result<Self> {
        let (searcher, case) = (Searcher::open(index)?, Case::open(index)?);
        let mut this = Self {
            searcher,
            case,
            rule_folders: Vec::new(),
            rules: None,
            found: Default::default(),
            left_out: LeftOut::new(),
        };
        this.label();
        Ok(this)
    }

    /// Adds the Sigma rules in these folders to the built-in ones.
    pub fn with_rules(self, folders: &[PathBuf]) -> Self {
        Self { rule_folders: folders.to_vec(), ..self }
    }

    /// Takes in what has been committed to the index since.
    pub fn refresh(&mut self) -> Result<()> {
        if self.searcher.refresh()? {
            self.forget_findings();
        }
        Ok(())
    }

    fn forget_findings(&mut self) {
        self.found.clear();
        self.searcher.set_labels(Label::Rule, Labels::default());
    }

    /// As it is now, with other responders' changes.
    pub fn case(&mut self) -> Result<&Contents> {
        if self.case.refresh()? {
            self.label();
        }
        Ok(&self.case.contents)
    }

    pub fn record(&mut self, change: Change) -> Result<()> {
        let recorded = self.case.record(change);
        self.label();
        recorded
    }

    fn label(&mut self) {
        self.searcher.set_labels(Label::Tag, self.case.contents.tag_labels());
        self.searcher.set_labels(Label::Note, self.case.contents.note_labels());
        if self.rules.as_ref().is_some_and(Rules::read_labels) {
            self.forget_findings();
        }
    }

    pub fn search(&mut self, request: &Request, cancel: &AtomicBool) -> Result<Response> {
        let by_rule =
            request.sort.by == RULE || request.facets.iter().any(|facet| facet.subject == RULE);
        self.prepare(&request.filter, by_rule, cancel)?;
        self.searcher.search(request, cancel)
    }

    pub fn each_hit(
        &mut self,
        filter: &Node,
        sort: &Sort,
        cancel: &AtomicBool,
        take: &mut dyn FnMut(Hit) -> Result<ControlFlow<()>>,
    ) -> Result<u64> {
        self.prepare(filter, sort.by == RULE, cancel)?;
        self.searcher.each_hit(filter, sort, cancel, take)
    }

    pub fn ids(&mut self, filter: &Node, cancel: &AtomicBool) -> Result<Vec<EventId>> {
        self.prepare(filter, false, cancel)?;
        self.searcher.ids(filter, cancel)
    }

    pub fn hunt(&mut self, range: TimeRange, cancel: &AtomicBool) -> Result<Hunt> {
        self.case()?;
        let rules = loaded(&mut self.rules, &self.rule_folders)?;
        let names: Vec<_> = rules.listed().map(|(about, _)| about.name.clone()).collect();
        let hunt = rules.hunt(&self.searcher, range, cancel)?;
        if range == TimeRange::default() {
            self.remember(names, &hunt.findings);
        }
        Ok(hunt)
    }

    /// The rules that `filter` names, whose authors are to be shown with their matches.
    pub fn rules_in(&self, filter: &Node) -> Vec<&About> {
        let (tests, rules) = (rule_tests(filter), self.rules.iter().flat_map(Rules::listed));
        let has_hits = |name: &str| self.found.get(name).is_some_and(|ids| !ids.is_empty());
        let rules = rules.map(|(about, _)| about).filter(|about| has_hits(&about.name));
        rules.filter(|about| tests.iter().any(|test| test.accepts(&about.name))).collect()
    }

    /// What the searches since [`Self::forget_left_out`] lack. Whoever shows them must say so.
    pub fn left_out(&self) -> &LeftOut {
        &self.left_out
    }

    pub fn left_out_warnings(&self) -> impl Iterator<Item = String> {
        let sentence = |(name, why)| format!("left out the rule {name}, which cannot run: {why}");
        self.left_out.iter().map(sentence)
    }

    pub fn forget_left_out(&mut self) {
        self.left_out.clear();
    }

    /// Whether any rule that has been run found events.
    pub fn has_findings(&self) -> bool {
        self.found.values().any(|ids| !ids.is_empty())
    }

    /// Brings the labels up to date, running the rules that `filter` names, or else all.
    pub fn prepare(&mut self, filter: &Node, all_rules: bool, cancel: &AtomicBool) -> Result<()> {
        self.case()?;
        let tests = rule_tests(filter);
        if tests.is_empty() && !all_rules {
            return Ok(());
        }
        let rules = loaded(&mut self.rules, &self.rule_folders)?;
        for test in &tests {
            let Test::Equals { folded: name, .. } = test else { continue };
            match rules.listed().find(|(about, _)| about.name == *name) {
                Some((_, None)) => {}
                Some((_, Some(why))) => bail!("the rule {name} cannot run: {why}"),
                None => match closest(name, rules.listed().map(|(about, _)| &*about.name)) {
                    Some(near) => bail!("there is no rule {name}: did you mean {near}?"),
                    None => bail!("there is no rule {name}: one of your own needs --rules DIR"),
                },
            }
        }
        let mut names = Vec::new();
        for (About { name, .. }, fault) in rules.listed() {
            if all_rules || tests.iter().any(|test| test.accepts(name)) {
                self.left_out.extend(fault.map(|why| (name.clone(), why.clone())));
                names.extend((!self.found.contains_key(name)).then(|| name.clone()));
            }
        }
        if !names.is_empty() || self.found.is_empty() {
            let wanted = |name: &str| names.iter().any(|other| other == name);
            let findings = rules.findings(&self.searcher, &wanted, cancel)?;
            self.remember(names, &findings);
        }
        Ok(())
    }

    fn remember(&mut self, names: Vec<String>, findings: &[Finding]) {
        let found = &mut self.found;
        found.extend(names.into_iter().map(|name| (name, Vec::new())));
        found.extend(
            findings.iter().map(|finding| (finding.about.name.clone(), finding.ids.clone())),
        );
        let (mut labels, mut found) = (Labels::default(), Vec::from_iter(found.iter()));
        found.sort_unstable_by_key(|(name, _)| *name);
        found.into_iter().for_each(|(name, ids)| labels.add(name, ids.iter().copied()));
        self.searcher.set_labels(Label::Rule, labels);
    }
}

fn loaded<'a>(rules: &'a mut Option<Rules>, folders: &[PathBuf]) -> Result<&'a Rules> {
    match rules {
        Some(rules) => Ok(rules),
        None => Ok(rules.insert(Rules::load(folders)?)),
    }
}
