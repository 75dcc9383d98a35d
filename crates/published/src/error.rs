//! Why a fit fails.

use bayespell_numerics::linalg::Singular;

/// Why a decoder cannot be fitted or cannot go on learning.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum PublishedError {
    #[error(
        "{name} has {targets} target and {others} non-target flashes, and this method needs \
         {needed} of each; record a longer cued calibration"
    )]
    TooFewFlashes { name: String, targets: usize, others: usize, needed: usize },
    #[error("every channel of {name} is flat; check the electrodes and record again")]
    Flat { name: String },
    #[error("the epochs of {name} cannot be used: {problem}")]
    Malformed { name: String, problem: &'static str },
    #[error("the model holds no sound `rda` statistics to learn from; fit it again")]
    Memory,
    #[error(transparent)]
    Singular(#[from] Singular),
}
