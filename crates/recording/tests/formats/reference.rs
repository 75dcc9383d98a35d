//! Agreement with pyxdf and pyedflib.

use std::path::Path;
use std::process::Command;

use serde_json::{Value, from_value};

use crate::support::{assert_close, load, real_files, saved};
use crate::{edf, xdf};

/// Compares every stamp and value, and gives the reference reader's complaints.
fn compare(format: &str, path: &Path, stamp_tolerance: f64) -> String {
    let mut python = Command::new("python3");
    python.args(["-c", include_str!("reference.py"), format]).arg(path);
    let output = python.output().expect("scripts/test installs Python");
    let complaints = String::from_utf8_lossy(&output.stderr).into_owned();
    assert!(output.status.success(), "{complaints}");

    let expected: Vec<Value> = serde_json::from_slice(&output.stdout).unwrap();
    let (recording, found) = load(path).unwrap();
    assert_eq!(found.len(), expected.len());
    for ((found, mut expected), stream) in found.iter().zip(expected).zip(recording.streams()) {
        let mut numbers = |key| from_value::<Vec<f64>>(expected[key].take()).unwrap();
        assert_close(&found.stamps, &numbers("stamps"), stamp_tolerance);
        assert_close(&found.numbers, &numbers("numbers"), 1e-9);
        assert_eq!(found.texts, from_value::<Vec<String>>(expected["texts"].take()).unwrap());
        assert_eq!(stream.span, found.stamps.first().copied().zip(found.stamps.last().copied()));
    }
    complaints
}

#[test]
fn pyxdf_reads_what_we_write_without_complaint() {
    assert_eq!(compare("xdf", saved(xdf::every_format(600)).path(), 0.0), "");
}

#[test]
fn clocks_are_corrected_as_pyxdf_corrects_them() {
    compare("xdf", saved(xdf::with_clock_reset()).path(), 1e-7);
    compare("xdf", saved(xdf::with_spurious_ending()).path(), 1e-7);
}

#[test]
fn real_xdf_files_agree_with_pyxdf() {
    for path in real_files("xdf") {
        compare("xdf", &path, 1e-7);
    }
}

#[test]
fn edf_and_bdf_agree_with_pyedflib() {
    compare("edf", saved(edf::annotated("EDF+C", [0.25, 1.25, 2.25])).path(), 1e-9);
    for path in real_files("edf") {
        compare("edf", &path, 1e-9);
    }
}
