//! Why a recording cannot be read.

use std::io;
use std::path::{Path, PathBuf};

use bayespell_stream::HeaderError;

use crate::sequential::{MAX_MARKER_BYTES, MAX_MARKERS};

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
    Invalid { cause: String, remedy: String },
    #[error("in {}: {problem}", file.display())]
    Within { file: PathBuf, problem: Box<Problem> },
}

impl Problem {
    pub(crate) fn new(cause: impl Into<String>, remedy: impl Into<String>) -> Self {
        Self::Invalid { cause: cause.into(), remedy: remedy.into() }
    }

    pub(crate) fn too_many_markers() -> Self {
        Self::new(
            format!("it has over {MAX_MARKERS} markers, or {MAX_MARKER_BYTES} bytes of them"),
            "split the recording",
        )
    }

    /// A cursor met something other than what opening the file had found.
    pub(crate) fn changed() -> Self {
        Self::new("it changed while it was being read", "try again once nothing writes to it")
    }

    /// The problem is in another of the recording's files.
    pub(crate) fn within(self, file: &Path) -> Self {
        Self::Within { file: file.file_name().unwrap_or_default().into(), problem: Box::new(self) }
    }

    pub(crate) fn at(self, path: &Path) -> RecordingError {
        RecordingError { path: path.to_owned(), problem: self }
    }
}
