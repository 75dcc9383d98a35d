//! The regression's features: each channel's samples, and each pair's correlation.

use std::ops::Range;

use bayespell_inference::{channel_pairs, interactions};
use bayespell_numerics::linalg::Singular;
use ndarray::{Array1, Array2, ArrayView2, Axis};

use super::prior::Prior;
use crate::training::Flashes;

/// The sampler keeps the strongest channels of a larger montage.
pub(super) const MOST_CHANNELS: usize = 32;
/// The kernel's `a` and `b`, as in the authors' code.
const KERNEL_DECAY: f64 = 0.01;
const KERNEL_ROUGHNESS: f64 = 100.0;
const PAIRS_IN_A_BLOCK: usize = 16;
/// A feature with a smaller standard deviation is constant.
const LEAST_SPREAD: f64 = 1e-4;

/// Neighbouring features whose coefficients are independent of all others in the prior.
pub(super) struct Block {
    pub(super) span: Range<usize>,
    pub(super) prior: Prior,
}

/// One family's features.
pub(super) struct Features {
    /// `features × flashes`, centred and scaled.
    pub(super) values: Array2<f64>,
    pub(super) blocks: Vec<Block>,
    /// Each feature's place among the scorer's, and what was subtracted and divided by.
    pub(super) places: Vec<usize>,
    pub(super) means: Array1<f64>,
    pub(super) spreads: Array1<f64>,
}

/// The main effects, and the interactions if there are any.
pub(super) struct Design {
    pub(super) families: Vec<Features>,
    /// The number of the scorer's features.
    pub(super) width: usize,
}

impl Design {
    pub(super) fn new(flashes: &Flashes, with_interactions: bool) -> Result<Self, Singular> {
        let (_, samples, channels) = flashes.epochs.dim();
        let kept = strongest_channels(flashes);
        let mut design =
            Self { families: vec![main_effects(flashes, &kept)?], width: samples * channels };
        if with_interactions && kept.len() > 1 {
            design.families.push(pairs(flashes, &kept)?);
            design.width += channel_pairs(channels).count();
        }
        Ok(design)
    }
}

impl Features {
    /// Each flash's sum of these features times their weights, most of which may be 0.
    pub(super) fn combined(&self, weights: impl Iterator<Item = (usize, f64)>) -> Array1<f64> {
        let mut sum = Array1::zeros(self.values.ncols());
        for (feature, weight) in weights.filter(|(_, weight)| *weight != 0.0) {
            sum.scaled_add(weight, &self.values.row(feature));
        }
        sum
    }

    /// From `flashes × features`. Each `curve` of so many features is scaled as a whole.
    fn new(
        features: ArrayView2<f32>,
        places: Vec<usize>,
        curve: usize,
        blocks: Vec<Block>,
    ) -> Self {
        let mut values = features.t().as_standard_layout().mapv(f64::from);
        let means = values.sum_axis(Axis(1)) / values.ncols() as f64;
        values -= &means.view().insert_axis(Axis(1));
        let mut variances = values.pow2().sum_axis(Axis(1)) / values.ncols() as f64;
        for mut variances in variances.exact_chunks_mut(curve) {
            let common = variances.sum() / curve as f64;
            variances.fill(common);
        }
        // Dividing by infinity gives a constant feature no value and no weight.
        let spreads = variances
            .sqrt()
            .mapv(|spread| if spread > LEAST_SPREAD { spread } else { f64::INFINITY });
        values /= &spreads.view().insert_axis(Axis(1));
        Self { values, blocks, places, means, spreads }
    }
}

/// In their own order, the channels whose classes lie most standard errors apart.
fn strongest_channels(flashes: &Flashes) -> Vec<usize> {
    let ([others, targets], errors) = (flashes.means(), flashes.squared_errors());
    let strengths =
        ((targets - others).pow2() / (&errors[0] + &errors[1] + 1e-12)).sum_axis(Axis(0));
    let mut channels: Vec<usize> = (0..strengths.len()).collect();
    channels.sort_by(|&a, &b| strengths[b].total_cmp(&strengths[a]));
    channels.truncate(MOST_CHANNELS);
    channels.sort_unstable();
    channels
}

fn main_effects(flashes: &Flashes, kept: &[usize]) -> Result<Features, Singular> {
    let (count, samples, channels) = flashes.epochs.dim();
    let places = (kept.iter())
        .flat_map(|channel| (0..samples).map(move |sample| sample * channels + channel))
        .collect();
    let values = Array2::from_shape_fn((count, kept.len() * samples), |(flash, feature)| {
        flashes.epochs[[flash, feature % samples, kept[feature / samples]]]
    });
    let prior = Prior::new(&kernel(samples))?;
    let block = |at| Block { span: at * samples..(at + 1) * samples, prior: prior.clone() };
    Ok(Features::new(values.view(), places, samples, (0..kept.len()).map(block).collect()))
}

fn pairs(flashes: &Flashes, kept: &[usize]) -> Result<Features, Singular> {
    let (count, samples, channels) = flashes.epochs.dim();
    let places: Vec<usize> = (channel_pairs(channels).zip(samples * channels..))
        .filter(|((first, second), _)| kept.contains(first) && kept.contains(second))
        .map(|(_, place)| place)
        .collect();
    let mut values = Array2::zeros((count, places.len()));
    for (mut row, epoch) in values.outer_iter_mut().zip(flashes.epochs.outer_iter()) {
        row.assign(&interactions(epoch.select(Axis(1), kept).view()).collect::<Array1<f32>>());
    }
    let block = |start| {
        let span = start..places.len().min(start + PAIRS_IN_A_BLOCK);
        Ok(Block { prior: Prior::new(&Array2::eye(span.len()))?, span })
    };
    let blocks =
        (0..places.len()).step_by(PAIRS_IN_A_BLOCK).map(block).collect::<Result<_, _>>()?;
    Ok(Features::new(values.view(), places, 1, blocks))
}

/// The modified squared exponential kernel, on samples from -1 to 1.
fn kernel(samples: usize) -> Array2<f64> {
    let times = Array1::linspace(-1.0_f64, 1.0, samples);
    Array2::from_shape_fn((samples, samples), |(a, b)| {
        let (a, b) = (times[a], times[b]);
        (-KERNEL_DECAY * (a * a + b * b) - KERNEL_ROUGHNESS * (a - b).powi(2)).exp()
    })
}
