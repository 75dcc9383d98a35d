//! What the fixed schedules promise, on layouts of every shape.

use std::collections::HashSet;

use bayespell_paradigm::{Layout, Paradigm, Schedule, Symbol};
use proptest::prelude::*;

fn layouts() -> impl Strategy<Value = Layout> {
    (2..90_usize, 1..12_usize).prop_map(|(keys, columns)| {
        let names: Vec<String> = (0..keys).map(|key| key.to_string()).collect();
        Layout::new(&names.chunks(columns).map(<[String]>::to_vec).collect::<Vec<_>>()).unwrap()
    })
}

fn take(schedule: &mut Schedule, flashes: usize) -> Vec<Vec<Symbol>> {
    let flash = |_| {
        let group = schedule.group().to_vec();
        schedule.advance();
        group
    };
    (0..flashes).map(flash).collect()
}

#[test]
fn sequences_have_their_published_lengths() {
    let layout = Layout::built_in("8x9").unwrap();
    let length = |paradigm| Schedule::new(paradigm, &layout, 0).map(|it| it.sequence_length());
    assert_eq!(length(Paradigm::RowColumn), Some(17));
    assert_eq!(length(Paradigm::Checkerboard), Some(24));
    assert_eq!(length(Paradigm::Single), Some(72));
    assert_eq!(length(Paradigm::Adaptive), None);
}

proptest! {
    #[test]
    fn every_sequence_lights_every_key_and_tells_all_apart(
        layout in layouts(),
        paradigm in prop::sample::select(
            &[Paradigm::RowColumn, Paradigm::Checkerboard, Paradigm::Single][..],
        ),
        seed: u64,
    ) {
        let mut schedule = Schedule::new(paradigm, &layout, seed).unwrap();
        let length = schedule.sequence_length();
        let flashes = take(&mut schedule, 3 * length);
        prop_assert!(flashes.iter().all(|group| !group.is_empty() && group.is_sorted()));
        for sequence in flashes.chunks(length) {
            let code = |key| sequence.iter().map(|group| group.contains(&key)).collect();
            let codes: HashSet<Vec<bool>> = layout.symbols().map(code).collect();
            prop_assert_eq!(codes.len(), layout.keys().len());
            prop_assert!(codes.iter().all(|code| code.contains(&true)));
        }
        prop_assert!(flashes.windows(2).all(|pair| pair[0] != pair[1]));
    }

    #[test]
    fn a_checkerboard_parts_neighbours_in_space_and_repeats_in_time(layout in layouts(), seed: u64) {
        let flashes = take(&mut Schedule::new(Paradigm::Checkerboard, &layout, seed).unwrap(), 60);
        for pair in flashes.windows(2) {
            let colour = |&key: &Symbol| (layout.position(key).0 + layout.position(key).1) % 2;
            prop_assert_eq!(pair[0].iter().map(colour).collect::<HashSet<_>>().len(), 1);
            prop_assert!(pair[0].iter().all(|key| !pair[1].contains(key)));
        }
    }
}
