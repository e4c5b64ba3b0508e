//! A case on an OpenSearch server on loopback: loading beside ready-made bulk files, and what a
//! refresh of the screen takes and fetches.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use serde_json::json;

use crate::http::{Message, Mock};
use crate::process::{auditlens, run, shown};
use crate::{print_header, print_row, screen};

/// As many as auditlens has on their way at once.
const SENDERS: usize = 3;
const NAME: &str = "auditlens-bench";

fn remove(address: &str) {
    let path = format!("/{NAME},{NAME}.case?ignore_unavailable=true");
    Message::request("DELETE", &path, "").send(address);
}

/// Makes the case, and writes its events to files in place of sending them.
fn write_bulk_files(address: &str, logs: &Path, scratch: &Path) -> Result<Vec<PathBuf>> {
    let files = Arc::new(Mutex::new(Vec::new()));
    let (written, server, folder) = (Arc::clone(&files), address.to_owned(), scratch.to_owned());
    let recorder = Mock::start(move |request| {
        if !request.is_bulk_of_events() {
            return Some(request.send(&server));
        }
        let mut files = written.lock().ok()?;
        let path = folder.join(format!("{}.ndjson", files.len()));
        fs::write(files.push_mut(path), &request.body).ok()?;
        let items = vec![json!({"create": {"status": 201}}); request.body.lines().count() / 2];
        Some(Message::reply(200, json!({"items": items})))
    });
    run(auditlens(&["index-build"], format!("{}/{NAME}", recorder.url).as_ref()).arg(logs))?;
    Ok(files.lock().ok().context("the recorder failed")?.clone())
}

/// Until searches see them.
fn send_bulk_files(address: &str, files: &[PathBuf]) -> Result<Duration> {
    let (started, next) = (Instant::now(), AtomicUsize::new(0));
    let send = || {
        while let Some(file) = files.get(next.fetch_add(1, Ordering::Relaxed)) {
            let path = format!("/{NAME}/_bulk?filter_path=errors");
            let reply = Message::request("POST", &path, &fs::read_to_string(file)?).send(address);
            ensure!(reply.json()["errors"] == false, "the server refused {}", file.display());
        }
        Ok(())
    };
    std::thread::scope(|scope| {
        let senders = Vec::from_iter((0..SENDERS).map(|_| scope.spawn(send)));
        senders.into_iter().try_for_each(|it| it.join().ok().context("a sender failed")?)
    })?;
    Message::request("POST", &format!("/{NAME}/_refresh"), "").send(address);
    Ok(started.elapsed())
}

/// It replaces the case `auditlens-bench`, and leaves it there.
pub fn load(url: &str, logs: &Path, scratch: &Path) -> Result<()> {
    let address = url.strip_prefix("http://").context("the server's URL starts with http://")?;
    remove(address);
    let ready_made = send_bulk_files(address, &write_bulk_files(address, logs, scratch)?)?;
    remove(address);
    let own = run(auditlens(&["index-build"], format!("{url}/{NAME}").as_ref()).arg(logs))?;
    print_header(&["loading", "time", "rate", "peak memory"]);
    print_row("ready-made bulk files", &[shown(ready_made), "1.00".into(), String::new()]);
    let rate = format!("{:.2}", ready_made.div_duration_f64(own.wall));
    print_row("auditlens", &[shown(own.wall), rate, format!("{} MB", own.peak_bytes / 1_000_000)]);
    Ok(())
}

pub fn refresh(url: &str, scratch: &Path, runs: usize) -> Result<()> {
    screen::measure(format!("{url}/{NAME}").as_ref(), scratch, runs)?;
    let (address, bytes) =
        (url.trim_start_matches("http://").to_owned(), Arc::new(AtomicUsize::new(0)));
    let counted = Arc::clone(&bytes);
    let counter = Mock::start(move |request| {
        Some(request.send(&address))
            .inspect(|reply| _ = counted.fetch_add(reply.body.len(), Ordering::SeqCst))
    });
    let mut pty = screen::open(format!("{}/{NAME}", counter.url).as_ref(), scratch)?;
    print_header(&["a refresh of", "hits", "fetched"]);
    for query in ["-actor:x", "mozilla", "product:slack", "outcome:failure product:okta"] {
        // All but the last key, so that the searches on the way are not counted.
        screen::ask(&mut pty, &format!("{query} -actor:y"));
        bytes.store(0, Ordering::SeqCst);
        let hits = screen::add_letter(&mut pty, &format!("{query} -actor:y"))?;
        print_row(query, &[hits, format!("{} kB", bytes.load(Ordering::SeqCst) / 1000)]);
    }
    Ok(())
}
