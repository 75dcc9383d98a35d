use std::fs::File;

use bayespell_acquisition::Damage;
use bayespell_paradigm::Symbol;
use bayespell_recording::XdfWriter;
use bayespell_simulation::{Script, SimulatedPerson, SimulationSettings};

use super::*;
use crate::evaluation::Evaluation;
use crate::{Chunk, Error, Fit, Model, Speller};

const FIXTURES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../tests/fixtures/version-1");

/// Twelve cued trials, whose markers are stamped `late` and whose EEG ends after `seconds`.
fn record(path: PathBuf, late: f64, seconds: f64) -> PathBuf {
    let clear = SimulationSettings {
        channels: 4.try_into().unwrap(),
        response_uv: 16.0.try_into().unwrap(),
        ..SimulationSettings::default()
    };
    let person = SimulatedPerson::new(&clear, 1, 0.0);
    let mut writer = XdfWriter::new(File::create(&path).unwrap()).unwrap();
    let eeg = writer.add_stream(person.info()).unwrap();
    let markers = writer.add_stream(&StreamInfo::text("stimuli", "Markers")).unwrap();
    let targets = (0..12).map(|trial| Symbol::new(3 * trial)).collect();
    let script = Script { layout: Layout::default(), targets, cued: true, sequences: 12, seed: 1 };
    for (marker, samples) in script.perform(person) {
        if let Some(mut marker) = marker {
            marker.stamps[0] += late;
            writer.write(markers, &marker).unwrap();
        }
        if samples.stamps[0] < seconds {
            writer.write(eeg, &samples).unwrap();
        }
    }
    writer.finish().unwrap();
    path
}

#[test]
fn markers_beyond_the_eeg_are_trusted_only_with_a_response() {
    let (folder, settings) = (tempfile::tempdir().unwrap(), Settings::default());
    let early_end = record(folder.path().join("calibration.xdf"), 0.0, 244.0);
    let shifted = record(folder.path().join("test.xdf"), 7.3, f64::INFINITY);
    let open = |path| Recording::open(path, &settings).unwrap();
    assert!(open(&early_end).clocks_are_in_doubt() && open(&shifted).clocks_are_in_doubt());

    let fit = |path| Fit::new().calibration(open(path)).run(&settings);
    let model = fit(&early_end).unwrap();
    let decode = |path| open(path).decode(model.clone(), &settings)?.finish();
    assert!(decode(&early_end).is_ok());
    for error in [fit(&shifted).err(), decode(&shifted).err()] {
        assert!(matches!(error.as_ref().map(Error::root), Some(Error::Damage(Damage::Clock))));
    }
    let results = Evaluation::of([folder.path()]).run(&settings).unwrap();
    assert!(results.failures()[0].message.contains("not on one clock"));
    assert!(crate::pool([shifted], &settings).unwrap().people().is_empty());
}

#[test]
fn a_run_is_read_with_its_own_grid_and_the_users_filter() {
    let user = Settings::default().with(["layout=8x9", "filter.high_hz=9"]).unwrap();
    let run = Recording::open(format!("{FIXTURES}/typing.xdf"), &user).unwrap();
    let shown = run.settings(&Settings::default(), Purpose::Decoding, None).unwrap().layout;
    let configured = Layout::built_in("8x9").unwrap();
    assert_ne!(shown, configured);
    for (purpose, layout) in [
        (Purpose::Calibrating, &shown),
        (Purpose::Borrowing, &shown),
        (Purpose::Testing, &shown),
        (Purpose::Decoding, &configured),
    ] {
        let settings = run.settings(&user, purpose, None).unwrap();
        assert_eq!((&settings.layout, settings.filter.high_hz.get()), (layout, 9.0), "{purpose:?}");
    }
}

#[test]
fn a_chunk_of_the_wrong_shape_is_refused() {
    let model = Model::load(format!("{FIXTURES}/calibrated.model").as_ref()).unwrap();
    let amplifier = StreamInfo::eeg("amplifier", 256.0, &model.montage.labels);
    let mut speller = Speller::new(model, &Settings::default()).unwrap();
    let eeg = |values| Input::Eeg(Chunk::numbers(vec![1.0], vec![0.0; values]));
    let channels = amplifier.channels.len();
    assert!(matches!(speller.push(&eeg(channels)), Err(Error::Chunk { channels: 0, .. })));
    speller.push(&Input::EegStream(amplifier)).unwrap();
    let no_marker = Input::Markers(Chunk::numbers(vec![1.0], Vec::new()));
    for input in [eeg(channels - 1), eeg(channels + 1), no_marker] {
        assert!(matches!(speller.push(&input), Err(Error::Chunk { .. })));
    }
    assert!(speller.push(&eeg(channels)).is_ok());
}
