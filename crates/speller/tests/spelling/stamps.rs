//! Ragged time stamps type the right text, or nothing.

use bayespell_numerics::random::generator;
use bayespell_speller::SpellerSettings;
use rand::RngExt;

use crate::session::{CLEAN, MODEL, Session, WORD, decode, results, selected, warned};

/// Deliveries of `size` samples that come up to `delay` seconds late. Each is stamped on arrival,
/// and the earlier samples `step` seconds apart.
fn delivered(size: usize, delay: f64, step: f64) -> Session {
    let (mut session, mut generator) = (CLEAN.clone(), generator(1, 0));
    let (first, rest) = session.samples.split_at_mut(1 + size / 3);
    for delivery in [first].into_iter().chain(rest.chunks_mut(size)) {
        let arrival = delivery[delivery.len() - 1].0 + delay * generator.random::<f64>();
        for ((stamp, _), before) in delivery.iter_mut().rev().zip(0..) {
            *stamp = arrival - f64::from(before) * step;
        }
    }
    session
}

#[test]
fn bursts_and_wrong_rates_type_alike_in_any_chunks() {
    let settings = SpellerSettings { use_every_flash: true, ..Default::default() };
    for (size, declared, step) in [
        (128, 256.0, 1e-5),
        (300, 200.0, 0.0),
        (1, 320.0, 0.0),
        (32, 128.0, 1.0 / 128.0),
        (100, 500.0, 1.0 / 500.0),
    ] {
        let mut session = delivered(size, 0.005, step);
        session.info.rate = declared;
        let events = session.decode(&settings);
        assert_eq!(selected(&events), WORD, "deliveries of {size}");
        assert_eq!(warned(&events, "time stamps show 25"), declared != 256.0, "{size}");
        let otherwise = decode(&MODEL, &settings, &session.inputs_with_delay(7, 2560));
        assert!(results(otherwise) == results(events), "deliveries of {size}");
    }
}

#[test]
fn stamps_that_cannot_place_a_flash_type_nothing_and_say_why() {
    let mut whole_seconds = CLEAN.clone();
    whole_seconds.samples.iter_mut().for_each(|(stamp, _)| *stamp = stamp.floor());
    for session in [delivered(16, 0.25, 1.0 / 256.0), delivered(128, 0.3, 0.0), whole_seconds] {
        let events = session.decode(&SpellerSettings::default());
        assert!(selected(&events).is_empty() && warned(&events, "within 30 ms"));
    }
}
