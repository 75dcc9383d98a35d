//! The posterior against Bayes' rule written out, and the rules for stopping.

use bayespell_checked::Count;
use bayespell_inference::{Belief, Rule, ScoreDensities, StoppingSettings};
use bayespell_paradigm::{Layout, Paradigm, Symbol};
use proptest::collection::vec;
use proptest::prelude::*;

const DENSITIES: ScoreDensities = ScoreDensities { detectability: 1.5, gains: [0.5, 0.8, 1.0] };

fn flash(belief: &mut Belief, number: usize, key: usize, score: f64) {
    belief.observe(number, &[Symbol::new(key)], score, &[], &DENSITIES);
}

/// The posterior from the normal densities themselves. A flash without a score is damaged.
fn exact(prior: &[f64], flashes: &[(Vec<bool>, Option<f64>)]) -> Vec<f64> {
    let variance = DENSITIES.detectability.powi(2);
    let joint = |key: usize| {
        let (mut product, mut since) = (prior[key], 2);
        for (lit, score) in flashes {
            let gain = if lit[key] { DENSITIES.gains[since.min(2)] } else { 0.0 };
            let error = score.map_or(0.0, |score| score - (gain - 0.5) * variance);
            product *= (-error * error / (2.0 * variance)).exp();
            since = if lit[key] { 0 } else { since + 1 };
        }
        product
    };
    let total: f64 = (0..prior.len()).map(joint).sum();
    (0..prior.len()).map(|key| joint(key) / total).collect()
}

#[test]
fn nothing_is_selected_on_the_prior_alone() {
    let (stopping, mut belief) = (StoppingSettings::default(), Belief::new(3, 1, Rule::Mean));
    let refuses = |it: &Belief| !it.is_sure(&stopping, false) && !it.may_force(&stopping, false);
    assert!(refuses(&belief));
    belief.start(&[0.98, 0.01, 0.01]);
    assert!(refuses(&belief));
    flash(&mut belief, 0, 1, -5.0);
    flash(&mut belief, 1, 2, -5.0);
    assert!(refuses(&belief), "the leader has not flashed");
    flash(&mut belief, 2, 0, 0.5);
    assert!(!belief.is_sure(&stopping, false), "its own flash shows too little");
    for number in 3..18 {
        flash(&mut belief, number, (number + 1) % 3, if number % 3 == 2 { 2.0 } else { -2.0 });
    }
    assert!(belief.is_sure(&stopping, false));

    belief.start(&[0.98, 0.01, 0.01]);
    flash(&mut belief, 0, 0, -0.1);
    assert!(belief.leader().1 > 0.95 && refuses(&belief), "the EEG speaks against the leader");
}

#[test]
fn no_key_wins_by_elimination() {
    let (stopping, mut belief) = (StoppingSettings::default(), Belief::new(2, 1, Rule::Mean));
    for number in 0..20 {
        flash(&mut belief, number, number % 2, if number % 2 == 0 { 1.125 } else { -1.125 });
    }
    assert!(belief.is_sure(&stopping, true), "the person has been attending");

    belief.start(&[]);
    (0..6).for_each(|number| flash(&mut belief, 3 * number, 1, -1.125));
    assert!(belief.leader().1 > 0.99 && belief.checked_leader().1 < 0.51);
    assert!(!belief.is_sure(&stopping, false) && belief.may_force(&stopping, false));
    assert!(!belief.may_force(&stopping, true));
}

#[test]
fn it_takes_more_to_convince_after_a_trial_of_looking_away() {
    let (stopping, mut belief) = (StoppingSettings::default(), Belief::new(3, 1, Rule::Mean));
    let mut flashes_until_sure = |target: Option<usize>| {
        belief.start(&[1.0; 3]);
        (0..60).find(|&number| {
            let score = if target == Some(number % 3) { 1.125 } else { -1.125 };
            flash(&mut belief, number, number % 3, score);
            belief.is_sure(&stopping, true)
        })
    };
    flashes_until_sure(Some(0)).unwrap();
    let at_first = flashes_until_sure(Some(0)).unwrap();
    assert_eq!(flashes_until_sure(None), None);
    assert!(flashes_until_sure(Some(0)).unwrap() > at_first);
}

#[test]
fn a_lasting_rise_in_all_scores_is_learnt_and_favours_no_key() {
    let mut belief = Belief::new(3, 1, Rule::Mean);
    for _ in 0..20 {
        belief.start(&[]);
        for number in 0..30 {
            flash(&mut belief, number, number % 3, if number % 3 == 0 { 1.625 } else { -0.625 });
        }
    }
    belief.start(&[]);
    (0..4).for_each(|number| flash(&mut belief, 3 * number, 1, 0.5));
    assert!(belief.probabilities()[1] < 0.42, "without the rise of 0.5 it would be 0.79");
}

#[test]
fn the_credible_interval_shows_how_the_draws_disagree() {
    let mut belief = Belief::new(2, 101, Rule::Mean);
    let scores: Vec<f32> = (-50..=50_i8).map(|step| f32::from(step) / 45.0).collect();
    belief.observe(0, &[Symbol::new(0)], 0.0, &scores, &DENSITIES);
    let [low, high] = belief.credible_intervals()[0];
    assert!((low - 0.268_941).abs() < 1e-5 && (high - 0.731_059).abs() < 1e-5, "{low} {high}");
}

#[test]
fn the_cap_leaves_room_for_fifteen_sequences_unless_it_is_set() {
    let (mut stopping, layout) = (StoppingSettings::default(), Layout::default());
    assert_eq!(stopping.cap(Paradigm::RowColumn, &layout), 300);
    assert_eq!(stopping.cap(Paradigm::Single, &layout), 540);
    stopping.max_flashes = Some(Count::of(40));
    assert_eq!(stopping.cap(Paradigm::Single, &layout), 40);
}

proptest! {
    #[test]
    fn both_rules_are_bayes_rule(
        prior in vec(0.01..1.0, 5),
        flashes in vec((vec(any::<bool>(), 5), prop::option::of([-4.0..4.0_f32, -4.0..4.0])), 0..30),
    ) {
        let under = |score: fn([f32; 2]) -> f32| {
            let scored = flashes.iter().map(|(lit, it)| (lit.clone(), it.map(score).map(f64::from)));
            exact(&prior, &scored.collect::<Vec<_>>())
        };
        let draws = under(|it| it[0]).into_iter().zip(under(|it| it[1]));
        let average = draws.map(|(first, second)| (first + second) / 2.0).collect();
        let mean = |[first, second]: [f32; 2]| (first + second) / 2.0;
        for (rule, expected) in [(Rule::Mean, under(mean)), (Rule::Average, average)] {
            let mut belief = Belief::new(5, 2, rule);
            belief.start(&prior);
            for (number, (lit, scores)) in flashes.iter().enumerate() {
                let lit: Vec<Symbol> = (0..5).filter(|&key| lit[key]).map(Symbol::new).collect();
                match scores {
                    Some(it) => belief.observe(number, &lit, mean(*it).into(), it, &DENSITIES),
                    None => belief.skip(number, &lit),
                }
            }
            for (found, expected) in belief.probabilities().iter().zip(expected) {
                prop_assert!((found - expected).abs() < 1e-9, "{rule:?}: {found} {expected}");
            }
        }
    }

    #[test]
    fn any_input_leaves_probabilities(
        prior in vec(prop_oneof![Just(0.0), 0.0..1.0, prop::num::f64::ANY], 3..6),
        flashes in vec((vec(0..6_usize, 0..8), vec(prop::num::f32::ANY, 1..4)), 0..20),
    ) {
        for rule in [Rule::Integral, Rule::Mean, Rule::Average] {
            let mut belief = Belief::new(4, 2, rule);
            belief.start(&prior);
            for (number, (lit, scores)) in flashes.iter().enumerate() {
                let lit: Vec<Symbol> = lit.iter().copied().map(Symbol::new).collect();
                belief.observe(number, &lit, scores[0].into(), &scores[1..], &DENSITIES);
            }
            for probabilities in [belief.probabilities(), belief.checked_probabilities()] {
                prop_assert!((probabilities.iter().sum::<f64>() - 1.0).abs() < 1e-9);
                prop_assert!(probabilities.iter().all(|&probability| probability >= 0.0));
            }
        }
    }
}
