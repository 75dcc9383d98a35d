//! The service's settings.

use bayespell_session::{RecordingSettings, StimulusSource};
use bayespell_speller::{CalibrationSettings, SpellerSettings};
use bayespell_transport::LslSettings;
use bayespell_web::{DisplaySettings, WebSettings};

/// Everything that the live service is configured with.
#[derive(Clone, Default)]
pub struct ServiceSettings {
    /// What decides the selections.
    pub speller: SpellerSettings,
    /// What shows the flashes.
    pub source: StimulusSource,
    /// What a calibration cues, and for how long.
    pub calibration: CalibrationSettings,
    /// Which streams are read.
    pub lsl: LslSettings,
    /// Where the pages are served.
    pub web: WebSettings,
    /// How the speller page flashes.
    pub display: DisplaySettings,
    /// Where the run's files go.
    pub recording: RecordingSettings,
    /// The configuration as TOML, for the recording.
    pub configuration: String,
}

/// Further settings of the live service. By default, each is off.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct ServiceOptions {
    /// With this, a calibration ends once it is good enough, or else after so many cues.
    pub most_cues: Option<usize>,
}
