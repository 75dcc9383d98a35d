//! The posterior of one person's response, and the scorers that follow from it.

use bayespell_inference::Scorer;
use bayespell_numerics::linalg::Singular;
use bayespell_numerics::mcmc::run_chains;
use ndarray::{Array1, Array2, Array3, Axis, concatenate, s};

use super::algebra::{alone, flattened};
use super::borrowed::Borrowed;
use super::noise::{Gauge, Noise, shrunk_lags};
use super::prewhitening::Prewhitening;
use super::prior;
use super::sampler::{Chain, Sampler};
use super::scaling::Scaling;
use super::sums::Sums;

/// How long to sample.
#[derive(Debug, Clone, Copy)]
pub(super) struct Effort {
    pub(super) chains: usize,
    /// In each chain.
    pub(super) iterations: usize,
    /// In all.
    pub(super) draws: usize,
    pub(super) seed: u64,
}

impl Effort {
    /// Enough for the posterior mean.
    pub(super) fn mean_only(seed: u64) -> Self {
        Self { chains: 1, iterations: 400, draws: 0, seed }
    }
}

pub(super) struct Posterior<'a> {
    pub(super) noise: Noise<'a>,
    pub(super) gauge: Gauge,
    /// The whitened response, `samples × channels`.
    pub(super) mean: Array2<f64>,
    /// `draws × samples × channels`, whitened and shifted to have that mean.
    pub(super) draws: Array3<f64>,
    pub(super) chains: Vec<Chain>,
}

impl<'a> Posterior<'a> {
    /// `step` is the time between samples.
    pub(super) fn new(
        sums: &Sums,
        borrowed: &Borrowed,
        prewhitening: &'a Prewhitening,
        step: f64,
        effort: Effort,
    ) -> Result<Self, Singular> {
        let lags = shrunk_lags(sums, borrowed.lags.as_ref(), prewhitening)?;
        let gauge = Gauge::new(sums.baseline(), prewhitening, lags.index_axis(Axis(0), 0))?;
        let noise = Noise::new(&lags, prewhitening)?;
        let (basis, prior) = prior::of(&noise.whiten(borrowed.responses.view()), step)?;
        let observed = basis.coordinates(noise.whiten(alone(&sums.difference())).view());
        let sampler = Sampler::new(&prior, observed.index_axis_move(Axis(0), 0), sums.precision());

        let Effort { chains, iterations, draws, seed } = effort;
        let each = draws.div_ceil(chains);
        let chains =
            run_chains(chains, seed, |_, generator| sampler.run(iterations, each, generator));
        let mut mean = Array2::zeros(gauge.baseline.dim());
        chains.iter().for_each(|chain| mean.scaled_add(1.0 / chains.len() as f64, &chain.mean));
        let mean = basis.white(alone(&mean)).index_axis_move(Axis(0), 0);
        if !mean.pow2().sum().is_finite() {
            return Err(Singular);
        }
        let all: Vec<_> = chains.iter().map(|chain| chain.draws.view()).collect();
        let all = concatenate(Axis(0), &all).expect("draws have one shape");
        let mut draws = basis.white(all.slice(s![..draws, .., ..]));
        if let Some(rough_mean) = draws.mean_axis(Axis(0)) {
            draws += &(&mean - rough_mean);
        }
        Ok(Self { noise, gauge, mean, draws, chains })
    }

    /// The detectability that the mean response would have, were it and the noise exact.
    pub(super) fn size(&self) -> f64 {
        self.mean.pow2().sum().sqrt().max(1e-6)
    }

    /// Scores by the mean response, so that non-targets should be standard normal.
    pub(super) fn standard_scorer(&self) -> Scorer {
        let (weights, offsets) = self.matched_filters(alone(&self.mean).to_owned() / self.size());
        self.gauge.attach(Scorer::linear(&weights, &offsets))
    }

    /// Scores log-likelihood ratios under each draw. Their mean is the mean response's.
    pub(super) fn scorer(&self, scaling: Scaling) -> Scorer {
        let responses = &self.draws * (scaling.separation / self.size());
        let powers = flattened(responses.view()).pow2().sum_axis(Axis(1));
        // A draw is longer than the mean on average, which must not count against targets.
        let excess = powers.mean().unwrap_or_default() - scaling.separation.powi(2);
        let (weights, offsets) = self.matched_filters(responses);
        let scorer = Scorer::linear(&weights, &(offsets - (powers - excess) / 2.0));
        self.gauge.attach(scorer.rescaled(scaling.precision, 0.0))
    }

    /// Weights, and the offsets that make the baseline score 0.
    fn matched_filters(&self, white: Array3<f64>) -> (Array2<f64>, Array1<f64>) {
        let weights = flattened(self.noise.filters(white).view());
        let offsets = -weights.dot(&self.gauge.baseline.flatten());
        (weights, offsets)
    }
}
