//! What a selection teaches.

use bayespell_inference::{Gaze, Interval, Model, Scorer, Scores, TrialModel, TrialSums};
use bayespell_numerics::statistics::logistic;
use bayespell_paradigm::{Layout, Symbol};
use ndarray::{Array3, ArrayView3};

/// The prior log-odds that the person attended to the symbol that the posterior favours.
const ATTENDED_LOG_ODDS: f64 = 2.0;
/// Attention is judged by a response of this share of the usual size, so that one that has
/// changed is still learnt.
const LEAST_SHARE: f64 = 0.75;
/// A model that expects less than this is judged as if it expected this. Otherwise, the less it
/// expected, the more noise it would take for a response, and the less it would expect.
const USUAL_DETECTABILITY: f64 = 1.0;

/// A prior may have chosen a symbol over one that the EEG favours by up to these log-odds.
const PRIOR_LEEWAY: f64 = 3.0;

/// The flashes of one selection.
#[derive(Debug, Clone, PartialEq)]
pub struct Lesson {
    /// `flashes × samples × channels`, standardised, in the order in which they were shown.
    pub epochs: Array3<f32>,
    /// What each flash lit.
    pub lit: Vec<Vec<Symbol>>,
    /// Each symbol's probability when the selection was made. They sum to 1.
    pub posterior: Vec<f64>,
}

/// A lesson that also tells when its flashes began and where its keys lay. From it a model learns
/// how soon the response recovers, and how much of it a flash beside the key evokes.
#[derive(Debug, Clone, PartialEq)]
pub struct TimedLesson {
    lesson: Lesson,
    onsets: Vec<f64>,
    layout: Layout,
}

impl TimedLesson {
    /// `onsets` has the seconds at which each of the lesson's flashes began.
    pub fn new(lesson: Lesson, onsets: Vec<f64>, layout: &Layout) -> Self {
        Self { lesson, onsets, layout: layout.clone() }
    }

    /// As [`Lesson::labelled`], with the trial's sums under each key that is likely enough.
    pub(crate) fn labelled(self, model: &Model) -> Option<Labelled> {
        let lit = Some(self.lesson.lit.clone()).filter(|lit| lit.len() == self.onsets.len())?;
        let (mut labelled, trial_model) = (self.lesson.labelled(model)?, TrialModel::of(model));
        let mut gains = vec![0.0; lit.len()];
        for (key, &weight) in labelled.weights.iter().enumerate().filter(|(_, it)| **it > 0.01) {
            let scores =
                labelled.scores.iter().copied().zip(labelled.noise_weights.iter().copied());
            let flashes = self.onsets.iter().zip(&lit).zip(scores);
            let flashes = flashes.map(|((&onset, lit), score)| (onset, &lit[..], score));
            let sums = TrialSums::of_trial(&trial_model, &self.layout, Symbol::new(key), flashes);
            labelled.sums.add(weight, &sums);
            let mut gaze = Gaze::at(Symbol::new(key), &self.layout);
            for ((gain, &onset), lit) in gains.iter_mut().zip(&self.onsets).zip(&lit) {
                *gain += weight * gaze.typical_gain(onset, lit);
            }
        }
        labelled.timed = Some((self.onsets, gains));
        Some(labelled)
    }
}

impl From<TimedLesson> for Lesson {
    fn from(timed: TimedLesson) -> Self {
        timed.lesson
    }
}

/// A lesson as the model of the time saw it.
#[derive(Debug)]
pub(crate) struct Labelled {
    /// `flashes × samples × channels`.
    pub(crate) epochs: Array3<f32>,
    /// Each flash's chance of being a target after each [`Interval`].
    pub(crate) chances: Vec<[f64; 3]>,
    pub(crate) scores: Vec<f64>,
    noise_weights: Vec<f64>,
    /// How far each key is taken to have been attended.
    weights: Vec<f64>,
    /// Where the flashes' onsets are known: those, and each flash's expected gain.
    pub(crate) timed: Option<(Vec<f64>, Vec<f64>)>,
    /// Empty where they are not.
    pub(crate) sums: TrialSums,
}

impl Lesson {
    /// Labels the flashes by the posterior, as far as the EEG bears it out. `None` if the lesson is
    /// empty, damaged or not made for `model`.
    pub(crate) fn labelled(self, model: &Model) -> Option<Labelled> {
        let shape = (self.lit.len(), model.preprocessing.samples, model.montage.labels.len());
        let sound = !self.lit.is_empty()
            && self.epochs.dim() == shape
            && self.epochs.iter().all(|value| value.is_finite())
            && self.lit.iter().flatten().all(|symbol| symbol.index() < self.posterior.len())
            && self.posterior.iter().all(|&probability| probability >= 0.0)
            && (self.posterior.iter().sum::<f64>() - 1.0).abs() < 1e-3;
        if !sound {
            return None;
        }
        let (scores, noise_weights) = scores_and_weights(&model.scorer, self.epochs.view());
        let weights = self.weights(&scores, model.densities.detectability.max(1e-9));
        let mut last_lit = vec![None; self.posterior.len()];
        let mut chances = vec![[0.0; 3]; self.lit.len()];
        for (flash, lit) in self.lit.iter().enumerate() {
            for symbol in lit.iter().map(|symbol| symbol.index()) {
                let previous = last_lit[symbol].replace(flash);
                if previous != Some(flash) {
                    let interval = Interval::between(previous, flash);
                    chances[flash][interval as usize] += weights[symbol];
                }
            }
        }
        Some(Labelled {
            epochs: self.epochs,
            chances,
            scores,
            noise_weights,
            weights,
            timed: None,
            sums: TrialSums::default(),
        })
    }

    /// Each symbol's posterior, times the probability that its flashes evoked a response at all.
    ///
    /// A posterior names a symbol even when the person looked away or a prior chose it. Learning
    /// from many such selections would wear the response away.
    fn weights(&self, scores: &[f64], detectability: f64) -> Vec<f64> {
        let least = LEAST_SHARE * detectability.max(USUAL_DETECTABILITY);
        let symbols = self.posterior.len();
        // The best of many symbols has some evidence by chance.
        let mut log_odds = vec![ATTENDED_LOG_ODDS - (symbols as f64).ln(); symbols];
        for (lit, score) in self.lit.iter().zip(scores) {
            let standardised = score / detectability + detectability / 2.0;
            for symbol in lit {
                log_odds[symbol.index()] += least * (standardised - least / 2.0);
            }
        }
        // An undecided posterior gives every flash the same label, which would count as firm
        // evidence that targets look like the rest.
        let decisiveness: f64 = self.posterior.iter().map(|probability| probability.powi(2)).sum();
        // The flashes of a key near the attended one evoke a little too, so the best key competes.
        let rival = log_odds.iter().fold(0.0, |rival, it| f64::max(rival, it - PRIOR_LEEWAY));
        let weight = |(probability, log_odds): (&f64, f64)| {
            decisiveness * logistic(log_odds - rival) * probability
        };
        self.posterior.iter().zip(log_odds).map(weight).collect()
    }
}

impl Labelled {
    /// Leaves only what the lesson says about the noise.
    pub(crate) fn drop_labels(&mut self) {
        self.chances.fill([0.0; 3]);
        self.timed = None;
    }

    /// Each flash's chance of being a target.
    pub(crate) fn probabilities(&self) -> Vec<f64> {
        self.chances.iter().map(|chances| chances.iter().sum::<f64>().min(1.0)).collect()
    }
}

/// The score of each of `flashes × samples × channels`.
pub(crate) fn mean_scores(scorer: &Scorer, epochs: ArrayView3<f32>) -> Vec<f64> {
    scores_and_weights(scorer, epochs).0
}

/// The same, and what each was multiplied by for the size of its epoch's noise.
pub(crate) fn scores_and_weights(scorer: &Scorer, epochs: ArrayView3<f32>) -> (Vec<f64>, Vec<f64>) {
    let mut scores = Scores::default();
    let score = |epoch| {
        scorer.score_mean(epoch, &mut scores);
        (scores.mean(), scores.weight())
    };
    epochs.outer_iter().map(score).collect()
}
