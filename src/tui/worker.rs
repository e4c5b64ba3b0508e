//! Searches and tasks, off the thread that draws. Of the searches, only the newest matters.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread::{self, JoinHandle};

use crossbeam_channel::{Sender, unbounded};

use super::update::{Job, Message, Task};
use crate::investigation::Investigation;

enum Order {
    Search(Box<Job>, Arc<AtomicBool>),
    Task(Task),
    End,
}

pub struct Worker {
    orders: Sender<Order>,
    cancel_latest: Arc<AtomicBool>,
    thread: Option<JoinHandle<()>>,
}

impl Worker {
    pub fn spawn(
        mut investigation: Investigation,
        deliver: impl Fn(Message) + Send + 'static,
    ) -> Self {
        let (orders, queue) = unbounded();
        let thread = thread::spawn(move || {
            for order in queue {
                match order {
                    Order::Search(job, cancel) if !cancel.load(Ordering::Relaxed) => {
                        let answer = job.run(&mut investigation, &cancel);
                        if !cancel.load(Ordering::Relaxed) {
                            deliver(Message::Answer(Box::new(answer)));
                        }
                    }
                    Order::Search(..) => {}
                    Order::Task(task) => deliver(Message::Reply(task.run(&mut investigation))),
                    Order::End => break,
                }
            }
        });
        Self { orders, cancel_latest: Arc::default(), thread: Some(thread) }
    }

    /// Cancels the search before it.
    pub fn search(&mut self, job: Job) {
        std::mem::take(&mut self.cancel_latest).store(true, Ordering::Relaxed);
        // The thread only ends early by a panic, which ends the screen too.
        let _ = self.orders.send(Order::Search(Box::new(job), Arc::clone(&self.cancel_latest)));
    }

    pub fn run(&self, task: Task) {
        let _ = self.orders.send(Order::Task(task));
    }
}

/// Waits for the tasks, so that a tag set just before quitting is kept.
impl Drop for Worker {
    fn drop(&mut self) {
        self.cancel_latest.store(true, Ordering::Relaxed);
        let _ = self.orders.send(Order::End);
        self.thread.take().map(JoinHandle::join);
    }
}
