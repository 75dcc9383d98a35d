//! The likelihood against the densities that it stands for.

use bayespell_numerics::linalg::Cholesky;
use ndarray::{Array1, Array2};
use proptest::collection::vec;
use proptest::prelude::*;

use super::*;
use crate::Gaze;

const DETECTABILITY: f64 = 1.5;

/// Flashes of one key each, with the seconds since the last and a standardised score.
fn trials() -> impl Strategy<Value = Vec<(usize, f64, f64)>> {
    vec((0..36_usize, 0.12..0.4, -2.0..3.0), 1..25)
}

fn weighed(trial: &[(usize, f64, f64)], model: &TrialModel, rule: Rule) -> (Belief, Vec<Flash>) {
    let (mut belief, mut onset) = (Belief::on(&Layout::default(), 0, rule), 0.0);
    let mut flashes = Vec::new();
    for (number, &(key, interval, standardised)) in trial.iter().enumerate() {
        onset += interval;
        let flash = Flash { number, onset, symbols: vec![Symbol::new(key)] };
        let score = DETECTABILITY * (standardised - DETECTABILITY / 2.0);
        belief.weigh(&flash, &[], Some(&Scores::only(score)), model);
        flashes.push(flash);
    }
    (belief, flashes)
}

/// The logarithm of the scores' joint normal density, if the key's responses have this `size`.
fn log_density(key: usize, size: f64, flashes: &[Flash], scores: &Array1<f64>) -> f64 {
    let (model, count) = (TrialModel::typical(DETECTABILITY), flashes.len());
    let overlaps = Array2::from_shape_fn((count, count), |(first, second)| {
        model.overlap.at(flashes[first].onset - flashes[second].onset)
    });
    let mut gaze = Gaze::at(Symbol::new(key), &Layout::default());
    let gains =
        Array1::from_iter(flashes.iter().map(|it| gaze.typical_gain(it.onset, &it.symbols)));
    let responses = gains * (size * model.sizes.response * model.usual_gain());
    let errors = scores - model.sizes.offset - overlaps.dot(&responses);
    -errors.dot(&Cholesky::new(overlaps.view()).unwrap().solve_vector(errors.view())) / 2.0
}

#[test]
fn no_response_at_all_is_not_excused_twice() {
    let mut model = TrialModel::typical(4.0);
    model.lapses = 0.02;
    let mut belief = Belief::new(7, 0, Rule::Integral);
    let nothing = Scores::only(4.0 * (model.sizes.offset - 2.0));
    for number in 0..140 {
        let symbols = vec![Symbol::new(number % 7)];
        belief.weigh(
            &Flash { number, onset: 0.2 * number as f64, symbols },
            &[],
            Some(&nothing),
            &model,
        );
        assert!(belief.checked_leader().1 < 0.2, "after {number}");
    }
    assert!(belief.doubt().is_some());
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(24))]

    #[test]
    fn the_posterior_is_that_of_the_scores_joint_density(trial in trials()) {
        let (belief, flashes) = weighed(&trial, &TrialModel::typical(DETECTABILITY), Rule::Mean);
        let scores = Array1::from_iter(trial.iter().map(|(.., score)| *score));
        let mut exact = Vec::from_iter((0..36).map(|key| log_density(key, 1.0, &flashes, &scores)));
        normalise(&mut exact);
        for (found, exact) in belief.probabilities().iter().zip(exact) {
            prop_assert!((found - exact).abs() < 1e-6, "{found} {exact}");
        }
    }

    #[test]
    fn the_integral_is_the_mean_likelihood_over_sizes(trial in trials()) {
        let model = TrialModel::typical(DETECTABILITY);
        let (belief, flashes) = weighed(&trial, &model, Rule::Integral);
        let scores = Array1::from_iter(trial.iter().map(|(.., score)| *score));
        let over_sizes = |key| {
            let deviations = (-10..=10).map(|step| f64::from(step) / 2.0);
            let mut terms = Vec::from_iter(deviations.map(|deviation| {
                let size = 1.0 + deviation * model.spread;
                log_density(key, size, &flashes, &scores) - deviation * deviation / 2.0
            }));
            normalise(&mut terms)
        };
        let mut exact = Vec::from_iter((0..36).map(over_sizes));
        normalise(&mut exact);
        for (found, exact) in belief.probabilities().iter().zip(exact) {
            prop_assert!((found - exact).abs() < 1e-3, "{found} {exact}");
        }
    }
}
