//! Text reduced to what matters for prediction.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// Anything longer is a whole clause of a script without spaces, or no word at all.
pub(crate) const LONGEST_WORD: usize = 48;
/// How many of a text's last bytes are searched for the word begun.
const LONGEST_BEGUN: usize = 2_000;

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

/// Whether the character is a sign that has a space after it, and none before.
pub(crate) fn is_closing(character: char) -> bool {
    ".,?!:;)".contains(character)
}

/// The unfinished word at the end of the text, as it was typed.
pub(crate) fn begun_word(text: &str) -> &str {
    let text = &text[text.ceil_char_boundary(text.len().saturating_sub(LONGEST_BEGUN))..];
    // An apostrophe that begins a word is a quotation mark.
    text[text.trim_end_matches(is_in_word).len()..].trim_start_matches(['\'', '’'])
}

/// The text in its composed form, so that a letter and its accent are one character.
pub(crate) fn composed(text: &str) -> String {
    text.nfc().collect()
}
