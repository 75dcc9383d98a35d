//! Why a recording cannot be read.

use std::io;
use std::path::{Path, PathBuf};

use bayespell_stream::HeaderError;

/// Why a recording cannot be read. It names the file, the cause and the remedy.
#[derive(Debug, thiserror::Error)]
#[error("cannot read the recording {}: {problem}", path.display())]
pub struct RecordingError {
    path: PathBuf,
    problem: Problem,
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum Problem {
    #[error("{0}; check the path, its permissions and the disk")]
    Io(#[from] io::Error),
    #[error(transparent)]
    Header(#[from] HeaderError),
    #[error("{cause}; {remedy}")]
    Invalid { cause: String, remedy: &'static str },
}

impl Problem {
    pub(crate) fn new(cause: impl Into<String>, remedy: &'static str) -> Self {
        Self::Invalid { cause: cause.into(), remedy }
    }

    /// A cursor met something other than what opening the file had found.
    pub(crate) fn changed() -> Self {
        Self::new("it changed while it was being read", "try again once nothing writes to it")
    }

    pub(crate) fn at(self, path: &Path) -> RecordingError {
        RecordingError { path: path.to_owned(), problem: self }
    }
}
