//! Text reduced to what matters for prediction.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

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

/// Whether the character can be part of a word.
pub(crate) fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || is_combining_mark(character) || "'’".contains(character)
}

/// Whether the word after this character owes nothing to the word before it.
pub(crate) fn ends_sentence(character: char) -> bool {
    ".?!\n。？！؟।".contains(character)
}

/// The text in its composed form, so that a letter and its accent are one character.
pub(crate) fn composed(text: &str) -> String {
    text.nfc().collect()
}
