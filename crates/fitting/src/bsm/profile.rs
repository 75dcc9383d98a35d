//! What a pool keeps of one person.

use bayespell_inference::Tensors;
use bayespell_numerics::linalg::Singular;
use ndarray::{Array1, Array2, Array3, Axis};

use super::algebra::{alone, spatial_scatter};
use super::borrowed::Borrowed;
use super::noise::Gauge;
use super::posterior::{Effort, Posterior};
use super::prewhitening::Prewhitening;
use super::sums::Sums;
use crate::lesson::mean_scores;
use crate::person::Person;
use crate::tally::Tally;

/// A person's response and noise, in standardised units.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Profile {
    /// `samples × channels`: the posterior mean, which has less noise than the mean difference.
    pub(super) response: Array2<f64>,
    pub(super) prewhitening: Prewhitening,
    /// `lags × channels × channels`, after prewhitening.
    pub(super) lags: Array3<f64>,
    /// Of the person's scores, for the gains by interval.
    pub(super) tally: Tally,
}

/// A calibration's epochs, with what is needed to sum any part of them.
pub(super) struct Weighted {
    epochs: Array3<f64>,
    classes: Array1<f64>,
    weights: Array1<f64>,
    pub(super) prewhitening: Prewhitening,
    /// Of the prewhitened channels.
    pub(super) covariance: Array2<f64>,
}

impl Weighted {
    pub(super) fn new(person: &Person) -> Result<Self, Singular> {
        let epochs = person.epochs.mapv(f64::from);
        let (flashes, samples, _) = epochs.dim();
        let prewhitening = Prewhitening::of_epochs(epochs.view())?;
        let mean = epochs.mean_axis(Axis(0)).ok_or(Singular)?;
        let filtered = prewhitening.apply((&epochs - &mean).view());
        let covariance = spatial_scatter(filtered.view()) / (flashes * samples) as f64;
        let weights = Gauge::new(mean, &prewhitening, covariance.view())?.weights(epochs.view());
        Ok(Self {
            epochs,
            classes: person.is_target.iter().copied().map(f64::from).collect(),
            weights: &weights * (flashes as f64 / weights.sum()),
            prewhitening,
            covariance,
        })
    }

    pub(super) fn sums(&self, flashes: &[usize]) -> Sums {
        let [classes, weights] = [&self.classes, &self.weights].map(|a| a.select(Axis(0), flashes));
        Sums::of(
            self.epochs.select(Axis(0), flashes).view(),
            &classes,
            &weights,
            &self.prewhitening,
        )
    }
}

impl Profile {
    pub(crate) fn of(person: &Person) -> Result<Self, Singular> {
        let (flashes, samples, channels) = person.epochs.dim();
        let weighted = Weighted::new(person)?;
        let sums = weighted.sums(&Vec::from_iter(0..flashes));
        let (prewhitening, step) = (weighted.prewhitening, person.calibration.preprocessing.step);
        let nothing = Borrowed::nothing((samples, channels));
        let posterior = Posterior::new(&sums, &nothing, &prewhitening, step, Effort::mean_only(0))?;
        let response = posterior.noise.colour(alone(&posterior.mean).to_owned());
        let scores = mean_scores(&posterior.standard_scorer(), person.epochs.view());
        let (scatter, degrees) = sums.scatter(&prewhitening);
        Ok(Self {
            response: response.index_axis_move(Axis(0), 0),
            tally: Tally::of(&scores, &person.chances(), posterior.size()),
            lags: scatter / degrees,
            prewhitening,
        })
    }

    pub(crate) fn store(&self, tensors: &mut Tensors, name: &str) {
        tensors.insert(format!("{name}.response"), self.response.clone());
        tensors.insert(format!("{name}.prewhitening"), self.prewhitening.forward.clone());
        tensors.insert(format!("{name}.lags"), self.lags.clone());
        self.tally.store(tensors, &format!("{name}.tally"));
    }

    /// `None` unless the arrays are there, and made for epochs of this shape.
    pub(crate) fn restore(tensors: &Tensors, name: &str, shape: (usize, usize)) -> Option<Self> {
        let (samples, channels) = shape;
        let profile = Self {
            response: tensors.get(&format!("{name}.response"))?,
            prewhitening: Prewhitening::restore(tensors, &format!("{name}.prewhitening"), samples)?,
            lags: tensors.get(&format!("{name}.lags"))?,
            tally: Tally::restore(tensors, &format!("{name}.tally"))?,
        };
        (profile.response.dim() == shape && profile.lags.dim() == (samples, channels, channels))
            .then_some(profile)
    }
}
