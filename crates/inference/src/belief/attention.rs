//! Whether the person attends to any key at all.
//!
//! If they attend to none, the likelihood ratio of "some key" against "no key" is a martingale
//! with mean 1 however the flashes are chosen, so it ever reaches `k` with probability at most
//! `1 / k` (Ville's inequality). That needs honest scores, and those of a person who looks away
//! may be higher or more scattered than the model expects. So "no key" is allowed to explain the
//! trial by a rise in all its scores, and the evidence is discounted by their excess variance.

use bayespell_paradigm::Symbol;

use super::Evidence;
use crate::ScoreDensities;

/// The model's word on non-target scores weighs as much as this many flashes.
const MODEL_WEIGHT: f64 = 10.0;
/// Earlier trials' scores weigh at most as much as this many.
const MEMORY: f64 = 100.0;
/// For a person who looks away, both together weigh only this much: the scores' mean may move by
/// about half a standard deviation.
const AWAY_WEIGHT: f64 = 4.0;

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
    /// The variance of a score according to the model, and the distance between the classes.
    variance: f64,
    /// 1 after a trial that spoke for looking away; every other trial halves it.
    wariness: f64,
}

impl Attention {
    pub(super) fn observe(&mut self, score: f64, densities: &ScoreDensities) {
        self.trial.add(score);
        // Above this, scores are clipped too often to follow the densities.
        self.variance = densities.detectability.powi(2).clamp(0.01, 25.0);
    }

    pub(super) fn has_scores(&self) -> bool {
        self.trial.count() > 0.0
    }

    /// Closes the trial that gave this `evidence`.
    pub(super) fn next_trial(&mut self, prior: &[f64], evidence: &[Evidence], leader: Symbol) {
        if self.has_scores() {
            let attended = self.ratio(prior, evidence, leader) >= 1.0;
            self.wariness = if attended { self.wariness / 2.0 } else { 1.0 };
            let others = if attended { self.non_targets(evidence, leader) } else { self.trial };
            let others = self.earlier.plus(1.0, others);
            self.earlier = Moments::default().plus((MEMORY / others.count()).min(1.0), others);
            self.trial = Moments::default();
        }
    }

    /// Whether attending is `odds` times likelier than not. Someone who was away lately probably
    /// still is, and then it takes up to the square of that.
    pub(super) fn is_shown(
        &self,
        odds: f64,
        prior: &[f64],
        evidence: &[Evidence],
        leader: Symbol,
    ) -> bool {
        self.ratio(prior, evidence, leader) >= odds.powf(1.0 + self.wariness)
    }

    fn non_targets(&self, evidence: &[Evidence], leader: Symbol) -> Moments {
        self.trial.plus(-1.0, evidence[leader.index()].scores)
    }

    /// The likelihood ratio of attending to some key against attending to none.
    fn ratio(&self, prior: &[f64], evidence: &[Evidence], leader: Symbol) -> f64 {
        let modelled = Moments::of_one(-self.variance / 2.0, self.variance);
        let usual = self.earlier.plus(MODEL_WEIGHT, modelled);
        let bias = (usual.mean() - modelled.mean()).max(0.0);
        // Earlier trials must not hide a scatter that began with this one.
        let lately = self.non_targets(evidence, leader).plus(MODEL_WEIGHT, modelled);
        let variance = self.variance.max(lately.variance()).max(usual.variance());

        let flashes = self.trial.count();
        let excess = flashes * (self.trial.mean() - modelled.mean() - bias);
        // The log-likelihood that a rise in all scores adds, if no rise weighs `weight` flashes.
        let rise = |excess: f64, weight: f64| {
            excess.max(0.0).powi(2) / (2.0 * variance * (flashes + weight))
                - (flashes / weight).ln_1p() / 2.0
        };
        let no_key = rise(excess, usual.count()).max(rise(excess, AWAY_WEIGHT));
        let one_key = |key: &Evidence| {
            let lit = key.scores.count();
            (key.log_ratio - bias * lit) * self.variance / variance
                + rise(excess - lit * self.variance, usual.count())
        };
        let terms = prior.iter().zip(evidence).filter(|(prior, _)| **prior > 0.0);
        terms.map(|(prior, key)| prior * (one_key(key) - no_key).exp()).sum()
    }
}
