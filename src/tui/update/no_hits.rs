//! Why a search found nothing: what each of its terms finds alone, and what products do not log.

use std::sync::atomic::Ordering;

use crate::coverage::{absences, asks_for_event_type};
use crate::index::Request;
use crate::query::{Query, parse};
use crate::tui::state::App;

const MAX_TERMS: usize = 6;

/// The same term for any value that holds this one, if it is a plain word or value.
fn loosened(term: &Query) -> Option<String> {
    let filter = term.filter();
    let (prefix, value) = match filter.conjuncts().first()?.choice() {
        Some((subject, values)) => (format!("{subject}:"), *values.first()?),
        None => (String::new(), term.text()),
    };
    let is_plain =
        value.len() > 1 && value.chars().all(|c| c.is_alphanumeric() || "._@".contains(c));
    is_plain.then(|| format!("{prefix}*{value}*"))
}

impl App {
    pub(super) fn forget_diagnosis(&mut self) {
        self.searches.term_counts.clear();
        self.searches.absences.clear();
        self.searches.diagnosis.take().inspect(|cancel| cancel.store(true, Ordering::Relaxed));
    }

    pub(super) fn diagnose(&mut self) {
        let (query, has_hits) = (self.bar.query.filter(), self.table.total > 0);
        if has_hits && !asks_for_event_type(&query) {
            return;
        }
        let parse = |text: &str| parse(text, &self.context).ok();
        let terms =
            self.bar.query.terms().take(if has_hits { 0 } else { MAX_TERMS }).filter_map(parse);
        let terms: Vec<_> =
            terms.map(|term| (loosened(&term).and_then(|text| parse(&text)), term)).collect();
        let filter = query.clone();
        let cancel = self.spawn(
            move |investigation, cancel| {
                let mut counts = Vec::new();
                for (looser, term) in terms {
                    for term in [term].into_iter().chain(looser) {
                        let total =
                            investigation.search(&Request::new(term.filter()), cancel)?.total;
                        counts.push((term.text().to_owned(), total));
                        if total > 0 {
                            break;
                        }
                    }
                }
                Ok((counts, absences(investigation, &filter, cancel)?))
            },
            move |app, (counts, absences)| {
                if app.bar.query.filter() == query {
                    (app.searches.term_counts, app.searches.absences) = (counts, absences);
                }
            },
        );
        self.searches.diagnosis = Some(cancel);
    }
}
