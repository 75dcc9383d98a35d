//! Whether the person attends to any key at all.
//!
//! If they attend to none, the likelihood ratio of "some key" against "no key" is a martingale
//! with mean 1 however the flashes are chosen, so it ever reaches `k` with probability at most
//! `1 / k` (Ville's inequality). That needs honest scores, and those of a person who looks away
//! are often higher or more scattered than the model expects. So the ratio is discounted by what
//! the flashes that did not light the leader show.

use bayespell_paradigm::Symbol;

use super::Evidence;
use crate::ScoreDensities;

/// The model's word on non-target scores weighs as much as this many flashes.
const MODEL_WEIGHT: f64 = 10.0;
/// Earlier trials' scores weigh at most as much as this many.
const MEMORY: f64 = 60.0;

/// The count, sum and sum of squares of some scores.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Moments([f64; 3]);

impl Moments {
    pub(super) fn add(&mut self, score: f64) {
        *self = self.plus(1.0, Self([1.0, score, score * score]));
    }

    pub(super) fn count(self) -> f64 {
        self.0[0]
    }

    fn of_one(mean: f64, variance: f64) -> Self {
        Self([1.0, mean, variance + mean * mean])
    }

    fn plus(self, weight: f64, other: Self) -> Self {
        Self(std::array::from_fn(|power| self.0[power] + weight * other.0[power]))
    }

    fn mean(self) -> f64 {
        self.0[1] / self.count()
    }

    fn variance(self) -> f64 {
        self.0[2] / self.count() - self.mean().powi(2)
    }
}

#[derive(Debug, Clone, Default)]
pub(super) struct Attention {
    /// All of this trial's scores.
    trial: Moments,
    /// Earlier trials' non-target scores.
    earlier: Moments,
    /// The variance of a score according to the model.
    variance: f64,
    /// Whether the last trial spoke for looking away.
    was_away: bool,
}

impl Attention {
    pub(super) fn observe(&mut self, score: f64, densities: &ScoreDensities) {
        self.trial.add(score);
        self.variance = densities.detectability.powi(2);
    }

    pub(super) fn has_scores(&self) -> bool {
        self.trial.count() > 0.0
    }

    /// Closes the trial that gave this `evidence`.
    pub(super) fn next_trial(&mut self, prior: &[f64], evidence: &[Evidence], leader: Symbol) {
        if self.has_scores() {
            self.was_away = self.ratio(prior, evidence, leader) < 1.0;
            let others = self.non_targets(evidence, leader);
            self.earlier = Moments::default().plus((MEMORY / others.count()).min(1.0), others);
            self.trial = Moments::default();
        }
    }

    /// Whether attending is `odds` times likelier than not. Someone who was away in the last
    /// trial probably still is, and then it takes the square of that.
    pub(super) fn is_shown(
        &self,
        odds: f64,
        prior: &[f64],
        evidence: &[Evidence],
        leader: Symbol,
    ) -> bool {
        self.ratio(prior, evidence, leader) >= if self.was_away { odds * odds } else { odds }
    }

    fn non_targets(&self, evidence: &[Evidence], leader: Symbol) -> Moments {
        self.earlier.plus(1.0, self.trial).plus(-1.0, evidence[leader.index()].scores)
    }

    /// The likelihood ratio of attending to some key against attending to none.
    fn ratio(&self, prior: &[f64], evidence: &[Evidence], leader: Symbol) -> f64 {
        let expected = Moments::of_one(-self.variance / 2.0, self.variance);
        let seen = self.non_targets(evidence, leader).plus(MODEL_WEIGHT, expected);
        let bias = (seen.mean() - expected.mean()).max(0.0);
        let scatter = (seen.variance() / self.variance).max(1.0);
        let discounted = |key: &Evidence| (key.log_ratio - bias * key.scores.count()) / scatter;
        prior.iter().zip(evidence).map(|(prior, key)| prior * discounted(key).exp()).sum()
    }
}
