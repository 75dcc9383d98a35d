//! Results depend on the time stamps, and on nothing else about the input.

use bayespell_speller::SpellerSettings;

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

#[test]
fn every_size_of_amplifier_types() {
    for (channels, rate) in [(1, 20.0), (1, 16_000.0), (16, 512.0), (32, 250.0), (256, 64.0)] {
        let inputs = Session::typing(channels, rate).inputs(64);
        let events = decode(&model(channels, rate), &SpellerSettings::default(), &inputs);
        assert_eq!(selected(&events), WORD, "{channels} channels at {rate} Hz");
    }
}

#[test]
fn a_model_works_at_another_rate() {
    for rate in [100.0, 500.0, 2048.0] {
        assert_eq!(
            selected(&Session::typing(12, rate).decode(&SpellerSettings::default())),
            WORD,
            "{rate} Hz"
        );
    }
}
