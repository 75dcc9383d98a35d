//! Scores mean what they claim.

use bayespell_inference::Report;
use bayespell_numerics::random::generator;
use bayespell_numerics::statistics::{auc, logistic, mean};
use bayespell_published::{fit_rda, fit_swlda};

use crate::METHODS;
use crate::scenarios::Person;

#[test]
fn scores_are_honest_log_likelihood_ratios() {
    let (person, mut generator) = (Person::typical(12, 4, 1.5), generator(1, 0));
    let (own, test) = (person.spell(6, 10, &mut generator), person.spell(100, 10, &mut generator));
    for (method, fit) in METHODS {
        let fitted = fit(&own.training()).unwrap();
        let scores = test.scores(&fitted.scorer);
        let found = auc(&scores, &test.is_target);
        assert!(found > 0.8, "{method}: AUC {found}");
        let forecast = auc(&fitted.held_out, &own.is_target);
        assert!((forecast - found).abs() < 0.05, "{method}: {forecast} held out, {found} later");

        for band in [-30.0..-1.0, -1.0..1.0, 1.0..30.0] {
            let (claimed, were): (Vec<f64>, Vec<f64>) = (scores.iter().zip(&test.is_target))
                .filter(|(score, _)| band.contains(*score))
                .map(|(score, &is_target)| (logistic(score - 5_f64.ln()), f64::from(is_target)))
                .unzip();
            let (claimed, were) = (mean(&claimed), mean(&were));
            assert!((claimed - were).abs() < 0.06, "{method}: {claimed} claimed, {were} targets");
        }
    }
}

#[test]
fn a_calibration_without_a_response_gives_little_evidence() {
    let (person, mut generator) = (Person::typical(12, 4, 0.0), generator(2, 0));
    let (own, test) = (person.spell(5, 5, &mut generator), person.spell(5, 5, &mut generator));
    for (method, fit) in METHODS {
        let scores = test.scores(&fit(&own.training()).unwrap().scorer);
        let size = mean(&scores.iter().map(|score| score.abs()).collect::<Vec<_>>());
        assert!(size < 0.2, "{method}: {size}");
    }
}

#[test]
fn a_seed_fixes_the_fit_and_its_report_survives_json() {
    let own = Person::typical(6, 3, 1.0).spell(3, 3, &mut generator(3, 0));
    for (method, fit) in METHODS {
        let fitted = fit(&own.training()).unwrap();
        assert_eq!(fitted, fit(&own.training()).unwrap(), "{method}");
        let json = serde_json::to_string(&fitted.report).unwrap();
        assert_eq!(serde_json::from_str::<Report>(&json).unwrap(), fitted.report, "{method}");
    }
}

#[test]
fn rda_sees_a_difference_in_variance_alone() {
    let (mut person, mut generator) = (Person::typical(6, 2, 0.0), generator(4, 0));
    person.covariances[1] *= 3.0;
    let (own, test) = (person.spell(5, 10, &mut generator), person.spell(10, 10, &mut generator));
    let found = auc(&test.scores(&fit_rda(&own.training()).unwrap().scorer), &test.is_target);
    assert!(found > 0.9, "{found}");
}

#[test]
fn swlda_finds_the_informative_sample_and_the_one_that_cancels_its_noise() {
    let mut person = Person::with_bump((8, 0.0), &[0.0; 2], &[1.0; 2], [0.0, 0.9]);
    person.responses[1][[5, 1]] = 1.0;
    let own = person.spell(5, 10, &mut generator(5, 0));
    let selected = fit_swlda(&own.training()).unwrap().report.selection.unwrap().samples;
    assert_eq!([selected[0][5], selected[1][5]], [1.0; 2]);
    assert!(selected.iter().flatten().sum::<f32>() <= 6.0, "{selected:?}");
}
