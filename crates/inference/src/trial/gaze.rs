//! What a trial's flashes are to a person who attends to a known key.

use bayespell_paradigm::{Layout, Symbol};

use super::USUAL_INTERVAL;
use super::sizes::{BESIDE, LOSS, unrested};
use crate::neighbours::Neighbours;

/// Follows one trial's flashes, in the order in which they were shown.
#[derive(Debug, Clone)]
pub struct Gaze {
    key: Symbol,
    neighbours: Vec<usize>,
    last_lit: f64,
}

impl Gaze {
    /// For a trial in which the person attends to `key`.
    pub fn at(key: Symbol, layout: &Layout) -> Self {
        let neighbours = Neighbours::on(layout).of(key.index()).to_vec();
        Self { key, neighbours, last_lit: f64::NEG_INFINITY }
    }

    /// Most people's response to the next flash, where that to a usual target is 1.
    pub fn typical_gain(&mut self, onset: f64, lit: &[Symbol]) -> f64 {
        let [whole, lost, beside] = self.terms(onset, lit);
        (whole + LOSS.0 * lost + BESIDE.0 * beside) / (1.0 - LOSS.0 * unrested(USUAL_INTERVAL))
    }

    /// The next flash's regressors: for a rested response, for what it lacks so soon after
    /// another, and for a flash beside the key.
    pub(super) fn terms(&mut self, onset: f64, lit: &[Symbol]) -> [f64; 3] {
        if lit.contains(&self.key) {
            [1.0, -unrested(onset - std::mem::replace(&mut self.last_lit, onset)), 0.0]
        } else {
            let is_beside = lit.iter().any(|symbol| self.neighbours.contains(&symbol.index()));
            [0.0, 0.0, f64::from(is_beside)]
        }
    }
}
