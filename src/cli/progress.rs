//! The progress bar of a build. It is drawn on standard error, and only if that is a terminal.

use std::sync::atomic::Ordering;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

use crate::index::Progress;

const TICK: Duration = Duration::from_millis(150);
const KNOWN_SIZE: &str = "indexing [{wide_bar}] {decimal_bytes}/{decimal_total_bytes}  {decimal_bytes_per_sec}  {eta} left";
const UNKNOWN_SIZE: &str = "indexing {decimal_bytes}  {decimal_bytes_per_sec}";

pub fn shown<T>(progress: &Progress, work: impl FnOnce() -> T) -> T {
    let (working, ended) = channel::<()>();
    std::thread::scope(|scope| {
        scope.spawn(move || {
            let bar = ProgressBar::no_length();
            while ended.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
                let total = progress.bytes_total.load(Ordering::Relaxed);
                let template = if total > 0 { KNOWN_SIZE } else { UNKNOWN_SIZE };
                if let Ok(style) = ProgressStyle::with_template(template) {
                    bar.set_style(style.progress_chars("=> "));
                }
                bar.update(|state| {
                    state.set_len(total);
                    state.set_pos(progress.bytes_read.load(Ordering::Relaxed));
                });
            }
            bar.finish_and_clear();
        });
        let _working = working;
        work()
    })
}
