//! One posterior over symbols for each of the model's draws.

use bayespell_numerics::statistics::quantile;
use ndarray::{Array1, Array2, ArrayView1, Axis};

use super::deferred::Deferred;
use crate::Scores;

/// A flash's score under each draw.
#[derive(Debug, Clone, Copy)]
pub(super) enum Drawn<'a> {
    Given(&'a [f32]),
    /// Those of an epoch, which may have been left for later.
    Of(&'a Scores),
}

/// How each draw's log-likelihoods differ from the mean's. The posteriors follow only when they
/// are asked for, so a flash costs no `exp`.
#[derive(Debug, Clone)]
pub(super) struct Draws {
    /// `symbols × draws`.
    departures: Array2<f64>,
    /// The flashes that `departures` lacks.
    deferred: Deferred,
    /// The latest flash's score under each draw, less the mean score.
    differences: Array1<f64>,
    posterior: Vec<f64>,
}

impl Draws {
    pub(super) fn new(symbols: usize, draws: usize) -> Self {
        Self {
            departures: Array2::zeros((symbols, draws)),
            deferred: Deferred::default(),
            differences: Array1::zeros(draws),
            posterior: vec![0.0; symbols],
        }
    }

    pub(super) fn count(&self) -> usize {
        self.differences.len()
    }

    pub(super) fn start(&mut self) {
        self.departures.fill(0.0);
        self.deferred.clear();
    }

    /// Takes a flash, where a score of 1 more than the `mean` adds `weights` to the symbols'
    /// log-likelihoods.
    pub(super) fn add(
        &mut self,
        mean: f64,
        drawn: Drawn,
        weights: impl ExactSizeIterator<Item = f64>,
    ) {
        match drawn {
            Drawn::Given(scores) => self.add_scored(scores, mean, weights),
            Drawn::Of(scores) => match scores.left_to() {
                None => self.add_scored(scores.draws(), mean, weights),
                Some(draws) => {
                    if self.deferred.is_for_other(draws) {
                        self.catch_up();
                    }
                    self.deferred.add(draws, scores, weights);
                }
            },
        }
    }

    /// Writes the symbols' mean probabilities, given their `log_weights` under the mean draw.
    pub(super) fn average(&mut self, log_weights: &[f64], means: &mut [f64]) {
        self.catch_up();
        means.fill(0.0);
        let draws = self.count() as f64;
        for departures in self.departures.columns() {
            under_draw(departures, log_weights, &mut self.posterior);
            for (mean, probability) in means.iter_mut().zip(&self.posterior) {
                *mean += probability / draws;
            }
        }
    }

    /// The central 90% of each symbol's probabilities.
    pub(super) fn credible_intervals(&self, log_weights: &[f64]) -> Vec<[f64; 2]> {
        let (mut by_symbol, mut posterior) = (self.departures.clone(), self.posterior.clone());
        self.deferred.add_to(&mut by_symbol);
        for mut draw in by_symbol.columns_mut() {
            under_draw(draw.view(), log_weights, &mut posterior);
            draw.assign(&ArrayView1::from(&posterior));
        }
        let interval = |mut all: Vec<f64>| [0.05, 0.95].map(|share| quantile(&mut all, share));
        by_symbol.axis_iter(Axis(0)).map(|all| interval(all.to_vec())).collect()
    }

    /// The mean stands in for a score that is missing or no number.
    fn add_scored(&mut self, scores: &[f32], mean: f64, weights: impl Iterator<Item = f64>) {
        self.differences.fill(0.0);
        for (difference, &score) in self.differences.iter_mut().zip(scores) {
            if score.is_finite() {
                *difference = (f64::from(score) - mean).clamp(-1e4, 1e4);
            }
        }
        let symbols = self.departures.rows_mut().into_iter().zip(weights);
        for (mut departures, weight) in symbols.filter(|(_, weight)| *weight != 0.0) {
            departures.scaled_add(weight, &self.differences);
        }
    }

    fn catch_up(&mut self) {
        self.deferred.add_to(&mut self.departures);
        self.deferred.clear();
    }
}

fn under_draw(departures: ArrayView1<f64>, log_weights: &[f64], posterior: &mut [f64]) {
    for ((own, mean), departure) in posterior.iter_mut().zip(log_weights).zip(departures) {
        *own = mean + departure;
    }
    normalise(posterior);
}

/// Turns the logarithms of weights into probabilities, and returns the logarithm of their sum.
pub(super) fn normalise(weights: &mut [f64]) -> f64 {
    let largest = weights.iter().copied().fold(f64::MIN, f64::max);
    weights.iter_mut().for_each(|weight| *weight = (*weight - largest).exp());
    let total: f64 = weights.iter().sum();
    weights.iter_mut().for_each(|weight| *weight /= total);
    largest + total.ln()
}
