use bayespell_fitting::Sources;
use bayespell_inference::Interval;
use serde_json::Value;

use super::*;
use crate::config::Layers;
use crate::rehearsal::Rehearsal;

fn context(defaults: &str) -> Context {
    Context::new(Layers::default(), true, None).unwrap().with_defaults(defaults).unwrap()
}

#[test]
fn the_simulated_person_types_by_eeg() {
    let context = context(&format!("{FOR_TEXT}stimuli.paradigm = 'adaptive'"));
    let summary = eeg::type_text(&context, context.speller_settings(None).unwrap(), "thank you");
    let summary: Value = serde_json::to_value(summary.unwrap()).unwrap();
    assert_eq!(summary["event"], "summary");
    assert_eq!(summary["simulated"], true);
    assert_eq!(summary["text"], "THANK YOU");
    assert!(summary["flashes"].as_f64() > Some(1.0), "{summary}");
}

#[test]
fn recorded_targets_get_their_intervals_and_the_higher_scores() {
    let context = context("stimuli.paradigm = 'adaptive'");
    let (config, settings) = (&context.config, context.calibration_settings(None));
    let settings = SpellerSettings { live: true, ..settings };
    let cued = Rehearsal::new(config, &settings, "", 0.0).calibrate(config, &settings).unwrap();
    let model = bayespell_fitting::fit(Some(&cued), &Sources::default(), &config.model, 1, &|_| {});
    let (scores, intervals): (Vec<f64>, Vec<_>) =
        recorded::score(cued, &model.unwrap()).into_iter().unzip();

    // Adaptive groups rest every key for two flashes.
    assert!(intervals.iter().flatten().all(|&interval| interval == Interval::Long));
    let is_target: Vec<bool> = intervals.iter().map(Option::is_some).collect();
    assert!(bayespell_numerics::statistics::auc(&scores, &is_target) > 0.7);
}
