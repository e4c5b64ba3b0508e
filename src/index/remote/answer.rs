//! Answering a request, each part of it on the server if that can, and otherwise here.

use anyhow::Result;

use super::clause::Clause;
use super::document::Reader;
use super::inquiry::Inquiry;
use super::layout::column_of;
use super::scan::Flow;
use super::settle::Hits;
use crate::event::Field;
use crate::index::parallel::until_break;
use crate::index::{
    Anchor, Engine, Facet, FacetRequest, Hit, Page, Request, Response, Sort, in_parallel, locked,
};
use crate::query::Node;

/// The server works on so many parts of one request at once.
const AT_ONCE: usize = 8;

enum Part {
    Facet(Facet),
    Rest(Response),
}

struct FacetJob<'r> {
    request: &'r FacetRequest,
    /// Of the events that it counts.
    filter: Node,
    hits: Hits,
    /// Values to list whatever their count.
    chosen: Vec<&'r str>,
}

impl<'r> FacetJob<'r> {
    /// With its hits still to be decided.
    fn of(request: &'r FacetRequest, whole: &'r Node) -> Self {
        let (own, others): (Vec<_>, Vec<_>) =
            whole.conjuncts().into_iter().partition(|node| request.looks_beyond(node));
        let chosen = own.iter().filter_map(|node| node.choice()).flat_map(|it| it.1).collect();
        let filter = if own.is_empty() {
            whole.clone()
        } else {
            Node::And(others.into_iter().cloned().collect())
        };
        Self { request, filter, hits: Hits::Among(Clause::ALL), chosen }
    }
}

fn is_by_time(sort: &Sort) -> bool {
    sort.by == Sort::default().by
}

impl Inquiry<'_> {
    pub fn answer(&self, request: &Request) -> Result<Response> {
        let mut facets =
            Vec::from_iter(request.facets.iter().map(|it| FacetJob::of(it, &request.filter)));
        // A facet that looks beyond its choice has more events, so its spool serves the others.
        let mut in_order = Vec::from_iter(&mut facets);
        in_order.sort_by_key(|job| job.chosen.is_empty());
        for job in in_order {
            job.hits = self.prepared(&job.filter)?;
        }
        let hits = self.prepared(&request.filter)?;
        let parts = in_parallel(facets.len() + 1, AT_ONCE, |at| match at.checked_sub(1) {
            None => self.all_but_facets(&hits, request).map(Part::Rest),
            Some(at) => self.any_facet(&facets[at], &request.filter).map(Part::Facet),
        })?;
        let mut response = Response::default();
        for part in parts {
            match part {
                Part::Rest(rest) => response = rest,
                Part::Facet(facet) => response.facets.push(facet),
            }
        }
        Ok(response)
    }

    /// With the spool that it needs.
    fn prepared(&self, filter: &Node) -> Result<Hits> {
        let hits = self.decide(filter)?;
        if let Hits::Among(candidates) = &hits {
            self.spool(candidates)?;
        }
        Ok(hits)
    }

    fn search_here(&self, candidates: &Clause, request: &Request) -> Result<Response> {
        let spool = self.spool(candidates)?;
        Engine::search(&mut *locked(&spool.searcher), request, self.labels, self.cancel)
    }

    /// `filter` is that of the whole request.
    fn any_facet(&self, job: &FacetJob, filter: &Node) -> Result<Facet> {
        let &FacetJob { request, ref hits, ref chosen, .. } = job;
        let here = |candidates: &Clause| {
            let request = Request { facets: vec![request.clone()], ..Request::new(filter.clone()) };
            Ok(self.search_here(candidates, &request)?.facets.remove(0))
        };
        match (hits, column_of(&request.subject)) {
            (Hits::Among(candidates), _) => here(candidates),
            (Hits::OnServer(hits), Some(field)) => self.facet(hits, field, request, chosen),
            (Hits::OnServer(hits), None) => {
                let spool = self.spool(&hits.and(self.may_have(&request.subject)?))?;
                let (facet, left_out) =
                    (here(&spool.query)?, hits.and(spool.query.clone().negated()));
                Ok(Facet { missing: facet.missing + self.count(&left_out)?, ..facet })
            }
        }
    }

    fn all_but_facets(&self, hits: &Hits, request: &Request) -> Result<Response> {
        let hits = match hits {
            Hits::OnServer(hits) if request.page.is_none() || is_by_time(&request.sort) => hits,
            _ => {
                let page = request
                    .page
                    .map(|page| self.anchored_among(hits.at_least(), page))
                    .transpose()?;
                let request = Request { facets: Vec::new(), page, ..request.clone() };
                return self.search_here(hits.at_least(), &request);
            }
        };
        let total = self.count(hits)?;
        let histogram = request.histogram.map(|it| self.histogram(hits, total, &it)).transpose()?;
        let mut response = Response { total, histogram, ..Response::default() };
        if let Some(page) = request.page.filter(|_| total > 0) {
            self.fill_page(hits, (page, request.sort.descending), &mut response)?;
        }
        Ok(response)
    }

    /// A spool cannot tell the time of an event that it lacks.
    fn anchored_among(&self, candidates: &Clause, page: Page) -> Result<Page> {
        let Anchor::Event(id) = page.anchor else { return Ok(page) };
        let is_among = self.count(&candidates.and(Clause::term(Field::Id.name(), id)))? > 0;
        let time = if is_among { None } else { self.time_of(id)? };
        Ok(Page { anchor: time.map_or(page.anchor, Anchor::Time), ..page })
    }

    /// Hits that the server knows come in order of time as they are fetched, however many they are.
    pub fn each_hit(
        &self,
        filter: &Node,
        sort: &Sort,
        take: &mut dyn FnMut(Hit) -> Flow,
    ) -> Result<u64> {
        let hits = match self.decide(filter)? {
            Hits::OnServer(hits) if is_by_time(sort) => hits,
            hits => {
                let engine = self.local_engine(hits.at_least())?;
                return engine.each_hit(filter, sort, self.labels, self.cancel, take);
            }
        };
        let (total, catalog) = (self.count(&hits)?, self.known.catalog.get(None)?);
        let (mut reader, step) =
            (Reader::new(&catalog), self.labels.meter.step("fetching hits", total));
        self.view.scan(&hits, (total, sort.descending), self.cancel, &mut |events| {
            step.advance(events.len() as u64);
            until_break(self.hits(events, &mut reader)?, &mut *take)
        })?;
        Ok(total)
    }
}
