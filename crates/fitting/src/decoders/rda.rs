//! `rda`: regularised discriminant analysis.

use bayespell_inference::{Model, Tensors};
use bayespell_published::{RdaLearner, fit_rda};

use super::published::{LEAST_DETECTABILITY, outcome, score_moments, training};
use crate::decoder::{Adaptive, Decoder, Job, Outcome, Resume};
use crate::error::FitError;
use crate::lesson::Labelled;
use crate::moments::ScoreMoments;
use crate::person::Person;

const BY_INTERVAL: &str = "rda.by_interval";

pub(super) struct Rda;

impl Decoder for Rda {
    fn fit(&self, person: &Person, _: &Job) -> Result<Outcome, FitError> {
        let mut fitted = fit_rda(&training(person))?;
        score_moments(&fitted, person).store(&mut fitted.memory, BY_INTERVAL);
        Ok(outcome(fitted, person))
    }

    fn adaptation(&self) -> Option<Resume> {
        Some(|Model { memory, .. }| {
            let learner = RdaLearner::from_memory(memory)?;
            let by_interval = ScoreMoments::restore(memory, BY_INTERVAL).unwrap_or_default();
            Ok(Box::new(Adapting { learner, by_interval }))
        })
    }
}

#[derive(Debug, Clone)]
struct Adapting {
    learner: RdaLearner,
    /// Scores of flashes, from before they were learnt.
    by_interval: ScoreMoments,
}

impl Adaptive for Adapting {
    fn learn(&mut self, lesson: &Labelled, _: &Tensors, forgetting: f64) -> bool {
        let probabilities = lesson.probabilities();
        let is_learnt =
            self.learner.learn(lesson.epochs.view(), &probabilities, forgetting).is_ok();
        if is_learnt {
            self.by_interval.fade(forgetting);
            self.by_interval.add(&ScoreMoments::of(&lesson.scores, &lesson.chances, 0.0));
        }
        is_learnt
    }

    fn refit(&self, model: &mut Model, _: u64) -> Result<(), FitError> {
        (model.scorer, model.memory) = (self.learner.scorer(), self.learner.memory());
        self.by_interval.store(&mut model.memory, BY_INTERVAL);
        model.densities.detectability = self.learner.detectability().max(LEAST_DETECTABILITY);
        model.densities.gains = self.by_interval.gains([1.0; 3]);
        Ok(())
    }

    fn boxed_clone(&self) -> Box<dyn Adaptive> {
        Box::new(self.clone())
    }
}
