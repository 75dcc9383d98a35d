//! GDF files, beyond what MNE-Python reads.

use std::fs;

use proptest::prelude::*;

use crate::mne::fixture;
use crate::support::{assert_read_or_refused, assert_refused, assert_warns, read, seeded, spoiled};

fn put(file: &mut [u8], start: usize, bytes: &[u8]) {
    file[start..][..bytes.len()].copy_from_slice(bytes);
}

/// Version 2.51, with records of 0.5 s. It has two samples of 24 bits, a signal without a rate, and
/// one sample of 8 bits; and it describes its first two event types.
fn latest_version() -> Vec<u8> {
    let mut file = vec![0; 5 * 256];
    put(&mut file, 0, b"GDF 2.51");
    put(&mut file, 184, &[5]);
    put(&mut file, 236, &[1]);
    put(&mut file, 244, &0.5_f64.to_le_bytes());
    put(&mut file, 252, &[3]);
    for (index, (samples, kind)) in [(2, 279_u32), (0, 16), (1, 2)].into_iter().enumerate() {
        put(&mut file, 256 + 3 * 112 + 8 * index, &2.0_f64.to_le_bytes());
        put(&mut file, 256 + 3 * 128 + 8 * index, &1.0_f64.to_le_bytes());
        put(&mut file, 256 + 3 * 216 + 4 * index, &[samples]);
        put(&mut file, 256 + 3 * 220 + 4 * index, &kind.to_le_bytes());
    }
    put(&mut file, 4 * 256, b"\x03\x02\0\0ab\x01\x0c\0\0\0S  7\0S  2\0\0");
    file.extend([0xfe, 0xff, 0xff, 0, 0, 1, 200]);
    file.extend([5, 3, 0, 0].into_iter().chain(8.0_f32.to_le_bytes()));
    file.extend([1_u32, 2, 3].into_iter().flat_map(u32::to_le_bytes));
    file.extend([2_u16, 0x7fff, 3].into_iter().flat_map(u16::to_le_bytes).chain([0; 24]));
    file
}

#[test]
fn mixed_types_and_described_events_are_read() {
    let (recording, series) = read(latest_version()).unwrap();
    assert_eq!((recording.format(), recording.warnings()), ("GDF", &[][..]));
    assert_eq!(series[0].stamps, [0.0, 0.25]);
    assert_eq!([&series[0].numbers[..], &series[1].numbers], [&[-4.0, 131_072.0][..], &[400.0]]);
    assert_eq!(series[2].texts, ["S  2", "3"]);
    assert_eq!(series[2].stamps, [0.0, 0.25]);
}

#[test]
fn openvibes_ranges_and_missing_event_rate_are_read() {
    let mut file = fs::read(fixture("1-float64.gdf")).unwrap();
    let (physical, digital) = (f64::from(f32::MAX) / 2.0, i64::MAX / 2);
    put(&mut file, 256 + 3 * 104, &(-physical).to_le_bytes());
    put(&mut file, 256 + 3 * 112, &physical.to_le_bytes());
    put(&mut file, 256 + 3 * 120, &(i64::MIN / 2).to_le_bytes());
    put(&mut file, 256 + 3 * 128, &digital.to_le_bytes());
    put(&mut file, 1024, &(12.5 * digital as f64 / physical).to_le_bytes());
    put(&mut file, 1024 + 16 * 24 + 1, &[0; 3]);
    let (_, series) = read(file).unwrap();
    assert!((series[0].numbers[0] - 12.5).abs() < 1e-9);
    assert_eq!(series[1].stamps, [0.0, 5.0 / 256.0, 15.0 / 256.0]);
}

#[test]
fn a_cut_file_keeps_its_whole_records() {
    let file = fs::read(fixture("1-float64.gdf")).unwrap();
    for length in 1000..file.len() {
        let result = read(&file[..length]);
        assert_eq!(result.is_ok(), length >= 1024);
        // A file need not have a table of events.
        if let Some((recording, series)) = result.ok().filter(|_| length != 1024 + 16 * 24) {
            assert_eq!(series[0].stamps.len(), ((length - 1024) / 24).min(16));
            assert_warns(&recording, "truncated");
        }
    }
}

#[test]
fn absurd_headers_are_refused() {
    for (start, bytes, cause) in [
        (4, &b"3.00"[..], "not GDF 1 or 2"),
        (252, &[0, 16], "1 to 1024"),
        (184, &[2], "512 bytes for 3 signals"),
        (244, &[0; 8], "duration"),
        (256 + 3 * 220, &[18, 0], "data type 18"),
    ] {
        let mut file = latest_version();
        put(&mut file, start, bytes);
        assert_refused(file, cause);
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn a_spoiled_file_is_read_or_refused(file in spoiled(latest_version())) {
        assert_read_or_refused(&file);
    }
}
