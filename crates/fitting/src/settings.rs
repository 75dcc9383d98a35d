//! The `[model]` and `[adaptation]` tables.

use bayespell_checked::{Count, Positive};
use bayespell_inference::Method;
use bayespell_published::{BsmPaperSettings, SiRtgpSettings};
use serde::{Deserialize, Serialize};

/// How a model is fitted.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct ModelSettings {
    /// The kind of model.
    pub method: Method,
    /// Posterior draws that the model keeps.
    pub draws: Count<2, 5000>,
    /// Markov chains of `bsm`.
    pub chains: Count<1, 16>,
    /// The settings of `bsm-paper`.
    pub bsm_paper: BsmPaperSettings,
    /// The settings of `si-rtgp`.
    pub si_rtgp: SiRtgpSettings,
}

impl Default for ModelSettings {
    fn default() -> Self {
        Self {
            method: Method::default(),
            draws: Count::of(300),
            chains: Count::of(4),
            bsm_paper: BsmPaperSettings::default(),
            si_rtgp: SiRtgpSettings::default(),
        }
    }
}

/// How a model learns while it is used.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct AdaptationSettings {
    /// Whether the model learns from each selection.
    pub enabled: bool,
    /// The share of its weight that a selection keeps at each later one. 1 forgets nothing.
    pub forgetting: Positive<1>,
}

impl Default for AdaptationSettings {
    fn default() -> Self {
        Self { enabled: false, forgetting: Positive::of(0.98) }
    }
}
