//! Results depend on the time stamps, and on nothing else about the input.

use bayespell_speller::{Event, SpellerSettings};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::Index;

use crate::session::{CLEAN, MODEL, Session, WORD, decode, model, results, selected};

#[test]
fn chunk_size_and_arrival_order_change_nothing() {
    let mut ragged = CLEAN.clone();
    ragged.lose(|sample| (5000..5100).contains(&sample));
    ragged
        .samples
        .iter_mut()
        .enumerate()
        .for_each(|(sample, (stamp, _))| *stamp += 0.002 * (sample / 7 % 5) as f64);
    for session in [&*CLEAN, &ragged] {
        let run = |chunk, delay| {
            results(decode(
                &MODEL,
                &SpellerSettings::default(),
                &session.inputs_with_delay(chunk, delay),
            ))
        };
        let expected = run(32, 0);
        assert_eq!(selected(&expected), WORD);
        for (chunk, delay) in
            [(1, 0), (7, 0), (1000, 0), (usize::MAX / 2, 0), (32, 2560), (32, -2560)]
        {
            assert!(
                run(chunk, delay) == expected,
                "chunks of {chunk}, markers {delay} samples late"
            );
        }
    }
}

/// Stopping at 0.95 is meant to err now and then, which would hide what these tests look for.
fn on_all_evidence() -> SpellerSettings {
    SpellerSettings { use_every_flash: true, ..Default::default() }
}

#[test]
fn every_size_of_amplifier_types() {
    for (channels, rate) in [(1, 20.0), (1, 16_000.0), (16, 512.0), (32, 250.0), (256, 64.0)] {
        let inputs = Session::typing_clearly(channels, rate).inputs(64);
        let events = decode(&model(channels, rate), &on_all_evidence(), &inputs);
        assert_eq!(selected(&events), WORD, "{channels} channels at {rate} Hz");
    }
}

#[test]
fn a_model_works_at_another_rate() {
    for rate in [100.0, 500.0, 2048.0] {
        assert_eq!(
            selected(&Session::typing_clearly(12, rate).decode(&on_all_evidence())),
            WORD,
            "{rate} Hz"
        );
    }
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(40))]

    #[test]
    fn wild_stamps_and_values_give_only_proper_probabilities(
        stamps in vec((any::<Index>(), 1..400_usize, any::<f64>()), 0..4),
        values in vec((any::<Index>(), 0..12_usize, any::<f64>()), 0..20),
        onsets in vec((any::<Index>(), any::<f64>()), 0..4),
    ) {
        let mut session = CLEAN.clone();
        session.samples.truncate(3000);
        session.markers.truncate(70);
        for (start, length, shift) in stamps {
            session.samples.iter_mut().skip(start.index(3000)).take(length).for_each(|(stamp, _)| *stamp += shift);
        }
        values.into_iter().for_each(|(sample, channel, value)| sample.get_mut(&mut session.samples).1[channel] = value);
        onsets.into_iter().for_each(|(marker, onset)| marker.get_mut(&mut session.markers).1 = onset);
        for event in session.decode(&on_all_evidence()) {
            if let Event::Update { score, posterior, .. } = event {
                prop_assert!(score.is_finite() && (posterior.iter().sum::<f64>() - 1.0).abs() < 1e-9);
            }
        }
    }
}
