//! Everything, besides the model and the input, that decides what is typed.

use std::sync::Arc;

use bayespell_acquisition::{AcquisitionSettings, EpochSettings, FilterSettings};
use bayespell_fitting::AdaptationSettings;
use bayespell_inference::{GroupSettings, StoppingSettings};
use bayespell_language::Language;
use bayespell_paradigm::{Layout, Paradigm};

/// Everything, besides the model and the input, that decides what is typed.
#[derive(Clone, Default)]
pub struct SpellerSettings {
    pub layout: Layout,
    pub acquisition: AcquisitionSettings,
    /// For calibration only: a model brings its own.
    pub filter: FilterSettings,
    pub epoch: EpochSettings,
    pub paradigm: Paradigm,
    pub groups: GroupSettings,
    pub stopping: StoppingSettings,
    /// Uses every flash of a trial, in place of stopping at the threshold or the cap.
    pub use_every_flash: bool,
    /// Makes every trial optional, so that EEG that is not the flashes' own types nothing.
    pub require_attention: bool,
    pub adaptation: AdaptationSettings,
    pub language: Option<Arc<Language>>,
    /// Whether the input comes as it happens. Signal quality is then measured, and the next
    /// group is proposed after each marker as well as after each score.
    pub live: bool,
    pub seed: u64,
}
