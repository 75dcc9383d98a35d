//! The papers' findings, in their scenarios.

use std::sync::Mutex;

use bayespell_checked::Count;
use bayespell_numerics::random::generator;
use bayespell_numerics::statistics::{auc, mean};
use bayespell_published::{Fitted, Link, SiRtgpSettings, Variant, fit_bsm_paper, fit_si_rtgp};

use crate::scenarios::{self, MATCHED, Person, Session, TRUE_PAIRS, UNMATCHED, accuracy};

fn signal_matching(groups: &[Person; 3], case: [usize; 6], variant: Variant, seed: u64) -> Fitted {
    let mut generator = generator(seed, 0);
    let own = groups[0].spell(3, 4, &mut generator);
    let sources = scenarios::sources(groups, case, &mut generator);
    let sources = sources.each_ref().map(Session::training);
    let settings = scenarios::simulation_settings(variant);
    fit_bsm_paper(&own.training(), &sources, &settings, 200, seed, &|_| ()).unwrap()
}

#[test]
fn matching_sources_are_found_at_four_sequences() {
    for groups in [scenarios::multi_channel_groups(), scenarios::single_channel_groups()] {
        let fit = |seed| signal_matching(&groups, MATCHED, Variant::Bsm, seed).report;
        let reports: Vec<_> = (0..5).map(fit).collect();
        for (source, group) in MATCHED.into_iter().enumerate() {
            let all: Vec<f64> = reports.iter().map(|one| one.sources[source].probability).collect();
            assert!(if group == 0 { mean(&all) > 0.75 } else { mean(&all) < 0.10 }, "{all:?}");
        }
        assert!(reports.iter().all(|report| report.warnings.is_empty()), "{reports:?}");
    }
}

#[test]
fn the_mixture_borrows_only_if_someone_matches() {
    let groups = scenarios::multi_channel_groups();
    let fit = |case, variant| signal_matching(&groups, case, variant, 1);
    let (alone, helped) = (fit(UNMATCHED, Variant::Mixture), fit(MATCHED, Variant::Mixture));
    assert_eq!(alone.report.variant.as_deref(), Some("reference"));
    assert_eq!(alone.scorer, fit(UNMATCHED, Variant::Reference).scorer);
    assert_eq!(helped.report.variant.as_deref(), Some("bsm"));

    let [alone, helped] = [alone, helped].map(|fitted| fitted.report.responses.unwrap().target);
    let width = |band: &bayespell_inference::Band| band.upper[10] - band.lower[10];
    assert!(width(&helped[0]) < 0.6 * width(&alone[0]));
    let covered = (groups[0].responses[1].indexed_iter()).filter(|&((at, channel), &truth)| {
        (helped[channel].lower[at]..helped[channel].upper[at]).contains(&(truth as f32))
    });
    assert!(covered.count() >= 60, "of 70");
}

#[test]
fn sources_may_have_other_channels_and_the_opposite_polarity() {
    let mut generator = generator(1, 0);
    let person = Person::typical(20, 4, 2.0);
    let (own, mut source) =
        (person.spell(5, 10, &mut generator), person.spell(5, 10, &mut generator));
    source.epochs.invert_axis(ndarray::Axis(2));
    source.epochs *= -1.0;
    let unusable = [Person::typical(20, 1, 2.0), Person::typical(9, 4, 2.0)]
        .map(|person| person.spell(2, 3, &mut generator));
    let late = Person::with_bump((20, 16.0), &[2.0, 1.0, 0.0], &[1.0; 3], [0.7, 0.5]);
    let late = late.spell(5, 10, &mut generator);
    let sources = [&source, &unusable[0], &unusable[1], &late].map(Session::training);

    let settings = scenarios::simulation_settings(Variant::Bsm);
    let shares = Mutex::new(Vec::new());
    let progress = |share| shares.lock().unwrap().push(share);
    let report =
        fit_bsm_paper(&own.training(), &sources, &settings, 9, 1, &progress).unwrap().report;
    let found: Vec<f64> = report.sources.iter().map(|source| source.probability).collect();
    assert!(matches!(found[..], [same, other] if same > 0.9 && other < 0.1), "{found:?}");
    assert_eq!(report.warnings.len(), 2, "{:?}", report.warnings);
    assert!(report.patterns[0][0] > report.patterns[0][3], "{:?}", report.patterns);
    let shares = shares.into_inner().unwrap();
    assert!(shares.is_sorted() && shares.len() > 10 && shares.last() == Some(&1.0));
}

#[test]
fn sources_that_are_only_alike_help_a_short_calibration() {
    let person = |peak, correlation| {
        let heights = [1.0, 0.8, 0.5, 0.2, 0.0];
        Person::with_bump((20, peak), &heights, &[1.0; 5], [correlation, 0.5])
    };
    let gain = |seed| {
        let mut generator = generator(seed, 0);
        let [own, test] = [3, 40].map(|count| person(8.0, 0.7).spell(count, 4, &mut generator));
        // The source whose noise is the person's has the least similar response.
        let sources = [(7.0, 0.55), (8.5, 0.6), (9.0, 0.8), (11.0, 0.7)]
            .map(|(peak, correlation)| person(peak, correlation).spell(5, 15, &mut generator));
        let sources = sources.each_ref().map(Session::training);
        let [alone, helped] = [Variant::Reference, Variant::Mixture].map(|variant| {
            let settings = scenarios::simulation_settings(variant);
            let fitted = fit_bsm_paper(&own.training(), &sources, &settings, 100, seed, &|_| ());
            auc(&test.scores(&fitted.unwrap().scorer), &test.is_target)
        });
        helped - alone
    };
    let gains = Vec::from_iter((0..6).map(gain));
    assert!(mean(&gains) > 0.005, "{gains:?}");
}

/// The accuracy without and with interactions, and the fit with them.
fn regressions(difference: f64) -> ([f64; 2], Fitted) {
    let (person, mut generator) = (scenarios::interacting_person(difference), generator(1, 0));
    let (own, test) = (person.spell(19, 5, &mut generator), person.spell(1000, 5, &mut generator));
    let [without, with] = [false, true].map(|interactions| {
        let settings =
            SiRtgpSettings { link: Link::Probit, interactions, iterations: Count::of(300) };
        fit_si_rtgp(&own.training(), &settings, 100, 1, &|_| ()).unwrap()
    });
    ([&without, &with].map(|fitted| accuracy(&test.scores(&fitted.scorer), 5, 5)), with)
}

#[test]
fn interactions_help_where_targets_differ_in_correlation() {
    let ([without, with], fitted) = regressions(0.15);
    assert!(with > without + 0.08, "{without} without, {with} with");
    let selection = fitted.report.selection.unwrap();
    for pair in &selection.pairs {
        let is_true = TRUE_PAIRS.contains(&pair.channels);
        assert!(if is_true { pair.probability > 0.95 } else { pair.probability < 0.5 }, "{pair:?}");
    }
    let at_the_peak = |channel: usize| selection.samples[channel][8..13].iter().sum::<f32>();
    assert!((0..4).all(|channel| at_the_peak(channel) > at_the_peak(4).max(at_the_peak(5))));
    let [kept, left_out] = scenarios::interacting_person(0.15).window_ratios(&selection.samples);
    assert!(kept > 0.52 && left_out > 0.8, "{kept} of the response, {left_out} of the rest");
}

#[test]
fn interactions_cost_little_where_they_do_not() {
    let ([without, with], _) = regressions(0.0);
    assert!(with > without - 0.02, "{without} without, {with} with");
}
