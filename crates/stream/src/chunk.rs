//! Consecutive samples of one stream.

use std::ops::Range;

/// Consecutive samples of one stream, each with a time stamp in seconds.
#[derive(Debug, Clone, PartialEq)]
pub struct Chunk {
    /// One for each sample.
    pub stamps: Vec<f64>,
    /// Every channel's value at each of those times.
    pub samples: Samples,
}

/// `samples × channels` values, sample by sample.
#[derive(Debug, Clone, PartialEq)]
pub enum Samples {
    /// Any numeric format, widened.
    Numbers(Vec<f64>),
    /// Strings, as most markers are.
    Text(Vec<String>),
}

impl Chunk {
    /// Samples of a numeric stream. `values` has every channel of the first sample, then the next.
    pub fn numbers(stamps: Vec<f64>, values: Vec<f64>) -> Self {
        Self { stamps, samples: Samples::Numbers(values) }
    }

    /// One sample of a one-channel string stream.
    pub fn text(stamp: f64, text: String) -> Self {
        Self { stamps: vec![stamp], samples: Samples::Text(vec![text]) }
    }

    /// A copy of one channel. It has no values if the samples have no such channel.
    pub fn channel(&self, channel: usize) -> Self {
        fn pick<T: Clone>(all: &[T], samples: usize, channel: usize) -> Vec<T> {
            let samples = all.chunks_exact((all.len() / samples.max(1)).max(1));
            samples.filter_map(|sample| sample.get(channel).cloned()).collect()
        }
        let samples = match &self.samples {
            Samples::Numbers(all) => Samples::Numbers(pick(all, self.stamps.len(), channel)),
            Samples::Text(all) => Samples::Text(pick(all, self.stamps.len(), channel)),
        };
        Self { stamps: self.stamps.clone(), samples }
    }

    /// A copy of some of the samples.
    pub fn part(&self, samples: Range<usize>) -> Self {
        let values = |all: usize| {
            let channels = all / self.stamps.len().max(1);
            samples.start * channels..samples.end * channels
        };
        let part = match &self.samples {
            Samples::Numbers(all) => Samples::Numbers(all[values(all.len())].to_vec()),
            Samples::Text(all) => Samples::Text(all[values(all.len())].to_vec()),
        };
        Self { stamps: self.stamps[samples].to_vec(), samples: part }
    }
}
