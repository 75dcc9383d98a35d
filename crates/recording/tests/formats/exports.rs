//! Tables as particular programs save them.

use crate::support::{assert_close, assert_refused, read};

fn labels(table: &str) -> Vec<String> {
    let (recording, _) = read(table).unwrap();
    assert_eq!(recording.warnings(), [""; 0]);
    let named = |it: &bayespell_stream::Channel| format!("{} {}", it.label, it.unit).trim().into();
    recording.streams()[0].info.channels.iter().map(named).collect()
}

#[test]
fn openvibe_lists_a_rows_stimulations_with_their_own_times() {
    let table = "Time:128Hz,Epoch,Cz,Event Id,Event Date,Event Duration
0.0000000000,0,1.5,32773:33025,0.0010000000:0.0020000000,0.0000000000:0.0000000000
0.0078125000,0,2.5,,,
0.0156250000,1,3.5,33025,,
";
    let (_, series) = read(table).unwrap();
    assert_eq!(labels(table), ["Cz"]);
    assert_eq!(series[1].texts, ["32773", "33025", "33025"]);
    assert_eq!(series[1].stamps, [0.001, 0.002, 0.015625]);
    assert_eq!(labels("Time (s);Cz;Sampling Rate\n0.0000;1;128\n0.0078;2\n"), ["Cz"]);
}

#[test]
fn openbci_is_read_with_or_without_its_header() {
    let titles = "%OpenBCI Raw EEG Data\n%Number of channels = 1\n%Sample Rate = 250 Hz\n";
    let fifth = "Sample Index, EXG Channel 0, Timestamp, Marker Channel, Timestamp (Formatted)
0.0, 1.5, 1.700000000004E9, 0.0, 2023-11-14 22:13:20.004
1.0, 2.5, 1.700000000008E9, 7.0, 2023-11-14 22:13:20.008
";
    let fourth = "%First Column = SampleIndex
0, 1.5, 0.0, 22:13:20.004, 1700000000004\n1, 2.5, 7.0, 22:13:20.008, 1700000000008\n";
    for (rows, last) in [(fifth, "Marker Channel"), (fourth, "Aux Channel 0")] {
        let table = format!("{titles}{rows}");
        let (_, series) = read(&table).unwrap();
        assert_eq!(labels(&table), ["Sample Index", "EXG Channel 0", last]);
        assert_eq!(series[0].numbers, [0.0, 1.5, 0.0, 1.0, 2.5, 7.0]);
        assert_close(&series[0].stamps, &[1_700_000_000.004, 1_700_000_000.008], 1e-6);
    }
}

#[test]
fn emotivs_blank_markers_part_two_equal_codes() {
    let table = "title:run, start timestamp:10.0, sampling rate:eeg_128;mot_32, samples:3
Timestamp,OriginalTimestamp,EEG.AF3,MarkerType,MarkerValueInt,MOT.Q0,FE.UpperFace
10.00,9.9,4200.5,1,5,,\n10.01,9.9,4201.5,,,0.5,neutral\n10.02,9.9,4202.5,key,5,,\n";
    let (_, series) = read(table).unwrap();
    let column =
        |index: usize| Vec::from_iter(series[0].numbers.iter().skip(index).step_by(6).copied());
    assert_eq!(series[0].stamps, [10.0, 10.01, 10.02]);
    assert_eq!([column(1), column(3)], [[4200.5, 4201.5, 4202.5], [5.0, 0.0, 5.0]]);
}

#[test]
fn a_column_that_counts_samples_is_no_time() {
    for (table, stamps) in [
        ("timestamp,Cz,lsl_timestamp\n1,5,20.5\n2,6,20.51\n", [20.5, 20.51]),
        ("timestamp,Cz,time (ms)\n7,5,0\n8,6,1\n", [0.0, 0.001]),
        ("Cz,lsl_timestamp\n5,20.5\n6,20.51\n", [20.5, 20.51]),
        ("Sampling rate: 250 Hz\ntime,Cz\n0,5\n1,6\n", [0.0, 0.004]),
    ] {
        assert_eq!(
            (&read(table).unwrap().1[0].stamps[..], labels(table)),
            (&stamps[..], vec!["Cz".into()])
        );
    }
    assert_refused("timestamp,Cz\n1,5\n2,6\n", "sample_rate,256");
    let wrapping = String::from_iter((0..300).map(|row| format!("{},1\n", row % 200)));
    assert_refused(format!("sample_rate,250\ntimestamp,Cz\n{wrapping}"), "line 203 goes back");
}

#[test]
fn a_row_of_units_may_have_dashes() {
    for head in [
        "time,Cz,Pz,marker\nms,uV,-,-",
        "time (ms),Cz,Pz,marker\n-,[uV],[-],",
        "t,Cz,Pz,marker (-)\n(msec),uV,,–",
    ] {
        let table = format!("{head}\n0,1,2,-\n4,1,2,7\n");
        let (_, series) = read(&table).unwrap();
        assert_eq!(labels(&table), ["Cz uV", "Pz"], "{head}");
        assert_eq!(
            (&series[1].stamps[..], &series[1].texts[..]),
            (&[0.004][..], &["7".into()][..])
        );
    }
    assert_refused("time,Cz\nmin,uV\n0,1\n0.01,2\n", "line 2 has \"min\" for its time");
}

#[test]
fn brainflow_is_told_what_its_header_should_be() {
    let rows = "0.000000\t1.500000\t1700000000.004000\t0.000000\n1.000000\t2.500000\t1700000000.008000\t7.000000\n";
    for rows in [rows.to_owned(), rows.replace('.', ",")] {
        assert_refused(&rows, "column 3 \"timestamp\", column 4 \"marker\"");
        let (_, series) = read(format!("aux\tCz\ttimestamp\tmarker\n{rows}")).unwrap();
        assert_eq!(
            (&series[0].numbers[..], &series[1].texts[..]),
            (&[0.0, 1.5, 1.0, 2.5][..], &["7".into()][..])
        );
    }
}
