//! Consecutive samples of one stream.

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
}
