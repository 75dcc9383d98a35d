//! A simulated person at a row-column speller, as overlapping epochs of a continuous signal.

use bayespell_acquisition::{Calibration, CuedFlash, Preprocessing};
use bayespell_inference::Gaze;
use bayespell_numerics::random::{Generator, generator, normal};
use bayespell_paradigm::{Layout, Paradigm, Schedule, Symbol};
use ndarray::{Array2, Array3, s};
use rand::RngExt;

const SITES: [&str; 4] = ["Fz", "Cz", "Pz", "Oz"];

#[derive(Debug, Clone, Copy)]
pub(crate) struct Subject {
    pub(crate) channels: usize,
    pub(crate) rate: f64,
    /// Samples between flashes.
    pub(crate) interval: usize,
    /// The response's peak: its time in seconds, and its size.
    pub(crate) latency: f64,
    pub(crate) amplitude: f64,
    /// The share of most people's response that is left when the target flashes twice in a row.
    pub(crate) recovery: f64,
}

impl Subject {
    pub(crate) const USUAL: Self =
        Self { channels: 4, rate: 20.0, interval: 4, latency: 0.35, amplitude: 1.0, recovery: 1.0 };

    /// Cued trials of `sequences` times 12 flashes.
    pub(crate) fn record(&self, trials: usize, sequences: usize, seed: u64) -> Calibration {
        let (layout, mut generator) = (Layout::default(), generator(seed, 7));
        let mut schedule = Schedule::new(Paradigm::RowColumn, &layout, seed).unwrap();
        let flash = |index: usize| {
            let symbols = schedule.group().to_vec();
            schedule.advance();
            let (trial, number) = (index / (12 * sequences), index % (12 * sequences));
            CuedFlash { trial, number, onset: (index * self.interval) as f64 / self.rate, symbols }
        };
        let site = |channel: usize| SITES.get(channel).map_or(format!("E{channel}"), |&s| s.into());
        let samples = (0.8 * self.rate) as usize;
        let mut calibration = Calibration {
            name: format!("simulated {seed}"),
            simulated: true,
            preprocessing: Preprocessing {
                low_hz: 0.5,
                high_hz: 6.0,
                step: 1.0 / self.rate,
                samples,
            },
            labels: (0..self.channels).map(site).collect(),
            targets: (0..trials).map(|_| Symbol::new(generator.random_range(0..36))).collect(),
            flashes: (0..trials * sequences * 12).map(flash).collect(),
            epochs: Array3::zeros((0, 0, 0)),
            layout,
        };
        calibration.epochs = self.epochs(&calibration, samples, &mut generator);
        calibration
    }

    fn epochs(
        &self,
        calibration: &Calibration,
        samples: usize,
        generator: &mut Generator,
    ) -> Array3<f32> {
        let (Calibration { targets, flashes, layout, .. }, is_target) =
            (calibration, calibration.is_target());
        let mut gazes = Vec::from_iter(targets.iter().map(|&key| Gaze::at(key, layout)));
        let response = Array2::from_shape_fn((samples, self.channels), |(sample, channel)| {
            let delay = (sample as f64 / self.rate - self.latency) / 0.08;
            self.amplitude * (-0.5 * delay * delay).exp() * [0.2, 0.7, 1.0, 0.4][channel % 4]
        });
        let mut signal = self.noise(is_target.len() * self.interval + samples, generator);
        for (flash, CuedFlash { trial, onset, symbols, .. }) in flashes.iter().enumerate() {
            let is_repeat = flash > 0 && is_target[flash - 1] && is_target[flash];
            let gain = gazes[*trial].typical_gain(*onset, symbols)
                * if is_repeat { self.recovery } else { 1.0 };
            let onset = flash * self.interval;
            signal.slice_mut(s![onset..onset + samples, ..]).scaled_add(gain, &response);
        }
        Array3::from_shape_fn(
            (is_target.len(), samples, self.channels),
            |(flash, sample, channel)| signal[(flash * self.interval + sample, channel)] as f32,
        )
    }

    /// Autoregressive, with a part that all channels share.
    fn noise(&self, length: usize, generator: &mut Generator) -> Array2<f64> {
        let memory = (-1.0 / (0.08 * self.rate)).exp();
        let mut noise = Array2::zeros((length, self.channels));
        for sample in 1..length {
            let common = normal(generator);
            for channel in 0..self.channels {
                let new = (0.6 * common + 0.8 * normal(generator)) * (1.0 - memory * memory).sqrt();
                noise[(sample, channel)] = memory * noise[(sample - 1, channel)] + new;
            }
        }
        noise
    }
}
