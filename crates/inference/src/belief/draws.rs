//! One posterior over symbols for each of the model's draws.

use bayespell_numerics::statistics::quantile;

/// How each draw's log-likelihoods differ from the mean's. The posteriors follow only when they
/// are asked for, so a flash costs no `exp`.
#[derive(Debug, Clone)]
pub(super) struct Draws {
    /// `symbols × draws`.
    departures: Vec<f64>,
    /// The latest flash's score under each draw, less the mean score.
    differences: Vec<f64>,
    posterior: Vec<f64>,
}

impl Draws {
    pub(super) fn new(symbols: usize, draws: usize) -> Self {
        Self {
            departures: vec![0.0; draws * symbols],
            differences: vec![0.0; draws],
            posterior: vec![0.0; symbols],
        }
    }

    pub(super) fn count(&self) -> usize {
        self.differences.len()
    }

    pub(super) fn start(&mut self) {
        self.departures.fill(0.0);
    }

    /// Takes a flash's `scores`, where a difference of 1 from their `mean` adds `weights` to the
    /// symbols' log-likelihoods. The mean stands in for a score that is missing or no number.
    pub(super) fn add(&mut self, mean: f64, scores: &[f32], weights: impl Iterator<Item = f64>) {
        self.differences.fill(0.0);
        for (difference, &score) in self.differences.iter_mut().zip(scores) {
            if score.is_finite() {
                *difference = (f64::from(score) - mean).clamp(-1e4, 1e4);
            }
        }
        let symbols = self.departures.chunks_mut(self.differences.len());
        for (departures, weight) in symbols.zip(weights).filter(|(_, weight)| *weight != 0.0) {
            for (departure, difference) in departures.iter_mut().zip(&self.differences) {
                *departure += weight * difference;
            }
        }
    }

    /// Writes the symbols' mean probabilities, given their `log_weights` under the mean draw.
    pub(super) fn average(&mut self, log_weights: &[f64], means: &mut [f64]) {
        means.fill(0.0);
        let draws = self.differences.len();
        for draw in 0..draws {
            under_draw(&self.departures, draw, log_weights, &mut self.posterior);
            for (mean, probability) in means.iter_mut().zip(&self.posterior) {
                *mean += probability / draws as f64;
            }
        }
    }

    /// The central 90% of each symbol's probabilities.
    pub(super) fn credible_intervals(&self, log_weights: &[f64]) -> Vec<[f64; 2]> {
        let (draws, mut posterior) = (self.differences.len(), self.posterior.clone());
        let mut by_symbol = vec![Vec::with_capacity(draws); posterior.len()];
        for draw in 0..draws {
            under_draw(&self.departures, draw, log_weights, &mut posterior);
            by_symbol.iter_mut().zip(&posterior).for_each(|(all, &new)| all.push(new));
        }
        by_symbol.iter_mut().map(|all| [0.05, 0.95].map(|share| quantile(all, share))).collect()
    }
}

fn under_draw(departures: &[f64], draw: usize, log_weights: &[f64], posterior: &mut [f64]) {
    let departures = departures.iter().skip(draw).step_by(departures.len() / posterior.len());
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
