//! The service's settings.

use bayespell_language::EditorSettings;
use bayespell_paradigm::{Boards, Layout};
use bayespell_session::{OutputSettings, RecordingSettings, SpeechSettings, StimulusSource};
use bayespell_speller::{CalibrationSettings, SpellerSettings};
use bayespell_transport::LslSettings;
use bayespell_web::{DisplaySettings, Picture, WebSettings};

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

/// Further settings of the live service. Each has a default.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct ServiceOptions {
    /// With this, a calibration ends once it is good enough, or else after so many cues.
    pub most_cues: Option<usize>,
    /// The boards, and how their keys write.
    pub editor: EditorSettings,
    /// What makes the sound of speech.
    pub speech: SpeechSettings,
    /// What receives each spoken sentence and each call.
    pub output: OutputSettings,
    /// What the page flashes in place of a lit key.
    pub picture: Option<Picture>,
    /// Goes on with the person who was chosen last and, unless the plan has one, their latest model.
    pub resumes: bool,
    /// The person to begin with, who is added if they are new.
    pub person: Option<String>,
    /// The marker stream's channel that has the markers: its label, or its number as in `#2`.
    pub marker_channel: Option<String>,
}

impl ServiceOptions {
    pub(crate) fn boards(&self, first: &Layout) -> Boards {
        Boards::new(first, &self.editor.boards)
    }
}
