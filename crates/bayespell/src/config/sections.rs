//! The configuration: its sections, and the checks that involve more than one key.

use std::collections::BTreeMap;
use std::path::PathBuf;

use bayespell_acquisition::{ChannelSettings, EpochSettings, FilterSettings};
use bayespell_checked::Count;
use bayespell_fitting::{AdaptationSettings, ModelSettings};
use bayespell_inference::{GroupSettings, StoppingSettings};
use bayespell_language::{EditorSettings, LanguageConfig, TypingSettings};
use bayespell_paradigm::{Layout, MarkerSettings, Paradigm};
use bayespell_session::{
    OutputSettings, RecordingSettings, SpeechSettings, StimulusSettings, StimulusSource,
};
use bayespell_simulation::SimulationSettings;
use bayespell_speller::CalibrationSettings;
use bayespell_stream::{LslSettings, Scope};
use bayespell_web::{DisplaySettings, WebSettings};
use serde::{Deserialize, Serialize};
use tracing::level_filters::LevelFilter;

/// Keys whose values are paths. In a file, they start from the file's folder.
pub(super) const PATH_KEYS: [&str; 6] = [
    "language.arpa",
    "language.corpus",
    "output.file",
    "pool.sources",
    "recording.directory",
    "stimuli.picture",
];
/// Sections that decide no selection, and may hold a secret or name a program. They are neither
/// written to a recording nor taken from one.
pub(super) const PRIVATE_SECTIONS: [&str; 3] = ["output", "speech", "web"];

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Config {
    /// The format's version; 1 if it is left out.
    pub(super) version: Option<Count<1, 1>>,
    pub(crate) layout: Option<Layout>,
    pub(crate) boards: BTreeMap<String, Layout>,
    pub(crate) lsl: LslSection,
    pub(crate) channels: ChannelSettings,
    pub(crate) markers: MarkerSettings,
    pub(crate) filter: FilterSettings,
    pub(crate) epoch: EpochSettings,
    pub(crate) model: ModelSettings,
    pub(crate) pool: PoolSettings,
    pub(crate) calibration: CalibrationSection,
    pub(crate) adaptation: AdaptationSettings,
    pub(crate) stopping: StoppingSettings,
    pub(crate) stimuli: StimulusSection,
    pub(crate) adaptive: GroupSettings,
    pub(crate) language: LanguageConfig,
    pub(crate) typing: TypingSettings,
    pub(crate) speech: SpeechSettings,
    pub(crate) output: OutputSettings,
    pub(crate) display: DisplaySettings,
    pub(crate) web: WebSettings,
    pub(crate) recording: RecordingSettings,
    pub(crate) log: LogSettings,
    pub(crate) simulation: SimulationSettings,
}

/// [`StimulusSettings`], and what a flash looks like.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct StimulusSection {
    pub(crate) source: StimulusSource,
    pub(crate) paradigm: Paradigm,
    pub(crate) picture: Option<PathBuf>,
}

impl Default for StimulusSection {
    fn default() -> Self {
        let StimulusSettings { source, paradigm } = StimulusSettings::default();
        Self { source, paradigm, picture: None }
    }
}

/// [`LslSettings`], and what only live streams need.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct LslSection {
    pub(crate) scope: Scope,
    pub(crate) peers: Vec<String>,
    pub(crate) eeg_name: Option<String>,
    eeg_type: Option<String>,
    pub(crate) marker_name: Option<String>,
    marker_type: Option<String>,
    pub(crate) marker_channel: Option<String>,
}

impl LslSection {
    pub(crate) fn streams(&self) -> LslSettings {
        let Self { scope, eeg_name, eeg_type, marker_name, marker_type, .. } = self.clone();
        LslSettings { scope, eeg_name, eeg_type, marker_name, marker_type }
    }
}

/// [`CalibrationSettings`], and when the calibration ends.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct CalibrationSection {
    pub(crate) phrase: Option<String>,
    sequences: Count<1, 100>,
    until_good_enough: bool,
    most_cues: Count<3, 100>,
}

impl Default for CalibrationSection {
    fn default() -> Self {
        let CalibrationSettings { phrase, sequences } = CalibrationSettings::default();
        Self { phrase, sequences, until_good_enough: false, most_cues: Count::of(12) }
    }
}

impl CalibrationSection {
    pub(crate) fn cueing(&self) -> CalibrationSettings {
        CalibrationSettings { phrase: self.phrase.clone(), sequences: self.sequences }
    }

    /// The cap, if the calibration ends once it is good enough.
    pub(crate) fn most_cues(&self) -> Option<usize> {
        self.until_good_enough.then_some(self.most_cues.get())
    }
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct PoolSettings {
    /// Other people's pools, cued recordings or folders of them, which every fit borrows from.
    pub(crate) sources: Vec<PathBuf>,
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct LogSettings {
    pub(crate) format: LogFormat,
    pub(crate) level: LogLevel,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum LogFormat {
    #[default]
    Text,
    Json,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum LogLevel {
    Error,
    Warn,
    #[default]
    Info,
    Debug,
}

impl LogLevel {
    pub(crate) fn filter(self) -> LevelFilter {
        match self {
            Self::Error => LevelFilter::ERROR,
            Self::Warn => LevelFilter::WARN,
            Self::Info => LevelFilter::INFO,
            Self::Debug => LevelFilter::DEBUG,
        }
    }
}

impl Config {
    pub(crate) fn editor(&self) -> EditorSettings {
        let mut editor = EditorSettings::default();
        (editor.typing, editor.boards) = (self.typing.clone(), self.boards.clone());
        editor
    }

    /// The settings as TOML, for a recording: with the layout in use, and without the
    /// [`PRIVATE_SECTIONS`].
    #[cfg(any(feature = "live", test))]
    pub(crate) fn for_recording(
        &self,
        layout: &Layout,
    ) -> Result<String, crate::error::ConfigError> {
        let refuse =
            |error| crate::error::ConfigError(format!("the settings cannot be recorded: {error}"));
        let recorded =
            Self { version: Some(Count::of(1)), layout: Some(layout.clone()), ..self.clone() };
        let mut table = toml::Table::try_from(recorded).map_err(refuse)?;
        table.retain(|section, _| !PRIVATE_SECTIONS.contains(&section));
        toml::to_string(&table).map_err(refuse)
    }

    /// The key at fault, and its remedy.
    pub(super) fn check(&self) -> Result<(), (&'static str, String)> {
        let (low, high) = (self.filter.low_hz.get(), self.filter.high_hz.get());
        if low >= high {
            return Err((
                "filter.low_hz",
                format!("{low} must be below filter.high_hz, which is {high}"),
            ));
        }
        if self.epoch.seconds.get() < 0.2 {
            return Err((
                "epoch.seconds",
                "no response fits in so little; use 0.2 to 2".to_owned(),
            ));
        }
        self.web.check()?;
        self.display.check()
    }
}
