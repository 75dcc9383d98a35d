//! The service's settings.

use std::path::PathBuf;

use bayespell_paradigm::Paradigm;
use bayespell_speller::{CalibrationSettings, SpellerSettings};
use bayespell_transport::LslSettings;
use bayespell_web::{DisplaySettings, WebSettings};
use serde::{Deserialize, Serialize};

/// What shows the flashes.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum StimulusSource {
    #[default]
    Browser,
    /// Another program, which sends markers.
    External,
}

/// The `[stimuli]` settings.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct StimulusSettings {
    pub source: StimulusSource,
    pub paradigm: Paradigm,
}

/// The `[recording]` settings.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct RecordingSettings {
    /// Where recordings, new models and the typed text are kept. Use one for each person.
    pub directory: PathBuf,
}

impl Default for RecordingSettings {
    fn default() -> Self {
        Self { directory: "recordings".into() }
    }
}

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
