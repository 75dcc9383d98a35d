//! What the operator can expect, from the scores of held-out flashes.

use bayespell_inference::{Belief, Forecast, Model, StoppingSettings};
use bayespell_numerics::random::generator;
use bayespell_numerics::statistics::auc;
use bayespell_paradigm::{Paradigm, Schedule, Symbol};
use rand::RngExt;

use crate::latency;
use crate::moments::ScoreMoments;
use crate::person::Person;

const SIMULATED_TRIALS: usize = 200;
/// Below this detectability (an AUC of 0.64), a symbol takes minutes.
const LEAST_DETECTABILITY: f64 = 0.5;
/// The classes must be this many standard errors apart, which chance gives once in 100 times.
const LEAST_SIGNIFICANCE: f64 = 2.33;

/// Adds the forecast and its warnings to the report. `held_out` has a score for each flash, or none.
pub(crate) fn add_to(model: &mut Model, person: &Person, held_out: &[f64], seed: u64) {
    model.report.warnings.extend(latency::warning(person));
    if held_out.is_empty() {
        return model.report.warnings.push(
            "The calibration is too short to be tested on unseen flashes, so the model may be \
             surer than it should be. Calibrate on five symbols or more."
                .to_owned(),
        );
    }
    let moments = ScoreMoments::of(held_out, &person.chances(), 0.0);
    let forecast = Forecast {
        auc: auc(held_out, &person.is_target),
        flashes_per_symbol: flashes_per_symbol(model, held_out, &person.is_target, seed),
        usable: is_usable(&moments, 0.0),
    };
    model.report.forecast = Some(forecast);
    if !forecast.usable {
        model.report.warnings.push(format!(
            "The calibration shows no usable response (AUC {:.2}, where guessing gives 0.5), so \
             typing will be slow and often wrong. Check the electrodes, check that the person \
             can see and count the cued symbol's flashes, and calibrate again for longer.",
            forecast.auc
        ));
    }
    if person.distinct_trials().len() < 2 {
        model.report.warnings.push(
            "The calibration has only one symbol, so the forecast is rough. Calibrate on five \
             symbols or more."
                .to_owned(),
        );
    }
}

/// Whether held-out scores show a usable response, with `margin` standard errors to spare.
pub(crate) fn is_usable(held_out: &ScoreMoments, margin: f64) -> bool {
    let error = held_out.separation_variance().sqrt();
    let least = (LEAST_DETECTABILITY * held_out.variance().sqrt()).max(LEAST_SIGNIFICANCE * error);
    error.is_finite() && held_out.separation() > least + margin * error
}

/// Spells with rows and columns, drawing each flash's score from the held-out ones of its class.
fn flashes_per_symbol(model: &Model, held_out: &[f64], is_target: &[bool], seed: u64) -> f64 {
    let mut scores = [Vec::new(), Vec::new()];
    for (&score, &is_target) in held_out.iter().zip(is_target) {
        scores[usize::from(is_target)].push(score);
    }
    let (layout, stopping) = (&model.layout, StoppingSettings::default());
    let (symbols, cap) = (layout.symbols().len(), stopping.cap(Paradigm::RowColumn, layout));
    let mut schedule =
        Schedule::new(Paradigm::RowColumn, layout, seed).expect("rows and columns have an order");
    let mut generator = generator(seed, 0);
    // One for all trials, since only a run's first needs the evidence that attention takes.
    let mut belief = Belief::new(symbols, 0, stopping.rule);
    let mut flashes = 0;
    for trial in 0..SIMULATED_TRIALS {
        belief.start(&[]);
        schedule.restart();
        for flash in 0..cap {
            let class = schedule.group().contains(&Symbol::new(trial % symbols));
            let scores = &scores[usize::from(class)];
            let score = scores[generator.random_range(0..scores.len())];
            belief.observe(flash, schedule.group(), score, &[], &model.densities);
            schedule.advance();
            flashes += 1;
            if belief.is_sure(&stopping, false) {
                break;
            }
        }
    }
    f64::from(flashes) / SIMULATED_TRIALS as f64
}
