//! One EEG stream's path from timed samples to filtered history.

use crate::Preprocessing;
use crate::channels::Source;
use crate::filter::BandPass;
use crate::history::History;

/// A channel that keeps one value for this long has no signal.
const STUCK_SECONDS: f64 = 0.15;
/// Larger values are no voltage in any unit, and would overflow the filter.
const LARGEST_VALUE: f64 = 1e15;

/// Picks the model's channels, fills in bad values, filters, and keeps the result.
#[derive(Debug, Clone)]
pub(crate) struct Signal {
    sources: Vec<Option<Source>>,
    filter: BandPass,
    pub(crate) history: History,
    /// Each channel's last good value in microvolts, which stands in for a bad one.
    raw: Vec<f64>,
    filtered: Vec<f64>,
    /// For how many samples each channel has not changed.
    unchanged: Vec<u32>,
    stuck_after: u32,
    /// History keeps one sample in this many: far more than the band needs, at any rate.
    stride: u32,
    skipped: u32,
    time: f64,
}

impl Signal {
    pub(crate) fn new(sources: Vec<Option<Source>>, rate: f64, band: &Preprocessing) -> Self {
        let channels = sources.len();
        let stride = (rate / (10.0 * band.high_hz).max(250.0)).floor().max(1.0);
        let stuck_after = ((STUCK_SECONDS * rate) as u32).max(5);
        Self {
            sources,
            filter: BandPass::new(band.low_hz, band.high_hz, rate, channels),
            history: History::new(rate / stride, channels),
            raw: vec![f64::NAN; channels],
            filtered: vec![0.0; channels],
            unchanged: vec![stuck_after; channels],
            stuck_after,
            stride: stride as u32,
            skipped: 0,
            time: 0.0,
        }
    }

    /// The latest sample before filtering, in microvolts.
    pub(crate) fn raw(&self) -> &[f64] {
        &self.raw
    }

    /// Starts the filter again with the next sample, which is at `time`.
    pub(crate) fn restart(&mut self, time: f64) {
        self.unchanged.fill(self.stuck_after);
        self.raw.fill(f64::NAN);
        self.skipped = 0;
        self.history.interrupt(time);
    }

    /// Takes a sample of the whole stream, after `lost` samples that repeat the one before.
    pub(crate) fn push(&mut self, time: f64, sample: &[f64], lost: usize) {
        for remaining in (2..=lost + 1).rev() {
            self.filter_and_keep(self.time + (time - self.time) / remaining as f64);
        }
        for (channel, source) in self.sources.iter().enumerate() {
            let value =
                source.map_or(f64::NAN, |source| sample[source.index] * source.to_microvolts);
            let unchanged = &mut self.unchanged[channel];
            let was_stuck = *unchanged >= self.stuck_after;
            if value.abs() < LARGEST_VALUE && value != self.raw[channel] {
                (self.raw[channel], *unchanged) = (value, 0);
            } else if !was_stuck {
                *unchanged += 1;
            }
            if was_stuck {
                self.filter.restart(channel, self.raw[channel]);
            }
        }
        self.filter_and_keep(time);
    }

    fn filter_and_keep(&mut self, time: f64) {
        self.time = time;
        self.filter.run(&self.raw, &mut self.filtered);
        if self.skipped == 0 {
            let values = self.filtered.iter().zip(&self.unchanged);
            for (kept, (&value, &unchanged)) in self.history.push(time).iter_mut().zip(values) {
                *kept = if unchanged < self.stuck_after { value as f32 } else { f32::NAN };
            }
        }
        self.skipped = (self.skipped + 1) % self.stride;
    }
}
