//! `rda`: regularised discriminant analysis.

use bayespell_inference::{Model, Tensors};
use bayespell_published::{RdaLearner, fit_rda};

use super::published::{outcome, training};
use crate::decoder::{Adaptive, Decoder, Job, Outcome, Resume};
use crate::error::FitError;
use crate::lesson::Labelled;
use crate::person::Person;

pub(super) struct Rda;

impl Decoder for Rda {
    fn fit(&self, person: &Person, _: &Job) -> Result<Outcome, FitError> {
        Ok(outcome(fit_rda(&training(person))?, person))
    }

    fn adaptation(&self) -> Option<Resume> {
        Some(|model| Ok(Box::new(RdaLearner::from_memory(&model.memory)?)))
    }
}

impl Adaptive for RdaLearner {
    fn learn(&mut self, lesson: &Labelled, _: &Tensors, forgetting: f64) -> bool {
        RdaLearner::learn(self, lesson.epochs.view(), &lesson.probabilities(), forgetting).is_ok()
    }

    fn refit(&self, model: &mut Model, _: u64) -> Result<(), FitError> {
        (model.scorer, model.memory) = (self.scorer(), self.memory());
        Ok(())
    }

    fn boxed_clone(&self) -> Box<dyn Adaptive> {
        Box::new(self.clone())
    }
}
