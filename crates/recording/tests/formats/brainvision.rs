//! BrainVision's files, beyond what MNE-Python reads.

use bayespell_recording::Recording;
use proptest::prelude::*;

use crate::folder::{assert_read_or_refused, assert_refused, read};
use crate::support::{Series, assert_warns, seeded, spoiled};

const HEADER: &str = "Brain Vision Data Exchange Header File Version 1.0
[Common Infos]
DataFile=$b.eeg
MarkerFile=C:\\Vision\\run.vmrk
DataFormat=BINARY
DataOrientation=MULTIPLEXED
NumberOfChannels=2
SamplingInterval=4000
[Binary Infos]
BinaryFormat=INT_16
[Channel Infos]
Ch1=Cz,,0.5,µV
Ch2=Pz,,2
";
const MARKERS: &str = r#"Brain Vision Data Exchange Marker File, Version 1.0
[Marker Infos]
; Mk<number>=<type>,<description>,<sample>,<length>,<channel>
Mk1=New Segment,,1,1,0,20200101120000000000
Mk2=Stimulus,S  4,2,1,0
Mk3=Response,4,2,1,0
Mk4=Comment,{"event":"flash"\1"symbols":[0]},1,1,0
"#;
const DATA: [u8; 8] = [1, 0, 2, 0, 3, 0, 0xff, 0xff];

fn files<'a>(header: &'a str, markers: &'a str, data: &'a [u8]) -> [(&'static str, &'a [u8]); 3] {
    [("run.vhdr", header.as_bytes()), ("run.vmrk", markers.as_bytes()), ("run.eeg", data)]
}

fn changed(from: &str, to: &str, data: &[u8]) -> (Recording, Vec<Series>) {
    read(&files(&HEADER.replace(from, to), MARKERS, data)).unwrap()
}

#[test]
fn any_of_the_three_files_opens_the_recording() {
    let mut files = files(HEADER, MARKERS, &DATA);
    for _ in 0..3 {
        files.rotate_left(1);
        let (recording, series) = read(&files).unwrap();
        assert_eq!((recording.format(), recording.warnings()), ("BrainVision", &[][..]));
        assert_eq!(
            (recording.streams()[0].info.rate, &series[0].stamps[..]),
            (250.0, &[0.0, 0.004][..])
        );
        assert_eq!(series[0].numbers, [0.5, 4.0, 1.5, -2.0]);
        assert_eq!(series[1].texts, [r#"{"event":"flash","symbols":[0]}"#, "S  4", "Response/4"]);
        assert_eq!(series[1].stamps, [0.0, 0.004, 0.004]);
    }
}

#[test]
fn every_way_of_storing_gives_its_values() {
    for (from, to, expected) in [
        ("=INT_16", "=UINT_16", &[0.5, 4.0, 1.5, 131_070.0][..]),
        ("=INT_16", "=INT_16\nUseBigEndianOrder=YES", &[128.0, 1024.0, 384.0, -2.0]),
        ("=INT_16", "=INT_16\nDataOffset=2\nTrailerSize=2", &[1.0, 6.0]),
        ("MULTIPLEXED", "VECTORIZED", &[0.5, 6.0, 1.0, -2.0]),
    ] {
        let (recording, series) = changed(from, to, &DATA);
        assert_eq!((&series[0].numbers[..], recording.warnings()), (expected, &[][..]), "{to}");
    }
}

#[test]
fn long_files_stream_in_either_orientation() {
    let value = |sample: usize, channel: usize| (sample % 999 + 1000 * channel) as i16;
    let by_sample = (0..300_000).flat_map(|sample| [value(sample, 0), value(sample, 1)]);
    let by_channel = (0..2).flat_map(|channel| (0..300_000).map(move |at| value(at, channel)));
    let bytes = |values: Vec<i16>| Vec::from_iter(values.into_iter().flat_map(i16::to_le_bytes));
    let (_, multiplexed) = changed("MULTIPLEXED", "multiplexed", &bytes(by_sample.collect()));
    let (_, vectorized) = changed("MULTIPLEXED", "VECTORIZED", &bytes(by_channel.collect()));
    assert_eq!(multiplexed[0].numbers[599_998..], [149.5, 2598.0]);
    assert!(multiplexed[0].numbers == vectorized[0].numbers);
}

#[test]
fn what_is_missing_or_renamed_is_told() {
    let (recording, series) = changed("$b.eeg", "before.eeg", &DATA[..7]);
    ["in its place", "truncated"].iter().for_each(|word| assert_warns(&recording, word));
    assert_eq!(series[0].numbers, [0.5, 4.0]);
    assert_warns(&changed("run.vmrk", "run.mrk", &DATA).0, "not beside it");
    for (last, warning) in
        [("Mk5=New Segment,,2,1,0\n", "segments"), ("Mk5=Stimulus,S  1,1", "truncated")]
    {
        let (recording, series) = read(&files(HEADER, &format!("{MARKERS}{last}"), &DATA)).unwrap();
        assert_warns(&recording, warning);
        assert_eq!(series[1].texts.len(), 3);
    }
}

#[test]
fn what_would_give_wrong_values_is_refused() {
    for (from, to, cause) in [
        ("$b.eeg", "run.dat", "not beside it"),
        ("Channels=2", "Channels=3", "Ch1 to Ch3"),
        ("Channels=2", "Channels=2000", "1 to 1024"),
        ("=4000", "=0", "SamplingInterval"),
        ("0.5,µV", "0,5,µV", "line 12 has no usable resolution"),
        ("INT_16", "INT_8", "BinaryFormat is \"INT_8\""),
        ("=BINARY", "=BINARY\nDataType=FREQUENCYDOMAIN", "DataType"),
        ("=BINARY", "=ASCII\nDecimalSymbol=;", "DecimalSymbol"),
        ("MULTIPLEXED", "VECTORIZED\nDataPoints=3", "DataPoints"),
    ] {
        assert_refused(&files(&HEADER.replace(from, to), MARKERS, &DATA), cause);
    }
    assert_refused(&files(HEADER, &MARKERS.replace("4,2,", "4,x,"), &DATA), "in run.vmrk: line 5");
    assert_refused(&files(HEADER, MARKERS, &[]), "in run.eeg: it is empty");
    assert_refused(
        &files(&HEADER.replace("BINARY", "ASCII"), MARKERS, b"1 2\n3\n"),
        "line 2 of its data",
    );
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn spoiled_files_are_read_or_refused(header in spoiled(HEADER.into()), markers in spoiled(MARKERS.into())) {
        for (header, markers) in [(&header[..], MARKERS.as_bytes()), (HEADER.as_bytes(), &markers)] {
            assert_read_or_refused(&[("run.vhdr", header), ("run.vmrk", markers), ("run.eeg", &DATA)]);
        }
    }
}
