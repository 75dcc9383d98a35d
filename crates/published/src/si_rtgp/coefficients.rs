//! One block's coefficients under the relaxed-thresholded prior, and their conditionals.
//!
//! The log-likelihood of gated coefficients `c` is given as `slopes · c - cᵀ curvature c / 2`.

use bayespell_numerics::linalg::{Cholesky, Singular};
use bayespell_numerics::random::{Generator, normal};
use bayespell_numerics::statistics::{logistic, normal_cdf};
use ndarray::{Array1, Array2, Axis};
use rand::RngExt;

use super::design::Basis;
use super::variates::truncated_normal;

/// `ξ`, in prior standard deviations of `β`.
pub(super) const RELAXATION: f64 = 1.0;

/// One block's `β` and `β̃`.
#[derive(Clone)]
pub(super) struct Coefficients {
    pub(super) smooth: Array1<f64>,
    pub(super) relaxed: Array1<f64>,
}

impl Coefficients {
    /// 1 where a feature is selected, else 0.
    pub(super) fn gates(&self, threshold: f64) -> Array1<f64> {
        self.relaxed.mapv(|value| f64::from(value.abs() > threshold))
    }

    pub(super) fn gated(&self, threshold: f64) -> Array1<f64> {
        self.gates(threshold) * &self.smooth
    }

    /// Draws each `β̃` from its mixture of three truncated normals.
    pub(super) fn update_relaxed(
        &mut self,
        threshold: f64,
        slopes: &Array1<f64>,
        curvature: &Array2<f64>,
        generator: &mut Generator,
    ) {
        let mut gated = self.gated(threshold);
        for (feature, &value) in self.smooth.indexed_iter() {
            gated[feature] = 0.0;
            let slope = slopes[feature] - curvature.row(feature).dot(&gated);
            let gain = value * (slope - value * curvature[[feature, feature]] / 2.0);
            let regions = Regions::new(value, threshold);
            let log_odds = gain + (regions.mass(true) / regions.mass(false)).ln();
            let open = generator.random::<f64>() < logistic(log_odds);
            self.relaxed[feature] = regions.draw(open, generator);
            gated[feature] = if open { value } else { 0.0 };
        }
    }

    /// Draws `β` from its normal conditional, through its weights on the basis.
    pub(super) fn update_smooth(
        &mut self,
        threshold: f64,
        basis: &Basis,
        slopes: &Array1<f64>,
        mut curvature: Array2<f64>,
        generator: &mut Generator,
    ) -> Result<(), Singular> {
        let (gates, pull) = (self.gates(threshold), RELAXATION.powi(-2));
        for (mut row, &open) in curvature.outer_iter_mut().zip(&gates) {
            row.zip_mut_with(&gates, |value, gate| *value *= open * gate);
        }
        curvature.diag_mut().mapv_inplace(|value| value + pull);
        let mut precision = basis.reduce(basis.reduce(curvature.view()).t());
        precision.diag_mut().mapv_inplace(|value| value + 1.0);
        let factor = Cholesky::new(precision.view())?;

        let shift =
            basis.reduce((gates * slopes + &self.relaxed * pull).insert_axis(Axis(1)).view());
        let noise = normals(shift.len(), generator).insert_axis(Axis(1));
        let weights = factor.solve_transposed((factor.whiten(shift.view()) + noise).view());
        self.smooth = basis.expand(weights.column(0));
        Ok(())
    }
}

/// `N(β, ξ²)`, cut at ± the threshold. The gate is open in the two outer parts.
pub(super) struct Regions {
    smooth: f64,
    /// The cuts in standard deviations, mirrored to a positive `β`, where the masses are accurate.
    cuts: [f64; 2],
    below: f64,
}

impl Regions {
    pub(super) fn new(smooth: f64, threshold: f64) -> Self {
        let cuts = [-threshold, threshold].map(|cut| (cut - smooth.abs()) / RELAXATION);
        Self { smooth, cuts, below: normal_cdf(cuts[0]) }
    }

    /// The prior probability that the gate is open, or that it is shut.
    pub(super) fn mass(&self, open: bool) -> f64 {
        let high = self.cuts[1];
        if open { self.below + normal_cdf(-high) } else { normal_cdf(high) - self.below }
    }

    /// `β̃`, given its gate.
    pub(super) fn draw(&self, open: bool, generator: &mut Generator) -> f64 {
        let [low, high] = self.cuts;
        let (from, to) = match open {
            false => (low, high),
            true if generator.random::<f64>() * self.mass(true) < self.below => {
                (-f64::INFINITY, low)
            }
            true => (high, f64::INFINITY),
        };
        self.smooth + self.smooth.signum() * RELAXATION * truncated_normal(from, to, generator)
    }
}

pub(super) fn normals(count: usize, generator: &mut Generator) -> Array1<f64> {
    Array1::from_shape_simple_fn(count, || normal(generator))
}
