//! xDAWN (Rivet et al. 2009): the mixtures of channels in which the response stands out most.

use bayespell_numerics::linalg::{Singular, eigen};
use ndarray::{Array2, Array3, Axis, s};

use crate::training::{Flashes, spatial_covariance, stacked, widened};

/// Directions with less than this share of the largest variance are flat or duplicated channels.
const RANK_TOLERANCE: f64 = 1e-6;
/// How far the noise covariance is drawn to a multiple of the identity.
const SHRINKAGE: f64 = 0.02;

/// One person's spatial components, strongest first.
pub(super) struct Components {
    /// `channels × components`.
    pub(super) filters: Array2<f64>,
    /// How each component shows on the channels, `channels × components`.
    pub(super) patterns: Array2<f64>,
    /// Target minus non-target, `samples × components`.
    difference: Array2<f64>,
    /// Whether the components are the channels themselves.
    pub(super) are_channels: bool,
}

impl Components {
    /// At most `most` components of unit noise. That few sound channels are kept as they are.
    pub(super) fn fit(flashes: &Flashes, most: usize) -> Result<Self, Singular> {
        let [others, targets] = flashes.means();
        let difference = targets - others;
        let noise = spatial_covariance(&flashes.noise());
        let (variances, directions) = eigen(noise.view())?;
        let floor = (RANK_TOLERANCE * variances[0]).max(f64::MIN_POSITIVE);
        let rank = variances.iter().take_while(|&&variance| variance > floor).count();
        if rank == 0 {
            return Err(Singular);
        }
        if rank == noise.nrows() && rank <= most {
            let (filters, patterns) = (Array2::eye(rank), Array2::eye(rank));
            return Ok(Self { filters, patterns, difference, are_channels: true });
        }
        let variances = &variances.slice(s![..rank]) + SHRINKAGE * variances.sum() / rank as f64;
        let whitener = &directions.slice(s![.., ..rank]) / &variances.sqrt();
        let whitened = difference.dot(&whitener);
        let (_, strongest) = eigen(whitened.t().dot(&whitened).view())?;
        let mut filters = whitener.dot(&strongest.slice(s![.., ..most.min(rank)]));
        filters /= &(noise.dot(&filters) * &filters).sum_axis(Axis(0)).sqrt();

        let (patterns, difference) = (noise.dot(&filters), difference.dot(&filters));
        let mut components = Self { filters, patterns, difference, are_channels: false };
        let sums = components.patterns.sum_axis(Axis(0));
        components.flip_where(|component| sums[component] < 0.0);
        Ok(components)
    }

    pub(super) fn count(&self) -> usize {
        self.filters.ncols()
    }

    /// A filter's sign is arbitrary: chooses the one whose response resembles `other`'s.
    pub(super) fn aligned_with(mut self, other: &Self) -> Self {
        if !(self.are_channels && other.are_channels) && self.count() == other.count() {
            let agreement = (&self.difference * &other.difference).sum_axis(Axis(0));
            self.flip_where(|component| agreement[component] < 0.0);
        }
        self
    }

    fn flip_where(&mut self, flips: impl Fn(usize) -> bool) {
        for component in (0..self.count()).filter(|&component| flips(component)) {
            for matrix in [&mut self.filters, &mut self.patterns, &mut self.difference] {
                matrix.column_mut(component).mapv_inplace(|value| -value);
            }
        }
    }

    /// One class's epochs, as `flashes × samples × components`.
    pub(super) fn project(&self, flashes: &Flashes, is_target: bool) -> Array3<f64> {
        let of_class = |flash: &usize| flashes.is_target[*flash] == is_target;
        let chosen: Vec<usize> = (0..flashes.is_target.len()).filter(of_class).collect();
        let epochs = widened(flashes.epochs.select(Axis(0), &chosen).view());
        let shape = (chosen.len(), self.difference.nrows(), self.count());
        let projected = stacked(&epochs).dot(&self.filters);
        projected.to_shape(shape).expect("only the channels have changed").into_owned()
    }
}
