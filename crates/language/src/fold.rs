//! Text reduced to what matters for prediction.

use unicode_normalization::UnicodeNormalization;

/// The text without its case, with accents composed and one kind of apostrophe.
pub(crate) fn fold(text: &str) -> String {
    if text.is_ascii() {
        return text.to_ascii_lowercase();
    }
    let plain = text.nfc().map(|character| match character {
        '’' => '\'',
        'İ' => 'i',
        'ẞ' => 'ß',
        other => other,
    });
    // Going through upper case joins ß with SS, ς with Σ and ı with I.
    plain.flat_map(char::to_uppercase).flat_map(char::to_lowercase).collect()
}
