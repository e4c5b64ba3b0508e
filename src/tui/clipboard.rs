//! What the copy keys put on the clipboard. It may be pasted into a terminal, so it is one line
//! with no control character.

use super::search::Overview;
use super::view::{Message, Outbox, Shared};
use crate::index::Hit;
use crate::text::{grouped, is_invisible, plural, visible};

/// Terminals drop or cut longer sequences without a word.
const MAX_BYTES: usize = 64 << 10;

struct Clip {
    text: String,
    what: &'static str,
    /// How it differs from what may be expected.
    caveat: &'static str,
}

pub fn copy_value(text: Option<&str>, out: &mut Outbox) {
    copy(text.filter(|text| !text.is_empty()).map(value).ok_or("there is no value to copy"), out);
}

pub fn copy_record(shared: &Shared, out: &mut Outbox) {
    copy(shared.event.as_deref().map(record).ok_or("there is no event to copy"), out);
}

pub fn copy_command(shared: &Shared, out: &mut Outbox) {
    copy(command_line(shared), out);
}

fn copy(clip: Result<Clip, &str>, out: &mut Outbox) {
    match clip {
        Err(why) => out.notice(why),
        Ok(Clip { text, what, .. }) if text.len() > MAX_BYTES => out.notice(format!(
            "not copied: the {what} has {}, and the limit is {}",
            plural(text.len() as u64, "byte"),
            grouped(MAX_BYTES as u64)
        )),
        Ok(Clip { text, what, caveat }) => {
            out.notice(String::from_iter(
                format!("copied the {what}{caveat}: {text}").chars().take(400),
            ));
            out.send(Message::Copy(text));
        }
    }
}

fn command_line(shared: &Shared) -> Result<Clip, &'static str> {
    let paths = path_options(&shared.overview)?;
    let (zone, sort) = (shared.zone().to_string(), shared.search.sort.to_string());
    let query = Some(shared.search.query.text().trim()).filter(|text| !text.is_empty());
    let query = query.unwrap_or("*");
    let mut words = vec!["auditlens", "search"];
    words.extend(paths.iter().flat_map(|(flag, path)| [flag, path.as_str()]));
    words.extend(["--tz", &zone]);
    if !shared.is_summary() {
        words.extend(["--sort", &sort]);
    }
    words.extend(query.starts_with('-').then_some("--"));
    words.push(query);
    let text = words.into_iter().map(shell_word).collect::<Vec<_>>().join(" ");
    if text.contains(is_invisible) {
        // An escape outside quotes would make it another query.
        return Err(r#"not copied: write a control character in quotes, as "\u{1b}""#);
    }
    let caveat = if shared.is_temporary { " (its index ends with this screen)" } else { "" };
    Ok(Clip { text, what: "command", caveat })
}

/// Every file and folder that the hits depend on, named so that it is found from anywhere.
fn path_options(overview: &Overview) -> Result<Vec<(&'static str, String)>, &'static str> {
    let rules = overview.rules.iter().map(|path| ("--rules", path));
    let geo = overview.geo.iter().map(|path| ("--geo", path));
    let index = overview.home.folder().map(|path| ("--index", path));
    let options =
        index.into_iter().chain(rules.chain(geo).map(|(flag, path)| (flag, path.as_path())));
    let spelled = options.map(|(flag, path)| {
        let path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
        Ok((flag, path.to_str().ok_or("not copied: a path in it is not UTF-8")?.to_owned()))
    });
    let url = index.is_none().then(|| Ok(("--index", overview.home.to_string())));
    url.into_iter().chain(spelled).collect()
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
