//! A family's threshold, and its two Metropolis steps.
//!
//! The first is quick where the gates hardly matter to the likelihood, the second where they do.

use std::f64::consts::SQRT_2;
use std::ops::Range;

use bayespell_numerics::random::{Generator, normal};
use ndarray::Array1;
use rand::RngExt;
use statrs::function::erf::erf_inv;

use super::coefficients::{RELAXATION, Regions};
use super::design::Block;
use super::family::Family;
use super::working::Working;

/// A step's standard deviation lies between these, so that it suits any number of features.
const STEPS: Range<f64> = 0.02..0.8;
const STEPS_WITH_GATES_HELD: usize = 4;

/// A threshold is uniform between the 0.25 and the 0.90 quantile of `|β̃|`'s prior.
pub(super) fn threshold_range() -> Range<f64> {
    let [low, high] = [0.25, 0.90].map(|share| SQRT_2 * erf_inv(share) * RELAXATION.hypot(1.0));
    low..high
}

fn propose(threshold: f64, generator: &mut Generator) -> Option<f64> {
    let step = generator.random_range(STEPS.start.ln()..STEPS.end.ln()).exp();
    Some(threshold + step * normal(generator)).filter(|value| threshold_range().contains(value))
}

impl Family {
    /// Holds `β̃`, so that gates open or shut and the likelihood decides.
    pub(super) fn move_threshold_across_gates(
        &mut self,
        blocks: &[Block],
        working: &mut Working,
        generator: &mut Generator,
    ) {
        let Some(proposal) = propose(self.threshold, generator) else { return };
        let mut change = Array1::zeros(self.signal.len());
        for (block, coefficients) in blocks.iter().zip(&self.blocks) {
            let steps = coefficients.gated(proposal) - coefficients.gated(self.threshold);
            for (feature, &step) in steps.indexed_iter().filter(|(_, step)| **step != 0.0) {
                change.scaled_add(step, &block.values.row(feature));
            }
        }
        if generator.random::<f64>() < working.gain(&(&change * self.scale)).exp() {
            self.threshold = proposal;
            self.shift(&change, working);
        }
    }

    /// Holds the gates, with `β̃` integrated out, and then draws `β̃` anew.
    pub(super) fn move_threshold_with_gates_held(&mut self, generator: &mut Generator) {
        let features: Vec<(f64, bool)> = (self.blocks.iter())
            .flat_map(|block| block.smooth.iter().zip(&block.relaxed))
            .map(|(&smooth, relaxed)| (smooth, relaxed.abs() > self.threshold))
            .collect();
        let log_density = |threshold| -> f64 {
            let mass = |&(smooth, open): &_| Regions::new(smooth, threshold).mass(open);
            features.iter().map(|feature| mass(feature).ln()).sum()
        };
        let mut current = log_density(self.threshold);
        for _ in 0..STEPS_WITH_GATES_HELD {
            let Some(proposal) = propose(self.threshold, generator) else { continue };
            let proposed = log_density(proposal);
            if generator.random::<f64>() < (proposed - current).exp() {
                (self.threshold, current) = (proposal, proposed);
            }
        }
        let relaxed = self.blocks.iter_mut().flat_map(|block| &mut block.relaxed);
        for (relaxed, (smooth, open)) in relaxed.zip(features) {
            *relaxed = Regions::new(smooth, self.threshold).draw(open, generator);
        }
    }
}
