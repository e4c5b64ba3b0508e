//! Searching off the thread that draws. Only the newest job matters.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;

use crossbeam_channel::{Sender, unbounded};

use super::update::{Answer, Job};
use crate::index::Searcher;

pub struct Worker {
    jobs: Sender<(Job, Arc<AtomicBool>)>,
    cancel_latest: Arc<AtomicBool>,
}

impl Worker {
    pub fn spawn(mut searcher: Searcher, deliver: impl Fn(Answer) + Send + 'static) -> Self {
        let (jobs, queue) = unbounded::<(Job, Arc<AtomicBool>)>();
        thread::spawn(move || {
            let is_stale = |cancel: &AtomicBool| cancel.load(Ordering::Relaxed);
            for (job, cancel) in queue.iter().filter(|(_, cancel)| !is_stale(cancel)) {
                let answer = job.run(&mut searcher, &cancel);
                if !is_stale(&cancel) {
                    deliver(answer);
                }
            }
        });
        Self { jobs, cancel_latest: Arc::default() }
    }

    /// Cancels the job before it.
    pub fn submit(&mut self, job: Job) {
        std::mem::take(&mut self.cancel_latest).store(true, Ordering::Relaxed);
        // The thread only ends early by a panic, which ends the screen too.
        let _ = self.jobs.send((job, Arc::clone(&self.cancel_latest)));
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        self.cancel_latest.store(true, Ordering::Relaxed);
    }
}
