//! The filter band and the sampling of an epoch.

use serde::{Deserialize, Serialize};

/// How raw EEG becomes an epoch. A model stores it, so that spelling and fitting cannot differ.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Preprocessing {
    pub low_hz: f64,
    pub high_hz: f64,
    /// Seconds between an epoch's samples. The first is at the flash's onset.
    pub step: f64,
    /// Samples in an epoch.
    pub samples: usize,
}

impl Preprocessing {
    /// Whether these values, read from a file, can be filtered and sampled with.
    pub fn is_sound(&self) -> bool {
        0.0 < self.low_hz
            && self.low_hz < self.high_hz
            && self.high_hz <= 100.0
            && (1e-3..=0.1).contains(&self.step)
            && self.samples >= 2
            && self.samples as f64 * self.step <= 2.1
    }
}
