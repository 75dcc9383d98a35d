//! The Gibbs sampler.
//!
//! The predictor is `intercept + Σ scale · β · 1(|β̃| > threshold) · feature`, where `β` has a prior
//! of unit variance and `β̃ ~ N(β, ξ²)`. The main effects and the interactions are two families,
//! each with its own scale and threshold. The main effects' scale is given, not sampled.

use bayespell_numerics::linalg::{Singular, gram};
use bayespell_numerics::random::Generator;
use ndarray::{Array1, Array2};
use rand::RngExt;

use super::Link;
use super::coefficients::{Coefficients, normals};
use super::design::{Block, Design};
use super::family::Family;
use super::threshold::threshold_range;
use super::working::Working;

/// The standard deviations of the normal priors.
pub(super) const INTERCEPT_DEVIATION: f64 = 3.0;
pub(super) const SCALE_DEVIATION: f64 = 0.5;

#[derive(Clone)]
pub(super) struct State {
    pub(super) intercept: f64,
    pub(super) families: Vec<Family>,
}

impl State {
    /// No effects yet, random gates and thresholds in the middle of their range.
    pub(super) fn scattered(design: &Design, main_scale: f64, generator: &mut Generator) -> Self {
        let range = threshold_range();
        let family = |blocks: &Vec<Block>| {
            let coefficients = |block: &Block| Coefficients {
                smooth: Array1::zeros(block.places.len()),
                relaxed: normals(block.places.len(), generator),
            };
            Family {
                blocks: blocks.iter().map(coefficients).collect(),
                scale: generator.random_range(0.02..0.1),
                threshold: range.start.midpoint(range.end),
                signal: Array1::zeros(blocks[0].values.ncols()),
            }
        };
        let mut families: Vec<Family> = design.families.iter().map(family).collect();
        families[Design::MAIN].scale = main_scale;
        Self { intercept: -1.0, families }
    }

    /// Each flash's linear predictor.
    pub(super) fn predictor(&self) -> Array1<f64> {
        let constant = Array1::from_elem(self.families[0].signal.len(), self.intercept);
        self.families.iter().fold(constant, |sum, family| sum + &family.signal * family.scale)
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
        let plain = |block: &Block| gram(block.values.view());
        let grams = design.families.iter().map(|all| all.iter().map(plain).collect()).collect();
        Self { design, link, grams }
    }

    /// Draws every variable once from its conditional distribution.
    pub(super) fn sweep(
        &self,
        state: &mut State,
        is_target: &[bool],
        generator: &mut Generator,
    ) -> Result<(), Singular> {
        let mut working = Working::draw(self.link, &state.predictor(), is_target, generator);
        let ones = Array1::ones(is_target.len());
        working.redraw(&mut state.intercept, &ones, INTERCEPT_DEVIATION, generator);
        for (index, family) in state.families.iter_mut().enumerate() {
            let blocks = &self.design.families[index];
            for (position, block) in blocks.iter().enumerate() {
                let weighted = (self.link == Link::Logit)
                    .then(|| gram((&block.values * &working.weights.sqrt()).view()));
                let gram = weighted.as_ref().unwrap_or(&self.grams[index][position]);
                family.update_block(position, block, gram, &mut working, generator)?;
            }
            family.move_threshold_across_gates(blocks, &mut working, generator);
            family.move_threshold_with_gates_held(generator);
            if index != Design::MAIN {
                working.redraw(&mut family.scale, &family.signal, SCALE_DEVIATION, generator);
            }
        }
        Ok(())
    }
}

impl Family {
    /// Draws a block's `β̃` and then its `β`.
    fn update_block(
        &mut self,
        position: usize,
        block: &Block,
        gram: &Array2<f64>,
        working: &mut Working,
        generator: &mut Generator,
    ) -> Result<(), Singular> {
        let mut slopes = block.values.dot(&(&working.residuals * &working.weights)) * self.scale;
        let (coefficients, threshold) = (&mut self.blocks[position], self.threshold);
        let (before, curvature) = (coefficients.gated(threshold), gram * self.scale.powi(2));
        slopes += &curvature.dot(&before);
        coefficients.update_relaxed(threshold, &slopes, &curvature, generator);
        coefficients.update_smooth(threshold, &block.basis, &slopes, curvature, generator)?;

        let change = block.values.t().dot(&(coefficients.gated(threshold) - before));
        self.shift(&change, working);
        Ok(())
    }

    pub(super) fn shift(&mut self, change: &Array1<f64>, working: &mut Working) {
        self.signal += change;
        working.residuals.scaled_add(-self.scale, change);
    }
}
