//! Exporting the hits.

use std::path::PathBuf;

use clap::ValueEnum;

use crate::export::{Export, Format};
use crate::input::resolved;
use crate::text::plural;
use crate::tui::state::{App, Prompt, Reader, View};

impl App {
    pub(super) fn ask_to_export(&mut self) {
        if self.searches.is_stale {
            return self.notice = Some("the search is still running".into());
        }
        let formats: Vec<_> = Format::value_variants().iter().map(|format| format.name()).collect();
        let label = format!("export {} to", plural(self.table.total as u64, "hit"));
        let prompt = Prompt::new(label, "", |app, text| {
            let text = text.trim();
            let named = text
                .rsplit_once(' ')
                .and_then(|(path, last)| Some((path, Format::from_str(last, true).ok()?)));
            let (path, format) = named.unwrap_or((text, Format::for_file(text.as_ref())));
            let home = path.strip_prefix("~/").zip(std::env::home_dir());
            let path =
                home.map_or(PathBuf::from(path.trim()), |(rest, home)| home.join(rest.trim()));
            if path.as_os_str().is_empty() || path.exists() {
                return Err("name a file that does not exist yet".to_owned());
            }
            let folder = path.parent().filter(|folder| *folder != "" && !folder.is_dir());
            if let Some(folder) = folder {
                return Err(format!("there is no folder {}", folder.display()));
            }
            let (query, sort) = (app.bar.query.clone(), app.table.sort.clone());
            app.export(Export { query, sort, zone: app.context.zone, format, path, force: false });
            Ok(())
        });
        let hint = format!("hits.csv, hits.jsonl, or FILE FORMAT: {}", formats.join(" "));
        self.prompt =
            Some(Prompt { starts_with_file: true, ..prompt.hint(hint).completing(formats) });
    }

    fn export(&mut self, export: Export) {
        // The screen does not show which folder it was started in.
        let (file, format) = (resolved(&export.path).display().to_string(), export.format.name());
        self.spawn_long(
            "exporting",
            move |investigation, cancel| {
                let done = export.run(investigation, cancel)?;
                Ok((done, Vec::from_iter(investigation.left_out_warnings())))
            },
            move |app, (done, left_out)| {
                let mut rows = vec![
                    format!("Wrote {} as {format} to {file}", plural(done.rows, "row")),
                    format!("Receipt: {}", resolved(&done.receipt).display()),
                    String::new(),
                    "Keep the final hash somewhere else:".to_owned(),
                    done.final_hash.to_string(),
                ];
                let temporary = app.is_temporary.then(|| "the index is temporary".to_owned());
                let why = done.unjournaled.map(|error| format!("{error:#}")).or(temporary);
                rows.extend(why.map(|why| format!("This export is in no journal: {why}")));
                rows.extend(
                    app.evidence
                        .is_unfinished
                        .then(|| "Indexing has not finished, so events may be missing.".into()),
                );
                rows.extend(left_out.iter().map(|warning| format!("The query {warning}")));
                app.views.push(View::Text(Reader::new("exported", rows)));
            },
        );
    }
}
