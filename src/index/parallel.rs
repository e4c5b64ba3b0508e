//! The threads that builds and searches use.

use std::num::NonZeroUsize;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

use anyhow::{Context, Result};
use crossbeam_channel::{bounded, unbounded};

static THREADS: OnceLock<usize> = OnceLock::new();

/// Sets how many threads a build or a search uses. It must come before the first of either.
pub fn limit_threads(count: NonZeroUsize) {
    const MAX_THREADS: usize = 256;
    THREADS.get_or_init(|| count.get().min(MAX_THREADS));
}

pub(crate) fn threads() -> usize {
    const MAX_DEFAULT_THREADS: usize = 16;
    let cores = || std::thread::available_parallelism().map_or(1, usize::from);
    *THREADS.get_or_init(|| cores().min(MAX_DEFAULT_THREADS))
}

/// A thread that has panicked ends the program anyway.
pub(super) fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// `work` for each position below `count`, on at most `threads` threads. Results keep their order.
pub(super) fn in_parallel<T: Send>(
    count: usize,
    threads: usize,
    work: impl Fn(usize) -> Result<T> + Sync,
) -> Result<Vec<T>> {
    let next = AtomicUsize::new(0);
    let run = || -> Result<Vec<(usize, T)>> {
        let claims = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        claims.take_while(|&at| at < count).map(|at| Ok((at, work(at)?))).collect()
    };
    let mut done = std::thread::scope(|scope| -> Result<_> {
        let others: Vec<_> = (1..threads.min(count)).map(|_| scope.spawn(run)).collect();
        let mut done = run()?;
        for other in others {
            done.extend(other.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))?);
        }
        Ok(done)
    })?;
    done.sort_unstable_by_key(|(at, _)| *at);
    Ok(done.into_iter().map(|(_, result)| result).collect())
}

/// As [`in_parallel`], but `take` gets each result on this thread, in order, while later ones are
/// still being made. Only a few wait at any time.
pub(crate) fn in_order<T: Send>(
    count: usize,
    threads: usize,
    work: impl Fn(usize) -> Result<T> + Sync,
    mut take: impl FnMut(T) -> Result<ControlFlow<()>>,
) -> Result<ControlFlow<()>> {
    if threads.min(count) <= 1 {
        return until_break(0..count, |at| take(work(at)?));
    }
    std::thread::scope(|scope| {
        let (jobs, queue) = unbounded::<(usize, crossbeam_channel::Sender<_>)>();
        for _ in 0..threads.min(count) {
            let (queue, work) = (queue.clone(), &work);
            // Nobody waits for the result once `take` has broken off.
            scope.spawn(move || queue.iter().for_each(|(at, done)| _ = done.send(work(at))));
        }
        drop(queue);
        let mut started = (0..count).map(|at| {
            let (done, result) = bounded(1);
            jobs.send((at, done)).ok();
            result
        });
        let mut waiting = std::collections::VecDeque::from_iter(started.by_ref().take(threads + 1));
        while let Some(next) = waiting.pop_front() {
            let result = next.recv().context("a thread has failed")??;
            waiting.extend(started.next());
            if take(result)?.is_break() {
                return Ok(ControlFlow::Break(()));
            }
        }
        Ok(ControlFlow::Continue(()))
    })
}

pub(super) fn until_break<T>(
    items: impl IntoIterator<Item = T>,
    take: impl FnMut(T) -> Result<ControlFlow<()>>,
) -> Result<ControlFlow<()>> {
    let mut flows = items.into_iter().map(take);
    flows
        .find(|flow| !matches!(flow, Ok(ControlFlow::Continue(()))))
        .unwrap_or(Ok(ControlFlow::Continue(())))
}
