//! Work other than the main search that needs the index, and so is done off the thread that draws.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::Result;

use crate::index::Cancelled;
use crate::investigation::Investigation;
use crate::tui::state::App;

/// What a finished task does to the screen.
pub type Reply = Box<dyn FnOnce(&mut App) + Send>;
type Work = Box<dyn FnOnce(&mut Investigation, &AtomicBool) -> Result<Reply> + Send>;

pub struct Task {
    work: Work,
    cancel: Arc<AtomicBool>,
}

impl Task {
    pub fn run(self, investigation: &mut Investigation) -> Reply {
        let result = (self.work)(investigation, &self.cancel);
        Box::new(move |app| {
            app.busy.take_if(|(_, cancel)| Arc::ptr_eq(cancel, &self.cancel));
            match result {
                Ok(reply) => reply(app),
                Err(error) if error.is::<Cancelled>() => {}
                Err(error) => app.notice = Some(format!("{error:#}")),
            }
        })
    }
}

impl App {
    /// Tasks run in order. `reply` gets the result, or else the error becomes the notice. Setting
    /// the flag that is returned makes the task's searches give up.
    pub(super) fn spawn<T: Send + 'static>(
        &mut self,
        work: impl FnOnce(&mut Investigation, &AtomicBool) -> Result<T> + Send + 'static,
        reply: impl FnOnce(&mut App, T) + Send + 'static,
    ) -> Arc<AtomicBool> {
        let cancel = Arc::new(AtomicBool::new(false));
        let work: Work = Box::new(|investigation, cancel| {
            let result = work(investigation, cancel)?;
            Ok(Box::new(|app: &mut App| reply(app, result)))
        });
        self.tasks.push(Task { work, cancel: Arc::clone(&cancel) });
        cancel
    }

    /// As `spawn`, for work that may take a while: the screen says so, and offers to stop it.
    pub(super) fn spawn_long<T: Send + 'static>(
        &mut self,
        doing: &'static str,
        work: impl FnOnce(&mut Investigation, &AtomicBool) -> Result<T> + Send + 'static,
        reply: impl FnOnce(&mut App, T) + Send + 'static,
    ) {
        self.busy = Some((doing, self.spawn(work, reply)));
    }

    /// Returns whether there was long work to stop.
    pub(super) fn stop_long_task(&mut self) -> bool {
        self.busy.as_ref().map(|(_, cancel)| !cancel.swap(true, Ordering::Relaxed)).unwrap_or(false)
    }
}
