//! What the copy keys put on the clipboard. It may be pasted into a terminal, so it is one line
//! with no control character.

use std::borrow::Cow;

use super::Effect;
use crate::index::Hit;
use crate::text::{grouped, is_invisible, plural, visible};
use crate::tui::action::Action;
use crate::tui::state::{App, Focus, Side, View};

/// Terminals drop or cut longer sequences without a word.
const MAX_BYTES: usize = 64 << 10;

struct Clip {
    text: String,
    what: &'static str,
    /// How it differs from what may be expected.
    caveat: &'static str,
}

impl App {
    pub(super) fn copy(&mut self, action: Action) {
        let clip = match action {
            Action::CopyCommand => self.command_line(),
            Action::CopyRecord => self.hit_to_copy().map(record).ok_or("there is no event to copy"),
            _ => self.value_to_copy().map(|text| value(&text)).ok_or("there is no value to copy"),
        };
        self.notice = Some(match clip {
            Err(why) => why.to_owned(),
            Ok(Clip { text, what, .. }) if text.len() > MAX_BYTES => format!(
                "not copied: the {what} has {}, and the limit is {}",
                plural(text.len() as u64, "byte"),
                grouped(MAX_BYTES as u64)
            ),
            Ok(Clip { text, what, caveat }) => {
                let notice = format!("copied the {what}{caveat}: {text}");
                self.effect = Some(Effect::Copy(text));
                notice.chars().take(400).collect()
            }
        });
    }

    fn hit_to_copy(&self) -> Option<&Hit> {
        match self.views.last() {
            Some(View::Record(record)) => Some(&record.hit),
            _ => self.table.selected().map(|row| &*row.hit),
        }
    }

    fn value_to_copy(&self) -> Option<Cow<'_, str>> {
        let text: Cow<str> = match (self.views.last(), self.focus) {
            (Some(View::Record(record)), _) if record.side == Side::Raw => {
                record.outline.value(record.outline.sheet.row()).text_or_json()
            }
            (Some(View::Record(record)), _) => record.field().value.as_str().into(),
            (None, Focus::Facet(at)) => self.facets.lists.get(at)?.selected()?.0.as_str().into(),
            (None, Focus::Table) => {
                self.table.selected()?.cells.get(self.table.column)?.first()?.into()
            }
            _ => return None,
        };
        (!text.is_empty()).then_some(text)
    }

    fn command_line(&self) -> Result<Clip, &'static str> {
        let index = &self.evidence.index;
        let index = std::path::absolute(index).unwrap_or_else(|_| index.clone());
        let index = index.to_str().ok_or("not copied: the index's path is not UTF-8")?;
        let (zone, sort) = (self.context.zone.to_string(), self.table.sort.to_string());
        let query = Some(self.bar.query.text().trim()).filter(|text| !text.is_empty());
        let query = query.unwrap_or("*");
        let mut words = vec!["auditlens", "search", "--index", index];
        words.extend(["--tz", &zone, "--sort", &sort]);
        words.extend(query.starts_with('-').then_some("--"));
        words.push(query);
        let text = words.into_iter().map(shell_word).collect::<Vec<_>>().join(" ");
        if text.contains(is_invisible) {
            // An escape outside quotes would make it another query.
            return Err(r#"not copied: write a control character in quotes, as "\u{1b}""#);
        }
        let caveat = if self.is_temporary { " (its index ends with this screen)" } else { "" };
        Ok(Clip { text, what: "command", caveat })
    }
}

fn value(text: &str) -> Clip {
    let caveat = if text.contains(is_invisible) { ", with escapes" } else { "" };
    Clip { text: visible(text).into_owned(), what: "value", caveat }
}

/// As it was read if that is harmless, and otherwise as JSON that means the same.
fn record(hit: &Hit) -> Clip {
    let (original, what) = (hit.raw.text(), "record");
    if !original.contains(is_invisible) {
        return Clip { text: original.into_owned(), what, caveat: "" };
    }
    let mut text = String::new();
    for character in hit.raw.json_line().chars() {
        if is_invisible(character) {
            let mut units = [0; 2];
            text.extend(character.encode_utf16(&mut units).iter().map(|u| format!("\\u{u:04x}")));
        } else {
            text.push(character);
        }
    }
    Clip { text, what, caveat: " as one line of JSON" }
}

/// One word to sh, bash, zsh and fish. Fish reads a backslash even inside single quotes.
fn shell_word(text: &str) -> String {
    if text.chars().all(|c| c.is_ascii_alphanumeric() || "/._-+:@".contains(c)) {
        return text.to_owned();
    }
    let mut word = String::from('\'');
    for character in text.chars() {
        match character {
            '\'' | '\\' => word.extend(['\'', '\\', character, '\'']),
            _ => word.push(character),
        }
    }
    word + "'"
}
