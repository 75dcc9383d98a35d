//! One posterior over symbols for each of the model's draws.

use bayespell_numerics::statistics::quantile;
use bayespell_paradigm::Symbol;

use crate::{Interval, ScoreDensities};

/// No probability falls below this, so that none underflows beyond recovery.
const SMALLEST: f64 = 1e-150;
/// No flash multiplies one by more than `exp` of this, so that none overflows.
const LARGEST_EVIDENCE: f64 = 300.0;

/// Probabilities rather than their logarithms, so that a flash costs one `exp` a draw and not one
/// for each draw and symbol.
#[derive(Debug, Clone)]
pub(super) struct Draws {
    /// `symbols × draws`.
    probabilities: Vec<f64>,
    /// The current flash's score under each draw.
    scores: Vec<f64>,
    /// Its likelihood ratio under each draw, for the intervals that have been needed so far.
    ratios: [Vec<f64>; 3],
    totals: Vec<f64>,
}

impl Draws {
    pub(super) fn new(prior: &[f64], draws: usize) -> Self {
        let mut new = Self {
            probabilities: vec![0.0; prior.len() * draws],
            scores: vec![0.0; draws],
            ratios: Interval::ALL.map(|_| Vec::with_capacity(draws)),
            totals: vec![0.0; draws],
        };
        new.start(prior);
        new
    }

    pub(super) fn start(&mut self, prior: &[f64]) {
        for (row, &probability) in self.probabilities.chunks_mut(self.scores.len()).zip(prior) {
            row.fill(probability);
        }
    }

    /// Takes a new flash's scores, less `bias`. `mean` stands in for any that is not a number.
    pub(super) fn score(&mut self, mean: f64, scores: &[f32], bias: f64) {
        self.scores.fill(mean - bias);
        for (own, &score) in self.scores.iter_mut().zip(scores) {
            if score.is_finite() {
                *own = f64::from(score) - bias;
            }
        }
        self.ratios.iter_mut().for_each(Vec::clear);
    }

    /// Credits the flash to a symbol that it lit.
    pub(super) fn weigh(&mut self, symbol: Symbol, interval: Interval, densities: &ScoreDensities) {
        let ratios = &mut self.ratios[interval as usize];
        if ratios.is_empty() {
            ratios.extend(self.scores.iter().map(|&score| {
                densities.evidence(score, interval).clamp(-LARGEST_EVIDENCE, LARGEST_EVIDENCE).exp()
            }));
        }
        let row = &mut self.probabilities[symbol.index() * ratios.len()..];
        row.iter_mut().zip(ratios).for_each(|(probability, ratio)| *probability *= *ratio);
    }

    pub(super) fn normalise(&mut self) {
        self.totals.fill(0.0);
        for row in self.probabilities.chunks(self.scores.len()) {
            self.totals.iter_mut().zip(row).for_each(|(total, probability)| *total += probability);
        }
        self.totals.iter_mut().for_each(|total| *total = total.recip());
        for row in self.probabilities.chunks_mut(self.scores.len()) {
            for (probability, scale) in row.iter_mut().zip(&self.totals) {
                *probability = (*probability * scale).max(SMALLEST);
            }
        }
    }

    /// Writes each symbol's mean probability.
    pub(super) fn average(&self, means: &mut [f64]) {
        for (mean, row) in means.iter_mut().zip(self.probabilities.chunks(self.scores.len())) {
            *mean = row.iter().sum::<f64>() / row.len() as f64;
        }
    }

    pub(super) fn credible_intervals(&self) -> Vec<[f64; 2]> {
        let mut probabilities = self.probabilities.clone();
        let rows = probabilities.chunks_mut(self.scores.len());
        rows.map(|row| [0.05, 0.95].map(|share| quantile(row, share))).collect()
    }
}
