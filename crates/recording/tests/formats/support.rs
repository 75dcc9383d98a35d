//! Reading whole files, and spoiling them.

use std::io::Write;
use std::path::{Path, PathBuf};

use bayespell_paradigm::Marker;
use bayespell_recording::{Recording, RecordingError};
use bayespell_stream::Samples;
use flate2::Compression;
use flate2::write::GzEncoder;
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::RngSeed;
use tempfile::NamedTempFile;

/// All of one stream.
#[derive(Debug, Default, Clone, PartialEq)]
pub(crate) struct Series {
    pub(crate) stamps: Vec<f64>,
    pub(crate) numbers: Vec<f64>,
    pub(crate) texts: Vec<String>,
}

impl Series {
    pub(crate) fn starts_with(&self, start: &Self) -> bool {
        self.stamps.starts_with(&start.stamps)
            && self.numbers.starts_with(&start.numbers)
            && self.texts.starts_with(&start.texts)
    }
}

/// Reads everything, and checks what holds for any file that opens.
pub(crate) fn load(path: &Path) -> Result<(Recording, Vec<Series>), RecordingError> {
    let recording = Recording::open(path)?;
    let all: Vec<usize> = (0..recording.streams().len()).collect();
    let mut series = vec![Series::default(); all.len()];
    for item in recording.chunks(&all).unwrap() {
        let (stream, chunk) = item.unwrap();
        assert!((1..=1 << 15).contains(&chunk.stamps.len()));
        series[stream].stamps.extend(chunk.stamps);
        match chunk.samples {
            Samples::Numbers(numbers) => series[stream].numbers.extend(numbers),
            Samples::Text(texts) => series[stream].texts.extend(texts),
        }
    }
    for (index, (stream, series)) in recording.streams().iter().zip(&series).enumerate() {
        let (samples, values) = (series.stamps.len(), series.numbers.len() + series.texts.len());
        assert_eq!(samples as u64, stream.samples);
        assert_eq!(values, samples * stream.info.channels.len());
        let alone = recording.chunks(&[index]).unwrap().flat_map(|item| item.unwrap().1.stamps);
        assert!(alone.map(f64::to_bits).eq(series.stamps.iter().map(|stamp| stamp.to_bits())));
    }
    Ok((recording, series))
}

/// Markers of our own in short: each trial is its cue, and its flashes' symbols in brackets.
pub(crate) fn trials(markers: &Series) -> String {
    let short = |text: &String| match serde_json::from_str(text).unwrap() {
        Marker::Trial { target, .. } => format!("{}(", target.unwrap_or_default()),
        Marker::Flash { symbols } => {
            format!("{:?}", Vec::from_iter(symbols.iter().map(|it| it.index())))
        }
        _ => ")".to_owned(),
    };
    markers.texts.iter().map(short).collect()
}

pub(crate) fn saved(bytes: impl AsRef<[u8]>) -> NamedTempFile {
    let mut file = NamedTempFile::new().unwrap();
    file.write_all(bytes.as_ref()).unwrap();
    file
}

pub(crate) fn read(bytes: impl AsRef<[u8]>) -> Result<(Recording, Vec<Series>), RecordingError> {
    load(saved(bytes).path())
}

#[track_caller]
pub(crate) fn assert_refused(bytes: impl AsRef<[u8]>, cause: &str) {
    let message = read(bytes).unwrap_err().to_string();
    assert!(message.contains(cause) && message.contains("; "), "{message}");
}

#[track_caller]
pub(crate) fn assert_warns(recording: &Recording, word: &str) {
    let warnings = recording.warnings();
    assert!(warnings.iter().any(|warning| warning.contains(word)), "{warnings:?}");
}

#[track_caller]
pub(crate) fn assert_close(found: &[f64], expected: &[f64], tolerance: f64) {
    assert_eq!(found.len(), expected.len());
    for (index, (found, expected)) in found.iter().zip(expected).enumerate() {
        assert!((found - expected).abs() <= tolerance, "{found} for {expected} at {index}");
    }
}

pub(crate) fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

/// Real recordings in `../shared/data/formats`, beside the checkout.
pub(crate) fn real_files(format: &str) -> Vec<PathBuf> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../shared/data/formats");
    let Ok(entries) = folder.join(format).read_dir() else {
        // The test harness would swallow `eprintln!`.
        let notice = format!("skipped: {} has no real {format} files\n", folder.display());
        std::io::Write::write_all(&mut std::io::stderr(), notice.as_bytes()).unwrap();
        return Vec::new();
    };
    entries.map(|entry| entry.unwrap().path()).filter(|path| path.extension().is_some()).collect()
}

pub(crate) fn seeded() -> ProptestConfig {
    ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() }
}

/// The file with a few bytes changed, added or removed.
pub(crate) fn spoiled(file: Vec<u8>) -> impl Strategy<Value = Vec<u8>> {
    let byte = prop_oneof![any::<u8>(), 0..9_u8, b' '..=b'9'];
    prop::collection::vec((any::<Index>(), byte, 0..6), 1..5).prop_map(move |edits| {
        let mut file = file.clone();
        for (place, byte, kind) in edits {
            let place = place.index(file.len());
            match kind {
                0 => file.insert(place, byte),
                1 => _ = file.remove(place),
                _ => file[place] = byte,
            }
        }
        file
    })
}

/// A file must read consistently, or be refused with its path and a remedy.
pub(crate) fn assert_read_or_refused(bytes: &[u8]) {
    let file = saved(bytes);
    if let Err(error) = load(file.path()) {
        let message = error.to_string();
        assert!(message.contains(file.path().to_str().unwrap()) && message.contains("; "));
    }
}
