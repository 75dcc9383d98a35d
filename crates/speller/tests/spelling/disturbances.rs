//! However a run is disturbed, confident mistakes stay near the rate that is claimed.

use bayespell_inference::Method;
use bayespell_numerics::random::{Generator, generator};
use bayespell_speller::SpellerSettings;
use rand::RngExt;

use crate::session::{Session, TRIAL, decode, selections};

/// Weak enough for a clean run to err now and then.
const RESPONSE: f64 = 8.0;
const KEYS: [&str; 8] = ["Q", "U", "I", "C", "K", "_", "3", "Z"];

/// Applies one fault from a random moment on, for a random time.
fn disturb(session: &mut Session, away: &Session, generator: &mut Generator) {
    let samples = session.samples.len();
    let start = if generator.random_bool(0.3) { 0 } else { generator.random_range(0..samples) };
    let stretch = start..start + generator.random_range(256..4 * TRIAL);
    let mut change = |change: &dyn Fn(usize, usize, f64) -> f64| {
        session.map(
            |at, channel, value| {
                if stretch.contains(&at) { change(at, channel, value) } else { value }
            },
        );
    };
    let gain = 10_f64.powf(generator.random_range(-2.0..2.0));
    match generator.random_range(0..7) {
        0 => change(&|_, _, value| gain * value),
        1 => change(&|_, channel, value| value + 100.0 * gain * channel as f64),
        2 => change(&|_, _, _| 1e5),
        3 => change(&|at, channel, _| away.samples[at].1[channel]),
        4 => session.ring(start),
        5 => session.delay_markers(start, generator.random_range(0.15..2.0)),
        _ => session.stamp_on_arrival(generator.random_range(2..160)),
    }
}

#[test]
fn confident_mistakes_are_as_rare_as_claimed() {
    let model = Session::with_response(RESPONSE, &KEYS, true, 1).fit(Method::Bsm);
    let (mut trials, mut confident, mut wrong, mut expected) = (0, 0, 0, 0.0);
    for seed in 2..8 {
        let [clean, away] =
            [RESPONSE, 0.0].map(|it| Session::with_response(it, &KEYS, false, seed));
        for run in 0..12 {
            let (mut session, mut generator) = (clean.clone(), generator(seed, run));
            for _ in 0..generator.random_range(1..=3) {
                disturb(&mut session, &away, &mut generator);
            }
            let events = decode(&model, &SpellerSettings::default(), &session.inputs(32));
            for (trial, key, probability) in selections(&events) {
                if probability >= 0.9 {
                    confident += 1;
                    wrong += u32::from(key != KEYS[trial]);
                    expected += 1.0 - probability;
                }
            }
            trials += KEYS.len();
        }
    }
    let summary = format!("{wrong} of {confident} wrong in {trials} trials, {expected:.1} claimed");
    println!("{summary}");
    assert!(2 * confident > trials, "being sure of nothing is no way to pass: {summary}");
    assert!(f64::from(wrong) <= expected + 3.0 * f64::sqrt(expected), "{summary}");
}
