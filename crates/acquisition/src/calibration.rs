//! The epochs of a session in which the targets are known.

use bayespell_paradigm::{Layout, Symbol};
use ndarray::Array3;

use crate::Preprocessing;

/// One person's undamaged epochs from cued trials.
#[derive(Debug, Clone, PartialEq)]
pub struct Calibration {
    /// What reports call the person: usually the recording's path.
    pub name: String,
    pub simulated: bool,
    pub preprocessing: Preprocessing,
    pub layout: Layout,
    /// The channels' labels. An unlabelled channel is `#1`, `#2`, ...
    pub labels: Vec<String>,
    /// Each trial's cued symbol.
    pub targets: Vec<Symbol>,
    /// In the order in which they were shown.
    pub flashes: Vec<CuedFlash>,
    /// `flashes × samples × channels`: filtered, finite and not yet scaled.
    pub epochs: Array3<f32>,
}

/// One flash of a cued trial.
#[derive(Debug, Clone, PartialEq)]
pub struct CuedFlash {
    /// An index into [`Calibration::targets`].
    pub trial: usize,
    /// Counts the trial's flashes from 0, including those whose epochs were damaged.
    pub number: usize,
    /// Seconds, on the recording's clock.
    pub onset: f64,
    pub symbols: Vec<Symbol>,
}

impl Calibration {
    /// For each flash, whether it lit its trial's target.
    pub fn is_target(&self) -> Vec<bool> {
        self.flashes
            .iter()
            .map(|flash| flash.symbols.contains(&self.targets[flash.trial]))
            .collect()
    }
}
