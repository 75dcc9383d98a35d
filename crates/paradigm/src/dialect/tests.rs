use proptest::collection::vec;
use proptest::prelude::*;

use super::*;
use crate::Symbol;

fn read(settings: MarkerSettings, texts: &[&str]) -> Result<Vec<Marker>, MarkerError> {
    let mut reader = MarkerReader::new(Layout::default(), settings);
    let mut markers = Vec::new();
    for (second, text) in (0..).zip(texts) {
        markers.extend(reader.text(second.into(), text)?.into_iter().map(|(_, marker)| marker));
    }
    Ok(markers)
}

fn flash(indices: impl IntoIterator<Item = usize>) -> Marker {
    Marker::Flash { symbols: indices.into_iter().map(Symbol::new).collect() }
}

#[test]
fn every_dialect_gives_the_same_trial() {
    let trial = Marker::Trial { target: Some("H".into()), optional: false };
    let expected =
        vec![trial, flash(6..12), flash((5..36).step_by(6)), flash(0..6), Marker::TrialEnd];
    let native: Vec<String> = expected.iter().map(Marker::to_string).collect();
    let openvibe = "32769 32777 33026 33032 32778 32773 33026 32779 33285 32780 33036 33025 32774";
    let dialects = [
        native.iter().map(String::as_str).collect(),
        openvibe.split(' ').collect(),
        vec![
            "Trial Started",
            "p300,m,36,8,7,8,9,10,11,12",
            "p300,m,36,8,6,12,18,24,30,36",
            "p300,m,36,8,1,2,3,4,5,6",
            "Trial Ends",
        ],
        vec![
            "Trial Started",
            "p300,m,36,7,6,7,8,9,10,11",
            "p300,m,36,7,5,11,17,23,29,35",
            "p300,m,36,7,0,1,2,3,4,5",
            "Trial Ends",
        ],
    ];
    for texts in dialects {
        assert_eq!(read(MarkerSettings::default(), &texts).as_ref(), Ok(&expected), "{texts:?}");
    }
}

#[test]
fn plain_codes_follow_the_configured_order() {
    for (order, second) in [
        (CodeOrder::RowsFirst, flash(6..12)),
        (CodeOrder::ColumnsFirst, flash((1..36).step_by(6))),
        (CodeOrder::Symbols, flash([1])),
    ] {
        let settings =
            MarkerSettings { codes: Some(order), trial_end_code: Some(99), ..Default::default() };
        assert_eq!(read(settings, &["2", "0", "99.0"]), Ok(vec![second, Marker::TrialEnd]));
    }
}

#[test]
fn openvibes_names_are_its_codes() {
    let names =
        "ExperimentStart RestStart Label_02 Label_08 RestStop TrialStart Label_0C Target TrialStop";
    let names = Vec::from_iter(names.split(' ').map(|name| format!("OVTK_StimulationId_{name}")));
    let trial = Marker::Trial { target: Some("H".into()), optional: false };
    assert_eq!(
        read(MarkerSettings::default(), &Vec::from_iter(names.iter().map(String::as_str))),
        Ok(vec![trial, flash((5..36).step_by(6)), Marker::TrialEnd])
    );
}

#[test]
fn codes_are_read_as_they_are_wired() {
    let codes = Some(CodeOrder::RowsFirst);
    let settings = MarkerSettings { codes, trial_end_code: Some(112), ..Default::default() };
    let read = |texts: &str| read(settings.clone(), &Vec::from_iter(texts.split('|')));
    let levels = |levels: &[i64]| Vec::from_iter(levels.iter().map(i64::to_string)).join("|");
    for (wiring, texts) in [
        ("BrainVision's names", "S  2|Stimulus/S  2|S112".to_owned()),
        ("eight inputs read high", levels(&[0xff00, 0xff02, 0xff00, 0xff02, 0xff70, 0xff00])),
        ("as signed numbers", levels(&[-256, -254, -256, -254, -144])),
        ("as 32 bits", levels(&[0xffff_ff00, 0xffff_ff02, 0xffff_ff02, 0xffff_ff70])),
        ("one input reads high", levels(&[128, 130, 128, 130, 240])),
        ("a state is set later", levels(&[2, 0, 0x40_0000, 0x40_0002, 0x40_0070])),
        ("the state changes", levels(&[0x11_0000, 0x11_0002, 0x10_0002, 0, 0x50_0002, 0x10_0070])),
    ] {
        assert_eq!(
            read(&texts),
            Ok(vec![flash(6..12), flash(6..12), Marker::TrialEnd]),
            "{wiring}"
        );
    }
    // Without a level of rest, or after a bare code, high bits may make it another event.
    for texts in ["65282", "2|128", "128|2|130", "112|101", "R  2"] {
        assert!(matches!(read(texts), Err(MarkerError::Unknown(_))), "{texts}");
    }
    assert!(read("65282").unwrap_err().to_string().contains("markers.first_code"));
}

#[test]
fn what_cannot_be_used_names_its_cause() {
    for (texts, cause) in [
        (&["3"][..], "markers.codes"),
        (&["Recording started"], "no known dialect"),
        (&[r#"{"event":"flash","symbols":[36]}"#], "set `layout`"),
        (&[r#"{"event":"flash","symbols":[-1]}"#], "malformed"),
        (&["p300,s,9,-1,3"], "set `layout`"),
        (&["p300,s,36,-1,3", "Trial Ends"], "numbering"),
    ] {
        let error = read(MarkerSettings::default(), texts).unwrap_err().to_string();
        assert!(error.contains(cause), "{texts:?}: {error}");
    }
}

#[test]
fn a_marker_sent_twice_counts_once() {
    let mut reader = MarkerReader::new(Layout::default(), MarkerSettings::default());
    let text = flash([3]).to_string();
    let counts = [1.0, 1.001, 1.2].map(|time| reader.text(time, &text).unwrap().len());
    assert_eq!(counts, [1, 0, 1]);
}

#[test]
fn the_reply_has_no_exponents() {
    assert_eq!(essentials_reply(Symbol::new(1), &[1e-9, 1.0]), "2:[0.000000 1.000000]");
}

proptest! {
    #[test]
    fn no_text_lights_a_symbol_outside_the_layout(
        texts in vec(
            prop_oneof![
                ".{0,20}",
                "p300,[sm],36(,-?[0-3]?[0-9]){0,4}",
                "Trial (Started|Ends)",
                "3(27|30)[0-9]{2}|-?[0-9]{1,11}",
                r#"\{"event":"flash","symbols":\[[0-9]{1,2}\]\}"#,
            ],
            0..30,
        ),
        plain: bool,
    ) {
        let codes = plain.then_some(CodeOrder::ColumnsFirst);
        let mut reader = MarkerReader::new(Layout::default(), MarkerSettings { codes, ..Default::default() });
        for (_, marker) in texts.iter().flat_map(|text| reader.text(0.0, text).unwrap_or_default()) {
            if let Marker::Flash { symbols } = marker {
                prop_assert!(symbols.iter().all(|symbol| symbol.index() < 36));
            }
        }
    }
}
