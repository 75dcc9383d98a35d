//! The Gibbs sampler.
//!
//! The predictor is `intercept + Σ scale · β · 1(|β̃| > threshold) · feature`, where `β` has a prior
//! of unit variance and `β̃ ~ N(β, ξ²)`. The main effects and the interactions are two families,
//! each with its own scale and threshold. Given the link's latent variables, the likelihood is that
//! of a weighted least-squares problem.

use std::f64::consts::SQRT_2;

use bayespell_numerics::linalg::{Cholesky, Singular};
use bayespell_numerics::random::{Generator, normal};
use bayespell_numerics::statistics::{logistic, normal_cdf};
use ndarray::{Array1, Array2, Axis};
use rand::RngExt;
use statrs::function::erf::erf_inv;

use super::Link;
use super::design::{Block, Design};
use super::variates::{polya_gamma, truncated_normal};

/// `ξ`, in prior standard deviations of `β`.
pub(super) const RELAXATION: f64 = 0.5;
/// The standard deviations of the normal priors.
pub(super) const INTERCEPT_DEVIATION: f64 = 3.0;
pub(super) const SCALE_DEVIATION: f64 = 0.5;
pub(super) const THRESHOLDS: usize = 10;

/// The thresholds are evenly spaced between the 0.25 and the 0.90 quantile of `|β̃|`'s prior.
pub(super) fn threshold_at(level: usize) -> f64 {
    let [low, high] = [0.25, 0.90].map(|share| SQRT_2 * erf_inv(share) * RELAXATION.hypot(1.0));
    low + (high - low) * level as f64 / (THRESHOLDS - 1) as f64
}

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
}

/// The main effects, or the interactions.
#[derive(Clone)]
pub(super) struct Family {
    pub(super) blocks: Vec<Coefficients>,
    pub(super) scale: f64,
    /// Which threshold is in use.
    pub(super) level: usize,
    /// Each flash's `Σ β · gate · feature`.
    pub(super) signal: Array1<f64>,
}

#[derive(Clone)]
pub(super) struct State {
    pub(super) intercept: f64,
    pub(super) families: Vec<Family>,
}

impl State {
    /// Small coefficients, and thresholds anywhere on their grid.
    pub(super) fn scattered(design: &Design, generator: &mut Generator) -> Self {
        let family = |blocks: &Vec<Block>| {
            let coefficients = |block: &Block| Coefficients {
                smooth: Array1::zeros(block.places.len()),
                relaxed: normals(block.places.len(), generator),
            };
            Family {
                blocks: blocks.iter().map(coefficients).collect(),
                scale: generator.random_range(0.02..0.1),
                level: generator.random_range(0..THRESHOLDS),
                signal: Array1::zeros(blocks[0].values.ncols()),
            }
        };
        Self { intercept: -1.0, families: design.families.iter().map(family).collect() }
    }

    /// Each flash's linear predictor.
    pub(super) fn predictor(&self) -> Array1<f64> {
        let constant = Array1::from_elem(self.families[0].signal.len(), self.intercept);
        self.families.iter().fold(constant, |sum, family| sum + &family.signal * family.scale)
    }
}

/// The least-squares problem that the latent variables pose, one value a flash.
struct Working {
    weights: Array1<f64>,
    /// The latent response less the predictor.
    residuals: Array1<f64>,
}

impl Working {
    /// The log-likelihood gained by adding `change` to the predictor.
    fn gain(&self, change: &Array1<f64>) -> f64 {
        (change * &self.weights).dot(&(&self.residuals - change / 2.0))
    }

    /// Draws the coefficient of one `column`, which has a normal prior around 0.
    fn redraw(&mut self, value: &mut f64, column: &Array1<f64>, prior: f64, by: &mut Generator) {
        let weighted = column * &self.weights;
        let information = weighted.dot(column);
        let precision = information + prior.powi(-2);
        let mean = (weighted.dot(&self.residuals) + information * *value) / precision;
        let drawn = mean + normal(by) / precision.sqrt();
        self.residuals.scaled_add(*value - drawn, column);
        *value = drawn;
    }
}

/// The model, with what it can work out before the first sweep.
pub(super) struct Sampler<'a> {
    design: &'a Design,
    link: Link,
    /// Each block's `X Xᵀ`, which is all that the probit link's unit weights need.
    grams: Vec<Vec<Array2<f64>>>,
}

impl<'a> Sampler<'a> {
    pub(super) fn new(design: &'a Design, link: Link) -> Self {
        let gram = |block: &Block| block.values.dot(&block.values.t());
        let grams = design.families.iter().map(|all| all.iter().map(gram).collect()).collect();
        Self { design, link, grams }
    }

    /// Draws every variable once from its conditional distribution.
    pub(super) fn sweep(
        &self,
        state: &mut State,
        is_target: &[bool],
        generator: &mut Generator,
    ) -> Result<(), Singular> {
        let mut working = self.draw_latents(&state.predictor(), is_target, generator);
        let ones = Array1::ones(is_target.len());
        working.redraw(&mut state.intercept, &ones, INTERCEPT_DEVIATION, generator);
        for (index, family) in state.families.iter_mut().enumerate() {
            let blocks = &self.design.families[index];
            for (position, block) in blocks.iter().enumerate() {
                let gram = match self.link {
                    Link::Probit => self.grams[index][position].clone(),
                    Link::Logit => (&block.values * &working.weights).dot(&block.values.t()),
                };
                family.update_block(position, block, gram, &mut working, generator)?;
            }
            family.update_threshold(blocks, &mut working, generator);
            working.redraw(&mut family.scale, &family.signal, SCALE_DEVIATION, generator);
        }
        Ok(())
    }

    /// Albert and Chib (1993) for the probit link; Polson, Scott and Windle (2013) for the logit.
    fn draw_latents(
        &self,
        predictor: &Array1<f64>,
        is_target: &[bool],
        generator: &mut Generator,
    ) -> Working {
        let latent = |(&predictor, &is_target): (&f64, &bool)| match (self.link, is_target) {
            (Link::Probit, true) => (1.0, truncated_normal(-predictor, f64::INFINITY, generator)),
            (Link::Probit, false) => (1.0, truncated_normal(-f64::INFINITY, -predictor, generator)),
            (Link::Logit, _) => {
                let weight = polya_gamma(predictor, generator);
                (weight, (f64::from(is_target) - 0.5) / weight - predictor)
            }
        };
        let (weights, residuals): (Vec<f64>, Vec<f64>) =
            predictor.iter().zip(is_target).map(latent).unzip();
        Working { weights: weights.into(), residuals: residuals.into() }
    }
}

impl Family {
    /// Draws a block's `β̃` and then its `β`. Only the first and last lines touch the flashes.
    fn update_block(
        &mut self,
        position: usize,
        block: &Block,
        gram: Array2<f64>,
        working: &mut Working,
        generator: &mut Generator,
    ) -> Result<(), Singular> {
        let mut slopes = block.values.dot(&(&working.residuals * &working.weights)) * self.scale;
        let (coefficients, threshold) = (&mut self.blocks[position], threshold_at(self.level));
        let (before, curvature) = (coefficients.gated(threshold), gram * self.scale.powi(2));
        // From here on, the log-likelihood of gated coefficients `c` is `slopes · c - cᵀ C c / 2`.
        slopes += &curvature.dot(&before);
        coefficients.update_relaxed(threshold, &slopes, &curvature, generator);
        coefficients.update_smooth(threshold, &block.basis, &slopes, &curvature, generator)?;

        let change = block.values.t().dot(&(coefficients.gated(threshold) - before));
        self.shift(&change, working);
        Ok(())
    }

    /// A Metropolis step to a neighbouring threshold, weighted by the likelihood.
    fn update_threshold(&mut self, blocks: &[Block], working: &mut Working, by: &mut Generator) {
        let neighbour = self.level.checked_add_signed(if by.random() { 1 } else { -1 });
        let Some(level) = neighbour.filter(|&level| level < THRESHOLDS) else { return };
        let (current, proposed) = (threshold_at(self.level), threshold_at(level));
        let mut change = Array1::zeros(self.signal.len());
        for (block, coefficients) in blocks.iter().zip(&self.blocks) {
            let steps = coefficients.gated(proposed) - coefficients.gated(current);
            for (feature, &step) in steps.indexed_iter().filter(|(_, step)| **step != 0.0) {
                change.scaled_add(step, &block.values.row(feature));
            }
        }
        if by.random::<f64>() < working.gain(&(&change * self.scale)).exp() {
            self.level = level;
            self.shift(&change, working);
        }
    }

    fn shift(&mut self, change: &Array1<f64>, working: &mut Working) {
        self.signal += change;
        working.residuals.scaled_add(-self.scale, change);
    }
}

impl Coefficients {
    /// Draws each `β̃` from its mixture of three truncated normals: below, inside and above.
    fn update_relaxed(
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
            // The masses are symmetric in β, and more accurate for a positive one.
            let [low, high] = [-threshold, threshold].map(|edge| (edge - value.abs()) / RELAXATION);
            let (below, above) = (normal_cdf(low), normal_cdf(-high));
            let prior_odds = (below + above) / (normal_cdf(high) - below);
            let selected = generator.random::<f64>() < logistic(gain + prior_odds.ln());
            let (from, to) = match selected {
                false => (low, high),
                true if generator.random::<f64>() * (below + above) < below => {
                    (-f64::INFINITY, low)
                }
                true => (high, f64::INFINITY),
            };
            let step = RELAXATION * truncated_normal(from, to, generator);
            self.relaxed[feature] = value + value.signum() * step;
            gated[feature] = if selected { value } else { 0.0 };
        }
    }

    /// Draws `β` from its normal conditional, through its weights on the basis.
    fn update_smooth(
        &mut self,
        threshold: f64,
        basis: &Array2<f64>,
        slopes: &Array1<f64>,
        curvature: &Array2<f64>,
        generator: &mut Generator,
    ) -> Result<(), Singular> {
        let (gates, pull) = (self.gates(threshold), RELAXATION.powi(-2));
        let mut information = curvature * &gates * gates.view().insert_axis(Axis(1));
        information.diag_mut().mapv_inplace(|value| value + pull);
        let mut precision = basis.t().dot(&information.dot(basis));
        precision.diag_mut().mapv_inplace(|value| value + 1.0);
        let factor = Cholesky::new(precision.view())?;

        let shift = (gates * slopes + &self.relaxed * pull).dot(basis).insert_axis(Axis(1));
        let noise = normals(basis.ncols(), generator).insert_axis(Axis(1));
        let weights = factor.solve_transposed((factor.whiten(shift.view()) + noise).view());
        self.smooth = basis.dot(&weights.column(0));
        Ok(())
    }
}

pub(super) fn normals(count: usize, generator: &mut Generator) -> Array1<f64> {
    Array1::from_shape_simple_fn(count, || normal(generator))
}
