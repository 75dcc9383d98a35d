//! The service's settings.

use bayespell_session::{RecordingSettings, StimulusSource};
use bayespell_speller::{CalibrationSettings, SpellerSettings};
use bayespell_transport::LslSettings;
use bayespell_web::{DisplaySettings, WebSettings};

/// Everything that the live service is configured with.
#[derive(Clone, Default)]
pub struct ServiceSettings {
    pub speller: SpellerSettings,
    pub source: StimulusSource,
    pub calibration: CalibrationSettings,
    pub lsl: LslSettings,
    pub web: WebSettings,
    pub display: DisplaySettings,
    pub recording: RecordingSettings,
    /// The configuration as TOML, for the recording.
    pub configuration: String,
}
