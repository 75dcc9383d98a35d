//! EDF and BDF files.

use proptest::prelude::*;

use crate::support::{
    assert_close, assert_read_or_refused, assert_refused, assert_warns, gzip, read, seeded, spoiled,
};

/// A header for records of one second. A signal is a label and its samples a record.
pub(crate) fn header(
    version: &[u8],
    variant: &str,
    records: i32,
    signals: &[(&str, usize)],
) -> Vec<u8> {
    let (count, size) = (signals.len(), 256 * (signals.len() + 1));
    let mut text = format!("{:80}{:80}01.01.0000.00.00", "X X X X", "Startdate 01-JAN-2000 X X X");
    text += &format!("{size:<8}{variant:44}{records:<8}{:<8}{count:<4}", 1);
    text.extend(signals.iter().map(|(label, _)| format!("{label:16}")));
    let fields = ["", "uV", "-16383", "16384.5", "-32768", "32767", ""];
    text.extend(
        fields
            .iter()
            .zip([80, 8, 8, 8, 8, 8, 80])
            .map(|(field, width)| format!("{field:width$}").repeat(count)),
    );
    text.extend(signals.iter().map(|(_, samples)| format!("{samples:<8}")));
    [version, text.as_bytes(), " ".repeat(32 * count).as_bytes()].concat()
}

/// Three records that start at these times. Each annotates an earlier time than the one before.
pub(crate) fn annotated(variant: &str, starts: [f64; 3]) -> Vec<u8> {
    let signals = [("EEG Cz", 2), ("ECG", 1), ("EDF Annotations", 16), ("Pz", 2)];
    let mut file = header(b"0       ", variant, 3, &signals);
    for (record, start) in (0..).zip(starts) {
        file.extend([record, -2_i16, 100].into_iter().flat_map(i16::to_le_bytes));
        let notes = format!("+{start}\x14\x14\0+{}.5\x151\x14é{record}\x14", 2 - record);
        file.extend(notes.bytes().chain([0; 32]).take(32));
        file.extend([4_i16, 6].into_iter().flat_map(i16::to_le_bytes));
    }
    file
}

fn biosemi() -> Vec<u8> {
    let header = header(b"\xffBIOSEMI", "24BIT", 1, &[("A1", 2), ("Status", 2)]);
    [&header[..], &[0xfe, 0xff, 0xff, 0, 0, 1], &[0, 0, 0x9c, 7, 0x80, 0x9c]].concat()
}

#[test]
fn signals_are_grouped_by_rate_and_annotations_sorted() {
    let (recording, series) = read(annotated("EDF+D", [0.25, 1.25, 60.25])).unwrap();
    assert_eq!((recording.format(), recording.warnings()), ("EDF+", &[][..]));
    let names = recording.streams().iter().map(|stream| stream.info.name.as_str());
    assert!(names.eq(["EEG 2 Hz", "EEG 1 Hz", "Markers"]));
    let heart = &recording.streams()[1].info.channels[0];
    assert_eq!((heart.unit.as_str(), heart.kind.as_str()), ("uV", "ECG"));
    assert_eq!(series[0].stamps, [0.0, 0.5, 1.0, 1.5, 60.0, 60.5]);
    assert_close(&series[0].numbers[4..8], &[1.5, 3.0, 0.0, 4.0], 1e-9);
    assert_eq!(series[2].stamps, [0.25, 1.25, 2.25]);
    assert_eq!(series[2].texts, ["é2", "é1", "é0"]);
}

#[test]
fn a_status_channel_keeps_only_its_trigger_bits() {
    let (recording, series) = read(biosemi()).unwrap();
    assert_eq!(recording.format(), "BDF");
    assert_eq!(recording.streams()[0].info.channels[1].kind, "Trigger");
    assert_eq!(series[0].numbers, [0.0, 0.0, 32769.0, 32775.0]);
}

#[test]
fn a_long_record_comes_in_pieces() {
    let mut file = header(b"0       ", "", -1, &[("Cz", 70_001), ("slow", 1)]);
    file.extend((0..70_002).flat_map(|sample| ((sample % 1000) as i16).to_le_bytes()));
    let (recording, series) = read(file).unwrap();
    assert_warns(&recording, "never closed");
    let expected: Vec<f64> =
        (0..70_001).map(|sample| f64::from(sample % 1000) / 2.0 + 1.0).collect();
    assert_close(&series[0].numbers, &expected, 1e-9);
    assert_eq!(series[1].numbers, [1.5]);
}

#[test]
fn openvibes_want_of_room_for_annotations_is_told() {
    let mut file = header(b"0       ", "EDF+C", 2, &[("Cz", 1), ("EDF Annotations", 32)]);
    for record in 0..2 {
        let notes =
            format!("\0\0+{record}\x14\x14\0+0.{record}\x14OVTK_StimulationId_Label_01\x14");
        file.extend(notes.bytes().chain([0; 66]).take(66));
    }
    assert_warns(&read(file).unwrap().0, "GDF or CSV");
}

#[test]
fn a_cut_file_keeps_its_whole_records() {
    let file = annotated("EDF+C", [0.0, 1.0, 2.0]);
    for length in 0..file.len() {
        let result = read(&file[..length]);
        assert_eq!(result.is_ok(), length >= 1280);
        if let Ok((recording, series)) = result {
            assert_eq!(series[1].stamps.len(), (length - 1280) / 42);
            assert_warns(&recording, "truncated");
        }
    }
}

#[test]
fn absurd_sizes_and_unknown_times_are_refused() {
    assert_refused(header(b"0       ", "", 1, &[("Cz", 1); 1025]), "1 to 1024");
    assert_refused(gzip(&header(b"0       ", "", 1, &[("Cz", 20_000_000)])), "limit");
    assert_refused(header(b"0       ", "", 1, &[("EDF Annotations", 20_000_000)]), "limit");
    assert_refused(annotated("EDF+D", [0.0, f64::NAN, 2.0]), "record 2 has no time");
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn a_spoiled_file_is_read_or_refused(
        file in prop_oneof![spoiled(annotated("EDF+D", [0.0, 1.0, 5.0])), spoiled(biosemi())],
    ) {
        assert_read_or_refused(&file);
    }
}
