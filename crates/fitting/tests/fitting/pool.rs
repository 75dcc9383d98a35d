//! Borrowing from other people.

use crate::*;

/// The mean AUC after calibrations of only 60 flashes.
fn hurried_auc(pool: &Pool) -> f64 {
    let fitted = |seed| fit_with(Some(&Subject::USUAL.record(5, 1, seed)), pool).unwrap();
    (1..5).map(|seed| unseen_auc(&fitted(seed), Subject::USUAL)).sum::<f64>() / 4.0
}

#[test]
fn sources_help_whatever_their_rate_unit_interval_and_channels() {
    let foreign = |seed| {
        let mut source = Subject { rate: 32.0, interval: 3, ..Subject::USUAL }.record(10, 15, seed);
        source.epochs = source.epochs.select(Axis(2), &[2, 3, 1]) * 1e-6;
        source.labels = ["EEG Pz-Ref", "M9", "CZ"].map(str::to_owned).to_vec();
        source
    };
    let alone = hurried_auc(&Pool::default());
    for pool in
        [usual_pool(), pool_of([Subject::USUAL.record(5, 15, 100)]), pool_of((1..4).map(foreign))]
    {
        let helped = hurried_auc(&pool);
        assert!(helped > alone + 0.04, "{helped} against {alone}");
    }
}

#[test]
fn a_misleading_pool_gives_way_to_the_calibration() {
    let inverted = Subject { amplitude: -1.0, ..Subject::USUAL };
    let own = inverted.record(5, 10, 1);
    let misled = unseen_auc(&fit_with(Some(&own), &usual_pool()).unwrap(), inverted);
    assert!(misled > unseen_auc(&fit_alone(&own), inverted) - 0.02, "{misled}");
}

#[test]
fn the_source_that_resembles_the_person_is_the_likeliest_match() {
    let at = |latency| Subject { latency, amplitude: 1.5, ..Subject::USUAL };
    let pool = pool_of((0..4).map(|n| at(0.2 + 0.12 * f64::from(n)).record(5, 15, n as u64)));
    let matches = fit_with(Some(&at(0.56).record(5, 8, 9)), &pool).unwrap().report.sources;
    assert!(matches[3].probability > 0.7, "{matches:?}");
    assert!(matches[..3].iter().all(|source| source.probability < 0.4), "{matches:?}");
}

#[test]
fn a_large_pool_works() {
    let small = Subject { channels: 2, rate: 10.0, interval: 2, amplitude: 2.0, ..Subject::USUAL };
    let pool = pool_of((100..330).map(|seed| small.record(2, 5, seed)));
    let model = fit_with(Some(&small.record(5, 2, 1)), &pool).unwrap();
    assert!(model.report.sources.len() == 230 && unseen_auc(&model, small) > 0.75);
}

#[test]
fn a_recording_counts_once_and_never_as_its_own_source() {
    let own = Subject::USUAL.record(5, 5, 1);
    let renamed = Calibration { name: "copy".to_owned(), ..own.clone() };
    let mut pool = pool_of([renamed.clone(), own.clone()]);
    pool.merge(pool_of([Subject::USUAL.record(5, 5, 2), renamed])).unwrap();
    assert_eq!(Vec::from_iter(pool.people().into_iter().map(|p| p.name)), ["copy", "simulated 2"]);
    let model = fit_with(Some(&own), &pool).unwrap();
    assert!(model.report.sources.len() == 1 && warns(&model, "copy is this calibration"));
    pool.retain(|person| person.name != "copy");
    assert!(fit_with(Some(&own), &pool).unwrap().scorer == model.scorer);
}

#[test]
fn a_source_without_a_shared_channel_is_left_out() {
    let mut stranger = Subject::USUAL.record(2, 5, 2);
    stranger.labels.iter_mut().for_each(|label| label.push('9'));
    let own = Subject::USUAL.record(2, 5, 1);
    let model = fit_with(Some(&own), &pool_of([stranger.clone()])).unwrap();
    assert!(
        warns(&model, "none of the model's channels") && model.scorer == fit_alone(&own).scorer
    );

    let pool = pool_of([stranger, own, Subject::USUAL.record(2, 5, 3)]);
    assert_eq!(fit_with(None, &pool).unwrap().montage.labels, ["Fz", "Cz", "Pz", "Oz"]);
}

#[test]
fn another_band_is_refused() {
    let mut wider = Subject::USUAL.record(2, 5, 1);
    wider.preprocessing.high_hz = 9.0;
    let mut pool = pool_of([Subject::USUAL.record(2, 5, 2)]);
    let recordings =
        Sources { recordings: vec![Subject::USUAL.record(2, 5, 2)], ..Sources::default() };
    let errors = [
        fit_with(Some(&wider), &pool).unwrap_err(),
        fit_by(Method::BsmPaper, Some(&wider), &recordings).unwrap_err(),
        pool.add(&wider).unwrap_err(),
        pool.merge(pool_of([wider])).unwrap_err(),
    ];
    for error in errors {
        assert!(error.to_string().contains("0.5-9 Hz and simulated 2 at 0.5-6 Hz"), "{error}");
    }
    assert_eq!(pool.people().len(), 1);
}
