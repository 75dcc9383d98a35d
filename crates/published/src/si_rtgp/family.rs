//! The effects that share a scale and a threshold.

use ndarray::Array1;

use super::coefficients::Coefficients;

/// The main effects, or the interactions.
#[derive(Clone)]
pub(super) struct Family {
    pub(super) blocks: Vec<Coefficients>,
    pub(super) scale: f64,
    pub(super) threshold: f64,
    /// Each flash's `Σ β · gate · feature`.
    pub(super) signal: Array1<f64>,
}
