//! Agreement with MNE-Python, whose readings of some simulated files are kept beside them.

use std::collections::BTreeMap;
use std::path::PathBuf;

use serde::Deserialize;

use crate::support::{assert_close, load};

pub(crate) fn fixture(name: &str) -> PathBuf {
    [env!("CARGO_MANIFEST_DIR"), "tests/fixtures/mne", name].iter().collect()
}

#[derive(Deserialize)]
struct Reading {
    rate: f64,
    labels: Vec<String>,
    microvolts: Vec<f64>,
    onsets: Vec<f64>,
    texts: Vec<String>,
}

#[test]
fn brainvision_and_gdf_agree_with_mne() {
    let readings: BTreeMap<String, Reading> =
        serde_json::from_str(include_str!("../fixtures/mne/expected.json")).unwrap();
    assert_eq!(readings.len(), 8);
    for (name, expected) in readings {
        let (recording, series) = load(&fixture(&name)).unwrap();
        let info = &recording.streams()[0].info;
        assert_eq!((info.rate, recording.warnings()), (expected.rate, &[][..]), "{name}");
        assert!(info.channels.iter().map(|channel| &channel.label).eq(&expected.labels), "{name}");
        let factors = info.channels.iter().map(|channel| match channel.unit.as_str() {
            "uV" | "µV" => 1.0,
            "mV" => 1e3,
            other => panic!("{name} has the unit {other:?}"),
        });
        let microvolts = series[0].numbers.iter().zip(factors.cycle()).map(|(a, b)| a * b);
        assert_close(&Vec::from_iter(microvolts), &expected.microvolts, 1e-5);
        // MNE-Python rounds onsets to microseconds.
        assert_close(&series[1].stamps, &expected.onsets, 1e-6);
        assert_eq!(series[1].texts, expected.texts, "{name}");
    }
}
