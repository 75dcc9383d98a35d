//! XDF files that were cut or damaged.

use bayespell_recording::Recording;
use proptest::prelude::*;

use crate::support::{assert_read_or_refused, assert_warns, gzip, read, saved, seeded, spoiled};
use crate::xdf::{every_format, foreign_start, framed, pair, with_clock_reset};

const BOUNDARY: &[u8] = b"\x01\x12\x05\0C\xa5F\xdc\xcb\xf5A\x0f\xb3\x0e\xd5Fs\x83\xcb\xe4";

#[test]
fn a_file_cut_at_any_byte_is_read_as_far_as_it_goes() {
    let plain = every_format(3);
    let (_, whole) = read(&plain).unwrap();
    for (file, is_plain) in [(gzip(&plain), false), (plain, true)] {
        let mut most = None;
        for length in 0..file.len() {
            let Ok((recording, series)) = read(&file[..length]) else {
                // Only a cut within the signature leaves nothing to recognise.
                assert!(most.is_none() && length < if is_plain { 4 } else { 100 });
                continue;
            };
            assert_warns(&recording, "truncated");
            assert!(whole.iter().zip(&series).all(|(whole, part)| whole.starts_with(part)));
            let count: usize = series.iter().map(|series| series.stamps.len()).sum();
            let before = most.replace(count).unwrap_or(0);
            assert!(count >= before && (count <= before + 1 || !is_plain));
        }
        assert_eq!(most, Some(3 * 13));
    }
}

#[test]
fn damage_costs_only_the_way_to_the_next_boundary() {
    let intact = every_format(600);
    let (_, whole) = read(&intact).unwrap();
    for filler in [0x00, 0x55, 0xff] {
        let mut file = intact.clone();
        file[100_000..100_200].fill(filler);
        let (recording, series) = read(file).unwrap();
        assert_warns(&recording, "skipped");
        for (part, whole) in series.iter().zip(&whole) {
            assert!(part.stamps.len() > whole.stamps.len() * 3 / 4);
            assert_eq!(part.stamps.last(), whole.stamps.last());
        }
    }
}

#[test]
fn damage_without_a_boundary_ends_the_file() {
    let (recording, series) =
        read([foreign_start(), pair(1.0), vec![0xee; 9], pair(2.0)].concat()).unwrap();
    assert_warns(&recording, "nothing after it");
    assert_eq!(series[0].stamps, [1.0, 1.5]);
}

#[test]
fn after_damage_no_stamp_is_guessed() {
    let unstamped = framed(3, &[1, 1, 0, 9]);
    let file = [foreign_start(), pair(1.0), vec![0xee], BOUNDARY.into(), unstamped, pair(9.0)];
    assert_eq!(read(file.concat()).unwrap().1[0].stamps, [1.0, 1.5, 9.0, 9.5]);
}

#[test]
fn false_lengths_allocate_nothing_and_unknown_chunks_are_passed() {
    let huge = [8, 0, 0, 0, 0, 0, 0, 0, 0x70];
    for claim in [framed(3, &huge), [&huge[..], &[1, 0]].concat(), framed(99, b"new")] {
        let file = [foreign_start(), claim, BOUNDARY.into(), pair(1.0)];
        assert_eq!(read(file.concat()).unwrap().1[0].stamps, [1.0, 1.5]);
    }
}

#[test]
fn a_file_that_shrinks_under_a_cursor_is_an_error() {
    let file = saved(every_format(50));
    let recording = Recording::open(file.path()).unwrap();
    file.as_file().set_len(9000).unwrap();
    let last = recording.chunks(&[1]).unwrap().last().unwrap();
    assert!(last.unwrap_err().to_string().contains("changed"));
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn a_spoiled_file_is_read_or_refused(
        file in prop_oneof![
            spoiled([every_format(9), BOUNDARY.into()].concat()),
            spoiled(gzip(&every_format(9))),
            spoiled(with_clock_reset()),
        ],
    ) {
        assert_read_or_refused(&file);
    }
}
