//! What a stream says about itself.

/// What a stream says about itself. None of it need be true.
#[derive(Debug, Clone, PartialEq)]
pub struct StreamInfo {
    pub name: String,
    /// LSL's stream type, such as `EEG` or `Markers`.
    pub kind: String,
    pub source_id: String,
    /// Samples a second; 0 for an irregular stream.
    pub rate: f64,
    pub format: SampleFormat,
    /// One for each value of a sample.
    pub channels: Vec<Channel>,
    /// Whether a simulation made the samples.
    pub simulated: bool,
}

/// One channel. A field is empty where the stream does not declare it.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Channel {
    pub label: String,
    pub unit: String,
    /// Such as `EEG`, `EOG` or `Trigger`.
    pub kind: String,
}

/// How a value is sent or stored.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum SampleFormat {
    Float32,
    Float64,
    Int8,
    Int16,
    Int32,
    Int64,
    Text,
}

impl StreamInfo {
    /// The most channels that a stream may declare, EEG or not.
    pub const MAX_CHANNELS: usize = 1024;

    /// A float32 EEG stream in microvolts.
    pub fn eeg(name: &str, rate: f64, labels: &[impl AsRef<str>]) -> Self {
        let channel = |label: &str| Channel {
            label: label.to_owned(),
            unit: "microvolts".to_owned(),
            kind: "EEG".to_owned(),
        };
        let channels = labels.iter().map(|label| channel(label.as_ref())).collect();
        Self { rate, format: SampleFormat::Float32, channels, ..Self::text(name, "EEG") }
    }

    /// An irregular stream of single strings.
    pub fn text(name: &str, kind: &str) -> Self {
        Self {
            name: name.to_owned(),
            kind: kind.to_owned(),
            source_id: name.to_owned(),
            rate: 0.0,
            format: SampleFormat::Text,
            channels: vec![Channel::default()],
            simulated: false,
        }
    }
}
