//! Bringing a live epoch to the scale that its model expects.

use std::ops::RangeInclusive;

use bayespell_numerics::statistics::quantile;
use ndarray::ArrayViewMut2;

use crate::levels::{Gain, RunningMedian};
use crate::montage::CLIP;
use crate::repair::Repair;
use crate::{Damage, Montage, Problem};

/// An epoch's size on one channel, over that channel's usual size, if the electrode works.
const PLAUSIBLE_SIZE: RangeInclusive<f64> = 0.03..=8.0;
/// A channel is reported once it has been rebuilt in this many epochs running.
const LASTING_FAILURE: u32 = 24;

/// Scales and clips epochs, corrects a wrong unit, and rebuilds failed channels.
#[derive(Debug, Clone)]
pub struct Standardiser {
    labels: Vec<String>,
    scales: Vec<f32>,
    reference: Reference,
    repair: Repair,
    /// Each channel's root mean square in the current epoch.
    sizes: Vec<f64>,
    ratios: Vec<f64>,
    failed: Vec<usize>,
    failing_for: Vec<u32>,
}

/// Where the scales come from.
#[derive(Debug, Clone)]
enum Reference {
    Calibration(Gain),
    Live(Vec<RunningMedian>),
}

impl Standardiser {
    /// For one connection to an amplifier, and epochs of this many samples.
    pub fn new(montage: &Montage, samples: usize) -> Self {
        let channels = montage.labels.len();
        let reference = match montage.scales {
            Some(_) => Reference::Calibration(Gain::new()),
            None => Reference::Live((0..channels).map(|_| RunningMedian::new()).collect()),
        };
        Self {
            labels: montage.labels.clone(),
            scales: montage.scales.clone().unwrap_or_else(|| vec![0.0; channels]),
            reference,
            repair: Repair::new(&montage.covariance, samples, channels),
            sizes: vec![0.0; channels],
            ratios: Vec::with_capacity(channels),
            failed: Vec::with_capacity(channels),
            failing_for: vec![0; channels],
        }
    }

    /// Standardises a `samples × channels` epoch in place.
    pub fn apply(
        &mut self,
        mut epoch: ArrayViewMut2<f32>,
        mut report: impl FnMut(Problem),
    ) -> Result<(), Damage> {
        for (size, channel) in self.sizes.iter_mut().zip(epoch.columns()) {
            let squares: f64 = channel.iter().map(|&value| f64::from(value).powi(2)).sum();
            *size = (squares / channel.len() as f64).sqrt();
        }
        let gain = self.follow_sizes();
        if gain != 1.0 {
            report(Problem::Rescaled(gain));
        }

        self.failed.clear();
        let calibrated = matches!(self.reference, Reference::Calibration(_));
        for (index, mut channel) in epoch.columns_mut().into_iter().enumerate() {
            let scale = gain * f64::from(self.scales[index]);
            if PLAUSIBLE_SIZE.contains(&(self.sizes[index] / scale)) {
                channel
                    .mapv_inplace(|value| ((f64::from(value) / scale) as f32).clamp(-CLIP, CLIP));
            } else {
                channel.fill(0.0);
                // One that was flat in the calibration has no weight, and cannot fail.
                self.failed.extend((scale > 0.0 || !calibrated).then_some(index));
            }
        }

        // Other people's covariance is too rough to judge this person's electrodes by.
        let rebuilt = self.repair.apply(epoch, &self.failed, calibrated)?;
        for (index, epochs) in self.failing_for.iter_mut().enumerate() {
            *epochs = if rebuilt.contains(&index) { epochs.saturating_add(1) } else { 0 };
            if *epochs == LASTING_FAILURE {
                report(Problem::FailedChannel(self.labels[index].clone()));
            }
        }
        Ok(())
    }

    /// Learns from the current epoch's sizes, and returns the factor on all scales.
    fn follow_sizes(&mut self) -> f64 {
        match &mut self.reference {
            Reference::Calibration(gain) => {
                let ratios = self
                    .sizes
                    .iter()
                    .zip(&self.scales)
                    .map(|(size, &scale)| size / f64::from(scale));
                self.ratios.clear();
                self.ratios.extend(ratios.filter(|ratio| ratio.is_normal()));
                gain.push(quantile(&mut self.ratios, 0.5))
            }
            Reference::Live(medians) => {
                for ((scale, median), &size) in self.scales.iter_mut().zip(medians).zip(&self.sizes)
                {
                    *scale = median.push(size) as f32;
                }
                1.0
            }
        }
    }
}
