//! Scoring a response while it unfolds.
//!
//! An epoch holds its own flash's whole response, and the beginnings of those that followed it.
//! The matched filter for a response that begins later in the epoch scores just that beginning.

use bayespell_numerics::statistics::mean;
use ndarray::{Array1, Array2, ArrayView1};

use super::LARGEST_DETECTABILITY;
use super::overlap::{Curve, between};
use crate::{Model, Tensors};

const FILTERS: &str = "trial.filters";
const OFFSETS: &str = "trial.offsets";
const LEAKS: &str = "trial.leaks";
const OVERLAPS: &str = "trial.overlaps";
const DRAWN_SIZES: &str = "trial.drawn_sizes";

/// A flash begins to count once this share of its evidence is in.
const LEAST_SHARE: f64 = 0.04;

/// A model's matched filters, one for each sample of an epoch at which a response may begin.
#[derive(Debug, Clone)]
pub struct Unfolding {
    /// Seconds between samples.
    step: f64,
    /// `samples × features`.
    filters: Array2<f32>,
    offsets: Array1<f64>,
    leaks: Array1<f64>,
    /// `samples × samples`.
    overlaps: Array2<f64>,
    /// Each posterior draw's size of response, where the mean's is 1.
    pub(super) drawn_sizes: Vec<f64>,
}

impl Unfolding {
    /// Keeps the filters in a model's `memory`.
    ///
    /// `filters` is `samples × features`. With `offsets` they give standardised scores, which
    /// hold the shares `leaks` of an error in the baseline. `overlaps` is those scores' covariance.
    /// `drawn_sizes` has each posterior draw's size.
    pub fn store(
        memory: &mut Tensors,
        (filters, offsets, leaks): (Array2<f64>, Array1<f64>, Array1<f64>),
        overlaps: Array2<f64>,
        drawn_sizes: Array1<f64>,
    ) {
        memory.insert(FILTERS, filters);
        memory.insert(OFFSETS, offsets);
        memory.insert(LEAKS, leaks);
        memory.insert(OVERLAPS, overlaps);
        memory.insert(DRAWN_SIZES, drawn_sizes);
    }

    /// `None` if the model has none, or none that fits its epochs.
    pub(super) fn restore(model: &Model) -> Option<Self> {
        let Model { memory, preprocessing, montage, densities, .. } = model;
        let samples = preprocessing.samples;
        let (filters, offsets): (Array2<f64>, Array1<f64>) =
            (memory.get(FILTERS)?, memory.get(OFFSETS)?);
        let (leaks, overlaps): (Array1<f64>, Array2<f64>) =
            (memory.get(LEAKS)?, memory.get(OVERLAPS)?);
        let drawn_sizes = memory.get::<ndarray::Ix1>(DRAWN_SIZES)?.to_vec();
        let is_sound = filters.dim() == (samples, samples * montage.labels.len())
            && [offsets.len(), leaks.len()] == [samples; 2]
            && overlaps.dim() == (samples, samples)
            && overlaps.iter().all(|overlap| overlap.abs() <= 1.001)
            && (0.5..2.0).contains(&mean(&drawn_sizes));
        // Where whole epochs' scores are clipped, these shrink to match.
        let scale = (LARGEST_DETECTABILITY / densities.detectability).min(1.0);
        is_sound.then(|| Self {
            step: preprocessing.step,
            filters: filters.as_standard_layout().mapv(|weight| (scale * weight) as f32),
            offsets: scale * offsets,
            leaks,
            overlaps,
            drawn_sizes,
        })
    }

    /// The overlap of a whole response with each later one.
    pub(super) fn curve(&self) -> Curve {
        Curve { step: self.step, values: self.overlaps.row(0).to_vec() }
    }

    /// The longest lag at which a flash counts.
    pub(super) fn reach(&self) -> f64 {
        let shares = self.overlaps.diag().into_iter();
        shares.skip(1).take_while(|&&share| share >= LEAST_SHARE).count() as f64 * self.step
    }

    /// Less its share of the `offset` that whole epochs' scores have.
    pub(super) fn score(&self, features: ArrayView1<f32>, lag: f64, offset: f64) -> f64 {
        if features.len() != self.filters.ncols() {
            return f64::NAN;
        }
        let score = |row| f64::from(self.filters.row(row).dot(&features)) + self.offsets[row];
        self.rows(lag).map(|(row, share)| share * (score(row) - offset * self.leaks[row])).sum()
    }

    pub(super) fn overlap(&self, first: f64, second: f64) -> f64 {
        let along = |row| -> f64 {
            self.rows(second).map(|(column, share)| share * self.overlaps[(row, column)]).sum()
        };
        self.rows(first).map(|(row, share)| share * along(row)).sum()
    }

    fn rows(&self, lag: f64) -> impl Iterator<Item = (usize, f64)> {
        between(lag / self.step, self.offsets.len())
    }
}
