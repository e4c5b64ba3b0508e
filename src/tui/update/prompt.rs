//! Keys while a question is open.

use std::rc::Rc;

use tui_input::{Input, InputRequest};

use crate::tui::action::Action;
use crate::tui::state::App;

impl App {
    pub(super) fn type_in_prompt(&mut self, edits: impl IntoIterator<Item = InputRequest>) {
        let Some(prompt) = &mut self.prompt else { return };
        edits.into_iter().for_each(|edit| _ = prompt.input.handle(edit));
        prompt.error = None;
        if prompt.live_from.is_some() {
            let (apply, text) = (Rc::clone(&prompt.apply), prompt.input.value().to_owned());
            let error = apply(self, &text).err();
            self.prompt.iter_mut().for_each(|prompt| prompt.error.clone_from(&error));
        }
    }

    pub(super) fn act_on_prompt(&mut self, action: Action) {
        let Some(mut prompt) = self.prompt.take() else { return };
        match action {
            Action::Back => {
                return prompt.live_from.iter().for_each(|text| _ = (prompt.apply)(self, text));
            }
            Action::Open => match (prompt.apply)(self, prompt.input.value()) {
                Ok(()) => return,
                Err(error) => prompt.error = Some(error),
            },
            Action::NextPane => {
                if let (before, [first, ..]) = (prompt.completions().0, &prompt.completions().1[..])
                {
                    prompt.input = Input::new(format!("{before}{first}"));
                }
            }
            _ => {}
        }
        self.prompt = Some(prompt);
        if action == Action::Clear {
            self.type_in_prompt([InputRequest::DeleteLine]);
        }
    }
}
