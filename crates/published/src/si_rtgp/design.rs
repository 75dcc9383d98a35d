//! The regression's features: each channel's samples, and each pair's correlation.

use bayespell_inference::{channel_pairs, interactions};
use bayespell_numerics::linalg::Singular;
use ndarray::linalg::general_mat_mul;
use ndarray::{Array1, Array2, ArrayView1, ArrayView2, Axis};

use crate::sampling::process_basis;
use crate::training::Flashes;

/// The sampler keeps the strongest channels of a larger montage.
pub(super) const MOST_CHANNELS: usize = 32;
/// The kernel's `a` and `b`, as in the authors' code.
const KERNEL_DECAY: f64 = 0.01;
const KERNEL_ROUGHNESS: f64 = 100.0;
const KERNEL_TRACE_KEPT: f64 = 0.95;
const PAIRS_IN_A_BLOCK: usize = 16;
/// A feature with a smaller standard deviation is constant.
const LEAST_SPREAD: f64 = 1e-4;

/// One curve's `features × terms`, which serves each curve of a block in turn. Standard normal
/// weights on its columns give the coefficients' prior.
pub(super) struct Basis(pub(super) Array2<f64>);

impl Basis {
    /// From rows that go by feature to rows that go by term.
    pub(super) fn reduce(&self, matrix: ArrayView2<f64>) -> Array2<f64> {
        let (features, terms) = self.0.dim();
        let mut reduced = Array2::zeros((matrix.nrows() / features * terms, matrix.ncols()));
        let curves = matrix.axis_chunks_iter(Axis(0), features);
        for (mut rows, curve) in reduced.axis_chunks_iter_mut(Axis(0), terms).zip(curves) {
            general_mat_mul(1.0, &self.0.t(), &curve, 0.0, &mut rows);
        }
        reduced
    }

    /// From a weight for each term to a coefficient for each feature.
    pub(super) fn expand(&self, weights: ArrayView1<f64>) -> Array1<f64> {
        let curves = weights.axis_chunks_iter(Axis(0), self.0.ncols());
        curves.flat_map(|weights| self.0.dot(&weights)).collect()
    }
}

/// Features whose coefficients are drawn together.
pub(super) struct Block {
    /// `features × flashes`, centred and scaled.
    pub(super) values: Array2<f64>,
    pub(super) basis: Basis,
    /// Each feature's place among the scorer's, and what was subtracted and divided by.
    pub(super) places: Vec<usize>,
    pub(super) means: Array1<f64>,
    pub(super) spreads: Array1<f64>,
}

/// The main effects, and the interactions if there are any.
///
/// The main effects are a single block. Neighbouring channels are nearly copies of one another, so
/// useful weights are large and cancel, which updates of one channel at a time are slow to find.
pub(super) struct Design {
    pub(super) families: Vec<Vec<Block>>,
    /// The number of the scorer's features.
    pub(super) width: usize,
}

impl Design {
    /// The family of the main effects.
    pub(super) const MAIN: usize = 0;

    pub(super) fn new(flashes: &Flashes, with_interactions: bool) -> Result<Self, Singular> {
        let (_, samples, channels) = flashes.epochs.dim();
        let kept = strongest_channels(flashes);
        let mut design =
            Self { families: vec![vec![main_block(flashes, &kept)?]], width: samples * channels };
        if with_interactions && kept.len() > 1 {
            design.families.push(pair_blocks(flashes, &kept));
            design.width += channel_pairs(channels).count();
        }
        Ok(design)
    }
}

impl Block {
    /// From `flashes × features`. Each `curve` of so many features is scaled as a whole.
    fn new(features: ArrayView2<f32>, places: Vec<usize>, curve: usize, basis: Basis) -> Self {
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
        Self { basis, values, places, means, spreads }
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

fn main_block(flashes: &Flashes, kept: &[usize]) -> Result<Block, Singular> {
    let (count, samples, channels) = flashes.epochs.dim();
    let places = (kept.iter())
        .flat_map(|channel| (0..samples).map(move |sample| sample * channels + channel))
        .collect();
    let values = Array2::from_shape_fn((count, kept.len() * samples), |(flash, feature)| {
        flashes.epochs[[flash, feature % samples, kept[feature / samples]]]
    });
    let basis = Basis(process_basis(&kernel(samples), KERNEL_TRACE_KEPT)?);
    Ok(Block::new(values.view(), places, samples, basis))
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
        .map(|(values, places)| {
            Block::new(values, places.to_vec(), 1, Basis(Array2::eye(places.len())))
        })
        .collect()
}

/// The modified squared exponential kernel, on samples from -1 to 1.
fn kernel(samples: usize) -> Array2<f64> {
    let times = Array1::linspace(-1.0_f64, 1.0, samples);
    Array2::from_shape_fn((samples, samples), |(a, b)| {
        let (a, b) = (times[a], times[b]);
        (-KERNEL_DECAY * (a * a + b * b) - KERNEL_ROUGHNESS * (a - b).powi(2)).exp()
    })
}
