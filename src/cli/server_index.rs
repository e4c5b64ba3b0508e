//! Loading logs into a case on a server, and opening it.

use std::path::PathBuf;

use anyhow::Result;

use super::Options;
use super::location::{check_logs, print_problems};
use super::output::{console, progress};
use crate::case::{AnyAct, Home, Journal};
use crate::index::{Load, Notice, Progress, ServerCase, ServerIndex, Summary};
use crate::investigation::Investigation;

/// Adds what is new in `paths`, and prints their problems.
pub fn load(case: &ServerCase, paths: &[PathBuf], options: &Options) -> Result<Summary> {
    check_logs(paths)?;
    let mut journal = Journal::at(&Home::Server(case.patient()));
    let (definitions, state) = (&options.definitions()?, &Progress::default());
    let summary = progress::shown(state, || {
        let observer = &mut |notice: Notice| match notice {
            Notice::Intake(files) => journal.append_intake(files),
            Notice::Amendment(amendment) => journal.append_any(AnyAct::Amendment(amendment)),
            Notice::Successions(_) | Notice::Obsolete(_) => Ok(()),
        };
        Load { case, definitions, options: options.build(), progress: state, observer }.run(paths)
    })?;
    print_problems(&summary);
    Ok(summary)
}

pub fn open(case: &ServerCase, options: &Options) -> Result<Investigation<ServerIndex>> {
    let engine = ServerIndex::of(case.clone())?;
    if !options.definitions()?.is_part_of(engine.definitions()) {
        console::note(
            "warning",
            "the case is read with its own source definitions, and not with yours",
        );
    }
    Investigation::at(engine, Home::Server(case.clone()))
}
