//! A person who watches the flashes, and the amplifier that records them.

use bayespell_checked::{Count, Positive, Real};
use bayespell_numerics::random::{Generator, generator};
use bayespell_paradigm::Symbol;
use bayespell_stream::{Chunk, StreamInfo};
use rand::RngExt;
use serde::{Deserialize, Serialize};

use crate::noise::{Background, add};
use crate::scalp::{Place, electrode, field};

/// The response's size one and two flashes after the last target.
const REFRACTORY_GAINS: [f64; 2] = [0.5, 0.8];
const BLINK_MICROVOLTS: f64 = 120.0;

/// The `[simulation]` settings.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct SimulationSettings {
    /// The amplifier's EEG channels.
    pub channels: Count<1, 256>,
    /// The amplifier's samples a second.
    pub rate_hz: Real<20, 16_000>,
    /// The height of the P300.
    pub response_uv: Real<0, 100>,
    /// The size of the background EEG.
    pub noise_uv: Positive<1000>,
    /// How often the person blinks, on average.
    pub blinks_per_minute: Real<0, 60>,
}

impl Default for SimulationSettings {
    fn default() -> Self {
        Self {
            channels: Count::of(16),
            rate_hz: Real::of(256.0),
            response_uv: Real::of(7.0),
            noise_uv: Positive::of(10.0),
            blinks_per_minute: Real::of(6.0),
        }
    }
}

/// A bell-shaped deflection with a field on the scalp.
#[derive(Debug, Clone)]
struct Wave {
    latency: f64,
    width: f64,
    microvolts: f64,
    field: Vec<f64>,
}

/// One occurrence of a wave.
#[derive(Debug, Clone, Copy)]
struct Evoked {
    wave: usize,
    peak: f64,
    gain: f64,
}

const VISUAL: usize = 0;
const N200: usize = 1;
const P300: usize = 2;
const BLINK: usize = 3;

/// A simulated person under a simulated cap. Each seed is a slightly different person.
#[derive(Debug, Clone)]
pub struct SimulatedPerson {
    info: StreamInfo,
    noise_uv: f64,
    blink_chance: f64,
    waves: [Wave; 4],
    background: Background,
    evoked: Vec<Evoked>,
    attended: Option<Symbol>,
    flashes_since_target: usize,
    start: f64,
    samples: u64,
    /// Apart, so that the noise does not depend on when the flashes are seen.
    noise: Generator,
    responses: Generator,
}

impl SimulatedPerson {
    /// A person whose first sample is stamped `start`.
    pub fn new(settings: &SimulationSettings, seed: u64, start: f64) -> Self {
        let (channels, rate) = (settings.channels.get(), settings.rate_hz.get());
        let mut traits = generator(seed, 0);
        let mut wave = |latency: f64, width, microvolts, (x, y): Place, reach| Wave {
            latency: latency * traits.random_range(0.9..1.1),
            width,
            microvolts,
            field: field(channels, (x + traits.random_range(-0.15..0.15), y), reach),
        };
        let response = settings.response_uv.get();
        let waves = [
            wave(0.12, 0.025, 2.0, (0.0, -1.0), 0.4),
            wave(0.2, 0.03, -0.7 * response, (0.0, -0.9), 0.5),
            wave(0.35, 0.065, response, (0.0, -0.3), 0.5),
            wave(0.25, 0.06, BLINK_MICROVOLTS, (0.0, 1.2), 0.45),
        ];
        let labels: Vec<String> = (0..channels).map(|index| electrode(index).0).collect();
        Self {
            info: StreamInfo {
                simulated: true,
                ..StreamInfo::eeg("simulated person", rate, &labels)
            },
            noise_uv: settings.noise_uv.get(),
            blink_chance: settings.blinks_per_minute.get() / 60.0 / rate,
            waves,
            background: Background::new(channels, rate),
            evoked: Vec::new(),
            attended: None,
            flashes_since_target: usize::MAX,
            start,
            samples: 0,
            noise: generator(seed, 1),
            responses: generator(seed, 2),
        }
    }

    /// The amplifier's stream.
    pub fn info(&self) -> &StreamInfo {
        &self.info
    }

    /// Looks at a symbol, or away from the screen.
    pub fn attend(&mut self, symbol: Option<Symbol>) {
        (self.attended, self.flashes_since_target) = (symbol, usize::MAX);
    }

    /// The key that the person attends to, if any.
    pub fn attended(&self) -> Option<Symbol> {
        self.attended
    }

    /// Sees a flash. The response takes 50 ms to begin, so `onset` may lie a little in the past.
    pub fn see(&mut self, onset: f64, lit: &[Symbol]) {
        let Some(attended) = self.attended else { return };
        self.evoke(VISUAL, onset, 1.0);
        if !lit.contains(&attended) {
            self.flashes_since_target = self.flashes_since_target.saturating_add(1);
            return;
        }
        let gain = REFRACTORY_GAINS.get(self.flashes_since_target).unwrap_or(&1.0)
            * self.responses.random_range(0.7..1.3);
        let delay = self.responses.random_range(-0.025..0.025);
        self.evoke(N200, onset, gain);
        self.evoke(P300, onset + delay, gain);
        self.flashes_since_target = 0;
    }

    /// The samples before `time` that have not been recorded yet.
    pub fn record_until(&mut self, time: f64) -> Chunk {
        let (mut stamps, mut values) = (Vec::new(), Vec::new());
        let mut sample = vec![0.0; self.info.channels.len()];
        loop {
            let now = self.time();
            if now >= time {
                return Chunk::numbers(stamps, values);
            }
            self.next_sample(now, &mut sample);
            stamps.push(now);
            values.extend(sample.iter().map(|&value| f64::from(value as f32)));
            self.samples += 1;
        }
    }

    /// The stamp of the next sample.
    pub(crate) fn time(&self) -> f64 {
        self.start + self.samples as f64 / self.info.rate
    }

    /// The same person on another day: the same responses, in other noise.
    pub(crate) fn reseed(&mut self, seed: u64) {
        self.noise = generator(self.noise.random(), seed);
    }

    fn evoke(&mut self, wave: usize, onset: f64, gain: f64) {
        self.evoked.push(Evoked { wave, peak: onset + self.waves[wave].latency, gain });
    }

    fn next_sample(&mut self, now: f64, sample: &mut [f64]) {
        self.background.next(sample, &mut self.noise);
        sample.iter_mut().for_each(|value| *value *= self.noise_uv);
        if self.noise.random_bool(self.blink_chance) {
            self.evoke(BLINK, now, 1.0);
        }
        self.evoked.retain(|evoked| {
            let wave = &self.waves[evoked.wave];
            let widths = (now - evoked.peak) / wave.width;
            if widths.abs() < 4.0 {
                add(
                    sample,
                    &wave.field,
                    evoked.gain * wave.microvolts * (-0.5 * widths * widths).exp(),
                );
            }
            widths < 4.0
        });
    }
}

#[cfg(test)]
mod tests {
    use bayespell_stream::Samples;

    use super::*;

    /// Pz for a second after one flash of symbol 0.
    fn parietal(attended: Option<usize>, pieces: u32) -> Vec<f64> {
        let mut person = SimulatedPerson::new(&SimulationSettings::default(), 3, 0.0);
        person.attend(attended.map(Symbol::new));
        person.see(0.0, &[Symbol::new(0)]);
        let piece = |piece| match person.record_until(f64::from(piece) / f64::from(pieces)).samples
        {
            Samples::Numbers(values) => values.into_iter().step_by(16),
            Samples::Text(_) => unreachable!(),
        };
        (1..=pieces).flat_map(piece).collect()
    }

    #[test]
    fn only_an_attended_flash_has_a_p300() {
        let unseen = parietal(None, 1);
        let peak = |attended| {
            let response = parietal(Some(attended), 1).into_iter().zip(&unseen).map(|(a, b)| a - b);
            response.enumerate().max_by(|a, b| a.1.total_cmp(&b.1)).unwrap()
        };
        let ((sample, target), (_, other)) = (peak(0), peak(1));
        assert!((70..115).contains(&sample), "{sample}");
        assert!(target > 4.0 && other < 1.5, "{target} {other}");
    }

    #[test]
    fn chunk_size_changes_nothing() {
        assert_eq!(parietal(Some(0), 1), parietal(Some(0), 37));
    }
}
