//! The regression's features: each channel's samples, and each pair's correlation.

use bayespell_inference::{channel_pairs, interactions};
use bayespell_numerics::linalg::Singular;
use bayespell_numerics::statistics::mean;
use ndarray::{Array1, Array2, ArrayView2, Axis, s};

use crate::sampling::process_basis;
use crate::training::Flashes;

/// The sampler keeps the strongest channels of a larger montage.
pub(super) const MOST_CHANNELS: usize = 32;
/// The kernel's `a`.
const KERNEL_DECAY: f64 = 0.01;
const KERNEL_TRACE_KEPT: f64 = 0.99;
const PAIRS_IN_A_BLOCK: usize = 16;
/// A feature with a smaller standard deviation is constant.
const LEAST_SPREAD: f64 = 1e-4;

/// Features whose coefficients are drawn together.
pub(super) struct Block {
    /// `features × flashes`, centred and scaled.
    pub(super) values: Array2<f64>,
    /// `features × terms`: standard normal weights on these columns give the coefficients' prior.
    pub(super) basis: Array2<f64>,
    /// Each feature's place among the scorer's, and what was subtracted and divided by.
    pub(super) places: Vec<usize>,
    pub(super) means: Array1<f64>,
    pub(super) spreads: Array1<f64>,
}

/// The main effects, one block a channel, and the interactions if there are any.
pub(super) struct Design {
    pub(super) families: Vec<Vec<Block>>,
    /// The number of the scorer's features.
    pub(super) width: usize,
}

impl Design {
    pub(super) fn new(flashes: &Flashes, with_interactions: bool) -> Result<Self, Singular> {
        let (_, samples, channels) = flashes.epochs.dim();
        let kept = strongest_channels(flashes);
        let channel_block = |&channel: &usize| {
            let places = (0..samples).map(|sample| sample * channels + channel).collect();
            Block::new(flashes.epochs.slice(s![.., .., channel]), places, true)
        };
        let mut main: Vec<Block> = kept.iter().map(channel_block).collect();
        let basis = process_basis(&kernel(samples, smoothness(&main)), KERNEL_TRACE_KEPT)?;
        main.iter_mut().for_each(|block| block.basis = basis.clone());

        let mut design = Self { families: vec![main], width: samples * channels };
        if with_interactions && kept.len() > 1 {
            design.families.push(pair_blocks(flashes, &kept));
            design.width += channel_pairs(channels).count();
        }
        Ok(design)
    }
}

impl Block {
    /// From `flashes × features`, with independent coefficients. A `common_scale` keeps a smooth
    /// curve of coefficients smooth.
    pub(super) fn new(features: ArrayView2<f32>, places: Vec<usize>, common_scale: bool) -> Self {
        let mut values = features.t().as_standard_layout().mapv(f64::from);
        let means = values.sum_axis(Axis(1)) / values.ncols() as f64;
        values -= &means.view().insert_axis(Axis(1));
        let mut variances = values.pow2().sum_axis(Axis(1)) / values.ncols() as f64;
        if common_scale {
            let common = variances.sum() / variances.len() as f64;
            variances.fill(common);
        }
        // Dividing by infinity gives a constant feature no value and no weight.
        let spreads = variances
            .sqrt()
            .mapv(|spread| if spread > LEAST_SPREAD { spread } else { f64::INFINITY });
        values /= &spreads.view().insert_axis(Axis(1));
        Self { basis: Array2::eye(places.len()), values, places, means, spreads }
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

fn pair_blocks(flashes: &Flashes, kept: &[usize]) -> Vec<Block> {
    let (count, samples, channels) = flashes.epochs.dim();
    let places: Vec<usize> = (channel_pairs(channels).zip(samples * channels..))
        .filter(|((first, second), _)| kept.contains(first) && kept.contains(second))
        .map(|(_, place)| place)
        .collect();
    let mut values = Array2::zeros((count, places.len()));
    for (mut row, epoch) in values.outer_iter_mut().zip(flashes.epochs.outer_iter()) {
        row.assign(&interactions(epoch.select(Axis(1), kept).view()).collect::<Array1<f32>>());
    }
    (values.axis_chunks_iter(Axis(1), PAIRS_IN_A_BLOCK).zip(places.chunks(PAIRS_IN_A_BLOCK)))
        .map(|(values, places)| Block::new(values, places.to_vec(), false))
        .collect()
}

/// The kernel's `b`: the mean over channels of the value that gives neighbouring samples the
/// correlation that they have in the EEG.
fn smoothness(channels: &[Block]) -> f64 {
    let of_channel = |block: &Block| {
        let (earlier, later) = (block.values.slice(s![..-1, ..]), block.values.slice(s![1.., ..]));
        let correlation = (&earlier * &later).mean().filter(|&product| product != 0.0)?;
        let spacing = 2.0 / earlier.nrows() as f64;
        Some(-correlation.clamp(0.05, 0.9999).ln() / spacing.powi(2))
    };
    let estimates: Vec<f64> = channels.iter().filter_map(of_channel).collect();
    if estimates.is_empty() { 1.0 } else { mean(&estimates) }
}

/// The modified squared exponential kernel, on samples from -1 to 1.
fn kernel(samples: usize, smoothness: f64) -> Array2<f64> {
    let times = Array1::linspace(-1.0_f64, 1.0, samples);
    Array2::from_shape_fn((samples, samples), |(a, b)| {
        let (a, b) = (times[a], times[b]);
        (-KERNEL_DECAY * (a * a + b * b) - smoothness * (a - b).powi(2)).exp()
    })
}
