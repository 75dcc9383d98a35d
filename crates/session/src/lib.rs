//! The live session's settings.

#![deny(missing_docs)]

mod settings;

pub use settings::{RecordingSettings, StimulusSettings, StimulusSource};
