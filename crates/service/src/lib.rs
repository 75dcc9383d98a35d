//! The live service and replay: threads, streams, recording and metrics.
//!
//! [`serve`] runs the speller on LSL. [`Replay`] gives it the same input from a file, and [`play`]
//! publishes that input in place of a device.

mod files;
mod journal;
mod live;
mod metrics;
mod playback;
mod settings;
mod typed_text;

pub use bayespell_replay::{Replay, ReplayError, SessionHeader};
pub use bayespell_session::{RecordingSettings, StimulusSettings, StimulusSource};
pub use live::{Fitter, MARKERS_STREAM, Plan, ServiceError, serve};
pub use playback::{Playback, play};
pub use settings::ServiceSettings;
