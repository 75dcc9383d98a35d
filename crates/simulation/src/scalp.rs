//! Where the electrodes are, seen from above: x to the right, y to the nose, the ears at ±1.

use bayespell_stream::electrode_place;

pub(crate) type Place = (f64, f64);

/// Every prefix is a sensible montage: the first 8 are the usual ones for a P300 speller.
#[rustfmt::skip]
const ELECTRODES: [&str; 32] = [
    "Pz", "Cz", "Fz", "Oz", "P3", "P4", "PO7", "PO8",
    "C3", "C4", "F3", "F4", "CP3", "CP4", "T7", "T8",
    "Fp1", "Fp2", "F7", "F8", "FC1", "FC2", "FC5", "FC6",
    "CP5", "CP6", "CPz", "POz", "P7", "P8", "O1", "O2",
];

/// The label and place of an electrode. Those beyond the named ones lie on a sunflower spiral.
pub(crate) fn electrode(index: usize) -> (String, Place) {
    match ELECTRODES.get(index) {
        Some(&label) => (label.to_owned(), electrode_place(label).expect("a 10-10 name")),
        None => (format!("E{}", index + 1), spiral(index - ELECTRODES.len(), 224)),
    }
}

/// Place `index` of `count` that cover the scalp evenly.
pub(crate) fn spiral(index: usize, count: usize) -> Place {
    const GOLDEN_ANGLE: f64 = 2.399_963;
    let radius = ((index as f64 + 0.5) / count as f64).sqrt();
    let (sine, cosine) = (GOLDEN_ANGLE * index as f64).sin_cos();
    (radius * cosine, radius * sine)
}

/// How strongly each electrode sees a source at `centre` whose field is `width` wide.
pub(crate) fn field(channels: usize, centre: Place, width: f64) -> Vec<f64> {
    let strength = |index| {
        let (_, (x, y)) = electrode(index);
        (-0.5 * ((x - centre.0).hypot(y - centre.1) / width).powi(2)).exp()
    };
    (0..channels).map(strength).collect()
}
