//! A fitted model, and its file.

mod archive;
mod file;
mod report;
mod scorer;

use std::fmt;

use bayespell_acquisition::{Montage, Preprocessing};
use bayespell_paradigm::Layout;
use serde::{Deserialize, Serialize};

pub use self::archive::{Archive, ArchiveError, Tensors};
pub use self::report::{
    Band, Convergence, Forecast, PairSelection, Report, Responses, Selection, SourceMatch,
};
pub use self::scorer::{Scorer, Scores, channel_pairs, interactions};
use crate::ScoreDensities;

/// Everything that spelling needs to know about one person.
#[derive(Debug, Clone, PartialEq)]
pub struct Model {
    pub method: Method,
    /// Whether any EEG behind it was simulated.
    pub simulated: bool,
    pub preprocessing: Preprocessing,
    pub montage: Montage,
    pub layout: Layout,
    pub scorer: Scorer,
    pub densities: ScoreDensities,
    pub report: Report,
    /// What the method needs to go on learning: its prior and sufficient statistics.
    pub memory: Tensors,
}

/// The way in which a model is fitted.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Method {
    #[default]
    Bsm,
    BsmPaper,
    SiRtgp,
    Rda,
    Swlda,
}

impl fmt::Display for Method {
    /// The method's name in the configuration.
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(formatter)
    }
}
