//! Sound XDF files, ours and other recorders'.

use std::io::ErrorKind;

use bayespell_recording::{Recording, XdfWriter};
use bayespell_stream::SampleFormat::{Float32, Float64, Int8, Int16, Int32, Int64, Text};
use bayespell_stream::{Chunk, StreamInfo};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::support::{assert_close, assert_refused, assert_warns, gzip, read, saved, seeded};

/// Markers, then a stream of each numeric format, added as they are first needed.
pub(crate) fn every_format(rounds: u32) -> Vec<u8> {
    let mut writer = XdfWriter::new(Vec::new()).unwrap();
    let simulated = |info| StreamInfo { simulated: true, ..info };
    writer.add_stream(&simulated(StreamInfo::text("markers", "Markers"))).unwrap();
    for round in 0..rounds {
        let (time, level) = (100.0 + f64::from(round), f64::from(round % 100));
        writer.write(0, &Chunk::text(time + 0.1, format!("é{round}"))).unwrap();
        for (stream, format) in (1..).zip([Float32, Float64, Int8, Int16, Int32, Int64]) {
            if round == 0 {
                let info = StreamInfo::eeg(format.name(), 2.0, &["Cz", "Pz"]);
                writer.add_stream(&simulated(StreamInfo { format, ..info })).unwrap();
            }
            let chunk = Chunk::numbers(vec![time, time + 0.5], vec![level, -1.0, 2.0, -level]);
            writer.write(stream, &chunk).unwrap();
        }
    }
    writer.finish().unwrap()
}

/// A chunk of the stream with id 7, framed without the writer's help.
pub(crate) fn framed(tag: u16, content: &[u8]) -> Vec<u8> {
    let length = (content.len() as u64 + 6).to_le_bytes();
    [&[8], &length[..], &tag.to_le_bytes(), &7_u32.to_le_bytes(), content].concat()
}

/// Another recorder's file up to the header of its one channel of int8 at 2 Hz.
pub(crate) fn foreign_start() -> Vec<u8> {
    let info = StreamInfo { format: Int8, ..StreamInfo::eeg("other", 2.0, &["Cz"]) };
    [b"XDF:".to_vec(), framed(2, info.to_xml().as_bytes())].concat()
}

/// Two samples, of which only the first has a stamp.
pub(crate) fn pair(stamp: f64) -> Vec<u8> {
    framed(3, &[&[1, 2, 8], &stamp.to_le_bytes()[..], &[1, 0, 2]].concat())
}

fn offset(time: f64, value: f64) -> Vec<u8> {
    framed(4, [time, value].map(f64::to_le_bytes).as_flattened())
}

/// A drifting clock with noisy offsets and an outlier, which restarts after 200 s.
pub(crate) fn with_clock_reset() -> Vec<u8> {
    let mut file = foreign_start();
    for step in 0..80 {
        let recorder = 5.0 * f64::from(step);
        let ahead = if step < 40 { -9000.0 } else { 190.0 } + 2e-5 * recorder;
        let noise = if step == 7 { 0.05 } else { 1e-4 * f64::from(step * step).sin() };
        file.extend(pair(recorder - ahead));
        file.extend(offset(recorder - ahead, ahead + noise));
    }
    file
}

/// As liblsl leaves it when an outlet closes under the recorder.
pub(crate) fn with_spurious_ending() -> Vec<u8> {
    let mut file = foreign_start();
    for time in [0.0, 5.0, 10.0, 15.0] {
        file.extend([pair(time), offset(time, 3.0)].concat());
    }
    file.extend([framed(3, &[1, 1, 0, 9]), offset(7e5, -4e5)].concat());
    [file, framed(6, b"<info><sample_count>8</sample_count></info>")].concat()
}

#[test]
fn a_version_1_file_opens_for_ever() {
    let (recording, series) = read(include_bytes!("../fixtures/version-1.xdf")).unwrap();
    assert_eq!((recording.format(), recording.warnings()), ("XDF", &[][..]));
    let formats = recording.streams().iter().map(|stream| stream.info.format);
    assert!(formats.eq([Text, Float32, Float64, Int8, Int16, Int32, Int64]));
    assert!(recording.streams().iter().all(|stream| stream.info.simulated));
    assert_eq!(series[0].texts, ["é0", "é1"]);
    for series in &series[1..] {
        assert_eq!(series.stamps, [100.0, 100.5, 101.0, 101.5]);
        assert_eq!(series.numbers, [0.0, -1.0, 2.0, 0.0, 1.0, -1.0, 2.0, -1.0]);
    }
}

#[test]
fn a_later_version_is_read_with_a_warning() {
    let mut file = every_format(1);
    let digit = file.windows(8).position(|window| window == b"format>1").unwrap() + 7;
    file[digit] = b'2';
    assert_warns(&read(file).unwrap().0, "newer");
}

#[test]
fn stamps_follow_the_recorder_through_a_clock_reset() {
    let expected: Vec<f64> =
        (0..80).flat_map(|step| [0.0, 0.5].map(|lag| 5.0 * f64::from(step) + lag)).collect();
    assert_close(&read(with_clock_reset()).unwrap().1[0].stamps, &expected, 1e-4);
}

#[test]
fn gzip_changes_nothing() {
    let file = every_format(600);
    assert_eq!(read(gzip(&file)).unwrap().1, read(file).unwrap().1);
}

#[test]
fn a_huge_chunk_comes_in_pieces_and_cursors_are_independent() {
    let stamps: Vec<f64> = (0..100_000).map(f64::from).collect();
    let mut writer = XdfWriter::new(Vec::new()).unwrap();
    writer.add_stream(&StreamInfo::eeg("eeg", 1.0, &["Cz"])).unwrap();
    writer.write(0, &Chunk::numbers(stamps.clone(), stamps.clone())).unwrap();
    let bytes = writer.finish().unwrap();
    assert_eq!(read(&bytes).unwrap().1[0].numbers, stamps);

    let file = saved(bytes);
    let recording = Recording::open(file.path()).unwrap();
    let cursor = || recording.chunks(&[0]).unwrap().map(Result::unwrap);
    assert_eq!(cursor().zip(cursor()).filter(|(one, other)| one == other).count(), 4);
}

#[test]
fn a_chunk_that_does_not_fit_is_refused_and_harms_nothing() {
    let mut writer = XdfWriter::new(Vec::new()).unwrap();
    writer.add_stream(&StreamInfo::eeg("eeg", 1.0, &["Cz"])).unwrap();
    for (stream, chunk) in [
        (0, Chunk::numbers(vec![0.0], vec![1.0, 2.0])),
        (0, Chunk::text(0.0, "text".into())),
        (1, Chunk::numbers(vec![0.0], vec![1.0])),
    ] {
        assert_eq!(writer.write(stream, &chunk).unwrap_err().kind(), ErrorKind::InvalidInput);
    }
    let (recording, _) = read(writer.finish().unwrap()).unwrap();
    assert_eq!((recording.streams()[0].samples, recording.warnings()), (0, &[][..]));
}

#[test]
fn what_is_no_recording_is_refused() {
    assert_refused(b"", "empty");
    assert_refused([0x89, b'P', b'N', b'G', 0, 1, 2], "not XDF");
    let folder = tempfile::tempdir().unwrap();
    for (path, cause) in [(folder.path(), "regular"), (&folder.path().join("absent"), "absent")] {
        assert!(Recording::open(path).unwrap_err().to_string().contains(cause));
    }
}

#[test]
fn a_stream_over_the_limits_is_left_out_or_refused() {
    let xml = StreamInfo::eeg("video", 1.0, &["a"]).to_xml().replace("count>1<", "count>999999<");
    let video = [framed(2, xml.as_bytes()), pair(0.0)].concat();
    assert_refused([b"XDF:", &video[..]].concat(), "1 to 1024");

    let mut writer = XdfWriter::new(Vec::new()).unwrap();
    writer.add_stream(&StreamInfo::eeg("eeg", 1.0, &["Cz"])).unwrap();
    let (recording, _) = read([writer.finish().unwrap(), video].concat()).unwrap();
    assert_eq!(recording.streams().len(), 1);
    assert_warns(&recording, "left out");
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn what_is_written_comes_back_bit_for_bit(
        samples in vec((prop::num::f64::ANY, prop::num::f64::ANY, any::<f32>(), ".{0,300}"), 0..9),
    ) {
        let single = StreamInfo::eeg("single", 256.0, &["Cz"]);
        let double = StreamInfo { format: Float64, ..single.clone() };
        let mut writer = XdfWriter::new(Vec::new()).unwrap();
        for info in [double, single, StreamInfo::text("text", "Markers")] {
            writer.add_stream(&info).unwrap();
        }
        for (stamp, double, single, text) in samples.clone() {
            writer.write(0, &Chunk::numbers(vec![stamp], vec![double])).unwrap();
            writer.write(1, &Chunk::numbers(vec![stamp], vec![single.into()])).unwrap();
            writer.write(2, &Chunk::text(stamp, text)).unwrap();
        }
        let (_, series) = read(writer.finish().unwrap()).unwrap();
        for (index, (stamp, double, single, text)) in samples.into_iter().enumerate() {
            prop_assert!(series.iter().all(|one| one.stamps[index].to_bits() == stamp.to_bits()));
            prop_assert_eq!(series[0].numbers[index].to_bits(), double.to_bits());
            prop_assert_eq!(series[1].numbers[index].to_bits(), f64::from(single).to_bits());
            prop_assert_eq!(&series[2].texts[index], &text);
        }
    }
}
