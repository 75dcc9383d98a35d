//! Why a model cannot be fitted.

use bayespell_inference::Method;
use bayespell_numerics::linalg::Singular;

/// Why a model cannot be fitted, or cannot go on learning.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum FitError {
    #[error("there is nothing to fit; give a cued recording, sources, or both")]
    Nothing,
    #[error(
        "{name} has {targets} target and {others} other flashes, and at least 2 of each are needed; \
         calibrate for longer, and check that the markers cue a symbol that then flashes"
    )]
    TooFewFlashes { name: String, targets: usize, others: usize },
    #[error("`{0}` cannot adapt; set `adaptation.enabled = false`, or fit with `bsm` or `rda`")]
    CannotAdapt(Method),
    #[error("the model lacks what it needs to go on learning; fit it again")]
    NoMemory,
    #[error(transparent)]
    Singular(#[from] Singular),
}
