//! The live EEG's size, against the model's or in place of it.

use std::collections::VecDeque;

use bayespell_numerics::statistics::quantile;

/// About a minute of epochs.
const WINDOW: usize = 512;
/// Sessions of one person differ in size by less than this factor.
const NATURAL_CHANGE: f64 = 2.5;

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

/// The factor by which a stream's unit or amplification differs from the calibration's.
///
/// Once a power of 1,000 explains the size, the matter is closed: a later change is an artefact.
#[derive(Debug, Clone)]
pub(crate) struct Gain {
    ratios: RunningMedian,
    gain: f64,
    settled: bool,
}

impl Gain {
    pub(crate) fn new() -> Self {
        Self { ratios: RunningMedian::new(), gain: 1.0, settled: false }
    }

    /// Takes one epoch's size over the calibration's, and returns the factor.
    pub(crate) fn push(&mut self, ratio: f64) -> f64 {
        const EVIDENCE: usize = 8;
        if self.settled {
            return self.gain;
        }
        let median = self.ratios.push(ratio);
        let near = |a: f64, b: f64| (a / b).ln().abs() < NATURAL_CHANGE.ln();
        // A transient dies away, while another unit keeps one size.
        let steady =
            self.ratios.recent.iter().rev().take(EVIDENCE).all(|&ratio| near(ratio, median));
        if self.ratios.seen >= EVIDENCE && steady {
            let unit = 1000_f64.powi((median.log10() / 3.0).round() as i32);
            self.gain = if near(median, unit) { unit } else { median };
            self.settled = self.gain == unit && self.ratios.seen >= 8 * EVIDENCE;
        }
        self.gain
    }
}
