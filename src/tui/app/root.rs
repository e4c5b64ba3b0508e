//! Handing each input to a view, and carrying out what the views say.

use std::sync::Arc;
use std::time::Instant;

use crossterm::event::{MouseButton, MouseEvent, MouseEventKind};
use ratatui::Frame;
use ratatui::layout::{Position, Size};
use ratatui::widgets::{Paragraph, Wrap};

use super::chrome;
use super::trail::{Stop, Trail};
use crate::event::Timestamp;
use crate::index::{Anchor, Meter, Outdated, Sort};
use crate::server::ServerError;
use crate::tui::action::Action;
use crate::tui::appearance::Look;
use crate::tui::commands;
use crate::tui::hunting::review;
use crate::tui::keymap::{Scope, line_edit};
use crate::tui::layout::{Areas, SMALLEST, is_too_small};
use crate::tui::pages::summary::SummaryView;
use crate::tui::pages::{RecordPage, leads};
use crate::tui::panes::MainScreen;
use crate::tui::search::{Answer, Building, Job, TOP};
use crate::tui::task::{Finished, Running, Task};
use crate::tui::view::{Effect, Focus, Message, Outbox, Page, Prompt, Shared};

/// What reaches the screen from outside.
pub enum Input {
    /// By its name in the keymap.
    Key(String),
    Paste(String),
    Mouse(MouseEvent),
    Resize(Size),
    Answer(Box<Answer>),
    Finished(Box<Finished<Message>>),
    Build {
        state: Building,
        has_grown: bool,
    },
}

impl From<Finished<Message>> for Input {
    fn from(task: Finished<Message>) -> Self {
        Self::Finished(Box::new(task))
    }
}

pub struct App {
    shared: Shared,
    main: MainScreen,
    /// What covers the main screen, topmost last.
    pages: Vec<Box<dyn Page>>,
    summary: SummaryView,
    trail: Trail,
    prompt: Option<Prompt<Message>>,
    /// What the last key did, or why it did nothing.
    notice: Option<String>,
    /// Open the selected event once it has been fetched.
    is_opening: bool,
    running: Running,
    /// For the event loop to hand to the worker.
    tasks: Vec<Task<Message>>,
    /// For the event loop to carry out.
    effect: Option<Effect>,
}

impl App {
    pub fn new(shared: Shared, query: String) -> Self {
        let mut out = Outbox::default();
        let mut app = Self {
            main: MainScreen::new(query, &shared, &mut out),
            shared,
            pages: Vec::new(),
            summary: SummaryView::default(),
            trail: Trail::default(),
            prompt: None,
            notice: None,
            is_opening: false,
            running: Running::default(),
            tasks: Vec::new(),
            effect: None,
        };
        out.send(Message::SearchAgain(TOP));
        app.deliver(out);
        app
    }

    pub fn update(&mut self, input: Input, now: Timestamp) -> Option<Effect> {
        self.shared.clock.now = now;
        self.with_outbox(|app, out| app.take_in(input, out));
        self.with_outbox(Self::open_if_fetched);
        self.with_outbox(|app, out| {
            app.main.update(&app.shared, out);
            app.summary.update(&app.shared, out);
            if let Some(page) = app.pages.last_mut() {
                page.update(&app.shared, out);
            }
        });
        self.effect.take()
    }

    pub fn notify(&mut self, notice: String) {
        self.notice = Some(notice);
    }

    pub fn take_tasks(&mut self) -> Vec<Task<Message>> {
        std::mem::take(&mut self.tasks)
    }

    /// The search that the screen needs, if it is not running already. It replaces any that is.
    pub fn next_job(&mut self) -> Option<Job> {
        let shared = &mut self.shared;
        let is_refresh = shared.search.is_refresh_due() && !self.main.is_selecting_time();
        if is_refresh {
            // During a first build, the top of the list is a place, and not yet an event.
            let is_first_build =
                matches!(shared.building, Building::Indexing { .. } | Building::Done);
            let is_at_top =
                is_first_build && shared.selection.position == 0 && self.pages.is_empty();
            shared.search.restart(if is_at_top { TOP } else { shared.anchor() });
        }
        let mut job = shared.search.next_job(self.main.hits.window(shared), is_refresh)?;
        self.main.add_requests(&mut job, shared);
        Some(job)
    }

    /// When the next hunt starts unasked, if nothing else happens. The first search goes before
    /// it, and so does a build.
    pub fn hunt_time(&self, now: Instant) -> Option<Instant> {
        let Shared { hunting, search, building, overview, .. } = &self.shared;
        match building {
            // On a server, a hunt fetches many events.
            _ if overview.home.folder().is_none() => None,
            _ if !hunting.is_due() || !search.is_settled() => None,
            Building::Indexing { .. } => None,
            Building::Following => Some(hunting.rests_until().unwrap_or(now)),
            Building::Done | Building::Failed(_) => Some(now),
        }
    }

    pub fn next_hunt(&mut self, now: Instant) -> Option<Task<Message>> {
        self.hunt_time(now).is_some_and(|time| time <= now).then(|| self.start_hunt())
    }

    fn start_hunt(&mut self) -> Task<Message> {
        self.shared.hunting.start().map(Message::Hunted)
    }

    /// Leads that are out of date are shown while the new ones are worked out.
    fn open_leads(&mut self, out: &mut Outbox) {
        if self.shared.hunting.is_outdated() && !self.shared.hunting.is_running() {
            out.run(self.start_hunt());
        }
        let hunting = &mut self.shared.hunting;
        if let Some(found) = &hunting.found {
            leads::open(found, out);
            self.review_leads(out);
        } else if let Some(cancel) = hunting.wait() {
            self.running.adopt(cancel, "hunting");
        }
    }

    /// Takes in what other responders have dismissed, and what was dismissed during a hunt.
    fn review_leads(&self, out: &mut Outbox) {
        if let Some(found) = &self.shared.hunting.found {
            out.run(review(found, |_| Ok(None)).map(Message::Reviewed));
        }
    }

    /// When the progress of the work that is waited for should be drawn again.
    pub fn redraw_time(&self, now: Instant) -> Option<Instant> {
        let is_working = self.shared.search.is_awaited()
            || self.summary.is_running()
            || !self.running.is_empty();
        is_working.then(|| now + Meter::TICK)
    }

    pub fn set_frame_time(&mut self, now: Instant) {
        self.shared.frame_time = now;
    }

    /// Of a slow search. Under a page or a prompt it is not shown, since the key to stop it is theirs.
    fn search_progress(&self) -> Option<String> {
        let is_in_front = self.pages.is_empty() && self.prompt.is_none();
        self.shared.search.progress(self.shared.frame_time).filter(|_| is_in_front)
    }

    /// Stops a slow search and the tasks, or starts a stopped search again. Returns whether that is
    /// all that `action` does.
    fn stop_or_resume(&mut self, action: Action, out: &mut Outbox) -> bool {
        let is_typing = self.shared.scopes[0].takes_text();
        match action {
            Action::Back if self.search_progress().is_some() => {
                let key =
                    self.shared.keymap.key(&[Scope::Typing], Action::Open).unwrap_or_default();
                self.shared.search.stop(format!("The search was stopped. {key} starts it again."));
                // Older results must not pass for this query's.
                self.main.clear();
                self.running.stop_all();
                !is_typing && !self.summary.is_running()
            }
            Action::Back => self.running.stop_all(),
            Action::Open if self.pages.is_empty() && self.shared.search.is_stopped() => {
                out.send(Message::SearchAgain(TOP));
                !is_typing && !self.shared.is_summary()
            }
            _ => false,
        }
    }

    pub fn draw(&self, frame: &mut Frame, look: &Look) {
        let (area, shared) = (frame.area(), &self.shared);
        if is_too_small(area.as_size()) {
            let text = format!("auditlens needs {}x{} or more", SMALLEST.width, SMALLEST.height);
            return frame.render_widget(Paragraph::new(text).wrap(Wrap { trim: true }), area);
        }
        if area.as_size() != shared.size {
            // The terminal has just been resized, and the input that says so is on its way.
            return;
        }
        chrome::header(frame, shared.areas.header, shared, look);
        match self.pages.last() {
            Some(page) => page.draw(frame, shared, look),
            None if shared.is_summary() => {
                self.main.draw(frame, shared, look);
                self.summary.draw(frame, shared, look);
                self.main.bar.draw_completions(frame, shared, look);
            }
            None => self.main.draw(frame, shared, look),
        }
        let mut names = Vec::from_iter(self.search_progress());
        names.extend(self.running.names(shared.frame_time));
        let (area, activity) = (shared.areas.key_bar, chrome::activity(&names, shared, look));
        match (&self.prompt, self.notice.as_ref().or(activity.as_ref())) {
            (Some(prompt), _) => prompt.draw(frame, area, look),
            (None, Some(notice)) => chrome::notice(frame, area, notice, look),
            (None, None) => chrome::key_bar(frame, area, shared, look),
        }
    }

    fn take_in(&mut self, input: Input, out: &mut Outbox) {
        match input {
            Input::Key(key) => self.press(&key, out),
            Input::Paste(text) => match &mut self.prompt {
                Some(prompt) => out.extend(prompt.paste(&text, &self.shared)),
                None if self.pages.is_empty() => self.main.paste(&text, &self.shared, out),
                None => {}
            },
            Input::Mouse(event) => self.point(event, out),
            Input::Resize(size) => {
                if std::mem::replace(&mut self.shared.size, size).width != size.width {
                    // The number of bars follows the width.
                    out.send(Message::SearchAgain(self.shared.anchor()));
                }
            }
            Input::Answer(answer) => self.receive(*answer, out),
            Input::Finished(task) => {
                out.extend(
                    self.running.finish(*task).map(|result| result.unwrap_or_else(Message::Notice)),
                );
            }
            Input::Build { state, has_grown } => {
                if let Building::Failed(cause) = &state {
                    out.notice(cause);
                }
                if has_grown {
                    self.shared.search.note_growth();
                }
                self.shared.building = state;
            }
        }
    }

    fn press(&mut self, key: &str, out: &mut Outbox) {
        (self.notice, self.is_opening) = (None, false);
        let shared = &self.shared;
        match (line_edit(key).filter(|_| shared.scopes[0].takes_text()), &mut self.prompt) {
            (Some(edit), Some(prompt)) => out.extend(prompt.edit([edit], shared)),
            (Some(edit), None) => self.main.bar.edit(edit, shared, out),
            (None, _) => match shared.keymap.action(shared.scopes, key) {
                Some(Action::Quit) => self.effect = Some(Effect::Quit),
                Some(Action::Suspend) => self.effect = Some(Effect::Suspend),
                Some(Action::Theme) => self.effect = Some(Effect::NextTheme),
                Some(Action::Mouse) => self.effect = Some(Effect::ToggleMouse),
                Some(action) => self.act(action, out),
                None => {}
            },
        }
    }

    fn act(&mut self, action: Action, out: &mut Outbox) {
        if let Some(prompt) = &mut self.prompt {
            out.extend(prompt.act(action, &self.shared));
            self.prompt.take_if(|prompt| prompt.is_closed());
            return;
        }
        if self.stop_or_resume(action, out) {
            return;
        }
        let shared = &self.shared;
        match (self.pages.last_mut(), commands::find(action)) {
            (Some(page), _) if page.overrides(action) => page.act(action, shared, out),
            (_, Some(command)) => command(shared, out),
            (Some(_), None) if action == Action::Back => out.send(Message::Close),
            (Some(page), None) => page.act(action, shared, out),
            (None, None) if shared.is_summary() => self.act_beside_summary(action, out),
            (None, None) => self.main.act(action, shared, out),
        }
    }

    /// No key reaches the facets or the hits that a summary covers.
    fn act_beside_summary(&mut self, action: Action, out: &mut Outbox) {
        let (shared, main) = (&self.shared, &mut self.main);
        let pane = main.scopes()[0];
        match action {
            _ if pane == Scope::Typing => main.act(action, shared, out),
            Action::NextPane | Action::PreviousPane => {
                main.focus_on(if pane == Scope::Table { Focus::Timeline } else { Focus::Hits })
            }
            Action::ToggleFacets | Action::ChooseFacets | Action::ChooseColumns => {
                out.notice("this is a summary: its query names its columns, and it has no facets")
            }
            Action::Search | Action::Clear | Action::Undo | Action::Redo | Action::Timeline => {
                main.act(action, shared, out)
            }
            _ if pane == Scope::Table => self.summary.act(action, shared, out),
            _ => main.act(action, shared, out),
        }
    }

    fn point(&mut self, event: MouseEvent, out: &mut Outbox) {
        if self.prompt.is_some() || is_too_small(self.shared.size) {
            return;
        }
        if event.kind == MouseEventKind::Down(MouseButton::Left) {
            (self.notice, self.is_opening) = (None, false);
        }
        let is_on_summary = self.shared.is_summary()
            && SummaryView::area(&self.shared).contains(Position::new(event.column, event.row))
            && !self.shared.scopes[0].takes_text()
            && !self.main.is_selecting_time();
        match self.pages.last_mut() {
            Some(page) => page.mouse(event, &self.shared, out),
            None if is_on_summary => {
                self.main.focus_on(Focus::Hits);
                self.summary.mouse(event, &self.shared, out);
            }
            None => self.main.mouse(event, &self.shared, out),
        }
    }

    fn receive(&mut self, answer: Answer, out: &mut Outbox) {
        let shared = &mut self.shared;
        let Some(fetch) = shared.search.accept(&answer) else { return };
        if let Some(overview) = answer.overview {
            shared.overview = overview;
            shared.hunting.outdate();
        }
        if let Err(error) = &answer.result
            && (error.is::<ServerError>() || error.is::<Outdated>())
        {
            let key = shared.keymap.key(&[Scope::Typing], Action::Open).unwrap_or_default();
            return shared.search.cut_off(format!("{key} tries again: {error:#}"));
        }
        let shown = answer
            .result
            .and_then(|response| self.main.show(response, answer.survey, fetch, shared));
        shared.search.failure = shown.err().map(|error| format!("{error:#}"));
        if shared.search.failure.is_some() {
            // Older results must not pass for this query's.
            self.main.clear();
        } else if fetch.is_recount {
            let task = shared.search.diagnose(self.main.hits.selection().total > 0, &shared.clock);
            out.extend(task.map(|task| Message::Run(task.map(Message::Diagnosed))));
        }
    }

    fn open_if_fetched(&mut self, out: &mut Outbox) {
        let Shared { search, selection, .. } = &self.shared;
        if self.is_opening && !search.is_moving() {
            self.is_opening = selection.hit.is_none() && selection.total > 0;
            if let Some(hit) = &selection.hit {
                RecordPage::open(Arc::clone(hit), &self.shared, out);
            }
        }
    }

    fn with_outbox(&mut self, act: impl FnOnce(&mut Self, &mut Outbox)) {
        let mut out = Outbox::default();
        act(self, &mut out);
        self.deliver(out);
    }

    /// A message's own messages come before the next, and each finds `shared` up to date.
    fn deliver(&mut self, out: Outbox) {
        self.share();
        for message in out {
            self.with_outbox(|app, out| app.carry_out(message, out));
        }
    }

    /// Copies to `shared` what views know and others need.
    fn share(&mut self) {
        let (shared, page) = (&mut self.shared, self.pages.last());
        shared.areas = Areas::new(shared.size, self.main.facet_room());
        shared.selection = self.main.hits.selection();
        if shared.is_summary() && self.main.focused_facet().is_some() {
            self.main.focus_on(Focus::Hits);
        }
        let selected = shared.selection.hit.as_ref().filter(|_| !shared.is_summary());
        shared.event = page.and_then(|page| page.event()).or(selected).cloned();
        shared.scopes = match (&self.prompt, page) {
            (Some(_), _) => &[Scope::Prompt, Scope::Anywhere],
            (None, Some(page)) => page.scopes(),
            (None, None) if shared.is_summary() && self.main.scopes()[0] == Scope::Table => {
                &[Scope::Summary, Scope::Results, Scope::Anywhere]
            }
            (None, None) => self.main.scopes(),
        };
    }

    fn carry_out(&mut self, message: Message, out: &mut Outbox) {
        let (shared, main) = (&mut self.shared, &mut self.main);
        match message {
            Message::Notice(notice) => self.notice = Some(notice),
            Message::Ask(prompt) => self.prompt = Some(prompt),
            Message::Answer(text) => {
                if let Some(page) = self.pages.last_mut() {
                    page.answer(&text, shared);
                }
            }
            Message::Run(task) => {
                self.running.start(&task);
                self.tasks.push(task);
            }
            Message::Copy(text) => self.effect = Some(Effect::Copy(text)),

            Message::Open(page) => self.pages.push(page),
            Message::Close => drop(self.pages.pop()),
            Message::Return => match self.trail.back(shared.is_summary()) {
                Some(Stop::Pages(pages)) => self.pages.extend(pages),
                Some(Stop::Query { text, anchor, .. }) => self.show_hits(text, anchor, out),
                None => {}
            },
            Message::OpenEvent => self.is_opening = true,
            Message::OpenLeads => self.open_leads(out),

            Message::SetQuery(query, anchor) => _ = self.set_query(query, anchor, out),
            Message::ShowHits(query, anchor) => self.show_hits(query, anchor, out),
            Message::FollowLink(query, anchor) => {
                if let Some(page) = self.pages.pop() {
                    let under = self.pages.pop_if(|under| under.is_kept_under_links());
                    self.trail.leave_pages(under.into_iter().chain([page]).collect());
                }
                shared.search.sort = Sort::default();
                self.show_hits(query, anchor, out);
            }
            Message::Visit(query) => {
                self.trail.leave_query(shared);
                self.show_hits(query, TOP, out);
            }
            Message::Widen { from, to, notice } => {
                if shared.search.query.text() == from && !shared.scopes[0].takes_text() {
                    self.notice = Some(notice);
                    main.bar.amend(to, shared, out);
                }
            }
            Message::ShowAround(id) => {
                shared.search.sort = Sort::default();
                main.hits.centre_cursor(shared);
                self.show_hits(String::new(), Anchor::Event(id), out);
            }
            Message::Parsed(query) => shared.search.query = query,
            Message::SearchAgain(anchor) => shared.search.restart(anchor),
            Message::GoTo(anchor) => shared.search.go_to(anchor),
            Message::Step(action) => main.hits.step(action, shared),
            Message::JumpToTime(time) => {
                if shared.search.sort.by != Sort::default().by {
                    shared.search.sort = Sort::default();
                }
                shared.search.go_to(Anchor::Time(time));
                main.focus_on(Focus::Hits);
            }
            Message::SetSort(sort) => {
                shared.search.sort = sort;
                shared.search.go_to(TOP);
            }
            Message::SetZone(zone) => {
                shared.clock.zone = zone;
                // A date in the query is now a day in the new zone, as it would be with --tz.
                main.bar.set_query(
                    shared.search.query.text().to_owned(),
                    shared.anchor(),
                    shared,
                    out,
                );
            }

            Message::Focus(focus) => main.focus_on(focus),
            Message::NextPane => main.act(Action::NextPane, shared, out),
            Message::SetColumns(columns) => main.hits.set_columns(columns, shared, out),
            Message::SetFacets(subjects) => main.facets.replace(subjects, shared, out),
            Message::FilterFacet { list, containing } => {
                main.facets.filter(list, containing, shared, out)
            }

            Message::Candidates(found) => main.bar.receive(found, shared, out),
            Message::Diagnosed(diagnosis) => shared.search.diagnosis = diagnosis,
            Message::Hunted(hunted) => {
                if shared.hunting.finish(hunted) {
                    let failure = shared.hunting.failure.clone();
                    out.send(failure.map_or(Message::OpenLeads, Message::Notice));
                } else {
                    self.review_leads(out);
                }
            }
            Message::Reviewed(reviewed) => {
                out.extend(shared.hunting.take_review(reviewed).map(Message::Notice))
            }
            Message::Summarized(result) => self.summary.receive(result),
            Message::Marked { notice, tags } => {
                self.summary.outdate();
                if !shared.overview.rules.is_empty() {
                    // Only the responder's own rules can read tags and notes.
                    shared.hunting.outdate();
                }
                (self.notice, shared.overview.tags) = (Some(notice), tags);
                shared.search.restart(shared.anchor());
            }
            Message::Nothing => {}
        }
    }

    /// Returns whether `query` was valid. If not, nothing changes but the notice.
    fn set_query(&mut self, query: String, anchor: Anchor, out: &mut Outbox) -> bool {
        let is_valid = self.main.bar.set_query(query, anchor, &self.shared, out);
        if is_valid {
            self.pages.clear();
        }
        is_valid
    }

    fn show_hits(&mut self, query: String, anchor: Anchor, out: &mut Outbox) {
        if self.set_query(query, anchor, out) {
            self.main.focus_on(Focus::Hits);
        }
    }
}

#[cfg(test)]
impl App {
    pub fn shared(&self) -> &Shared {
        &self.shared
    }

    pub fn main(&self) -> &MainScreen {
        &self.main
    }

    pub fn notice(&self) -> Option<&str> {
        self.notice.as_deref()
    }

    /// The page in front, if it is of this type.
    pub fn page<P: Page>(&mut self) -> Option<&mut P> {
        (&mut **self.pages.last_mut()? as &mut dyn std::any::Any).downcast_mut()
    }

    pub fn send(&mut self, message: Message) {
        self.with_outbox(|_, out| out.send(message));
    }
}
