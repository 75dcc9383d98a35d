//! Recordings of several files.

use std::fs;

use bayespell_recording::{Recording, RecordingError};

use crate::support::{Series, load};

/// Saves the files in one folder, and reads the first.
pub(crate) fn read(files: &[(&str, &[u8])]) -> Result<(Recording, Vec<Series>), RecordingError> {
    let folder = tempfile::tempdir().unwrap();
    for (name, bytes) in files {
        fs::write(folder.path().join(name), bytes).unwrap();
    }
    load(&folder.path().join(files[0].0))
}

#[track_caller]
pub(crate) fn assert_refused(files: &[(&str, &[u8])], cause: &str) {
    let message = read(files).unwrap_err().to_string();
    assert!(message.contains(cause) && message.contains("; "), "{message}");
}

/// The files must read consistently, or be refused with a remedy.
pub(crate) fn assert_read_or_refused(files: &[(&str, &[u8])]) {
    if let Err(error) = read(files) {
        assert!(error.to_string().contains("; "), "{error}");
    }
}
