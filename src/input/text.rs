//! Reading the text of one file or archive member, whichever kind it is.

use std::sync::Arc;

use super::batch::{Batcher, Emit};
use super::json_split::Splitter;
use super::sniff::{self, Format};
use super::window::Window;
use super::{Problem, Reading, Severity, Stopped};

impl Reading<'_> {
    pub(super) fn text(
        &self,
        window: &mut Window,
        name: &Arc<str>,
        emit: Emit,
    ) -> Result<(), Stopped> {
        let mut out = Batcher::new(Arc::clone(name), self.fence, emit);
        if window.peek(3) == [0xEF, 0xBB, 0xBF] {
            window.advance(3);
        }
        match sniff::format(window.peek(sniff::SAMPLE_BYTES)) {
            Format::Json => Splitter::new(window, &mut out, self.vendors).run()?,
            Format::NoLog(why) => out.problem(Problem::new(Severity::Skipped, why))?,
        }
        match window.error.take() {
            Some(error) => {
                let problem = Problem::new(
                    Severity::Unreadable,
                    format!("cut off or damaged from here on: {error}"),
                );
                out.problem(Problem { line: Some(window.line), ..problem })
            }
            None => Ok(()),
        }
    }
}
