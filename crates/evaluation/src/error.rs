//! Why a person cannot be evaluated.

use bayespell_acquisition::AcquisitionError;
use bayespell_fitting::FitError;

/// Why a person cannot be evaluated.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum EvaluationError {
    #[error(
        "no trial names its target; record with cues, or put answers.txt in the person's folder"
    )]
    NoAnswers,
    #[error("there are {answers} answers for {trials} trials; give one key for each trial")]
    AnswerCount { answers: usize, trials: usize },
    #[error(
        "cross-validation needs two cued symbols or more; record more, or test on another recording"
    )]
    OneTrial,
    #[error(transparent)]
    Acquisition(#[from] AcquisitionError),
    #[error(transparent)]
    Fit(#[from] FitError),
}
