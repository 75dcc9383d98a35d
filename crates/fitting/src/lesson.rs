//! What a selection teaches.

use bayespell_inference::{Interval, Model, Scorer, Scores};
use bayespell_numerics::statistics::{log_sum_exp, logistic};
use bayespell_paradigm::Symbol;
use ndarray::{Array3, ArrayView3};

/// The prior log-odds that the person attended to the symbol that the posterior favours.
const ATTENDED_LOG_ODDS: f64 = 2.0;

/// The flashes of one selection.
#[derive(Debug, Clone, PartialEq)]
pub struct Lesson {
    /// `flashes × samples × channels`, standardised, in the order in which they were shown.
    pub epochs: Array3<f32>,
    /// What each flash lit.
    pub lit: Vec<Vec<Symbol>>,
    /// Each symbol's probability when the selection was made.
    pub posterior: Vec<f64>,
}

/// A lesson as the model of the time saw it.
#[derive(Debug)]
pub(crate) struct Labelled {
    /// `flashes × samples × channels`.
    pub(crate) epochs: Array3<f32>,
    /// Each flash's chance of being a target after each [`Interval`].
    pub(crate) chances: Vec<[f64; 3]>,
    pub(crate) scores: Vec<f64>,
}

impl Lesson {
    /// Labels the flashes by the posterior, as far as the EEG bears it out. `None` if the lesson is
    /// empty, damaged or not made for `model`.
    pub(crate) fn labelled(self, model: &Model) -> Option<Labelled> {
        let shape = (self.lit.len(), model.preprocessing.samples, model.montage.labels.len());
        let total: f64 = self.posterior.iter().sum();
        let sound = !self.lit.is_empty()
            && self.epochs.dim() == shape
            && self.epochs.iter().all(|value| value.is_finite())
            && self.lit.iter().flatten().all(|symbol| symbol.index() < self.posterior.len())
            && self.posterior.iter().all(|&probability| probability >= 0.0)
            && total.is_normal();
        if !sound {
            return None;
        }
        let scores = mean_scores(&model.scorer, self.epochs.view());
        let weight = self.credibility(&scores, model.densities.detectability) / total;
        let mut last_lit = vec![None; self.posterior.len()];
        let mut chances = vec![[0.0; 3]; self.lit.len()];
        for (flash, lit) in self.lit.iter().enumerate() {
            for symbol in lit.iter().map(|symbol| symbol.index()) {
                let previous = last_lit[symbol].replace(flash);
                if previous != Some(flash) {
                    let interval = Interval::between(previous, flash);
                    chances[flash][interval as usize] += weight * self.posterior[symbol];
                }
            }
        }
        Some(Labelled { epochs: self.epochs, chances, scores })
    }

    /// The probability that the favoured symbol evoked a response at all.
    ///
    /// A posterior names a symbol even when the person looked away or a prior chose it. Learning
    /// from many such selections would wear the response away. Half the usual response counts as
    /// one, so that a response that has changed is still learnt.
    fn credibility(&self, scores: &[f64], detectability: f64) -> f64 {
        let symbols = self.posterior.len() as f64;
        // Dividing by the number of symbols pays for having picked the best of them.
        let mut evidence: Vec<f64> = self.posterior.iter().map(|p| (p / symbols).ln()).collect();
        for (lit, score) in self.lit.iter().zip(scores) {
            for symbol in lit {
                evidence[symbol.index()] += score / 2.0 + detectability.powi(2) / 8.0;
            }
        }
        logistic(ATTENDED_LOG_ODDS + log_sum_exp(&evidence))
    }
}

impl Labelled {
    /// Each flash's chance of being a target.
    pub(crate) fn probabilities(&self) -> Vec<f64> {
        self.chances.iter().map(|chances| chances.iter().sum::<f64>().min(1.0)).collect()
    }
}

/// The score of each of `flashes × samples × channels`.
pub(crate) fn mean_scores(scorer: &Scorer, epochs: ArrayView3<f32>) -> Vec<f64> {
    let mut scores = Scores::default();
    let score = |epoch| {
        scorer.score(epoch, &mut scores);
        scores.mean()
    };
    epochs.outer_iter().map(score).collect()
}
