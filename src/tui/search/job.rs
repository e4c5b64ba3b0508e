//! One search, as the worker runs it.

use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

use anyhow::Result;

use super::overview::Overview;
use super::survey::{Survey, SurveyRequest};
use crate::index::{Outdated, Request, Response};
use crate::investigation::AnyInvestigation;
use crate::trace::Gap;
use crate::tui::task::Cancel;

pub struct Job {
    pub(super) serial: u64,
    pub request: Request,
    /// Take in what has been added to the index first.
    pub(super) refresh: bool,
    /// A column shows the rules, so all must have run.
    pub shows_rules: bool,
    pub survey: SurveyRequest,
    pub cancel: Cancel,
}

impl Job {
    pub fn run(&self, investigation: &mut AnyInvestigation, cancel: &AtomicBool) -> Answer {
        let (started, mut overview) = (Instant::now(), None);
        let mut survey = Survey::default();
        self.cancel.watch(investigation);
        investigation.forget_left_out();
        let mut search = |refresh: bool| {
            if refresh {
                investigation.refresh()?;
                overview = Some(Overview::of(investigation)?);
            }
            if self.shows_rules {
                investigation.prepare(&self.request.filter, true, cancel)?;
            }
            let response = investigation.search(&self.request, cancel)?;
            survey = self.survey.run(&self.request, &response, investigation, cancel)?;
            Ok(response)
        };
        let result = match search(self.refresh) {
            // Rows alone would not fit the counts on screen.
            Err(error)
                if anyhow::Error::is::<Outdated>(&error) && self.request.histogram.is_some() =>
            {
                search(true)
            }
            result => result,
        };
        let left_out = investigation.left_out().keys().cloned().collect();
        let trace_gaps = investigation.trace_gaps().collect();
        Answer {
            serial: self.serial,
            result,
            survey,
            left_out,
            trace_gaps,
            overview,
            took: started.elapsed(),
        }
    }
}

pub struct Answer {
    pub(super) serial: u64,
    pub result: Result<Response>,
    pub survey: Survey,
    pub(super) left_out: Vec<String>,
    pub(super) trace_gaps: Vec<Gap>,
    pub overview: Option<Overview>,
    pub took: Duration,
}
