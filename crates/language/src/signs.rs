//! Which punctuation follows a word, by how this person has punctuated of late.

use crate::fold::{ends_sentence, is_in_word};
use crate::keyboard::Keyboard;

/// How many of the last typed bytes are learnt from.
const RECENT_BYTES: usize = 2_000;
/// The usual rate of a sign within a sentence counts as this many words of the person's.
const PRIOR_WORDS: f64 = 30.0;
/// The most words that are followed by such a sign.
const MOST_WITHIN: f64 = 0.5;

/// The layout's punctuation keys, as the folded text that each types.
pub(crate) struct Signs<'a> {
    /// Those that end a sentence, with their shares among these.
    ending: Vec<(&'a str, f64)>,
    /// The others, with their probabilities after a word that does not end a sentence.
    within: Vec<(&'a str, f64)>,
}

impl<'a> Signs<'a> {
    pub(crate) fn new(keyboard: &'a Keyboard, text: &str) -> Self {
        let recent = &text[text.ceil_char_boundary(text.len().saturating_sub(RECENT_BYTES))..];
        let words = recent.split(|c| !is_in_word(c)).filter(|word| !word.is_empty()).count() as f64;
        let (mut ending, mut within) = (Vec::new(), Vec::new());
        for sign in &keyboard.folded {
            let Some(first) = sign.chars().next().filter(|&c| c != ' ' && !is_in_word(c)) else {
                continue;
            };
            let uses = recent.matches(sign.as_str()).count() as f64;
            if ends_sentence(first) {
                ending.push((sign.as_str(), usual_uses(first) + uses));
            } else {
                within.push((sign.as_str(), (usual_uses(first) + uses) / (PRIOR_WORDS + words)));
            }
        }
        let scale = (total(&ending).recip(), (MOST_WITHIN / total(&within)).min(1.0));
        ending.iter_mut().for_each(|(_, share)| *share *= scale.0);
        within.iter_mut().for_each(|(_, share)| *share *= scale.1);
        Self { ending, within }
    }

    /// The probability of this sign after a word at which the sentence `ends` so often.
    pub(crate) fn of(&self, sign: &str, ends: f64) -> f64 {
        let share = |signs: &[(&str, f64)]| {
            signs.iter().find(|(own, _)| *own == sign).map_or(0.0, |(_, share)| *share)
        };
        ends * share(&self.ending) + self.goes_on(ends) * share(&self.within)
    }

    /// The probability of no sign there.
    pub(crate) fn none(&self, ends: f64) -> f64 {
        self.goes_on(ends) * (1.0 - total(&self.within))
    }

    fn goes_on(&self, ends: f64) -> f64 {
        if self.ending.is_empty() { 1.0 } else { 1.0 - ends }
    }
}

/// How often a sign is expected in [`PRIOR_WORDS`] words of conversation.
fn usual_uses(sign: char) -> f64 {
    match sign {
        '.' | '。' | '।' => 3.0,
        ',' | '，' | '、' | '،' | '?' | '？' | '؟' => 0.8,
        '!' | '！' => 0.2,
        _ => 0.03,
    }
}

fn total(signs: &[(&str, f64)]) -> f64 {
    signs.iter().map(|(_, share)| share).sum()
}
