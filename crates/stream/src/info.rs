//! What a stream says about itself.

/// What a stream says about itself. None of it need be true.
#[derive(Debug, Clone, PartialEq)]
pub struct StreamInfo {
    /// What the stream's program calls it.
    pub name: String,
    /// LSL's stream type, such as `EEG` or `Markers`.
    pub kind: String,
    /// Stays the same when a device reconnects. It may be empty.
    pub source_id: String,
    /// Samples a second; 0 for an irregular stream.
    pub rate: f64,
    /// How its values are sent or stored.
    pub format: SampleFormat,
    /// One for each value of a sample.
    pub channels: Vec<Channel>,
    /// Whether a simulation made the samples.
    pub simulated: bool,
}

/// One channel. A field is empty where the stream does not declare it.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Channel {
    /// Such as `Cz`.
    pub label: String,
    /// Such as `microvolts`.
    pub unit: String,
    /// Such as `EEG`, `EOG` or `Trigger`.
    pub kind: String,
}

impl Channel {
    /// The type of a channel that holds one of a stimulus program's states, and so no signal.
    pub const STATE: &str = "State";
}

/// How a value is sent or stored.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum SampleFormat {
    /// A floating-point number of 32 bits.
    Float32,
    /// A floating-point number of 64 bits.
    Float64,
    /// A signed integer of 8 bits.
    Int8,
    /// A signed integer of 16 bits.
    Int16,
    /// A signed integer of 32 bits.
    Int32,
    /// A signed integer of 64 bits.
    Int64,
    /// A string of any length.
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
