//! One person's sizes, fitted to their trials and shrunk to what most people show.

use bayespell_numerics::linalg::Cholesky;
use ndarray::{Array1, array, s};

use super::sums::{ALL, ONE, OWN, TrialSums};

/// Seconds in which a response recovers all but 1/e of what it has lost.
const RECOVERY_SECONDS: f64 = 0.48;
/// The mean over people and their standard deviation, for [`Sizes::loss`] and [`Sizes::beside`].
pub(super) const LOSS: (f64, f64) = (0.6, 0.2);
pub(super) const BESIDE: (f64, f64) = (0.15, 0.05);
/// While those two are fitted, the response may differ from its expected size by this share.
const RESPONSE_LEEWAY: f64 = 0.3;
/// What the scores' densities say on their own counts as this many flashes.
const PRIOR_FLASHES: f64 = 30.0;

/// The terms of a standardised score.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Sizes {
    /// The response to a key that has not flashed for long.
    pub(crate) response: f64,
    /// The share of it that is missing straight after another.
    loss: f64,
    /// The share of it that a flash beside the key evokes.
    pub(crate) beside: f64,
    /// The score without any response. It is above the calibration's non-targets, which lie in the
    /// dips around the targets.
    pub(crate) offset: f64,
    /// The standard deviation of what no response explains.
    pub(crate) noise: f64,
}

impl Sizes {
    /// The share of targets among rows and columns of six.
    pub(super) const TARGET_SHARE: f64 = 1.0 / 6.0;

    /// For scores that hold their own flash's response alone.
    pub(super) fn plain(detectability: f64) -> Self {
        Self { response: detectability, loss: 0.0, beside: 0.0, offset: 0.0, noise: 1.0 }
    }

    /// The sizes that fit these `sums`, and would give their flashes this `detectability`.
    /// `target_share` is that of the flashes which gave the model its baseline.
    pub(super) fn fit(sums: &TrialSums, detectability: f64, target_share: f64) -> Self {
        let (flashes, weights) = (sums.flashes().max(1e-9), sums.products()[(ONE, ONE)].max(1e-9));
        let shrunk = |seen: f64, expected: f64| {
            (flashes * seen + PRIOR_FLASHES * expected) / (flashes + PRIOR_FLASHES)
        };
        let with_shares = |loss, beside| {
            let mut fitted = Self { loss, beside, ..Self::plain(1.0) };
            let separation = sums.separation(&fitted.coefficients()).unwrap_or(1.0);
            // The detectability is that of scores which have been multiplied by their weights.
            let separation = (separation * weights / flashes).clamp(0.4, 2.5);
            fitted.response = detectability / shrunk(separation, 1.0);
            let (left, _) = sums.remainders(0.0, &fitted.coefficients());
            fitted.offset =
                shrunk(left[ONE] / weights, target_share * detectability).clamp(-3.0, 3.0);
            let (_, squares) = sums.remainders(fitted.offset, &fitted.coefficients());
            Self { noise: shrunk(squares / flashes, 1.0).clamp(0.5, 2.0).sqrt(), ..fitted }
        };
        let usual = with_shares(LOSS.0, BESIDE.0);
        usual.own_shares(sums).map_or(usual, |(loss, beside)| with_shares(loss, beside))
    }

    /// The response's size, this many seconds after the key was last lit.
    pub(super) fn gain(&self, seconds: f64) -> f64 {
        1.0 - self.loss * unrested(seconds)
    }

    fn coefficients(&self) -> Array1<f64> {
        self.response * array![1.0, self.loss, self.beside]
    }

    /// The person's `loss` and `beside`, by generalised least squares around these sizes.
    fn own_shares(&self, sums: &TrialSums) -> Option<(f64, f64)> {
        let constraints = array![
            [1.0 / RESPONSE_LEEWAY, 0.0, 0.0],
            [-self.loss / LOSS.1, 1.0 / LOSS.1, 0.0],
            [-self.beside / BESIDE.1, 0.0, 1.0 / BESIDE.1],
        ] * (self.noise / self.response);
        let precision = constraints.t().dot(&constraints) + sums.products().slice(s![OWN, ALL]);
        let (left, _) = sums.remainders(self.offset, &self.coefficients());
        let step = Cholesky::new(precision.view()).ok()?.solve_vector(left.slice(s![OWN]));
        let fitted = self.coefficients() + step;
        let share = |term: usize, most: f64| (fitted[term] / fitted[0]).clamp(0.0, most);
        (fitted[0] > 0.0 && fitted.sum().is_finite()).then(|| (share(1, 0.9), share(2, 0.5)))
    }
}

pub(super) fn unrested(seconds: f64) -> f64 {
    (-seconds.max(0.0) / RECOVERY_SECONDS).exp()
}
