//! A table's marker column, with ragged edges and ragged times.

use crate::support::{assert_close, read};

/// The markers of 250 Hz rows, from each row's time and code.
fn markers(rows: usize, row: impl Fn(usize) -> (f64, usize)) -> (Vec<f64>, Vec<String>) {
    let lines = (0..rows).map(row).map(|(time, code)| format!("{time:.6},1,{code}\n"));
    let (recording, mut series) =
        read(format!("time,Cz,trigger\n{}", String::from_iter(lines))).unwrap();
    assert_eq!(recording.streams()[0].info.rate, 250.0);
    let markers = series.remove(1);
    (markers.stamps, markers.texts)
}

#[test]
fn the_edge_of_a_pulse_is_no_marker() {
    let codes = [0, 6, 7, 7, 1, 0, 100, 3, 0, 5];
    let (stamps, texts) = markers(codes.len(), |row| (row as f64 / 250.0, codes[row]));
    assert_eq!(texts, ["7", "100", "3", "5"]);
    assert_eq!(stamps, [0.004, 0.024, 0.028, 0.036]);
}

#[test]
fn a_marker_in_a_burst_has_the_time_of_its_own_row() {
    for size in [8, 125, 400] {
        let arrival = |row: usize| (row / size * size + size - 1) as f64 / 250.0;
        let (stamps, _) = markers(50_000, |row| (arrival(row), usize::from(row % 47 == 0)));
        let sampled = Vec::from_iter((0..50_000).step_by(47).map(|row| f64::from(row) / 250.0));
        assert_close(&stamps, &sampled, 1e-5);
    }
}
