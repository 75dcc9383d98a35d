//! Consecutive samples of one stream.

use std::ops::Range;

/// Consecutive samples of one stream, each with a time stamp in seconds.
#[derive(Debug, Clone, PartialEq)]
pub struct Chunk {
    pub stamps: Vec<f64>,
    pub samples: Samples,
}

/// `samples × channels` values, sample by sample.
#[derive(Debug, Clone, PartialEq)]
pub enum Samples {
    /// Any numeric format, widened.
    Numbers(Vec<f64>),
    Text(Vec<String>),
}

impl Chunk {
    pub fn numbers(stamps: Vec<f64>, values: Vec<f64>) -> Self {
        Self { stamps, samples: Samples::Numbers(values) }
    }

    /// One sample of a one-channel string stream.
    pub fn text(stamp: f64, text: String) -> Self {
        Self { stamps: vec![stamp], samples: Samples::Text(vec![text]) }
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
