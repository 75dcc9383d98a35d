//! Carrying out what the session asks for, on sockets, files and threads.

use std::path::Path;
use std::sync::Arc;
use std::time::Instant;

use bayespell_replay::SessionHeader;
use bayespell_session::{Effect, Message, Session, SessionSettings, StimulusSource};
use bayespell_speller::Event;
use bayespell_stream::Chunk;
use bayespell_transport::local_clock;
use bayespell_web::{Hooks, Request, Server, WebError};
use crossbeam_channel::Sender;

use super::clock::Clock;
use super::error::ServiceError;
use super::outlets::Outlets;
use super::plan::Plan;
use super::workers::{AdaptationWorker, ModelFile, spawn_assessment, spawn_fit};
use crate::journal::{Entry, Journal};
use crate::metrics::Metrics;
use crate::settings::ServiceSettings;
use crate::typed_text;

/// An observer this many events behind gets no fleeting ones.
const OBSERVER_BACKLOG: usize = 8192;

/// A session, and everything outside it that its effects reach.
pub(super) struct Driver {
    session: Session,
    settings: ServiceSettings,
    plan: Plan,
    clock: Clock,
    outlets: Outlets,
    server: Option<Server>,
    observer: Sender<Event>,
    journal: Journal,
    metrics: Arc<Metrics>,
    adaptation: Option<AdaptationWorker>,
    /// Where the other threads send their messages for the session.
    results: Sender<Message>,
}

impl Driver {
    pub(super) fn start(
        settings: ServiceSettings,
        session: SessionSettings,
        mut plan: Plan,
        observer: Sender<Event>,
        requests: Sender<Request>,
        results: Sender<Message>,
    ) -> Result<Self, ServiceError> {
        let metrics = Arc::new(Metrics::new());
        let (server, greeting) = start_server(&settings, requests, Arc::clone(&metrics))?;
        // Only the observer is told, as the address may hold the token.
        drop(observer.send(greeting));
        let outlets = Outlets::open(&plan.identity, settings.source == StimulusSource::Browser)?;

        let warnings = results.clone();
        let warn = move |message| drop(warnings.send(Message::Warning(message)));
        let directory = &settings.recording.directory;
        let text = starting_text(directory, plan.new_text).map_err(&warn).unwrap_or_default();
        let clock = Clock::new();
        let mut driver = Self {
            session: Session::new(session, plan.take_opening(), &text, clock.now())?,
            journal: Journal::start(directory.clone(), warn),
            settings,
            plan,
            clock,
            outlets,
            server,
            observer,
            metrics,
            adaptation: None,
            results,
        };
        driver.carry_out_effects(None)?;
        Ok(driver)
    }

    pub(super) fn deliver(&mut self, message: Message) -> Result<(), ServiceError> {
        self.handle(message, None)
    }

    /// Also measures how long after `arrival` a flash's update is published.
    pub(super) fn deliver_timed(
        &mut self,
        message: Message,
        arrival: Instant,
    ) -> Result<(), ServiceError> {
        self.handle(message, Some(arrival))
    }

    pub(super) fn tick(&mut self, input_queue: usize) -> Result<(), ServiceError> {
        self.deliver(Message::Watched(self.server.as_ref().is_some_and(Server::is_watched)))?;
        self.deliver(Message::Tick)?;
        self.metrics.follow(&self.session);
        self.metrics.set_queue_depth("input", input_queue);
        self.metrics.set_queue_depth("recording", self.journal.queued());
        self.metrics.set_queue_depth("output", self.observer.len());
        Ok(())
    }

    pub(super) fn is_finished(&self) -> bool {
        self.session.is_finished()
    }

    /// Waits until the adapted model is saved, and closes the recording.
    pub(super) fn finish(self) {
        if let Some(worker) = self.adaptation {
            worker.finish();
        }
    }

    fn handle(&mut self, message: Message, arrival: Option<Instant>) -> Result<(), ServiceError> {
        let handled = self.session.handle(self.clock.now(), message);
        self.carry_out_effects(arrival)?;
        self.metrics.count(self.session.statistics());
        Ok(handled?)
    }

    fn carry_out_effects(&mut self, mut arrival: Option<Instant>) -> Result<(), ServiceError> {
        while let Some(effect) = self.session.poll_effect() {
            let is_update = matches!(effect, Effect::Announce(Event::Update { .. }));
            self.carry_out(effect)?;
            if let Some(arrival) = arrival.take_if(|_| is_update) {
                self.metrics.observe_latency(arrival.elapsed());
            }
        }
        Ok(())
    }

    #[deny(clippy::wildcard_enum_match_arm, reason = "a new effect must not go unnoticed")]
    fn carry_out(&mut self, effect: Effect) -> Result<(), ServiceError> {
        let directory = &self.settings.recording.directory;
        match effect {
            Effect::Announce(event) => self.announce(event),
            Effect::Show(update) => {
                if let Some(server) = &self.server {
                    server.publish(update);
                }
            }
            Effect::BeginRecording { stage, text, model } => {
                let header = SessionHeader {
                    release: env!("CARGO_PKG_VERSION").to_owned(),
                    configuration: self.settings.configuration.clone(),
                    seed: self.settings.speller.seed,
                    text,
                    model: model.map(|path| path.display().to_string()),
                };
                self.journal.write(Entry::Begin(stage, header));
            }
            Effect::Record(input) => self.journal.write(Entry::Input(input)),
            Effect::Mark(marker) => {
                self.outlets.push_marker(&marker);
                self.journal.write(Entry::OwnMarker(marker));
            }
            Effect::SaveText(text) => self.journal.write(Entry::Text(text)),
            Effect::Assess { stage, cues, calibration } => {
                spawn_assessment(*calibration, (stage, cues), self.results.clone());
            }
            Effect::Fit(calibration) => {
                let file = ModelFile::new(directory, "calibrated", self.plan.model_out.clone());
                spawn_fit(*calibration, Arc::clone(&self.plan.fitter), file, self.results.clone());
            }
            Effect::StartAdapting { stage, learner } => {
                let file = ModelFile::new(directory, "adapted", None);
                let results = self.results.clone();
                self.adaptation = Some(AdaptationWorker::start(*learner, stage, file, results));
            }
            Effect::Adapt(update) => {
                if let Some(worker) = &self.adaptation {
                    worker.queue(*update);
                }
            }
            Effect::OpenReplies(form) => self.outlets.open_replies(form)?,
            Effect::Reply(form, reply) => self.outlets.push_reply(form, reply),
            Effect::Attend(symbol) => {
                if let Some(pointer) = &self.plan.pointer {
                    let _ = pointer.send(symbol);
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn announce(&mut self, event: Event) {
        let chunk = Chunk::text(local_clock(), event.to_string());
        self.outlets.push_event(&chunk);
        // These two are repeated for programs that join late, and would only clutter the rest.
        match event {
            Event::Ready { .. } => return,
            Event::Board { .. } => {}
            _ => self.journal.write(Entry::Event(chunk)),
        }
        if !event.is_fleeting() || self.observer.len() < OBSERVER_BACKLOG {
            drop(self.observer.send(event));
        }
    }
}

/// The server, and the event that says where it listens or why there is none.
fn start_server(
    settings: &ServiceSettings,
    requests: Sender<Request>,
    metrics: Arc<Metrics>,
) -> Result<(Option<Server>, Event), WebError> {
    let hooks = Hooks { requests, clock: local_clock, metrics: Arc::new(move || metrics.text()) };
    match Server::start(&settings.web, &settings.display, hooks) {
        Ok(server) => {
            let (url, operator_url) = (server.url(), server.operator_url());
            Ok((Some(server), Event::Listening { url, operator_url }))
        }
        // Another program's flashes can be decoded without the pages.
        Err(error @ WebError::PortInUse { .. }) if settings.source != StimulusSource::Browser => {
            Ok((None, Event::Warning { message: format!("the pages are not served: {error}") }))
        }
        Err(error) => Err(error),
    }
}

/// The text to go on from. The error is a warning for the operator.
fn starting_text(directory: &Path, afresh: bool) -> Result<String, String> {
    if afresh && let Ok(kept) = typed_text::set_aside(directory) {
        tracing::info!("the earlier text is kept in {}", kept.display());
    }
    typed_text::restore(directory)
}
