//! The stream in a run's recording that makes it replayable. Format version 1.
//!
//! The recording holds the speller's input in the order in which it arrived. These notes add the
//! input that is not samples.

use serde::{Deserialize, Serialize};

pub(crate) const NOTES_STREAM: &str = "bayespell-session";
pub(crate) const VERSION: u32 = 1;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(tag = "note", rename_all = "snake_case")]
pub(crate) enum Note {
    /// The first note.
    Session {
        version: u32,
        #[serde(flatten)]
        header: SessionHeader,
    },
    /// The EEG comes from this stream of the file from now on.
    EegStream {
        stream: usize,
    },
    MarkerStream {
        stream: usize,
    },
    /// The stream of the markers that the pages and the operator made.
    OwnMarkers {
        stream: usize,
    },
    EegLost,
}

/// What a run began with.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct SessionHeader {
    /// The release that made the recording.
    pub release: String,
    /// The configuration in force, as TOML.
    pub configuration: String,
    pub seed: u64,
    /// The text that had been typed before.
    pub text: String,
    /// The path of the model, if it was typing.
    pub model: Option<String>,
}
