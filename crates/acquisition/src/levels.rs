//! The usual value of a size that keeps changing.

use std::collections::VecDeque;

use bayespell_numerics::statistics::quantile;

/// About a minute of epochs.
const WINDOW: usize = 512;

/// The median of a quantity's latest values.
#[derive(Debug, Clone)]
pub(crate) struct RunningMedian {
    recent: VecDeque<f64>,
    scratch: Vec<f64>,
    seen: usize,
    median: f64,
}

impl RunningMedian {
    pub(crate) fn new() -> Self {
        let (recent, scratch) = (VecDeque::with_capacity(WINDOW), Vec::with_capacity(WINDOW));
        Self { recent, scratch, seen: 0, median: 0.0 }
    }

    /// Takes a value if it is positive and finite, and returns the median; 0 without any.
    pub(crate) fn push(&mut self, value: f64) -> f64 {
        if !value.is_normal() {
            return self.median;
        }
        if self.recent.len() == WINDOW {
            self.recent.pop_front();
        }
        self.recent.push_back(value);
        self.seen += 1;
        // Neighbouring epochs overlap, so later ones seldom move it.
        if self.seen <= 32 || self.seen.is_multiple_of(16) {
            self.scratch.clear();
            self.scratch.extend(&self.recent);
            self.median = quantile(&mut self.scratch, 0.5);
        }
        self.median
    }
}
