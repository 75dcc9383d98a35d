//! Whether a trial's scores are those of a person who attends to a key, as the model assumes.
//!
//! Some key comes to lead whatever the scores are. So the keys compete with two accounts in which
//! the scores say nothing about them, and a key is only as probable as its account is.
//!
//! Scores are standardised here, so that the model expects a non-target's to be `N(0, 1)`. Each
//! account gives the likelihood of the trial's scores, over their likelihood under that density.

use bayespell_numerics::statistics::log_sum_exp;

use super::draws::normalise;
use super::likelihood::{Evidence, Likelihood, Moments};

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
/// Attention is also tested against a slight change, which a short trial would not show otherwise.
const SLIGHT_CHANGE_WEIGHT: f64 = 16.0;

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
    scores: Moments,
    /// The log-likelihood ratio of the likeliest way of being away.
    likeliest_away: f64,
    /// Each key's probability, if the person attends and the scores have changed.
    if_changed: Vec<f64>,
    /// The probability of that change, if the person attends.
    changed: f64,
}

impl Moments {
    /// The log-likelihood under an unknown mean and variance (normal-inverse-gamma) once a `key`'s
    /// responses are taken out, less [`Self::log_normaliser`], which is the same for every key.
    /// The calibration's mean and variance count as `weight` flashes.
    fn log_kernel(self, key: &Evidence, weight: f64) -> f64 {
        let total = self.count + weight;
        let of_mean = self.sum * self.sum - key.exposure * (2.0 * self.sum - key.total);
        let scatter = (self.squares - 2.0 * key.log_ratio() - of_mean / total).max(0.0);
        -total / 2.0 * (scatter / weight).ln_1p()
    }

    /// It also divides by the likelihood under `N(0, 1)`.
    fn log_normaliser(self, weight: f64) -> f64 {
        let count = self.count;
        libm::lgamma((count + weight) / 2.0) - libm::lgamma(weight / 2.0)
            + (self.squares - (count / weight).ln_1p() - count * (weight / 2.0).ln()) / 2.0
    }
}

impl Check {
    pub(super) fn new(keys: usize) -> Self {
        Self {
            before: AT_FIRST,
            evidence: [0.0; 3],
            scores: Moments::default(),
            likeliest_away: 0.0,
            if_changed: vec![0.0; keys],
            changed: 0.0,
        }
    }

    /// Between trials, the same for another number of keys.
    pub(super) fn for_keys(&self, keys: usize) -> Self {
        Self { before: self.before, ..Self::new(keys) }
    }

    pub(super) fn next_trial(&mut self) {
        if self.has_scores() {
            let after = self.accounts();
            self.before =
                std::array::from_fn(|to| (0..3).map(|from| after[from] * NEXT[from][to]).sum());
        }
        (self.evidence, self.changed) = ([0.0; 3], 0.0);
        (self.scores, self.likeliest_away) = Default::default();
    }

    pub(super) fn has_scores(&self) -> bool {
        self.scores.count > 0.0
    }

    /// Weighs the accounts again. `as_modelled` is the log-likelihood ratio of attending to some
    /// key, if the scores are like the calibration's.
    pub(super) fn weigh(
        &mut self,
        likelihood: &Likelihood,
        log_prior: &[f64],
        leader: usize,
        as_modelled: f64,
    ) {
        let Likelihood { keys, moments, adrift, .. } = likelihood;
        (self.scores, self.evidence[ADRIFT]) = (*moments, adrift.log_ratio());
        // A response is in several scores, and their squares count it that often. It must count
        // once, or strong responses would pass for wide noise.
        let surplus = keys[leader].explained - 2.0 * keys[leader].log_ratio();
        let scores = Moments { squares: moments.squares - surplus, ..*moments };
        for ((term, log_prior), key) in self.if_changed.iter_mut().zip(log_prior).zip(keys) {
            *term = log_prior + scores.log_kernel(key, CALIBRATION_WEIGHT);
        }
        let attending_and_changed =
            normalise(&mut self.if_changed) + scores.log_normaliser(CALIBRATION_WEIGHT);
        let away = |weight| {
            scores.log_kernel(&Evidence::default(), weight) + scores.log_normaliser(weight)
        };
        let away_and_changed = away(CALIBRATION_WEIGHT);
        self.likeliest_away = away_and_changed.max(away(SLIGHT_CHANGE_WEIGHT)).max(0.0);

        let either = |chance: f64, unchanged: f64, changed: f64| {
            let changed = chance.ln() + changed;
            let both = log_sum_exp(&[(1.0 - chance).ln() + unchanged, changed]);
            (both, (changed - both).exp())
        };
        (self.evidence[ATTENDING], self.changed) =
            either(CHANGED_WHILE_ATTENDING, as_modelled, attending_and_changed);
        (self.evidence[AWAY], _) = either(CHANGED_WHILE_AWAY, 0.0, away_and_changed);
    }

    /// The probability that the person attends to a key, and that the scores show which.
    pub(super) fn trust(&self) -> f64 {
        self.accounts()[ATTENDING]
    }

    /// A key's probability if the person attends, given what it is under the model alone.
    pub(super) fn allowing_for_change(&self, key: usize, as_modelled: f64) -> f64 {
        as_modelled + self.changed * (self.if_changed[key] - as_modelled)
    }

    /// Whether attending is `odds` times likelier than not: by this trial alone, against each way
    /// of being away, and with the earlier trials, since someone who was away probably still is.
    pub(super) fn shows_attention(&self, odds: f64) -> bool {
        self.evidence[ATTENDING] - self.likeliest_away >= odds.ln()
            && self.trust() >= odds / (1.0 + odds)
    }

    /// The likeliest cause, if this trial speaks against attending and that is now improbable.
    pub(super) fn doubt(&self) -> Option<Doubt> {
        let accounts = self.accounts();
        let Moments { count, sum, squares } = self.scores;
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
