//! Where the electrodes are, seen from above: x to the right, y to the nose, the ears at ±1.

pub(crate) type Place = (f64, f64);

/// Every prefix is a sensible montage: the first 8 are the usual ones for a P300 speller.
#[rustfmt::skip]
const ELECTRODES: [(&str, Place); 32] = [
    ("Pz", (0.0, -0.5)), ("Cz", (0.0, 0.0)), ("Fz", (0.0, 0.5)), ("Oz", (0.0, -1.0)),
    ("P3", (-0.4, -0.52)), ("P4", (0.4, -0.52)), ("PO7", (-0.59, -0.81)), ("PO8", (0.59, -0.81)),
    ("C3", (-0.5, 0.0)), ("C4", (0.5, 0.0)), ("F3", (-0.4, 0.52)), ("F4", (0.4, 0.52)),
    ("CP3", (-0.47, -0.26)), ("CP4", (0.47, -0.26)), ("T7", (-1.0, 0.0)), ("T8", (1.0, 0.0)),
    ("Fp1", (-0.31, 0.95)), ("Fp2", (0.31, 0.95)), ("F7", (-0.81, 0.59)), ("F8", (0.81, 0.59)),
    ("FC1", (-0.24, 0.25)), ("FC2", (0.24, 0.25)), ("FC5", (-0.71, 0.28)), ("FC6", (0.71, 0.28)),
    ("CP5", (-0.71, -0.28)), ("CP6", (0.71, -0.28)), ("CPz", (0.0, -0.25)), ("POz", (0.0, -0.75)),
    ("P7", (-0.81, -0.59)), ("P8", (0.81, -0.59)), ("O1", (-0.31, -0.95)), ("O2", (0.31, -0.95)),
];

/// The label and place of an electrode. Those beyond the named ones lie on a sunflower spiral.
pub(crate) fn electrode(index: usize) -> (String, Place) {
    match ELECTRODES.get(index) {
        Some((label, place)) => ((*label).to_owned(), *place),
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
