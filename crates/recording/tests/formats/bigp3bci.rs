//! The speller in bigP3BCI's EDF+ files.

use bayespell_paradigm::Layout;
use bayespell_stream::Channel;

use crate::edf::header;
use crate::support::{assert_warns, load, read, real_files, trials};

const LABELS: [&str; 10] = [
    "EEG_Cz",
    "Sp_1_2",
    "A_1_1",
    "Bs_2_1",
    "A_2_2",
    "StimulusBegin",
    "StimulusType",
    "PhaseInSequence",
    "CurrentTarget",
    "ETLeftEyeGazeX",
];

/// One record, from each sample's digits for the four keys and the four states.
fn run(labels: [&str; 10], samples: &[&str]) -> Vec<u8> {
    let mut file = header(b"0       ", "EDF+C", 1, &labels.map(|label| (label, samples.len())));
    for channel in 0..labels.len() {
        let digit = |sample: &&str| {
            i16::from(format!("0{}0", sample.replace(' ', "")).as_bytes()[channel] - b'0')
        };
        // The header's ranges halve a stored value and add one.
        file.extend(samples.iter().map(digit).flat_map(|value| (2 * value - 2).to_le_bytes()));
    }
    file
}

#[test]
fn groups_come_from_the_keys_own_channels() {
    let samples = [
        "0100 0010", // The cue is shown.
        "0101 1122",
        "0101 0122",
        "0101 1122",
        "1010 1022",
        "0000 0022",
        "0001 1022",
        "0000 0030",
        "0110 1123",
        "0000 0030", // The flashes leave two keys, and CurrentTarget decides.
        "1001 1020",
        "0000 0030",
    ];
    let (recording, series) = read(run(LABELS, &samples)).unwrap();
    let layout = serde_json::to_string(&recording.layout()).unwrap();
    assert_eq!(
        (layout.as_str(), recording.warnings()),
        (r#"[["A","_"],["<backspace>","A#2"]]"#, &[][..])
    );
    assert_eq!(trials(&series[1]), "A([0, 3][0, 3][1, 2][3])<backspace>([0, 2])([1, 3])");
    assert_eq!(series[1].stamps[1..3], [1.0 / 12.0, 3.0 / 12.0]);
    let kinds = recording.streams()[0].info.channels.iter().map(|channel| channel.kind.as_str());
    assert!(kinds.eq([""].into_iter().chain([Channel::STATE; 8]).chain(["Gaze"])));
}

#[test]
fn a_grid_with_a_hole_is_not_used() {
    let labels = LABELS.map(|label| if label == "Bs_2_1" { "Bs_3_1" } else { label });
    let (recording, series) = read(run(labels, &["0100 1020"])).unwrap();
    assert_warns(&recording, "row 2, column 1");
    assert_eq!((recording.layout(), series.len()), (None, 1));
}

#[test]
fn real_files_cue_their_words() {
    for path in real_files("bigp3bci") {
        let (recording, series) = load(&path).unwrap();
        let trials = trials(&series[1]);
        let word = trials.split(')').filter_map(|trial| Some(trial.split_once('(')?.0));
        let is_training = path.to_str().unwrap().contains("Train");
        let expected = if is_training { ("CAUSES", 432) } else { ("PULLED", 109) };
        assert_eq!((String::from_iter(word).as_str(), trials.matches('[').count()), expected);
        let keys = |layout: &Layout| (layout.rows(), layout.find("_").map(|space| space.index()));
        assert_eq!(
            (recording.layout().map(keys), recording.warnings()),
            (Some((6, Some(26))), &[][..])
        );
    }
}
