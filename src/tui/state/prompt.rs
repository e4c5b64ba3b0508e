//! A question on the last line.

use std::rc::Rc;

use tui_input::Input;

use super::App;

/// An error keeps the question open, and is shown above it.
type Apply = dyn Fn(&mut App, &str) -> Result<(), String>;

pub struct Prompt {
    pub label: String,
    /// Shown above the question, unless there is an error.
    pub hint: String,
    pub error: Option<String>,
    pub input: Input,
    /// What Tab completes the last word from.
    pub words: Vec<String>,
    /// The first word is a file's name, which is none of those.
    pub starts_with_file: bool,
    /// If it applies as it is typed, the answer to go back to on leaving.
    pub live_from: Option<String>,
    pub apply: Rc<Apply>,
}

impl Prompt {
    pub fn new(
        label: impl Into<String>,
        initial: impl Into<String>,
        apply: impl Fn(&mut App, &str) -> Result<(), String> + 'static,
    ) -> Self {
        let (label, input, apply) = (label.into(), Input::new(initial.into()), Rc::new(apply));
        Self {
            label,
            hint: String::new(),
            error: None,
            input,
            words: Vec::new(),
            starts_with_file: false,
            live_from: None,
            apply,
        }
    }

    pub fn hint(self, hint: impl Into<String>) -> Self {
        Self { hint: hint.into(), ..self }
    }

    pub fn completing(self, words: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { words: words.into_iter().map(Into::into).collect(), ..self }
    }

    pub fn live(self) -> Self {
        Self { live_from: Some(self.input.value().to_owned()), ..self }
    }

    /// What comes before the last word, and the words that it could become.
    pub fn completions(&self) -> (&str, Vec<&str>) {
        let text = self.input.value();
        let (before, last) = text.split_at(text.rfind([' ', ',']).map_or(0, |at| at + 1));
        let starts =
            |word: &&str| word.get(..last.len()).is_some_and(|s| s.eq_ignore_ascii_case(last));
        (
            before,
            self.words
                .iter()
                .map(String::as_str)
                .filter(|_| !(last.is_empty() || self.starts_with_file && before.is_empty()))
                .filter(starts)
                .collect(),
        )
    }
}
