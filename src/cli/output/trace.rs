//! A trace as a tree, and as JSON Lines.

use std::io::Write;

use anyhow::Result;
use serde::Serialize;
use serde_json::json;

use super::console;
use crate::event::{Zone, time_or_none};
use crate::export::write_json_line;
use crate::text::{Break, Wrap, grouped, plural, visible};
use crate::trace::{Activity, Branch, Gap, Lead, LinkEvent, Origin, Trace};

/// Deeper branches are not indented further, and name their parent instead.
const MAX_DEPTH: usize = 6;
/// Of the actors and the addresses of a branch.
const NAMED_VALUES: usize = 3;
/// As in the table of `search`.
const SHORT_ID: usize = 10;

struct Printer<'a> {
    out: &'a mut dyn Write,
    width: usize,
    zone: Zone,
}

pub fn print_tree(out: &mut dyn Write, trace: &Trace, zone: Zone) -> Result<()> {
    let mut printer = Printer { out, width: console::width().unwrap_or(80), zone };
    printer.heading(&format!("Trace: {} ({zone})", trace.whole.extent(zone)))?;
    // Unwrapped, so that it can be pasted.
    writeln!(printer.out, "{}", visible(&trace.query))?;
    for gap in &trace.gaps {
        printer.lines("", &format!("Incomplete: auditlens {gap}."))?;
    }
    writeln!(printer.out)?;
    printer.tree(trace)?;
    if !trace.origins.is_empty() {
        printer.section("Origins, not followed")?;
        trace.origins.iter().try_for_each(|origin| printer.origin(origin))?;
    }
    if !trace.leads.is_empty() {
        printer.section("Leads, not followed; add one with --add")?;
        trace.leads.iter().try_for_each(|lead| printer.lead(lead))?;
    }
    Ok(())
}

impl Printer<'_> {
    fn heading(&mut self, text: &str) -> Result<()> {
        Ok(writeln!(self.out, "{}", console::heading(&visible(text)))?)
    }

    fn section(&mut self, title: &str) -> Result<()> {
        writeln!(self.out)?;
        self.heading(title)
    }

    fn lines(&mut self, margin: &str, text: &str) -> Result<()> {
        let room = self.width.saturating_sub(margin.chars().count()).max(20);
        let lines = Wrap::new(room, Break::Words).hanging(2).lines(text);
        Ok(lines.iter().try_for_each(|line| writeln!(self.out, "{margin}{line}"))?)
    }

    fn tree(&mut self, Trace { start, branches, .. }: &Trace) -> Result<()> {
        let guide = |goes_on: bool| if goes_on { "│  " } else { "   " };
        let depths: Vec<_> = branches.iter().map(|branch| branch.depth.min(MAX_DEPTH)).collect();
        self.heading("start")?;
        for text in self.activity(start) {
            self.lines(guide(!branches.is_empty()), &text)?;
        }
        let mut guides = Vec::new();
        for (at, (branch, has_sibling)) in branches.iter().zip(have_siblings(&depths)).enumerate() {
            guides.truncate(depths[at]);
            write!(self.out, "{}{}", guides.concat(), if has_sibling { "├─ " } else { "└─ " })?;
            self.heading(&format!("{} {}", branch.kind.name(), branch.value))?;
            guides.push(guide(has_sibling));
            let margin = guides.concat() + guide(depths.get(at + 1) > Some(&depths[at]));
            if let Some(parent) = branch.parent.filter(|_| branch.depth > MAX_DEPTH) {
                self.lines(&margin, &format!("below {}", branches[parent].value))?;
            }
            self.details(branch).iter().try_for_each(|text| self.lines(&margin, text))?;
        }
        Ok(())
    }

    fn details(&self, branch: &Branch) -> Vec<String> {
        let mut lines = Vec::from_iter(some_of("also", &branch.aliases));
        lines.push(format!("{} {}", branch.relation(), self.event(&branch.link)));
        lines.extend(branch.earlier_link.iter().map(|it| format!("earlier {}", self.event(it))));
        match branch.is_cut {
            true => lines.push("cut, and not followed".to_owned()),
            false => lines.extend(self.activity(&branch.activity)),
        }
        lines
    }

    fn activity(&self, activity: &Activity) -> Vec<String> {
        let who = some_of("as", &activity.actors).into_iter().chain(some_of("from", &activity.ips));
        let lines =
            [activity.extent(self.zone), Vec::from_iter(who).join(", "), activity.actions_text()];
        lines.into_iter().filter(|line| !line.is_empty()).collect()
    }

    fn event(&self, LinkEvent { id, time, product, action, .. }: &LinkEvent) -> String {
        let time = time_or_none(*time, self.zone);
        format!("{} {}, {time}", &id.to_string()[..SHORT_ID], action.as_ref().unwrap_or(product))
    }

    fn origin(&mut self, Origin { value, event, is_traced }: &Origin) -> Result<()> {
        self.lines("  ", value)?;
        self.lines("     ", &format!("issued by {}", self.event(event)))?;
        let who = [some_of("as", event.actor.as_slice()), some_of("from", event.ip.as_slice())];
        let traced = is_traced.then(|| "in the trace by another link".to_owned());
        match Vec::from_iter(who.into_iter().flatten().chain(traced)).join(", ") {
            text if text.is_empty() => Ok(()),
            text => self.lines("     ", &text),
        }
    }

    fn lead(&mut self, lead: &Lead) -> Result<()> {
        let about = Some(lead.about.join(", ")).filter(|text| !text.is_empty());
        let about = about.map(|text| format!(" ({text})")).unwrap_or_default();
        self.lines("  ", &format!("{}{about}", lead.query))?;
        let (others, span) = (plural(lead.others, "other event"), lead.span.text(self.zone));
        self.lines("     ", &format!("{} traced; {others}, {span}", grouped(lead.traced)))
    }
}

/// For each node of a tree, whether a later one has the same parent.
fn have_siblings(depths: &[usize]) -> Vec<bool> {
    let (mut answers, mut is_seen) = (vec![false; depths.len()], Vec::new());
    for (answer, &depth) in answers.iter_mut().zip(depths).rev() {
        is_seen.resize(depth + 1, false);
        *answer = std::mem::replace(&mut is_seen[depth], true);
    }
    answers
}

/// `from a, b, c and 4 more`
fn some_of(word: &str, values: &[String]) -> Option<String> {
    let (named, others) = values.split_at(values.len().min(NAMED_VALUES));
    let text = (!named.is_empty()).then(|| format!("{word} {}", named.join(", ")))?;
    Some(match others.len() {
        0 => text,
        count => format!("{text} and {} more", grouped(count as u64)),
    })
}

#[derive(Serialize)]
struct Line<H, T> {
    #[serde(flatten)]
    head: H,
    #[serde(flatten)]
    rest: T,
}

pub fn print_jsonl(out: &mut dyn Write, trace: &Trace) -> Result<()> {
    let head = json!({
        "kind": "trace",
        "query": trace.query,
        "cut_short": trace.gaps.iter().any(Gap::is_cut_short),
        "warnings": Vec::from_iter(trace.gaps.iter().map(Gap::to_string)),
    });
    write_json_line(out, &Line { head, rest: &trace.whole })?;
    write_json_line(out, &Line { head: json!({"kind": "start"}), rest: &trace.start })?;
    for (at, rest) in trace.branches.iter().enumerate() {
        write_json_line(out, &Line { head: json!({"branch": at}), rest })?;
    }
    for rest in &trace.origins {
        write_json_line(out, &Line { head: json!({"kind": "origin"}), rest })?;
    }
    for Lead { field, value, about, traced, others, span, query } in &trace.leads {
        let head = json!({
            "kind": "lead", "field": field.name(), "value": value, "about": about, "query": query,
            "traced": traced, "count": others,
        });
        write_json_line(out, &Line { head, rest: span })?;
    }
    Ok(())
}
