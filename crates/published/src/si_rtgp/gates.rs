//! Drawing a gate together with its coefficient.
//!
//! With `β` held, a gate could only open on a coefficient that no data had shaped, and with `β̃`
//! held it could not change at all. So one `β̃` moves at a time, and `β` keeps its distance from
//! the mean that `β̃` gives it. The density along that line is normal on each side of a threshold.

use bayespell_numerics::random::Generator;
use bayespell_numerics::statistics::logistic;
use ndarray::{Array1, Array2, ArrayViewMut1};
use rand::RngExt;

use super::family::gated;
use super::prior::{Prior, Regions};

/// One block's coefficients, and the log-likelihood around them.
pub(super) struct Gates<'a> {
    pub(super) prior: &'a Prior,
    pub(super) smooth: ArrayViewMut1<'a, f64>,
    pub(super) relaxed: ArrayViewMut1<'a, f64>,
    pub(super) threshold: f64,
    /// The log-likelihood's gradient in the gated coefficients, as they stand.
    pub(super) slopes: Array1<f64>,
    /// Its Hessian, negated.
    pub(super) curvature: Array2<f64>,
}

/// The log density `height + slope · step - precision · step² / 2`.
struct Parabola {
    height: f64,
    slope: f64,
    precision: f64,
}

impl Parabola {
    /// For a step from `start`: the log of its integral where the gate is as `open` says, less a
    /// constant, and the distribution of its end.
    fn cut(&self, start: f64, threshold: f64, open: bool) -> (f64, Regions) {
        let (peak, deviation) = (self.slope / self.precision, self.precision.sqrt().recip());
        let regions = Regions::new(start + peak, deviation, threshold);
        (self.height + self.slope * peak / 2.0 + (deviation * regions.mass(open)).ln(), regions)
    }
}

impl Gates<'_> {
    pub(super) fn gated(&self) -> Array1<f64> {
        gated(self.smooth.view(), self.relaxed.view(), self.threshold)
    }

    /// One Gibbs step along this feature's line.
    pub(super) fn update(&mut self, feature: usize, generator: &mut Generator) {
        let (value, start) = (self.smooth[feature], self.relaxed[feature]);
        let (line, coupling) = (self.prior.smoother.row(feature), self.curvature.row(feature));
        let was_open = start.abs() > self.threshold;
        if was_open {
            self.slopes.scaled_add(value, &coupling);
        }
        // How the other open coefficients follow a step, and what that does to the slopes.
        let mut others = gated(line, self.relaxed.view(), self.threshold);
        others[feature] = 0.0;
        let drag = self.curvature.dot(&others);

        let pull = self.prior.precision.row(feature);
        let shut = Parabola {
            height: 0.0,
            slope: others.dot(&self.slopes) - pull.dot(&self.relaxed),
            precision: others.dot(&drag) + pull[feature],
        };
        let (own, slope, curvature) = (line[feature], self.slopes[feature], coupling[feature]);
        let open = Parabola {
            height: value * (slope - value * curvature / 2.0),
            slope: shut.slope + own * (slope - value * curvature) - value * drag[feature],
            precision: shut.precision + own * (2.0 * drag[feature] + own * curvature),
        };
        let (if_shut, shut) = shut.cut(start, self.threshold, false);
        let (if_open, open) = open.cut(start, self.threshold, true);
        let is_open = generator.random::<f64>() < logistic(if_open - if_shut);
        let end = if is_open { open } else { shut }.draw(is_open, generator);

        self.relaxed[feature] = end;
        self.smooth.scaled_add(end - start, &line);
        self.slopes.scaled_add(start - end, &drag);
        // Rounding may have put the end on the threshold, so the gate is read from it.
        if end.abs() > self.threshold {
            self.slopes.scaled_add(-self.smooth[feature], &coupling);
        }
    }
}
