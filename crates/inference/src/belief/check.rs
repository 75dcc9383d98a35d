//! Whether a trial's scores are those of a person who attends to a key, as the model assumes.
//!
//! Some key comes to lead whatever the scores are. So the keys compete with two accounts in which
//! the scores say nothing about them, and a key is only as probable as its account is.
//!
//! Scores are standardised here, so that the model expects a non-target's to be `N(0, 1)`. Each
//! account gives the likelihood of the trial's scores, over their likelihood under that density.

use std::f64::consts::LN_2;

use bayespell_numerics::statistics::log_sum_exp;

use crate::{Interval, ScoreDensities};

const ATTENDING: usize = 0;
/// No flash evokes a response.
const AWAY: usize = 1;
/// There are responses, but not to the flashes that the markers name.
const ADRIFT: usize = 2;

/// Each account's probability in a run's first trial. The set-up has yet to prove itself.
const AT_FIRST: [f64; 3] = [0.1, 0.4, 0.5];
/// Each account's probability after a trial of each. People look away now and then, and a fault
/// in the timing seldom begins or ends within a run.
const NEXT: [[f64; 3]; 3] = [[0.94, 0.05, 0.01], [0.04, 0.94, 0.02], [0.02, 0.03, 0.95]];

/// The chance that the scores' mean and spread are not the calibration's, for a person who
/// attends and for one who does not, and may be talking or moving.
const CHANGED_WHILE_ATTENDING: f64 = 0.05;
const CHANGED_WHILE_AWAY: f64 = 0.5;
/// Where they have changed, the calibration's values weigh as much as this many flashes.
const CALIBRATION_WEIGHT: f64 = 4.0;

/// Why a trial's scores point to no key. It displays as a warning with its remedy.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, thiserror::Error)]
#[non_exhaustive]
pub enum Doubt {
    /// The scores' mean or spread is far from the calibration's.
    #[error(
        "the EEG's scores are not on the calibration's scale, so no key can be trusted; check the \
         electrodes and the amplifier's gain, and calibrate again if it lasts"
    )]
    Scale,
    /// There are responses, but they follow no key's flashes.
    #[error(
        "the EEG shows responses, but they follow no key's flashes, so the timing is probably \
         wrong; check that markers and EEG are on one clock, that the markers are not early or \
         late, and that their codes name the keys that flashed"
    )]
    Timing,
    /// There is no response.
    #[error(
        "no key's flashes show a response, so the person's attention is probably elsewhere; if \
         they were attending, check the markers' timing, or calibrate again"
    )]
    Attention,
}

/// Weighs the three accounts. It remembers from trial to trial which of them held.
#[derive(Debug, Clone)]
pub(super) struct Check {
    /// Each account's probability before this trial.
    before: [f64; 3],
    /// Each account's log-likelihood ratio in this trial.
    evidence: [f64; 3],
    /// All of the trial's scores.
    scores: Sums,
    /// The sum of the flashes' chances of lighting the attended key.
    hit_chances: f64,
    /// The log-likelihood ratios of responses at any flash, and of noise that is as high and wide.
    adrift: [f64; 2],
    /// For each key, what its responses would add to the sums.
    responses: Vec<Sums>,
    /// Each key's probability, if the person attends and the scores have changed.
    if_changed: Vec<f64>,
    /// The probability of that change, if the person attends.
    changed: f64,
}

/// The count, sum and sum of squares of some standardised scores.
#[derive(Debug, Clone, Copy, Default)]
struct Sums {
    count: f64,
    sum: f64,
    squares: f64,
}

impl Sums {
    /// What is left once a key's `responses` are taken out.
    fn without(self, responses: Self) -> Self {
        Self { sum: self.sum - responses.sum, squares: self.squares - responses.squares, ..self }
    }

    /// The log-likelihood under an unknown mean and variance (normal-inverse-gamma), less the
    /// part that depends on the count alone, which is [`Self::log_normaliser`].
    fn log_kernel(self) -> f64 {
        let total = self.count + CALIBRATION_WEIGHT;
        let scatter = (self.squares - self.sum * self.sum / total).max(0.0);
        -total / 2.0 * (scatter / CALIBRATION_WEIGHT).ln_1p()
    }

    /// It also divides by the likelihood under `N(0, 1)`.
    fn log_normaliser(self) -> f64 {
        let (count, weight) = (self.count, CALIBRATION_WEIGHT);
        libm::lgamma((count + weight) / 2.0) - libm::lgamma(weight / 2.0)
            + (self.squares - (count / weight).ln_1p() - count * (weight / 2.0).ln()) / 2.0
    }
}

impl Check {
    pub(super) fn new(keys: usize) -> Self {
        Self {
            before: AT_FIRST,
            evidence: [0.0; 3],
            scores: Sums::default(),
            hit_chances: 0.0,
            adrift: [0.0; 2],
            responses: vec![Sums::default(); keys],
            if_changed: vec![0.0; keys],
            changed: 0.0,
        }
    }

    pub(super) fn next_trial(&mut self) {
        if self.has_scores() {
            let after = self.accounts();
            self.before =
                std::array::from_fn(|to| (0..3).map(|from| after[from] * NEXT[from][to]).sum());
        }
        (self.evidence, self.scores) = ([0.0; 3], Sums::default());
        (self.hit_chances, self.adrift, self.changed) = (0.0, [0.0; 2], 0.0);
        self.responses.fill(Sums::default());
    }

    pub(super) fn has_scores(&self) -> bool {
        self.scores.count > 0.0
    }

    /// Takes a flash's score, and the chance that it lit the attended key.
    pub(super) fn observe(&mut self, score: f64, hit_chance: f64, densities: &ScoreDensities) {
        let (standardised, detectability) = standardise(score, densities);
        self.scores.count += 1.0;
        self.scores.sum += standardised;
        self.scores.squares += standardised * standardised;
        // Adrift, responses come as often as they should, and at any flash.
        self.hit_chances += hit_chance;
        let rate = (self.hit_chances / self.scores.count).clamp(1e-3, 0.5);
        let response = densities.evidence(score, Interval::Long);
        self.adrift[0] += log_sum_exp(&[(1.0 - rate).ln(), rate.ln() + response]);
        // A response of another shape or sign leaves the scores' mean and variance, and no peaks.
        // Without this, some key would be the best account of the raised mean.
        let (mean, variance) =
            (rate * detectability, 1.0 + rate * (1.0 - rate) * detectability.powi(2));
        let surprise = (standardised - mean).powi(2) / variance + variance.ln();
        self.adrift[1] += (standardised.powi(2) - surprise) / 2.0;
        self.evidence[ADRIFT] = log_sum_exp(&self.adrift) - LN_2;
    }

    /// Credits that flash to a key that it lit.
    pub(super) fn credit(&mut self, key: usize, score: f64, gain: f64, densities: &ScoreDensities) {
        let (standardised, detectability) = standardise(score, densities);
        let response = gain * detectability;
        self.responses[key].sum += response;
        self.responses[key].squares += response * (2.0 * standardised - response);
    }

    /// Weighs the accounts again. `as_modelled` is the log-likelihood ratio of attending to some
    /// key, if the scores are like the calibration's.
    pub(super) fn weigh(&mut self, prior: &[f64], as_modelled: f64) {
        let normaliser = self.scores.log_normaliser();
        for ((term, prior), responses) in self.if_changed.iter_mut().zip(prior).zip(&self.responses)
        {
            *term = prior.ln() + self.scores.without(*responses).log_kernel();
        }
        let total = log_sum_exp(&self.if_changed);
        self.if_changed.iter_mut().for_each(|term| *term = (*term - total).exp());

        let either = |chance: f64, unchanged: f64, changed: f64| {
            let changed = chance.ln() + changed + normaliser;
            let both = log_sum_exp(&[(1.0 - chance).ln() + unchanged, changed]);
            (both, (changed - both).exp())
        };
        (self.evidence[ATTENDING], self.changed) =
            either(CHANGED_WHILE_ATTENDING, as_modelled, total);
        (self.evidence[AWAY], _) = either(CHANGED_WHILE_AWAY, 0.0, self.scores.log_kernel());
    }

    /// The probability that the person attends to a key, and that the scores show which.
    pub(super) fn trust(&self) -> f64 {
        self.accounts()[ATTENDING]
    }

    /// A key's probability if the person attends, given what it is under the model alone.
    pub(super) fn allowing_for_change(&self, key: usize, as_modelled: f64) -> f64 {
        as_modelled + self.changed * (self.if_changed[key] - as_modelled)
    }

    /// Whether attending is `odds` times likelier than not: by this trial alone, against either way
    /// of being away, and with the earlier trials, since someone who was away probably still is.
    pub(super) fn shows_attention(&self, odds: f64) -> bool {
        let away = (self.scores.log_kernel() + self.scores.log_normaliser()).max(0.0);
        self.log_ratio().min(self.evidence[ATTENDING] - away) >= odds.ln()
            && self.trust() >= odds / (1.0 + odds)
    }

    /// The likeliest cause, if this trial speaks against attending and that is now improbable.
    pub(super) fn doubt(&self) -> Option<Doubt> {
        let accounts = self.accounts();
        let Sums { count, sum, squares } = self.scores;
        let (mean, variance) = (sum / count, squares / count - (sum / count).powi(2));
        let is_usual = mean.abs() < 1.25 && (0.2..5.0).contains(&variance);
        (self.log_ratio() < 0.0 && accounts[ATTENDING] < 0.5).then_some(match () {
            () if accounts[ADRIFT] > accounts[AWAY] => Doubt::Timing,
            () if is_usual => Doubt::Attention,
            () => Doubt::Scale,
        })
    }

    /// This trial's log-likelihood ratio of attending against the other two accounts.
    fn log_ratio(&self) -> f64 {
        let others = [AWAY, ADRIFT].map(|other| self.before[other].ln() + self.evidence[other]);
        self.evidence[ATTENDING] - log_sum_exp(&others) + (1.0 - self.before[ATTENDING]).ln()
    }

    fn accounts(&self) -> [f64; 3] {
        let joint: [f64; 3] = std::array::from_fn(|it| self.before[it].ln() + self.evidence[it]);
        let total = log_sum_exp(&joint);
        joint.map(|joint| (joint - total).exp())
    }
}

/// How far a score lies above a non-target's mean.
pub(super) fn excess(score: f64, densities: &ScoreDensities) -> f64 {
    let (standardised, detectability) = standardise(score, densities);
    standardised * detectability
}

/// A score in standard deviations from a non-target's mean, and a full response in the same unit.
fn standardise(score: f64, densities: &ScoreDensities) -> (f64, f64) {
    // Scores are clipped at 30, which is the mean of a class at this detectability.
    let detectability = densities.detectability.clamp(0.1, 7.75);
    (score / detectability + detectability / 2.0, detectability)
}
