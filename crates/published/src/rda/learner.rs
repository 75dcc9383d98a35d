//! Learning while the person types.

use bayespell_inference::{Scorer, Tensors};
use ndarray::{Array1, Array2, ArrayView3, Axis, array};

use super::MOST_QUADRATIC_FEATURES;
use super::gaussians::{Discriminant, Moments, Regularisation};
use super::subspace::Subspace;
use crate::PublishedError;
use crate::held_out::ScoreMoments;

const CLASSES: [&str; 2] = ["non_target", "target"];

/// An `rda` model that goes on learning from flashes whose class is uncertain.
#[derive(Debug, Clone)]
pub struct RdaLearner {
    subspace: Subspace,
    classes: [Moments; 2],
    regularisation: Regularisation,
    discriminant: Discriminant,
    unseen_scores: ScoreMoments,
}

impl RdaLearner {
    pub(super) fn new(
        subspace: Subspace,
        classes: [Moments; 2],
        regularisation: Regularisation,
        unseen_scores: ScoreMoments,
    ) -> Result<Self, PublishedError> {
        let discriminant = Discriminant::new(&classes, regularisation)?;
        Ok(Self { subspace, classes, regularisation, discriminant, unseen_scores })
    }

    /// Takes up the memory of [`fit_rda`](crate::fit_rda), or of an earlier learner.
    pub fn from_memory(memory: &Tensors) -> Result<Self, PublishedError> {
        Self::read(memory).ok_or(PublishedError::Memory)
    }

    fn read(memory: &Tensors) -> Option<Self> {
        let subspace =
            Subspace { temporal: memory.get("rda.temporal")?, spatial: memory.get("rda.spatial")? };
        let size = subspace.features();
        let pair = |name| <[f64; 2]>::try_from(memory.get::<ndarray::Ix1>(name)?.to_vec()).ok();
        let ([pooling, shrinkage], counts) = (pair("rda.regularisation")?, pair("rda.counts")?);
        let class = |class: usize| {
            let mean: Array1<f64> = memory.get(&format!("rda.{}.mean", CLASSES[class]))?;
            let scatter: Array2<f64> = memory.get(&format!("rda.{}.scatter", CLASSES[class]))?;
            let count = counts[class];
            (count > 0.0 && size > 0 && mean.len() == size && scatter.dim() == (size, size))
                .then_some(Moments { count, mean, scatter })
        };
        let classes = [class(0)?, class(1)?];
        let scores =
            memory.get("rda.scores").filter(|found: &Array2<f64>| found.dim() == (2, 3))?;
        let values = subspace.temporal.nrows() * subspace.spatial.nrows();
        if pooling != 1.0 && values > MOST_QUADRATIC_FEATURES {
            return None;
        }
        let regularisation = Regularisation { pooling, shrinkage };
        Self::new(subspace, classes, regularisation, ScoreMoments(scores)).ok()
    }

    /// Everything that [`Self::from_memory`] needs.
    pub fn memory(&self) -> Tensors {
        let mut memory = Tensors::default();
        let Regularisation { pooling, shrinkage } = self.regularisation;
        memory.insert("rda.temporal", self.subspace.temporal.clone());
        memory.insert("rda.spatial", self.subspace.spatial.clone());
        memory.insert("rda.regularisation", array![pooling, shrinkage]);
        memory.insert("rda.counts", array![self.classes[0].count, self.classes[1].count]);
        memory.insert("rda.scores", self.unseen_scores.0.clone());
        for (name, class) in CLASSES.iter().zip(&self.classes) {
            memory.insert(format!("rda.{name}.mean"), class.mean.clone());
            memory.insert(format!("rda.{name}.scatter"), class.scatter.clone());
        }
        memory
    }

    /// One step of expectation maximisation on a selection's `flashes × samples × channels`.
    ///
    /// `probabilities` holds each flash's chance of being a target. What was learnt before keeps
    /// the share `forgetting` of its weight, so 1 forgets nothing. An error changes nothing.
    pub fn learn(
        &mut self,
        epochs: ArrayView3<f32>,
        probabilities: &[f64],
        forgetting: f64,
    ) -> Result<(), PublishedError> {
        if let Some(problem) = self.problem(epochs, probabilities, forgetting) {
            return Err(PublishedError::Malformed { name: "the selection".to_owned(), problem });
        }
        let features = self.subspace.project(epochs);
        let probabilities: Array1<f64> = probabilities.iter().map(|p| p.clamp(0.0, 1.0)).collect();
        let seen = Moments::by_class(&features, &probabilities);
        let classes = [0, 1].map(|class| self.classes[class].updated(forgetting, &seen[class]));
        let discriminant = Discriminant::new(&classes, self.regularisation)?;

        // Scored before they are learnt from, these flashes are held out too.
        self.unseen_scores.0 *= forgetting;
        for (score, probability) in self.discriminant.scores(&features).iter().zip(probabilities) {
            self.unseen_scores.add(*score, probability);
        }
        (self.classes, self.discriminant) = (classes, discriminant);
        Ok(())
    }

    fn problem(
        &self,
        epochs: ArrayView3<f32>,
        probabilities: &[f64],
        forgetting: f64,
    ) -> Option<&'static str> {
        let Subspace { temporal, spatial } = &self.subspace;
        let values = epochs.iter().map(|&value| f64::from(value));
        if epochs.dim() != (probabilities.len(), temporal.nrows(), spatial.nrows()) {
            Some("give the model's samples and channels, and one probability for each flash")
        } else if !values.chain(probabilities.iter().copied()).all(f64::is_finite) {
            Some("they hold a value that is not a number; leave the damaged flashes out")
        } else if !(forgetting > 0.0 && forgetting <= 1.0) {
            Some("give a forgetting factor above 0 and at most 1")
        } else {
            None
        }
    }

    /// The log-likelihood ratio under what has been learnt so far.
    pub fn scorer(&self) -> Scorer {
        self.unseen_scores.scale().apply(self.unscaled_scorer())
    }

    pub(super) fn unscaled_scorer(&self) -> Scorer {
        let Discriminant { quadratic, weights, offset } = &self.discriminant;
        let weights = self.subspace.lift_weights(weights).insert_axis(Axis(0));
        let linear = Scorer::linear(&weights, &array![*offset]);
        match quadratic {
            Some(quadratic) => linear.with_quadratic(&self.subspace.lift_quadratic(quadratic)),
            None => linear,
        }
    }
}
