use std::fs::File;

use bayespell_recording::XdfWriter;
use bayespell_stream::{Channel, Chunk, SampleFormat, StreamInfo};

use super::*;

const RATE: f64 = 50.0;

/// Each flash's sample and its code from 1 to 12, in two trials of 48 flashes.
fn flashes() -> impl Iterator<Item = (u32, f64)> {
    (0..96).map(|flash| (50 + 10 * flash + flash / 48 * 150, f64::from(1 + flash * 5 % 12)))
}

/// A marker stream with these channels, and the values that it sends for a time and a code.
fn coded(name: &str, labels: &[&str], values: fn(f64, f64) -> Vec<f64>) -> (StreamInfo, Chunk) {
    let channel = |label: &&str| Channel { label: label.to_string(), ..Channel::default() };
    let (channels, format) = (labels.iter().map(channel).collect(), SampleFormat::Float64);
    let sent = || flashes().map(|(sample, code)| (f64::from(sample) / RATE, code));
    let values = sent().flat_map(|(time, code)| values(time, code)).collect();
    let info = StreamInfo { channels, format, ..StreamInfo::text(name, "Markers") };
    (info, Chunk::numbers(sent().map(|(time, _)| time).collect(), values))
}

fn remark() -> (StreamInfo, Chunk) {
    (StreamInfo::text("amplifier's", "Markers"), Chunk::text(0.0, "Recording starts".into()))
}

/// Inspects simulated EEG, whose second channel has this label and rests at this level between the
/// flashes' codes, if it has any.
fn inspected(
    line: (&str, Option<f64>),
    others: &[(StreamInfo, Chunk)],
    given: &[&str],
) -> Overview {
    let file = tempfile::NamedTempFile::new().unwrap();
    let mut writer = XdfWriter::new(File::create(&file).unwrap()).unwrap();
    let code = |at| flashes().find(|(onset, _)| (*onset..onset + 3).contains(&at)).map(|it| it.1);
    let level = |at| line.1.map_or(0.0, |rest| rest + code(at).unwrap_or_default());
    let values = (0..1250).flat_map(|at| [f64::from(at).sin(), level(at)]).collect();
    let chunk = Chunk::numbers((0..1250).map(|at| f64::from(at) / RATE).collect(), values);
    for (info, chunk) in
        [(StreamInfo::eeg("amplifier", RATE, &["Cz", line.0]), chunk)].iter().chain(others)
    {
        let stream = writer.add_stream(info).unwrap();
        writer.write(stream, chunk).unwrap();
    }
    writer.finish().unwrap();
    overview(file.path(), &Settings::default().with(given).unwrap()).unwrap()
}

/// Checks that all flashes are read with the advice, and that it is a configuration file.
#[track_caller]
fn assert_needs(overview: &Overview, expected: &[&str]) {
    let assignments = Vec::from_iter(overview.settings.iter().filter_map(Advice::assignment));
    assert_eq!(assignments, expected);
    assert_eq!(overview.trials, [(None, 48), (None, 48)], "{:?}", overview.warnings);
    let file = String::from_iter(overview.settings.iter().map(|advice| format!("{advice}\n")));
    let (pasted, set) =
        (Settings::default().with_defaults(&file), Settings::default().with(expected));
    assert_eq!(pasted.unwrap().config.markers, set.unwrap().config.markers);
}

const CODES: &str = "markers.codes=\"rows-first\"";
const NO_LINE: (&str, Option<f64>) = ("Pz", None);

#[test]
fn the_settings_for_a_trigger_channel_are_found() {
    assert_needs(&inspected(("Status", Some(65280.0)), &[], &[CODES]), &[]);
    assert_needs(&inspected(("Status", Some(65280.0)), &[], &[]), &[CODES]);
    assert_needs(&inspected(("TRIG", Some(0.0)), &[remark()], &[CODES]), &[]);
    assert_needs(&inspected(("Other", Some(0.0)), &[], &[]), &["markers.channel=\"Other\"", CODES]);
}

#[test]
fn the_settings_for_a_marker_stream_are_found() {
    let stimuli = coded("stimuli", &[""], |_, code| vec![100.0 + code]);
    let expected = ["lsl.marker_name=\"stimuli\"", CODES, "markers.first_code=101"];
    assert_needs(&inspected(NO_LINE, &[remark(), stimuli], &[]), &expected);
}

#[test]
fn a_code_is_found_in_any_channel_of_a_marker_stream() {
    for labels in [["MarkerTime", "Target", "MarkerValue"], [""; 3]] {
        let stimuli =
            coded("stimuli", &labels, |time, code| vec![time, (code == 3.0).into(), code]);
        let overview = inspected(NO_LINE, &[stimuli], &[CODES]);
        assert_needs(&overview, &[]);
        assert_eq!(overview.warnings, [""; 0]);
    }
}

#[test]
fn a_doubt_between_a_marker_streams_channels_is_settled_by_one_setting() {
    let stimuli = [coded("stimuli", &[""; 2], |_, code| vec![20.0 + code, code])];
    assert!(inspected(NO_LINE, &stimuli, &[CODES]).warnings[0].contains("markers.channel"));
    let settled = inspected(NO_LINE, &stimuli, &[CODES, "markers.channel='#2'"]);
    assert_needs(&settled, &[]);
    assert_eq!(settled.warnings, [""; 0]);
}
