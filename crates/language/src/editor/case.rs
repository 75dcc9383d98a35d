//! Sentence case.

use crate::fold::{ends_sentence, is_in_word};

/// `addition` in small letters, but for those that begin a sentence after the text `before`.
pub(super) fn in_sentence_case(before: &str, addition: &str) -> String {
    let last = before.chars().rev().find(|&it| it.is_alphanumeric() || ends_sentence(it));
    let mut begins = last.is_none_or(ends_sentence);
    let mut cased = String::with_capacity(addition.len());
    for character in addition.chars() {
        match begins {
            true => cased.extend(character.to_uppercase()),
            false => cased.extend(character.to_lowercase()),
        }
        begins = ends_sentence(character) || begins && !character.is_alphanumeric();
    }
    cased
}

/// English `words` with a capital for each "i" that is known to be the pronoun.
pub(super) fn with_capital_i(words: &str) -> String {
    let is_pronoun = |word: &str| {
        let next = word.strip_prefix('i').and_then(|rest| rest.chars().next());
        next.is_some_and(|next| {
            !next.is_alphanumeric() && (!is_in_word(next) || "'’".contains(next))
        })
    };
    let words = words.split_inclusive(|character| !is_in_word(character));
    words.flat_map(|word| if is_pronoun(word) { ["I", &word[1..]] } else { ["", word] }).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_sentence_begins_with_a_capital() {
        for (before, addition, cased) in [
            ("", "THANK YOU ", "Thank you "),
            ("Th", "ANK ", "ank "),
            ("Yes. \"", "É", "É"),
            ("At 9 ", "É", "é"),
        ] {
            assert_eq!(in_sentence_case(before, addition), cased);
        }
    }

    #[test]
    fn an_i_is_the_pronoun_once_its_word_has_ended() {
        assert_eq!(with_capital_i("i think i'm in, i\u{301} i"), "I think I'm in, i\u{301} i");
    }
}
