//! How complete an index is. Whatever tells a responder of a gap is made from this.

use crate::ingest::{Counts, NotUnderstood, problem_lines};
use crate::input::{Digested, Problem, Severity};
use crate::text::plural;

#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Health {
    pub events: u64,
    /// Events that were indexed, and that the index no longer holds.
    pub missing_events: u64,
    /// Rejected text that was kept, and that it no longer holds.
    pub missing_rejections: u64,
    /// The paths named to builds that are running or were cut off.
    pub unfinished: Vec<String>,
    pub files: Vec<EvidenceFile>,
    /// Which events it has, if it is a copy of only some of a case.
    pub excerpt: Option<String>,
}

/// A file that was read, and what became of its records.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct EvidenceFile {
    /// As it was named.
    pub name: String,
    pub path: String,
    /// `None` if it could not be read to its end.
    pub digested: Option<Digested>,
    /// Other contents have since been read at this path.
    pub replaced: bool,
    pub counts: Counts,
    pub problems: Vec<Problem>,
    pub not_understood: NotUnderstood,
}

impl Health {
    /// How many records were rejected.
    pub fn rejected(&self) -> u64 {
        self.files.iter().map(|file| file.counts.rejected).sum()
    }

    pub fn problems(&self) -> impl Iterator<Item = (&EvidenceFile, &Problem)> {
        self.files.iter().flat_map(|file| file.problems.iter().map(move |problem| (file, problem)))
    }

    /// Those that pass `test` as lines, with one for a problem that many files have.
    pub fn problem_lines(&self, test: impl Fn(&EvidenceFile, &Problem) -> bool) -> Vec<String> {
        let problems = self.problems().filter(|(file, problem)| test(file, problem));
        let lines = problem_lines(problems.map(|(file, problem)| (&*file.name, problem)));
        lines.into_iter().map(|(_, line)| line).collect()
    }

    pub fn not_understood(&self) -> NotUnderstood {
        self.files.iter().fold(NotUnderstood::default(), |sum, file| sum + file.not_understood)
    }

    fn files_with(&self, severity: Severity) -> impl Iterator<Item = &EvidenceFile> {
        self.files.iter().filter(move |file| file.problems.iter().any(|p| p.severity == severity))
    }

    /// Whether the index has lost something, so that every answer from it is partial.
    pub fn is_damaged(&self) -> bool {
        self.missing_events > 0 || self.missing_rejections > 0
    }

    /// What has been lost, and how to get it back.
    pub fn damage(&self) -> Option<String> {
        let lost = [(self.missing_events, "event"), (self.missing_rejections, "rejected record")];
        let lost = lost.iter().filter(|(count, _)| *count > 0).map(|&(n, noun)| plural(n, noun));
        let lost = lost.collect::<Vec<_>>().join(" and ");
        let is_one = self.missing_events + self.missing_rejections == 1;
        let (verb, pronoun) = if is_one { ("is", "it") } else { ("are", "them") };
        self.is_damaged().then(|| {
            format!(
                "{lost} {verb} missing from the index: index-build on the logs restores {pronoun}"
            )
        })
    }

    pub(crate) fn excerpt_warning(&self) -> Option<String> {
        self.excerpt.as_ref().map(|which| format!("this index began as a copy of only {which}"))
    }

    /// What a command says before it answers. It has just listed the problems of the files that
    /// are `listed`.
    pub fn warnings(&self, listed: &dyn Fn(&EvidenceFile) -> bool) -> Vec<String> {
        let mut warnings = Vec::from_iter(self.damage().into_iter().chain(self.excerpt_warning()));
        warnings.extend(self.unfinished.iter().map(|path| {
            format!("indexing {path} is running or was cut off: events may be missing")
        }));
        let unread = || self.files_with(Severity::Unreadable).filter(|file| !listed(file));
        if let Some(EvidenceFile { name, .. }) = unread().next() {
            let files = plural(unread().count() as u64, "file");
            let records = plural(self.rejected(), "record");
            warnings.push(format!("{files} not read in full, such as {name}; {records} rejected"));
        }
        warnings.extend(self.problem_lines(|file, it| it.kind.affects_answers() && !listed(file)));
        warnings.extend((self.events == 0).then(|| "the index holds no events".to_owned()));
        warnings
    }

    /// Every way in which the index falls short of the logs, for a receipt or a report.
    pub fn gaps(&self) -> Vec<String> {
        let damage =
            self.damage().into_iter().chain(self.excerpt_warning()).map(|it| format!("{it}."));
        let unfinished =
            self.unfinished.iter().map(|path| format!("Indexing {path} has not finished."));
        let problems = self.problem_lines(|_, _| true);
        damage.chain(unfinished).chain(problems).collect()
    }

    /// A few words for each kind of gap but unfinished builds, for a status line.
    pub fn summary(&self) -> Vec<String> {
        let files = |severity| self.files_with(severity).count() as u64;
        let rejected = self.rejected();
        let unread = if rejected > 0 { 0 } else { files(Severity::Unreadable) };
        let counts = [
            (self.missing_events, "event", "missing"),
            (self.missing_rejections, "rejected record", "missing"),
            (unread, "file", "not read in full"),
            (files(Severity::Skipped), "file", "skipped"),
            (rejected, "record", "rejected"),
        ];
        let mut parts: Vec<_> = (counts.into_iter().filter(|(count, ..)| *count > 0))
            .map(|(count, noun, what)| format!("{} {what}", plural(count, noun)))
            .collect();
        if parts.is_empty() && files(Severity::Warning) > 0 {
            parts.push(format!("warnings on {}", plural(files(Severity::Warning), "file")));
        }
        parts.extend(self.excerpt.as_ref().map(|_| "a partial copy".to_owned()));
        parts
    }
}
