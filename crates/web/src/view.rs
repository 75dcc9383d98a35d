//! What the service tells the pages, and what they ask of it.

use bayespell_inference::Report;
use bayespell_paradigm::{Layout, Marker, Symbol};
use serde::Serialize;

/// News for the pages.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[serde(tag = "type", rename_all = "snake_case")]
#[non_exhaustive]
pub enum Update {
    /// Sent whenever any part of it changes.
    Status(Box<Status>),
    /// Sent at the start, after a calibration, and after each adaptation.
    Model(Box<ModelView>),
    /// Sent a few times a second while EEG arrives.
    Signal(SignalView),
    /// Each symbol's probability and its 90% credible interval, after a flash was scored.
    Posterior { flashes: usize, probabilities: Vec<f64>, intervals: Vec<[f64; 2]> },
    /// The group for the trial's flash number `flash`. A later one for the same flash replaces it.
    Next { flash: usize, symbols: Vec<Symbol> },
    /// The trial needs no more flashes. Nothing is selected in calibration, or without evidence.
    TrialOver { selected: Option<Symbol>, probability: f64 },
}

/// The state of the service.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Status {
    pub stage: Stage,
    /// Whether the presenting page should run trials. False while paused or without EEG.
    pub flashing: bool,
    /// Whether a page is the stimulus program. If not, the pages only watch.
    pub browser_stimuli: bool,
    pub streams: Vec<StreamView>,
    pub layout: Layout,
    pub text: String,
    /// The words of `<word1>`, `<word2>`, ...; there may be fewer than keys.
    pub completions: Vec<String>,
    /// The person chose the pause key. Flashes go on, so that they can choose it again.
    pub resting: bool,
    /// Whether the EEG or the model is simulated.
    pub simulated: bool,
    /// Whether a simulated person follows [`Request::Attend`].
    pub pointing: bool,
    pub selections: usize,
    pub characters_per_minute: Option<f64>,
    pub flashes_per_selection: Option<f64>,
    pub late_frames: u64,
    /// From a flash's stamp to its light on the photodiode channel.
    pub measured_latency_ms: Option<f64>,
    /// The latest warnings, oldest first.
    pub notices: Vec<Notice>,
}

/// What a session is doing.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[serde(tag = "name", rename_all = "snake_case")]
#[non_exhaustive]
pub enum Stage {
    /// There is no model yet.
    Uncalibrated,
    /// The person is to attend to `phrase[done]`.
    Calibrating {
        phrase: Vec<Symbol>,
        done: usize,
    },
    Fitting {
        progress: f64,
    },
    Typing,
}

/// A stream that the service reads or waits for.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct StreamView {
    /// `EEG` or `Markers`.
    pub role: &'static str,
    pub healthy: bool,
    /// Its name, size and rate, or what is wrong.
    pub description: String,
}

/// A warning, and the local time of day at which it was given.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Notice {
    pub time: String,
    pub message: String,
}

/// The model in use.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct ModelView {
    pub method: String,
    /// Seconds between the samples of the report's responses.
    pub step: f64,
    pub report: Report,
}

/// The filtered EEG since the last update, and each channel's quality.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct SignalView {
    /// Seconds between samples.
    pub step: f64,
    pub channels: Vec<ChannelView>,
}

/// One channel of a [`SignalView`].
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct ChannelView {
    pub label: String,
    /// `good`, `flat`, `noisy`, `mains`, `saturated` or `missing`.
    pub quality: &'static str,
    /// Microvolts.
    pub samples: Vec<f32>,
}

/// What a page asks of the service.
#[derive(Debug, Clone, PartialEq)]
pub enum Request {
    /// The presenting page showed something, at this time on the service's clock.
    Marker {
        time: f64,
        marker: Marker,
    },
    /// The presenting page missed this many more frames.
    LateFrames(u64),
    Calibrate,
    Start,
    /// Stops the flashes and cancels the open trial. A reason becomes a notice.
    Pause {
        reason: Option<&'static str>,
    },
    Undo,
    /// The key that the simulated person should look at; `None` to look away.
    Attend(Option<Symbol>),
}
