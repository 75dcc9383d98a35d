//! The learning that a speller hands out, and a speller that does it on the spot.

use std::sync::Arc;

use bayespell_acquisition::{AcquisitionError, Input};
use bayespell_fitting::{FitError, Learner, Lesson};
use bayespell_inference::Model;

use crate::{Event, Speller, SpellerSettings};

/// A change to what the model has learnt. The speller scores no further flash until it has the
/// result, so the same flashes meet the same model however long that takes.
pub enum Study {
    Learn(Lesson),
    Unlearn,
}

impl Study {
    /// The result for [`Speller::adopt`].
    pub fn run(self, learner: &mut Learner) -> Result<Arc<Model>, FitError> {
        match self {
            Self::Learn(lesson) => learner.learn(lesson),
            Self::Unlearn => learner.unlearn(),
        }
        learner.refit().map(Arc::new)
    }
}

/// A speller for input that can wait, such as a file's: it learns on the calling thread.
pub struct Unhurried {
    speller: Speller,
    learner: Option<Learner>,
}

impl Unhurried {
    pub fn new(
        model: Arc<Model>,
        settings: &SpellerSettings,
        text: &str,
    ) -> Result<Self, FitError> {
        let (speller, learner) = Speller::new(model, settings, text)?;
        Ok(Self { speller, learner })
    }

    /// Takes input, and returns all the events that follow from it.
    pub fn push(&mut self, input: &Input) -> Result<impl Iterator<Item = Event>, AcquisitionError> {
        self.speller.push(input)?;
        while let Some((study, learner)) = self.speller.take_study().zip(self.learner.as_mut()) {
            self.speller.adopt(study.run(learner));
        }
        Ok(self.speller.events())
    }

    pub fn speller(&self) -> &Speller {
        &self.speller
    }
}
