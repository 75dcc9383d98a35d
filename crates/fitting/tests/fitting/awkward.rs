//! Calibrations of unusual size or quality give a model or a clear error.

use proptest::prelude::*;

use crate::*;

fn refusal(own: &Calibration) -> String {
    fit_by(Method::Bsm, Some(own), &Sources::default()).unwrap_err().to_string()
}

#[test]
fn one_channel_or_one_trial_is_enough() {
    let single = Subject { channels: 1, amplitude: 10.0, ..Subject::USUAL };
    assert!(unseen_auc(&fit_alone(&single.record(5, 5, 1)), single) > 0.85);
    let model = fit_alone(&Subject::USUAL.record(1, 25, 2));
    assert!(warns(&model, "only one symbol") && unseen_auc(&model, Subject::USUAL) > 0.7);
}

#[test]
fn flat_channels_are_left_out_and_copies_do_no_harm() {
    let damage = |mut recording: Calibration| {
        recording.epochs.index_axis_mut(Axis(2), 0).fill(0.0);
        let copy = recording.epochs.index_axis(Axis(2), 2).to_owned();
        recording.epochs.index_axis_mut(Axis(2), 3).assign(&copy);
        recording
    };
    let test = damage(Subject::USUAL.record(10, 15, 4));
    for pool in [Pool::default(), usual_pool()] {
        let model = fit_with(Some(&damage(Subject::USUAL.record(5, 5, 3))), &pool).unwrap();
        assert_eq!(model.montage.labels, ["Cz", "Pz", "Oz"]);
        assert!(warns(&model, "left out: Fz"));
        assert!(auc(&scored(&model, &test).1, &test.is_target()) > 0.73);
    }
}

#[test]
fn too_many_channels_are_reduced() {
    let dense = Subject { channels: 256, ..Subject::USUAL };
    let model = fit_alone(&dense.record(2, 10, 5));
    assert_eq!(model.montage.labels.len(), 100);
    assert_eq!(model.montage.labels[..4], ["Fz", "Cz", "Pz", "Oz"]);
    assert!(warns(&model, "uses 100 of them") && model.report.forecast.unwrap().usable);
}

#[test]
fn what_cannot_be_fitted_is_named() {
    let changed = |change: fn(&mut Calibration)| {
        let mut own = Subject::USUAL.record(1, 2, 6);
        change(&mut own);
        assert_eq!(Pool::default().add(&own).unwrap_err().to_string(), refusal(&own));
        refusal(&own)
    };
    let no_targets = changed(|own| own.flashes.iter_mut().for_each(|flash| flash.symbols.clear()));
    assert!(no_targets.contains("0 target and 24 non-target"));
    let only_targets =
        changed(|own| own.flashes.iter_mut().for_each(|f| f.symbols = own.targets.clone()));
    assert!(only_targets.contains("24 target and 0 non-target"));
    assert!(changed(|own| own.epochs.fill(0.0)).contains("is flat"));
    assert!(changed(|own| own.epochs[(0, 0, 0)] = f32::NAN).contains("not a number"));
    assert!(changed(|own| own.labels.truncate(1)).contains("one label for each channel"));
    assert!(changed(|own| own.targets.clear()).contains("a cued symbol for each trial"));

    assert_eq!(fit_with(None, &Pool::default()), Err(FitError::Nothing));
    let uncalibrated = fit_by(Method::Rda, None, &Sources::default());
    assert_eq!(uncalibrated, Err(FitError::NeedsCalibration(Method::Rda)));
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(24))]

    #[test]
    fn any_small_calibration_gives_a_model_that_can_be_stored(
        channels in 1..4_usize,
        samples in 2..6_usize,
        trials in 1..4_usize,
        amplitude in prop_oneof![Just(0.0), 0.0..1000.0_f64],
        stuck: bool,
        seed: u64,
    ) {
        let mut own = Subject { channels, amplitude, latency: 0.1, ..Subject::USUAL }.record(trials, 2, seed);
        own.preprocessing.samples = samples;
        own.epochs = own.epochs.slice_move(s![.., ..samples, ..]);
        if stuck {
            own.epochs.fill(3.0);
        }
        let (model, file) = (fit_alone(&own), tempfile::NamedTempFile::new().unwrap());
        model.save(file.path()).unwrap();
        prop_assert!(Model::load(file.path()).unwrap() == model);
    }
}
