//! BciPy's sessions.

use proptest::prelude::*;

use crate::folder::{assert_read_or_refused, assert_refused, read};
use crate::support::{assert_close, assert_warns, seeded, spoiled, trials};

const TABLE: &str = "daq_type,DSI-24\r\nsample_rate,100.0\r\ntimestamp,Cz,TRG,lsl_timestamp\r
1,1.5,0,500.00\r\n2,2.5,0,500.01\r\n3,3.5,0,500.02\r\n";
const CALIBRATION: &str = "starting_offset_EYETRACKER offset -90
starting_offset offset -100
B prompt 101
+ fixation 102
< nontarget 103
B target 103.25
Z prompt 105
+ fixation 106
inquiry_preview preview 106.5
_ nontarget 107
A nontarget 107.25
daq_sample_offset system 1.5
";
const COPYING: &str = "starting_offset offset -100
+ fixation 101\nA nontarget 102\n+ fixation 103\nB target 104\n+ fixation 105\nB target 106\n";

fn files<'a>(table: &'a str, triggers: &'a str) -> [(&'static str, &'a [u8]); 2] {
    [("raw_data.csv", table.as_bytes()), ("triggers.txt", triggers.as_bytes())]
}

#[test]
fn prompts_begin_trials_on_the_clock_of_the_eeg() {
    let [table, triggers] = files(TABLE, CALIBRATION);
    for files in [[table, triggers], [triggers, table]] {
        let (recording, series) = read(&files).unwrap();
        assert_eq!((recording.format(), recording.warnings()), ("BciPy", &[][..]));
        assert_eq!(series[0].stamps, [500.0, 500.01, 500.02]);
        assert_eq!(series[0].numbers, [1.5, 0.0, 2.5, 0.0, 3.5, 0.0]);
        let layout = serde_json::to_string(&recording.layout()).unwrap();
        assert_eq!(layout, r#"[["A","B"],["<backspace>","_"]]"#);
        assert_eq!(trials(&series[1]), "B([2][1])([3][0])");
        assert_eq!(series[1].stamps, [503.0, 503.0, 503.25, 503.25, 507.0, 507.0, 507.25, 507.25]);
    }
}

#[test]
fn the_first_version_counts_samples_and_corrects_its_offset_last() {
    let table = "daq_type,DSI\nsample_rate,100\ntimestamp,Cz\n1,1\n2,2\n3,3\n";
    let triggers = "calibration_trigger calib 3\nA first_pres_target 4\n+ fixation 5\nA target 6\n\
                    B nontarget 7\noffset offset_correction 10\n";
    let (recording, series) = read(&files(table, triggers)).unwrap();
    assert_eq!((recording.streams()[0].info.rate, trials(&series[1])), (100.0, "A([0][1])".into()));
    assert_close(&series[1].stamps[1..3], &[13.01, 14.01], 1e-9);
}

#[test]
fn the_session_says_which_inquiries_made_a_selection() {
    let [table, triggers] = files(TABLE, COPYING);
    let session = br#"{"task": "RSVP", "series": {"2": {"0": {}, "1": {}}, "10": {"0": {}}}}"#;
    let (_, series) = read(&[table, triggers, ("session.json", session)]).unwrap();
    assert_eq!(trials(&series[1]), "B([0][1])B([1])");

    let (recording, series) = read(&[table, triggers]).unwrap();
    assert_warns(&recording, "session.json");
    assert_eq!(trials(&series[1]), "([0])B([1])B([1])");
}

#[test]
fn faults_in_the_triggers_are_told() {
    assert_warns(&read(&files(TABLE, "")[..1]).unwrap().0, "not beside it");
    assert_warns(&read(&files(TABLE, "")).unwrap().0, "fewer than two keys");
    assert_warns(&read(&files(TABLE, &format!("{CALIBRATION}A nont"))).unwrap().0, "truncated");
    assert_refused(&files(TABLE, "A target 1,5\n"), "in triggers.txt: line 1 is not");
    assert_refused(&files(TABLE, "A target 1\nA hit 2\n"), "line 2 has the type \"hit\"");
    let many = String::from_iter((0..1025).map(|label| format!("{label} target 1\n")));
    assert_refused(&files(TABLE, &many), "line 1025 goes beyond 1024 labels");
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn spoiled_files_are_read_or_refused(table in spoiled(TABLE.into()), triggers in spoiled(CALIBRATION.into())) {
        for (table, triggers) in [(&table[..], CALIBRATION.as_bytes()), (TABLE.as_bytes(), &triggers)] {
            assert_read_or_refused(&[("raw_data.csv", table), ("triggers.txt", triggers)]);
        }
    }
}
