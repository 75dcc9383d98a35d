//! Codes that recorders write as names.

use super::openvibe;

/// The code that a marker's text gives: as a number, as BrainVision's `S  4`, or as the name of one
/// of OpenViBE's stimulations.
///
/// ```
/// use bayespell_paradigm::code_in;
///
/// assert_eq!(["4", "S  4", "Stimulus/S  4"].map(code_in), [Some(4.0); 3]);
/// assert_eq!(code_in("OVTK_StimulationId_Label_01"), Some(33025.0));
/// assert_eq!(code_in("R  4"), None);
/// ```
pub fn code_in(text: &str) -> Option<f64> {
    let text = text.trim();
    text.parse()
        .ok()
        .or_else(|| brainvision(text).or_else(|| openvibe::code_named(text)).map(f64::from))
}

/// Converters often put the marker's type before its description.
fn brainvision(text: &str) -> Option<i32> {
    let description = match text.strip_prefix("Stimulus") {
        Some(rest) => rest.trim_start_matches(['/', ',', ':', ' ']),
        None => text,
    };
    let digits = description.strip_prefix(['S', 's']).unwrap_or(description).trim_start();
    digits.parse().ok().filter(|_| digits.starts_with(|first: char| first.is_ascii_digit()))
}
