//! The background EEG.

use std::f64::consts::TAU;

use bayespell_numerics::random::{Generator, normal};

use crate::scalp::{field, spiral};

const SOURCES: usize = 12;
/// Relaxation times in seconds. Equal power in each makes the spectrum about 1/f.
const TIME_CONSTANTS: [f64; 3] = [0.01, 0.06, 0.4];
const ALPHA_HZ: f64 = 10.0;
/// The share of the noise's amplitude that is each electrode's own.
const LOCAL: f64 = 0.45;

/// Noise of about unit size on each channel.
#[derive(Debug, Clone)]
pub(crate) struct Background {
    shared: Vec<(Pink, Vec<f64>)>,
    local: Vec<Pink>,
    /// What each part of a [`Pink`] keeps from one sample to the next, and what it gains.
    steps: [(f64, f64); 3],
    alpha_field: Vec<f64>,
    alpha_phase: f64,
    period: f64,
}

#[derive(Debug, Clone, Copy, Default)]
struct Pink([f64; 3]);

impl Pink {
    fn next(&mut self, steps: &[(f64, f64); 3], generator: &mut Generator) -> f64 {
        for (state, (kept, gained)) in self.0.iter_mut().zip(steps) {
            *state = kept * *state + gained * normal(generator);
        }
        self.0.iter().sum()
    }
}

impl Background {
    pub(crate) fn new(channels: usize, rate: f64) -> Self {
        let step = |seconds: f64| {
            let kept = (-1.0 / (rate * seconds)).exp();
            (kept, ((1.0 - kept * kept) / 3.0).sqrt())
        };
        let source = |index| (Pink::default(), field(channels, spiral(index, SOURCES), 0.6));
        Self {
            shared: (0..SOURCES).map(source).collect(),
            local: vec![Pink::default(); channels],
            steps: TIME_CONSTANTS.map(step),
            alpha_field: field(channels, (0.0, -0.9), 0.5),
            alpha_phase: 0.0,
            period: 1.0 / rate,
        }
    }

    /// Writes the next sample of every channel.
    pub(crate) fn next(&mut self, sample: &mut [f64], generator: &mut Generator) {
        self.alpha_phase +=
            TAU * ALPHA_HZ * self.period + 2.0 * self.period.sqrt() * normal(generator);
        let alpha = 0.7 * self.alpha_phase.sin();
        for ((value, local), seen) in sample.iter_mut().zip(&mut self.local).zip(&self.alpha_field)
        {
            *value = LOCAL * local.next(&self.steps, generator) + alpha * seen;
        }
        for (source, field) in &mut self.shared {
            add(sample, field, 0.5 * source.next(&self.steps, generator));
        }
    }
}

/// Adds a source of this `strength` to each channel, as its `field` shows it there.
pub(crate) fn add(sample: &mut [f64], field: &[f64], strength: f64) {
    sample.iter_mut().zip(field).for_each(|(value, seen)| *value += strength * seen);
}
