//! The learning that a speller hands out.

use std::sync::Arc;

use bayespell_fitting::{FitError, Learner, Lesson};
use bayespell_inference::Model;

/// A change to what the model has learnt. The speller scores no further flash until it has the
/// result, so the same flashes meet the same model however long that takes.
pub enum ModelUpdate {
    /// Learn from a selection.
    Learn(Lesson),
    /// Forget the last selection that was learnt, since it was deleted.
    Unlearn,
}

impl ModelUpdate {
    /// The result for [`Speller::adopt`](crate::Speller::adopt).
    pub fn run(self, learner: &mut Learner) -> Result<Arc<Model>, FitError> {
        match self {
            Self::Learn(lesson) => learner.learn(lesson),
            Self::Unlearn => learner.unlearn(),
        }
        learner.refit().map(Arc::new)
    }
}
