//! Why a model cannot be fitted.

use bayespell_inference::Method;
use bayespell_numerics::linalg::Singular;
use bayespell_published::PublishedError;

/// Why a model cannot be fitted, or cannot go on learning.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum FitError {
    #[error("there is nothing to fit; give a cued recording, sources, or both")]
    Nothing,
    #[error("`{0}` needs a calibration; give a cued recording, or set `model.method = \"bsm\"`")]
    NeedsCalibration(Method),
    #[error(
        "{name} has {targets} target and {others} non-target flashes, and {needed} of each are \
         needed; calibrate for longer, and check that the markers cue a symbol that then flashes"
    )]
    TooFewFlashes { name: String, targets: usize, others: usize, needed: usize },
    #[error("every channel of {name} is flat; check the electrodes and record again")]
    Flat { name: String },
    #[error(
        "{name} shows no usable response, so it would only mislead as a source; check its \
         electrodes and cues, or calibrate that person again for longer"
    )]
    NoResponse { name: String },
    #[error("the epochs of {name} cannot be used: {problem}")]
    Malformed { name: String, problem: &'static str },
    #[error(
        "{name} was filtered at {}-{} Hz and {other} at {}-{} Hz; use the same `filter.low_hz` \
         and `filter.high_hz` for both, making the pool again from its recordings if need be",
        band[0], band[1], other_band[0], other_band[1]
    )]
    OtherBand { name: String, band: [f64; 2], other: String, other_band: [f64; 2] },
    #[error("`{0}` cannot adapt; set `adaptation.enabled = false`, or fit with `bsm` or `rda`")]
    CannotAdapt(Method),
    #[error("the model lacks what it needs to go on learning; fit it again")]
    NoMemory,
    #[error("this release cannot fit `{0}`; choose another `model.method`")]
    UnknownMethod(Method),
    #[error(transparent)]
    Singular(#[from] Singular),
    #[error(transparent)]
    Published(#[from] PublishedError),
}
