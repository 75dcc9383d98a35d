//! BCI2000 files.

use bayespell_paradigm::Marker;
use proptest::prelude::*;

use crate::support::{
    Series, assert_read_or_refused, assert_refused, assert_warns, load, read, real_files, seeded,
    spoiled,
};

const DEFINITIONS: &str = "[ State Vector Definition ] \r
StimulusCode 8 0 0 3\r
StimulusType 1 0 1 3\r
PhaseInSequence 2 0 0 0\r
[ Parameter Definition ] \r
Source int SamplingRate= 0.1kHz 256 1 % // rate\r
Source list ChannelNames= 2 Cz P%20z // names\r
Source floatlist SourceChOffset= 2 0 10 0 % % \r
Source floatlist SourceChGain= 2 0.5 2mV 1 % % \r
Application intlist NumMatrixRows= 1 2 6 0 % \r
Application int NumMatrixColumns= 3 6 1 % \r
Application matrix TargetDefinitions= 6 { Display Enter } A A %% %% _ %20 BS <BS> Zz <SLEEP> A A\r
\r\n";

/// A trial that cues row 2 and column 1, and a free one. `format` is empty for version 1.0.
fn speller(format: &str, definitions: &str) -> Vec<u8> {
    let line = |length: usize| {
        let sizes = format!("HeaderLen= {length:5} SourceCh= 2 StatevectorLen= 2");
        match format {
            "" => format!("{sizes}\r\n"),
            _ => format!("BCI2000V= 1.1 {sizes} DataFormat= {format}\r\n"),
        }
    };
    let mut file = (line(line(0).len() + definitions.len()) + definitions).into_bytes();
    for cued in [true, false] {
        let flashes = (1..=5).flat_map(|code| [(2, code), (2, code), (2, 0)]);
        for (phase, code) in [(1, 0)].into_iter().chain(flashes).chain([(3, 0)]) {
            for value in [-4_i16, 11] {
                match format {
                    "int32" => file.extend(i32::from(value).to_le_bytes()),
                    "float32" => file.extend(f32::from(value).to_le_bytes()),
                    _ => file.extend(value.to_le_bytes()),
                }
            }
            let is_target = u16::from(cued && matches!(code, 2 | 3));
            file.extend((phase | code << 3 | is_target << 11).to_le_bytes());
        }
    }
    file
}

fn targets(markers: &Series) -> Vec<Option<String>> {
    let target = |text: &String| match serde_json::from_str(text).unwrap() {
        Marker::Trial { target, .. } => Some(target),
        _ => None,
    };
    markers.texts.iter().filter_map(target).collect()
}

#[test]
fn every_data_format_gives_microvolts_a_grid_and_markers() {
    for format in ["", "int16", "int32", "float32"] {
        let (recording, series) = read(speller(format, DEFINITIONS)).unwrap();
        assert_eq!((recording.format(), recording.warnings()), ("BCI2000", &[][..]));
        let info = &recording.streams()[0].info;
        assert_eq!((info.rate, info.channels[1].label.as_str()), (100.0, "P z"));
        assert_eq!(series[0].numbers, [-2.0, 2000.0].repeat(34));
        assert_eq!(
            serde_json::to_string(&recording.layout()).unwrap(),
            r#"[["A","%","_"],["<backspace>","<pause>","A#2"]]"#
        );
        assert_eq!(targets(&series[1]), [Some("<backspace>".to_owned()), None]);
        assert_eq!(series[1].stamps[..7], [0.005, 0.01, 0.04, 0.07, 0.1, 0.13, 0.16]);
        assert_eq!(series[1].texts[2], r#"{"event":"flash","symbols":[3,4,5]}"#);
        assert_eq!(series[1].texts[3], r#"{"event":"flash","symbols":[0,3]}"#);
        assert_eq!(series[1].texts[6], r#"{"event":"trial_end"}"#);
    }
}

#[test]
fn spare_matrix_sizes_are_ignored() {
    let spare = read(speller("", &DEFINITIONS.replace("Rows= 1 2 6", "Rows= 3 2 6 4 6"))).unwrap();
    assert_eq!(spare.1, read(speller("", DEFINITIONS)).unwrap().1);
}

#[test]
fn an_unusable_grid_or_gain_leaves_the_signal() {
    for (from, to, warning, streams) in [
        ("6 { Display Enter } A", "2 1 { matrix 6 2 A", "several menus", 1),
        ("Rows= 1 2 6", "Rows= 1 3 6", "3 × 3", 1),
        ("0.5 2mV", "auto auto", "no unit", 2),
    ] {
        let (recording, series) = read(speller("", &DEFINITIONS.replace(from, to))).unwrap();
        assert_warns(&recording, warning);
        assert_eq!((series.len(), series[0].stamps.len()), (streams, 34));
    }
}

#[test]
fn a_cut_file_keeps_its_whole_samples() {
    let file = speller("", DEFINITIONS);
    let header = file.len() - 34 * 6;
    for length in 0..file.len() {
        let result = read(&file[..length]);
        assert_eq!(result.is_ok(), length >= header);
        if let Ok((recording, series)) = result {
            assert_eq!(series[0].stamps.len(), (length - header) / 6);
            if !(length - header).is_multiple_of(6) {
                assert_warns(&recording, "truncated");
            }
        }
    }
}

#[test]
fn absurd_sizes_are_refused() {
    assert_refused("HeaderLen= 99999999999 SourceCh= 2 StatevectorLen= 2\r\n", "HeaderLen");
    assert_refused("HeaderLen= 99 SourceCh= 2000000 StatevectorLen= 2\r\n", "1 to 1024");
    assert_refused(speller("float64", DEFINITIONS), "DataFormat");
    assert_refused(speller("", &DEFINITIONS.replace("0.1kHz", "0")), "SamplingRate");
}

#[test]
fn real_files_cue_their_words() {
    for path in real_files("bci2000") {
        let (recording, series) = load(&path).unwrap();
        let word = series.get(1).map(|markers| targets(markers).into_iter().flatten().collect());
        let expected = match path.file_stem().unwrap().to_str().unwrap() {
            "eeg3_1" => Some("T3OF"),
            "eeg3_2" => Some("6MK?"),
            "P3SpellerS001R01" => Some("SPELL"),
            _ => None,
        };
        assert_eq!(word, expected.map(String::from));
        assert_eq!((recording.layout().is_some(), recording.warnings()), (word.is_some(), &[][..]));
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn a_spoiled_file_is_read_or_refused(file in spoiled(speller("float32", DEFINITIONS))) {
        assert_read_or_refused(&file);
    }
}
