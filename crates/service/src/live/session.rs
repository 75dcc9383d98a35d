//! The service's state, and what each message does to it.

use std::sync::Arc;
use std::time::{Duration, Instant};

use bayespell_acquisition::{AcquisitionError, Input};
use bayespell_inference::Model;
use bayespell_paradigm::{Marker, Symbol, essentials_reply};
use bayespell_speller::{Calibrating, Event, Speller};
use bayespell_stream::{Chunk, Role};
use bayespell_transport::{News, local_clock};
use bayespell_web::Request;
use crossbeam_channel::{Receiver, Sender};

use super::links::Link;
use super::outputs::Outputs;
use super::stage::Stage;
use super::status::Dashboard;
use super::{Outcome, Plan, ServiceError};
use crate::journal::Entry;
use crate::{ServiceSettings, StimulusSource, typed_text};

/// A marker stamped this many seconds from the EEG that arrives with it is suspect.
const SUSPECT_SKEW: f64 = 10.0;
const READY_INTERVAL: Duration = Duration::from_millis(500);

pub(super) struct Session {
    pub(super) settings: ServiceSettings,
    pub(super) plan: Plan,
    pub(super) links: Vec<Link>,
    pub(super) outputs: Outputs,
    pub(super) stage: Stage,
    pub(super) text: String,
    pub(super) dashboard: Dashboard,
    pub(super) cues: Vec<Symbol>,
    pub(super) outcomes: Sender<Outcome>,
    /// Counts the stages, so that a late result of an earlier one is known as such.
    pub(super) stage_number: u64,
    /// The model to go back to if a calibration fails.
    pub(super) fallback: Option<Arc<Model>>,
    pub(super) paused: bool,
    pub(super) ready_at: Option<Instant>,
    eeg_stamp: Option<f64>,
    warned_of_skew: bool,
    /// The posterior and the reply that bci-essentials gets once its trial has ended.
    reply: Option<(usize, String)>,
    posterior: Vec<f64>,
}

impl Session {
    pub(super) fn start(
        settings: ServiceSettings,
        mut plan: Plan,
        roles: &[Role],
        mut outputs: Outputs,
        outcomes: Sender<Outcome>,
    ) -> Result<Self, ServiceError> {
        let directory = &settings.recording.directory;
        if plan.new_text
            && let Ok(kept) = typed_text::set_aside(directory)
        {
            tracing::info!("the earlier text is kept in {}", kept.display());
        }
        let text = typed_text::restore(directory).unwrap_or_else(|message| {
            outputs.warn(message);
            String::new()
        });
        let model = plan.model.take();
        let mut session = Self {
            links: roles.iter().copied().map(Link::new).collect(),
            stage: Stage::Uncalibrated(Calibrating::new("", &settings.speller, None)),
            dashboard: Dashboard::new(&text),
            cues: settings.calibration.cues(&settings.speller.layout)?,
            paused: settings.source == StimulusSource::Browser,
            settings,
            plan,
            outputs,
            text,
            outcomes,
            stage_number: 0,
            fallback: None,
            ready_at: None,
            eeg_stamp: None,
            warned_of_skew: false,
            reply: None,
            posterior: Vec::new(),
        };
        match model {
            _ if session.plan.calibrate_first => session.calibrate(),
            Some((model, path)) => session.type_with(Arc::new(model), Some(path))?,
            None => session.wait_for_calibration(),
        }
        if !session.text.is_empty() {
            session.outputs.emit(Event::Restored { text: session.text.clone() });
        }
        Ok(session)
    }

    /// Whether trials should run now.
    pub(super) fn may_spell(&self) -> bool {
        !self.paused && self.stage.wants_trials() && self.links.iter().all(|link| link.healthy)
    }

    pub(super) fn hear(
        &mut self,
        role: Role,
        news: News,
        arrival: Instant,
    ) -> Result<(), ServiceError> {
        let Some(link) = self.links.iter_mut().find(|link| link.role == role) else {
            return Ok(());
        };
        let change = link.follow(&news);
        let (connected, has_worked) = (link.info.is_some(), link.has_worked);
        match (role, news) {
            (Role::Eeg, News::Connected(info)) => match self.feed(Input::EegStream(info)) {
                // At the start the operator is watching; later, the person's session comes first.
                Err(error) if !has_worked => return Err(error.into()),
                Err(error) => self.refuse_eeg(&error),
                Ok(()) => {}
            },
            (Role::Markers, News::Connected(info)) => {
                self.outputs.answer(&info)?;
                self.feed_or_warn(Input::MarkerStream(info));
            }
            (Role::Eeg, News::Chunk(chunk)) if connected => self.eeg(chunk, arrival),
            (Role::Markers, News::Chunk(chunk)) => self.markers(chunk),
            (Role::Eeg, News::Silent | News::Lost) => self.feed_or_warn(Input::EegLost),
            (Role::Markers, News::Lost) => self.cancel_trial(),
            _ => {}
        }
        if let Some(event) = change.filter(|_| connected == self.is_connected(role)) {
            self.outputs.emit(event);
            self.show_status();
        }
        self.settle()
    }

    pub(super) fn obey(&mut self, request: Request) -> Result<(), ServiceError> {
        match request {
            Request::Marker { time, marker } => {
                let belongs = self.stage.trial_on_screen().is_some()
                    || matches!(marker, Marker::Trial { .. });
                if belongs && self.may_spell() && self.settings.source == StimulusSource::Browser {
                    self.own_marker(time, &marker);
                }
            }
            Request::LateFrames(frames) => {
                self.outputs.metrics.late_frames.inc_by(frames.min(1 << 20));
            }
            Request::Calibrate if !matches!(self.stage, Stage::Fitting(..)) => {
                self.cancel_trial();
                self.show_paused();
                self.paused = false;
                self.calibrate();
            }
            Request::Calibrate => {}
            Request::Start if self.paused => self.paused = false,
            Request::Start => self.own_marker(local_clock(), &Marker::Wake),
            Request::Pause { reason } => {
                let was_running = !std::mem::replace(&mut self.paused, true);
                if let Some(reason) = reason.filter(|_| was_running) {
                    self.outputs.warn(reason.to_owned());
                }
            }
            Request::Undo if self.stage.speller().is_some() => {
                self.own_marker(local_clock(), &Marker::Undo)
            }
            Request::Undo => {}
            Request::Attend(symbol) => {
                let _ = self.plan.pointer.as_ref().map(|pointer| pointer.send(symbol));
            }
        }
        self.settle()?;
        self.show_status();
        Ok(())
    }

    pub(super) fn accept(&mut self, outcome: Outcome) -> Result<(), ServiceError> {
        match (outcome, &mut self.stage) {
            (Outcome::Studied(stage, studied), Stage::Typing(speller, _))
                if stage == self.stage_number =>
            {
                speller.adopt(studied);
                self.publish_events();
                self.show_model();
            }
            (Outcome::FitProgress(share), Stage::Fitting(_, progress)) => {
                *progress = share.max(*progress)
            }
            (Outcome::Fitted(Ok((model, path))), _) => self.begin_typing(*model, path)?,
            (Outcome::Fitted(Err(message)), _) => self.abandon_calibration(message)?,
            (Outcome::Warning(message), _) => self.outputs.warn(message),
            _ => {}
        }
        Ok(())
    }

    pub(super) fn tick(&mut self, input_queue: usize) {
        self.announce_readiness();
        self.refresh(input_queue);
    }

    /// Ends the input as a replay of the recording will, and waits for what is still being learnt.
    pub(super) fn finish(mut self, outcomes: &Receiver<Outcome>) -> Result<(), ServiceError> {
        self.feed_or_warn(Input::End);
        while self.stage.speller().is_some_and(Speller::awaits_model) {
            let Ok(outcome) = outcomes.recv_timeout(Duration::from_secs(5)) else { break };
            self.accept(outcome)?;
        }
        if let Stage::Typing(_, Some(tutor)) = self.stage {
            tutor.finish();
        }
        Ok(())
    }

    fn is_connected(&self, role: Role) -> bool {
        self.links.iter().any(|link| link.role == role && link.info.is_some())
    }

    pub(super) fn refuse_eeg(&mut self, error: &AcquisitionError) {
        let refusal = self.links[0].refuse(error.to_string());
        self.outputs.emit(refusal);
    }

    fn eeg(&mut self, chunk: Chunk, arrival: Instant) {
        self.outputs.metrics.eeg_samples.inc_by(chunk.stamps.len() as u64);
        self.eeg_stamp = chunk.stamps.last().copied();
        let scored = self.stage.counts().used;
        self.feed_or_warn(Input::Eeg(chunk));
        if self.stage.speller().is_some() && self.stage.counts().used > scored {
            self.outputs.metrics.latency.observe(arrival.elapsed().as_secs_f64());
        }
    }

    fn markers(&mut self, chunk: Chunk) {
        self.outputs.metrics.markers.inc_by(chunk.stamps.len() as u64);
        self.check_skew(&chunk);
        self.feed_or_warn(Input::Markers(chunk));
    }

    fn own_marker(&mut self, time: f64, marker: &Marker) {
        let chunk = Chunk::text(time, marker.to_string());
        self.outputs.metrics.markers.inc();
        self.outputs.publish_marker(&chunk);
        self.check_skew(&chunk);
        if let Err(error) = self.stage.push(&Input::Markers(chunk.clone())) {
            self.outputs.warn(error.to_string());
        }
        self.outputs.record(Entry::OwnMarker(chunk));
        self.publish_events();
    }

    fn check_skew(&mut self, markers: &Chunk) {
        let skew =
            markers.stamps.first().zip(self.eeg_stamp).map_or(0.0, |(marker, eeg)| marker - eeg);
        if skew.abs() > SUSPECT_SKEW && self.links[0].healthy && !self.warned_of_skew {
            self.warned_of_skew = true;
            self.outputs.warn(format!(
                "a marker is stamped {skew:+.0} s from the EEG that came with it; unless one of them \
                 is that late, they are on different clocks: stamp both with LSL's local clock"
            ));
        }
    }

    pub(super) fn feed(&mut self, input: Input) -> Result<(), AcquisitionError> {
        let accepted = self.stage.push(&input);
        self.outputs.record(Entry::Input(input));
        self.publish_events();
        accepted
    }

    fn feed_or_warn(&mut self, input: Input) {
        if let Err(error) = self.feed(input) {
            self.outputs.warn(error.to_string());
        }
    }

    fn publish_events(&mut self) {
        for event in self.stage.events() {
            self.outputs.emit(event.clone());
            self.show_event(&event);
            match event {
                Event::Update { posterior, .. } => self.posterior = posterior,
                Event::Selection { trial, symbol, .. } => {
                    let selected = self.settings.speller.layout.find(&symbol);
                    self.reply = selected
                        .map(|selected| (trial, essentials_reply(selected, &self.posterior)));
                    self.keep_text();
                }
                Event::Undone { .. } => self.keep_text(),
                _ => {}
            }
        }
        let on_screen = self.stage.trial_on_screen();
        if let Some((_, reply)) = self.reply.take_if(|(trial, _)| on_screen != Some(*trial)) {
            self.outputs.predict(reply);
        }
    }

    fn keep_text(&mut self) {
        if let Some(speller) = self.stage.speller() {
            speller.editor().text().clone_into(&mut self.text);
            self.outputs.record(Entry::Text(self.text.clone()));
            self.show_status();
        }
    }

    fn cancel_trial(&mut self) {
        if self.stage.trial_on_screen().is_some() {
            self.own_marker(local_clock(), &Marker::Cancel);
        }
    }

    /// Makes the page drop its trial, even if flashing goes on at once.
    fn show_paused(&mut self) {
        self.paused = true;
        self.show_status();
    }

    /// Draws the consequences of whatever has just happened.
    fn settle(&mut self) -> Result<(), ServiceError> {
        // Another program's trial outlives a loss of EEG: what is left of it may still decide.
        if self.paused || self.settings.source == StimulusSource::Browser && !self.may_spell() {
            self.cancel_trial();
        }
        if matches!(&self.stage, Stage::Calibrating(core) if core.is_complete()) {
            self.fit()?;
        }
        self.announce_readiness();
        Ok(())
    }

    fn announce_readiness(&mut self) {
        if !self.may_spell() || self.stage.trial_on_screen().is_some() {
            self.ready_at = None;
        } else if self.ready_at.is_none_or(|then| then.elapsed() > READY_INTERVAL) {
            self.ready_at = Some(Instant::now());
            self.outputs.emit(Event::Ready { cue: self.stage.cue() });
        }
    }
}
