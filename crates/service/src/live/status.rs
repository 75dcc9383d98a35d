//! What the pages and the metrics are shown of a session.

use std::time::Instant;

use bayespell_speller::{Event, Speller};
use bayespell_web::{ChannelView, ModelView, SignalView, Status, Update};

use super::TICK;
use super::session::Session;
use super::stage::{Counts, Stage};
use crate::StimulusSource;

/// Seconds between the samples of the operator's traces.
const TRACE_STEP: f64 = 1.0 / 64.0;

/// Running totals, and what was last shown.
#[derive(Default)]
pub(super) struct Dashboard {
    shown: Option<Status>,
    trace_time: f64,
    selections: usize,
    flashes: usize,
    /// The text's length at the start, and the seconds spent typing since.
    characters_at_start: usize,
    typing_seconds: f64,
    /// The stage's counts that the metrics already hold.
    pub(super) counted: Counts,
    rate_window: Option<(Instant, u64)>,
}

impl Dashboard {
    pub(super) fn new(text: &str) -> Self {
        Self { characters_at_start: text.chars().count(), ..Self::default() }
    }
}

impl Session {
    /// Tells the pages what an event means for them.
    pub(super) fn show_event(&mut self, event: &Event) {
        if let Event::Selection { flashes, .. } = event {
            self.dashboard.selections += 1;
            self.dashboard.flashes += flashes;
        }
        let on_screen = self.stage.trial_on_screen();
        let update = match event {
            _ if !self.outputs.is_watched() => return,
            Event::Update { flash, posterior, .. } => {
                let intervals =
                    self.stage.speller().map(|speller| speller.belief().credible_intervals());
                let (flashes, probabilities) = (flash + 1, posterior.clone());
                Update::Posterior {
                    flashes,
                    probabilities,
                    intervals: intervals.unwrap_or_default(),
                }
            }
            Event::Next { trial, flash, symbols } if on_screen == Some(*trial) => {
                Update::Next { flash: *flash, symbols: symbols.clone() }
            }
            _ if on_screen.is_none() || event.ended_trial() != on_screen => return,
            Event::Selection { symbol, probability, .. } => Update::TrialOver {
                selected: self.settings.speller.layout.find(symbol),
                probability: *probability,
            },
            _ => Update::TrialOver { selected: None, probability: 0.0 },
        };
        self.outputs.show(update);
    }

    pub(super) fn show_status(&mut self) {
        let status = self.status();
        if self.dashboard.shown.as_ref() != Some(&status) {
            self.dashboard.shown = Some(status.clone());
            self.outputs.show(Update::Status(Box::new(status)));
        }
    }

    pub(super) fn show_model(&self) {
        if let Some(model) = self.stage.speller().map(Speller::model) {
            let (method, step) = (model.method.to_string(), model.preprocessing.step);
            self.outputs.show(Update::Model(Box::new(ModelView {
                method,
                step,
                report: model.report.clone(),
            })));
        }
    }

    /// Brings everything that changes with time up to date.
    pub(super) fn refresh(&mut self, input_queue: usize) {
        if self.stage.speller().is_some() && self.may_spell() {
            let has_begun = self.dashboard.selections > 0 || self.stage.trial_on_screen().is_some();
            self.dashboard.typing_seconds += if has_begun { TICK.as_secs_f64() } else { 0.0 };
        }
        self.measure(input_queue);
        self.show_status();
        if self.outputs.is_watched() {
            self.show_signal();
        }
    }

    fn measure(&mut self, input_queue: usize) {
        let metrics = &self.outputs.metrics;
        let counts = self.stage.counts();
        let counted = std::mem::replace(&mut self.dashboard.counted, counts);
        metrics.eeg_gaps.inc_by(counts.gaps - counted.gaps);
        metrics.flashes_scored.inc_by(counts.used - counted.used);
        metrics.flashes_lost.inc_by(counts.lost - counted.lost);
        let (now, samples) = (Instant::now(), metrics.eeg_samples.get());
        let (since, earlier) = *self.dashboard.rate_window.get_or_insert((now, samples));
        if (now - since).as_secs() >= 1 {
            metrics.eeg_rate.set((samples - earlier) as f64 / (now - since).as_secs_f64());
            self.dashboard.rate_window = Some((now, samples));
        }
        self.links.iter().for_each(|link| metrics.set_stream_up(link.role.name(), link.healthy));
        metrics.set_queue_depth("input", input_queue);
        metrics.set_queue_depth(
            "flashes",
            self.stage.acquirer().map_or(0, |acquirer| acquirer.waiting()),
        );
        self.outputs.measure_queues();
    }

    fn show_signal(&mut self) {
        let Some(acquirer) = self.stage.acquirer() else { return };
        let (time, rows) = acquirer.trace(self.dashboard.trace_time, TRACE_STEP);
        self.dashboard.trace_time = time;
        let channels = acquirer.labels().iter().zip(acquirer.quality()).enumerate();
        let channels = channels.map(|(index, (label, quality))| ChannelView {
            label: label.clone(),
            quality: quality.name(),
            samples: rows
                .iter()
                .map(|row| if row[index].is_finite() { row[index] } else { 0.0 })
                .collect(),
        });
        if !rows.is_empty() {
            self.outputs.show(Update::Signal(SignalView {
                step: TRACE_STEP,
                channels: channels.collect(),
            }));
        }
    }

    fn status(&self) -> Status {
        let stage = match &self.stage {
            Stage::Uncalibrated(_) => bayespell_web::Stage::Uncalibrated,
            Stage::Calibrating(core) => {
                let (cues, done) = core.progress();
                bayespell_web::Stage::Calibrating { phrase: cues.to_vec(), done }
            }
            Stage::Fitting(_, progress) => bayespell_web::Stage::Fitting { progress: *progress },
            Stage::Typing(..) => bayespell_web::Stage::Typing,
        };
        let editor = self.stage.speller().map(Speller::editor);
        let Dashboard { selections, flashes, characters_at_start, typing_seconds, .. } =
            self.dashboard;
        let characters = self.text.chars().count().saturating_sub(characters_at_start);
        let to_tenths = |value: f64| (value * 10.0).round() / 10.0;
        let once_typing =
            |value: f64| (selections > 0 && value.is_finite()).then(|| to_tenths(value));
        let latency = self.stage.acquirer().and_then(|acquirer| acquirer.display_latency());
        Status {
            stage,
            flashing: self.may_spell(),
            browser_stimuli: self.settings.source == StimulusSource::Browser,
            streams: self.links.iter().map(|link| link.view()).collect(),
            layout: self.settings.speller.layout.clone(),
            text: self.text.clone(),
            completions: editor.map_or_else(Vec::new, |editor| editor.completions().to_vec()),
            resting: editor.is_some_and(|editor| editor.is_resting()),
            simulated: self.links.iter().flat_map(|link| &link.info).any(|info| info.simulated)
                || self.stage.speller().is_some_and(|speller| speller.model().simulated),
            pointing: self.plan.pointer.is_some(),
            selections,
            characters_per_minute: once_typing(characters as f64 * 60.0 / typing_seconds),
            flashes_per_selection: once_typing(flashes as f64 / selections as f64),
            late_frames: self.outputs.metrics.late_frames.get(),
            measured_latency_ms: latency.map(|seconds| (seconds * 1000.0).round()),
            notices: self.outputs.notices.iter().cloned().collect(),
        }
    }
}
