//! Odd calibrations give a model or a clear error.

use bayespell_inference::Report;
use bayespell_numerics::random::generator;
use bayespell_numerics::statistics::auc;
use bayespell_published::PublishedError;
use ndarray::s;
use proptest::prelude::*;

use crate::METHODS;
use crate::scenarios::{Person, Session};

/// Every method still decodes when calibration and test are spoilt alike. Gives their reports.
fn assert_decodes(person: &Person, spoil: impl Fn(&mut Session)) -> [Report; 4] {
    let mut generator = generator(1, 0);
    let [own, test] = [3, 5].map(|symbols| {
        let mut session = person.spell(symbols, 5, &mut generator);
        spoil(&mut session);
        session
    });
    METHODS.map(|(method, fit)| {
        let fitted = fit(&own.training()).unwrap();
        let found = auc(&test.scores(&fitted.scorer), &test.is_target);
        assert!(found > 0.75, "{method}: AUC {found}");
        fitted.report
    })
}

#[test]
fn one_channel_is_enough() {
    assert_decodes(&Person::typical(8, 1, 3.0), |_| ());
}

#[test]
fn flat_and_duplicated_channels_do_no_harm() {
    for channels in [2, 4] {
        let person = Person::typical(8, channels, 3.0);
        assert_decodes(&person, |session| session.epochs.slice_mut(s![.., .., 1]).fill(0.7));
        assert_decodes(&person, |session| {
            let (first, mut second) =
                session.epochs.multi_slice_mut((s![.., .., 0], s![.., .., 1]));
            second.assign(&first);
        });
    }
}

#[test]
fn a_large_montage_is_reduced_with_a_warning() {
    let [_, si_rtgp, rda, _] = assert_decodes(&Person::typical(3, 256, 3.0), |_| ());
    assert!(rda.warnings[0].contains("256 channels"));
    assert!(si_rtgp.warnings[0].contains("256 channels"));
    assert_eq!(si_rtgp.variant.as_deref(), Some("probit without interactions"));
    let used = |samples: &&Vec<f32>| samples.iter().any(|&probability| probability > 0.0);
    assert_eq!(si_rtgp.selection.unwrap().samples.iter().filter(used).count(), 32);
}

#[test]
fn one_trial_gives_a_model_but_no_held_out_scores() {
    let (person, mut generator) = (Person::typical(8, 3, 3.0), generator(2, 0));
    let (own, test) = (person.spell(1, 10, &mut generator), person.spell(5, 5, &mut generator));
    for (method, fit) in METHODS {
        let fitted = fit(&own.training()).unwrap();
        assert!(fitted.held_out.is_empty(), "{method}");
        assert!(auc(&test.scores(&fitted.scorer), &test.is_target) > 0.8, "{method}");
    }
}

#[test]
fn what_cannot_be_fitted_is_refused() {
    let spoilt = |spoil: fn(&mut Session)| {
        let mut session = Person::typical(8, 3, 1.0).spell(2, 2, &mut generator(3, 0));
        spoil(&mut session);
        METHODS.map(|(_, fit)| fit(&session.training()).unwrap_err())
    };
    for error in spoilt(|session| session.is_target.fill(false)) {
        assert!(matches!(error, PublishedError::TooFewFlashes { targets: 0, .. }), "{error}");
    }
    for error in spoilt(|session| session.epochs.fill(1.0)) {
        assert!(matches!(error, PublishedError::Flat { .. }), "{error}");
    }
    let not_a_number = spoilt(|session| session.epochs[[1, 1, 1]] = f32::NAN);
    for error in not_a_number.into_iter().chain(spoilt(|session| session.trials.clear())) {
        assert!(matches!(error, PublishedError::Malformed { .. }), "{error}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(24))]

    #[test]
    fn tiny_calibrations_give_finite_results_or_an_error(
        (samples, channels) in (1..5_usize, 1..5_usize),
        is_target in prop::collection::vec(any::<bool>(), 12),
        trials in prop::collection::vec(0..3_usize, 12),
        live_flashes in 1..=12_usize,
        seed: u64,
    ) {
        let mut own = Person::typical(samples, channels, 1.0).spell(1, 1, &mut generator(seed, 0));
        (own.is_target, own.trials) = (is_target, trials);
        own.epochs.slice_mut(s![live_flashes.., .., ..]).fill(0.0);
        for (method, fit) in METHODS {
            if let Ok(fitted) = fit(&own.training()) {
                let described = format!("{fitted:?}");
                prop_assert!(!described.contains("NaN") && !described.contains("inf"), "{method}");
            }
        }
    }
}
