//! Channel labels, as different amplifiers spell them.

/// Suffixes that name the reference, not the electrode.
const REFERENCES: [&str; 10] = ["REF", "LE", "RE", "AR", "AVG", "CAR", "A1", "A2", "M1", "M2"];

/// Electrodes that the 10-10 system renamed.
const RENAMED: [(&str, &str); 4] = [("T3", "T7"), ("T4", "T8"), ("T5", "P7"), ("T6", "P8")];

/// The form in which two spellings of one electrode are equal: `EEG Pz-Ref` and `pz.` give `PZ`.
pub fn canonical_label(label: &str) -> String {
    let upper = label.to_uppercase();
    let mut words: Vec<&str> =
        upper.split(|letter: char| !letter.is_alphanumeric()).filter(|w| !w.is_empty()).collect();
    if words.len() > 1 && words[0] == "EEG" {
        words.remove(0);
    }
    if words.len() > 1 && words.last().is_some_and(|last| REFERENCES.contains(last)) {
        words.pop();
    }
    let name = words.concat();
    RENAMED.iter().find(|(old, _)| *old == name).map_or(name, |(_, new)| (*new).to_owned())
}
