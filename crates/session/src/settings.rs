//! The `[stimuli]` and `[recording]` tables of the configuration.

use std::path::PathBuf;

use bayespell_paradigm::Paradigm;
use serde::{Deserialize, Serialize};

/// What shows the flashes.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum StimulusSource {
    /// The speller page.
    #[default]
    Browser,
    /// Another program, which sends markers.
    External,
}

/// The `[stimuli]` settings.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct StimulusSettings {
    /// What shows the flashes.
    pub source: StimulusSource,
    /// How the keys are grouped into flashes.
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
