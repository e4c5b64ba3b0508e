//! An open investigation.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use anyhow::{Context, Result};
use log::debug;

use super::findings::Findings;
use super::nested::NestedValues;
use super::rules::{LazyRules, RULE, check_name, rule_tests};
use crate::case::{Case, Change, Contents, Dismissals, Home};
use crate::event::{EventId, Zone};
use crate::geo::Geo;
use crate::hunt::{About, Events, Hunt, Lead, Leads, Rules};
use crate::index::{
    Batch, ColumnRequest, Condensing, Engine, Health, Hit, LabelSets, Meter, Rejections, Render,
    Request, Response, Searcher, ServerIndex, Sort,
};
use crate::query::{Label, Node, Query, Subject, TimeRange};
use crate::sources::Catalog;
use crate::summary::{SummaryRequest, SummaryTable};
use crate::trace::{Gap, Limits, Trace, TraceRequest};

pub struct Investigation<E = Searcher> {
    /// The engine. It has no labels but those that the methods here give it.
    pub searcher: E,
    /// Lets a caller of release 1, who searches through that field, see the labels too.
    copy_labels: fn(&mut E, &LabelSets),
    state: State,
}

pub type AnyInvestigation = Investigation<Box<dyn Engine>>;

/// Rules that a search took in but that cannot run, by name, each with its reason.
pub type LeftOut = BTreeMap<String, String>;

/// All but the engine.
#[derive(Default)]
struct State {
    home: Home,
    /// A fork opens it at first use.
    case: Option<Case>,
    labels: LabelSets,
    rules: Arc<LazyRules>,
    findings: Findings,
    nested: NestedValues,
    left_out: LeftOut,
    trace_gaps: BTreeSet<Gap>,
}

impl State {
    /// Reads what is new in the case, after adding `change` to it.
    fn update_case(&mut self, change: Option<Change>) -> Result<()> {
        let is_new = self.case.is_none();
        let case = match &mut self.case {
            Some(case) => case,
            unopened => unopened.insert(Case::at(&self.home)?),
        };
        // Even a change that fails may have taken in those of other responders.
        let changed = match change {
            Some(change) => case.record(change).map(|()| true),
            None => case.refresh(),
        };
        if is_new || !matches!(changed, Ok(false)) {
            self.labels.set(Label::Tag, case.contents.tag_labels());
            self.labels.set(Label::Note, case.contents.note_labels());
        }
        changed.map(drop)
    }
}

impl Investigation {
    /// Of the index in this folder.
    pub fn open(index: &Path) -> Result<Self> {
        let mut this = Self::new(Searcher::open(index)?, index)?;
        this.copy_labels = |searcher, labels| searcher.own_labels = labels.clone();
        this.update_labels();
        Ok(this)
    }
}

impl Investigation<ServerIndex> {
    /// Makes a local index of the hits of `query`, without the case. Returns how many they are.
    pub(crate) fn copy_hits(
        &mut self,
        query: &Query,
        to: &Path,
        cancel: &AtomicBool,
    ) -> Result<u64> {
        let filter = self.resolved(&query.filter(), false, cancel)?.into_owned();
        self.searcher.copy_to(to, (&filter, query.text()), &self.state.labels, cancel)
    }
}

impl<E: Engine> Investigation<E> {
    /// The case is kept in `folder`.
    pub fn new(engine: E, folder: &Path) -> Result<Self> {
        Self::at(engine, Home::Folder(folder.to_owned()))
    }

    pub(crate) fn at(engine: E, home: Home) -> Result<Self> {
        let mut state = State { home, ..State::default() };
        state.update_case(None)?;
        Ok(Self { searcher: engine, copy_labels: |_, _| {}, state })
    }

    /// Adds the Sigma rules in these folders to the built-in ones.
    pub fn with_rules(mut self, folders: &[PathBuf]) -> Self {
        self.state.rules = Arc::new(LazyRules::new(folders));
        self.forget_findings();
        self
    }

    /// Those given to [`Self::with_rules`].
    pub(crate) fn rule_folders(&self) -> &[PathBuf] {
        self.state.rules.folders()
    }

    /// Adds what these databases say of each address.
    pub(crate) fn with_geo(mut self, geo: Geo) -> Self {
        self.state.labels.set_geo(Arc::new(geo));
        self.forget_findings();
        self
    }

    /// Where its work is counted from now on. A fork starts with a meter of its own.
    pub(crate) fn set_meter(&mut self, meter: Meter) {
        self.state.labels.meter = meter;
    }

    /// Spends memory so that it and its forks read a raw path or a detail only once.
    pub(crate) fn keep_values(&mut self) {
        self.state.labels.keeps_values = true;
    }

    /// `None` if none were given.
    pub(crate) fn geo(&self) -> Option<&Geo> {
        self.state.labels.geo().map(Arc::as_ref)
    }

    pub fn boxed(self) -> AnyInvestigation
    where
        E: 'static,
    {
        let Self { searcher, state, .. } = self;
        Investigation { searcher: Box::new(searcher), copy_labels: |_, _| {}, state }
    }

    /// A second handle, for another thread. It reads nothing until it is used. The two share the
    /// open index and what rules have found, until one of them is refreshed and sees new events.
    pub fn fork(&self) -> AnyInvestigation {
        let State { home, rules, findings, .. } = &self.state;
        let (home, rules, findings) = (home.clone(), Arc::clone(rules), findings.clone());
        let mut state = State { home, rules, findings, ..State::default() };
        self.state.labels.geo().inspect(|&geo| state.labels.set_geo(Arc::clone(geo)));
        state.labels.keeps_values = self.state.labels.keeps_values;
        Investigation { searcher: self.searcher.fork(), copy_labels: |_, _| {}, state }
    }

    /// Where the case and its journal are kept.
    pub(crate) fn home(&self) -> &Home {
        &self.state.home
    }

    pub fn health(&self) -> &Health {
        self.searcher.health()
    }

    /// The text that could not be read as records.
    pub fn rejections(&self) -> Result<Rejections> {
        self.searcher.rejections()
    }

    /// The definitions that the events were normalized with.
    pub fn catalog(&self) -> Result<Arc<Catalog>> {
        self.searcher.catalog()
    }

    /// Takes in what has been committed to the index since.
    pub fn refresh(&mut self) -> Result<()> {
        if self.searcher.refresh()? {
            self.state.nested = NestedValues::default();
            self.forget_findings();
        }
        Ok(())
    }

    /// As it is now, with other responders' changes.
    pub fn case(&mut self) -> Result<&Contents> {
        self.state.update_case(None)?;
        self.update_labels();
        Ok(&self.state.case.as_ref().context("the case is not open")?.contents)
    }

    pub fn record(&mut self, change: Change) -> Result<()> {
        let recorded = self.state.update_case(Some(change));
        self.update_labels();
        recorded
    }

    fn forget_findings(&mut self) {
        self.state.findings = Findings::new(&self.state.labels);
        self.update_labels();
    }

    /// Gives `rule:` the findings so far, once the rules are loaded.
    fn update_labels(&mut self) {
        let State { labels, rules, findings, .. } = &mut self.state;
        if let Some(rules) = rules.loaded() {
            if !findings.was_made_with(labels) && rules.read_labels() {
                *findings = Findings::new(labels);
            }
            labels.set(Label::Rule, findings.labels());
        }
        (self.copy_labels)(&mut self.searcher, labels);
    }

    pub fn search(&mut self, request: &Request, cancel: &AtomicBool) -> Result<Response> {
        let by_rule =
            request.sort.by == RULE || request.facets.iter().any(|facet| facet.subject == RULE);
        let request = match self.resolved(&request.filter, by_rule, cancel)? {
            Cow::Owned(filter) => &Request { filter, ..request.clone() },
            Cow::Borrowed(_) => request,
        };
        self.searcher.search(request, &self.state.labels, cancel)
    }

    pub fn each_hit(
        &mut self,
        filter: &Node,
        sort: &Sort,
        cancel: &AtomicBool,
        take: &mut dyn FnMut(Hit) -> Result<ControlFlow<()>>,
    ) -> Result<u64> {
        let filter = &*self.resolved(filter, sort.by == RULE, cancel)?;
        self.searcher.each_hit(filter, sort, &self.state.labels, cancel, take)
    }

    /// Spares the search for what is known of the hits' addresses, which goes through all events.
    pub(crate) fn use_plain_hits(&mut self) {
        self.state.labels.has_plain_hits = true;
    }

    pub(crate) fn each_row(
        &mut self,
        filter: &Node,
        sort: &Sort,
        cancel: &AtomicBool,
        render: Render,
        take: &mut dyn FnMut(&[u8]) -> Result<ControlFlow<()>>,
    ) -> Result<u64> {
        let filter = &*self.resolved(filter, sort.by == RULE, cancel)?;
        self.searcher.each_row(filter, sort, &self.state.labels, cancel, render, take)
    }

    /// The ids of all hits, in no particular order.
    pub fn ids(&mut self, filter: &Node, cancel: &AtomicBool) -> Result<Vec<EventId>> {
        let mut ids = Vec::new();
        self.each_batch(filter, (&[], None), cancel, &mut |batch| {
            ids.extend(batch.events.into_iter().map(|(id, _)| id));
        })?;
        Ok(ids)
    }

    /// Gives `take` the hits' column of each subject apart, with the subject's position. Returns how
    /// many hits there are, if there is a subject.
    pub(super) fn each_column(
        &mut self,
        filter: &Node,
        (subjects, how): (&[Subject], Condensing),
        cancel: &AtomicBool,
        take: &mut dyn FnMut(usize, Batch) -> Result<()>,
    ) -> Result<u64> {
        let scope = &*self.resolved(filter, subjects.contains(&RULE), cancel)?;
        let filter = &Node::ALL;
        let request = |one| ColumnRequest { scope, filter, subjects: Some(one) };
        let requests = Vec::from_iter(subjects.chunks(1).map(request));
        let counts =
            self.searcher.condensed_columns(&requests, how, &self.state.labels, cancel, take)?;
        Ok(counts.first().copied().unwrap_or(0))
    }

    /// Gives `take` these columns of all hits.
    pub(super) fn each_batch(
        &mut self,
        filter: &Node,
        (subjects, condensing): (&[Subject], Option<Condensing>),
        cancel: &AtomicBool,
        take: &mut dyn FnMut(Batch),
    ) -> Result<()> {
        let filter = &*self.resolved(filter, subjects.contains(&RULE), cancel)?;
        let request = ColumnRequest { scope: &Node::ALL, filter, subjects: Some(subjects) };
        let (labels, take) = (&self.state.labels, &mut |_, batch| {
            take(batch);
            Ok(())
        });
        match condensing {
            Some(how) => self.searcher.condensed_columns(&[request], how, labels, cancel, take),
            None => self.searcher.columns(&[request], labels, cancel, take),
        }
        .map(drop)
    }

    /// Prepares for `filter`, and gives it as an engine takes it: with the values of its nested
    /// queries in their place.
    fn resolved<'f>(
        &mut self,
        filter: &'f Node,
        all_rules: bool,
        cancel: &AtomicBool,
    ) -> Result<Cow<'f, Node>> {
        self.prepare(filter, all_rules, cancel)?;
        let mut filter = Cow::Borrowed(filter);
        if filter.has_nested_query() {
            let events = Events { engine: &self.searcher, labels: &self.state.labels, cancel };
            self.state.nested.resolve(filter.to_mut(), events, &mut self.state.trace_gaps)?;
        }
        Ok(filter)
    }

    /// The same for all the filters of `query`, those of its summary too.
    fn resolved_query(&mut self, query: &Query, cancel: &AtomicBool) -> Result<Query> {
        let mut query = query.clone();
        for filter in query.filters_mut().filter(|filter| filter.has_nested_query()) {
            *filter = self.resolved(filter, false, cancel)?.into_owned();
        }
        Ok(query)
    }

    /// The rules, loaded, with the labels up to date for running them.
    fn rules(&mut self) -> Result<Arc<LazyRules>> {
        self.state.rules.load()?;
        self.case()?;
        Ok(Arc::clone(&self.state.rules))
    }

    fn events<'a>(&'a self, cancel: &'a AtomicBool) -> Events<'a> {
        Events { engine: &self.searcher, labels: &self.state.labels, cancel }
    }

    /// The table of a query that has `stats`. Bins of time are in `zone`.
    pub(crate) fn summarize(
        &mut self,
        query: &Query,
        zone: Zone,
        cancel: &AtomicBool,
    ) -> Result<SummaryTable> {
        let query = self.resolved_query(query, cancel)?;
        let stats = query.stats().context("the query has no summary")?;
        let request = SummaryRequest { filter: &query.filter(), stats, zone };
        self.prepare(&request.all_filters(), request.reads(&RULE), cancel)?;
        request.answer(&self.searcher, &self.state.labels, cancel)
    }

    pub(crate) fn trace(&mut self, request: &TraceRequest, cancel: &AtomicBool) -> Result<Trace> {
        let earlier = std::mem::take(&mut self.state.trace_gaps);
        let start = self.resolved(&request.filter(), false, cancel).map(Cow::into_owned);
        // What a trace in the starting query lacks, this one may lack too.
        let inner = std::mem::replace(&mut self.state.trace_gaps, earlier);
        let mut trace = request.answer(&start?, Limits::default(), self.events(cancel))?;
        trace.gaps.extend(inner);
        self.state.trace_gaps.extend(&trace.gaps);
        Ok(trace)
    }

    /// `rule:` then needs no rule to run again.
    pub fn hunt(&mut self, range: TimeRange, cancel: &AtomicBool) -> Result<Hunt> {
        let hunt = self.hunt_with(range, Leads::LISTED, cancel)?;
        if range == TimeRange::default() {
            let names = self.state.rules.load()?.listed().map(|(about, _)| about.name.clone());
            self.state.findings.add(names.collect(), &hunt.findings);
            self.update_labels();
        }
        Ok(hunt)
    }

    pub(crate) fn hunt_with(
        &mut self,
        range: TimeRange,
        leads: Leads,
        cancel: &AtomicBool,
    ) -> Result<Hunt> {
        let (rules, dismissals) = (self.rules()?, self.dismissals()?);
        rules.load()?.run_all(self.events(cancel), range, leads, Some(&dismissals))
    }

    /// As they are now, with other responders'. [`Hunt::apply`] brings a hunt up to date with them.
    pub(crate) fn dismissals(&self) -> Result<Dismissals> {
        Dismissals::read(self.home())
    }

    /// Sets a lead aside, or with no reason brings it back.
    pub(crate) fn dismiss(&self, lead: &Lead, reason: Option<&str>) -> Result<()> {
        Dismissals::record(self.home(), &lead.rule, &lead.ids, reason)
    }

    /// Brings the labels up to date, running the rules that `filter` names, or else all.
    pub fn prepare(&mut self, filter: &Node, all_rules: bool, cancel: &AtomicBool) -> Result<()> {
        let tests = rule_tests(filter);
        if tests.is_empty() && !all_rules {
            return self.case().map(drop);
        }
        let rules = self.rules()?;
        let (rules, mut names) = (rules.load()?, Vec::new());
        tests.iter().try_for_each(|test| check_name(rules, test))?;
        for (About { name, .. }, fault) in rules.listed() {
            if all_rules || tests.iter().any(|test| test.accepts(name)) {
                self.state.left_out.extend(fault.map(|why| (name.clone(), why.clone())));
                match self.state.findings.has_run(name) {
                    true => debug!("rule {name}: taken from the cache"),
                    false => names.push(name.clone()),
                }
            }
        }
        if !names.is_empty() {
            let wanted = |name: &str| names.iter().any(|other| other == name);
            let findings = rules.run_some(self.events(cancel), &wanted)?;
            self.state.findings.add(names, &findings);
        }
        // Also if it ran none: a fork may just have added one that it counts on.
        self.update_labels();
        Ok(())
    }

    /// The rules that `filter` names, whose authors are to be shown with their matches.
    pub fn rules_in(&self, filter: &Node) -> Vec<&About> {
        let (tests, State { rules, findings, .. }) = (rule_tests(filter), &self.state);
        let all = rules.loaded().into_iter().flat_map(Rules::listed).map(|(about, _)| about);
        let named = all.filter(|about| tests.iter().any(|test| test.accepts(&about.name)));
        named.filter(|about| findings.has_events(&about.name)).collect()
    }

    /// What the searches since [`Self::forget_left_out`] lack. Whoever shows them must say so.
    pub fn left_out(&self) -> &LeftOut {
        &self.state.left_out
    }

    /// The same for their traces.
    pub(crate) fn trace_gaps(&self) -> impl Iterator<Item = Gap> {
        self.state.trace_gaps.iter().copied()
    }

    /// Sentences on both the rules and the traces.
    pub fn left_out_warnings(&self) -> impl Iterator<Item = String> {
        let sentence = |(name, why)| format!("left out the rule {name}, which cannot run: {why}");
        self.state.left_out.iter().map(sentence).chain(self.trace_gaps().map(|gap| gap.to_string()))
    }

    pub fn forget_left_out(&mut self) {
        self.state.left_out.clear();
        self.state.trace_gaps.clear();
    }

    /// Whether any rule that has been run found events.
    pub fn has_findings(&self) -> bool {
        self.state.findings.has_any_events()
    }
}
