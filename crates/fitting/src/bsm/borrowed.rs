//! The sources, carried over to one person's channels and sample times.

use bayespell_acquisition::Preprocessing;
use bayespell_inference::Tensors;
use bayespell_numerics::linalg::{Cholesky, Singular};
use ndarray::{Array1, Array2, Array3, Axis};

use super::prewhitening::Prewhitening;
use crate::moments::ScoreMoments;
use crate::pool::Summary;
use crate::{channels, grid};

/// The channels and sample times of the model that borrows.
#[derive(Clone, Copy)]
pub(super) struct Borrower<'a> {
    pub(super) labels: &'a [String],
    pub(super) preprocessing: &'a Preprocessing,
}

impl Borrower<'_> {
    pub(super) fn shares_a_channel(&self, source: &Summary) -> bool {
        !channels::shared(self.labels, &source.info.labels).0.is_empty()
    }

    /// Whether the source has every channel, at nearly the same rate.
    pub(super) fn can_use_noise(&self, source: &Summary) -> bool {
        grid::alike(self.preprocessing, &source.info.preprocessing)
            && channels::shared(self.labels, &source.info.labels).0.len() == self.labels.len()
    }

    /// The mean lagged covariances, after `prewhitening`, of the sources whose noise can be used.
    pub(super) fn lags(
        &self,
        sources: &[&Summary],
        prewhitening: &Prewhitening,
    ) -> Option<Array3<f64>> {
        let lenders: Vec<_> = sources.iter().filter(|source| self.can_use_noise(source)).collect();
        let convert = |Summary { info, profile, .. }: &Summary| {
            let (_, theirs) = channels::shared(self.labels, &info.labels);
            let lags = profile.lags.select(Axis(1), &theirs).select(Axis(2), &theirs);
            prewhitening.convert(lags.view(), &profile.prewhitening)
        };
        let total = lenders.iter().map(|source| convert(source)).reduce(|total, lags| total + lags);
        Some(total? / lenders.len() as f64)
    }

    /// A source's response. On a channel that it lacks, the response is what the borrower's noise
    /// would predict from the others, so that the channel adds no evidence that was never seen.
    fn response(
        &self,
        source: &Summary,
        covariance: &Array2<f64>,
    ) -> Result<Array2<f64>, Singular> {
        let (ours, theirs) = channels::shared(self.labels, &source.info.labels);
        let resampling = grid::resampling(&source.info.preprocessing, self.preprocessing)?;
        let known = resampling.dot(&source.profile.response.select(Axis(1), &theirs));
        let covariance = covariance + Array2::<f64>::eye(self.labels.len()) * 1e-3;
        let with_all = covariance.select(Axis(0), &ours);
        let among_known = Cholesky::new(with_all.select(Axis(1), &ours).view())?;
        Ok(known.dot(&among_known.solve(with_all.view())))
    }
}

#[derive(Debug, Clone, PartialEq)]
pub(super) struct Borrowed {
    /// `sources × samples × channels`.
    pub(super) responses: Array3<f64>,
    /// See [`Borrower::lags`].
    pub(super) lags: Option<Array3<f64>>,
    /// The sources' gains by interval.
    pub(super) gains: [f64; 3],
}

impl Borrowed {
    pub(super) fn nothing((samples, channels): (usize, usize)) -> Self {
        Self { responses: Array3::zeros((0, samples, channels)), lags: None, gains: [1.0; 3] }
    }

    /// Each source shares a channel with the borrower, whose prewhitened channels have this
    /// `covariance`.
    pub(super) fn new(
        borrower: Borrower,
        sources: &[&Summary],
        lags: Option<Array3<f64>>,
        covariance: &Array2<f64>,
    ) -> Result<Self, Singular> {
        let shape = (sources.len(), borrower.preprocessing.samples, borrower.labels.len());
        let (mut responses, mut moments) = (Array3::zeros(shape), ScoreMoments::default());
        for (mut response, source) in responses.outer_iter_mut().zip(sources) {
            response.assign(&borrower.response(source, covariance)?);
            moments.add(&source.profile.moments);
        }
        Ok(Self { responses, lags, gains: moments.gains([1.0; 3]) })
    }

    pub(super) fn store(&self, tensors: &mut Tensors) {
        tensors.insert("bsm.pool.responses", self.responses.clone());
        tensors.insert("bsm.pool.gains", Array1::from_iter(self.gains));
        if let Some(lags) = &self.lags {
            tensors.insert("bsm.pool.lags", lags.clone());
        }
    }

    pub(super) fn restore(tensors: &Tensors, (samples, channels): (usize, usize)) -> Option<Self> {
        let responses: Array3<f64> = tensors.get("bsm.pool.responses")?;
        let gains: Array1<f64> = tensors.get("bsm.pool.gains")?;
        let lags: Option<Array3<f64>> = tensors.get("bsm.pool.lags");
        let sound = responses.shape()[1..] == [samples, channels]
            && gains.iter().all(|gain| (0.0..=10.0).contains(gain))
            && lags.as_ref().is_none_or(|lags| lags.dim() == (samples, channels, channels));
        sound.then_some(Self { responses, lags, gains: gains.to_vec().try_into().ok()? })
    }
}
