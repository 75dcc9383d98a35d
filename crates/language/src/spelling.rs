//! How words that no lexicon has are likely to be spelled.

use std::collections::HashMap;

/// Marks both ends of a word.
pub(crate) const EDGE: char = ' ';
/// Stands for a character of the context that is ignored.
const ANY: char = '\0';
/// The probability of a character about which nothing is known.
const UNSEEN: f64 = 0.01;

/// Each character's probability given the two before it, interpolated with shorter contexts
/// (Witten and Bell 1991). Each word counts once, since new words resemble the rare ones.
#[derive(Debug)]
pub(crate) struct Spelling {
    counts: HashMap<([char; 2], char), u32>,
    /// For each context, the characters that followed it, and how many different ones.
    contexts: HashMap<[char; 2], (u32, u32)>,
}

impl Spelling {
    pub(crate) fn learn<'a>(words: impl Iterator<Item = &'a str>) -> Self {
        let mut triples = HashMap::<_, u32>::new();
        for word in words {
            let mut context = [EDGE; 2];
            for character in word.chars().chain([EDGE]) {
                *triples.entry((context, character)).or_default() += 1;
                context = [context[1], character];
            }
        }
        let mut spelling = Self { counts: HashMap::new(), contexts: HashMap::new() };
        for ((context, character), count) in triples {
            for context in lengthening(context) {
                let known = spelling.counts.entry((context, character)).or_default();
                let (total, kinds) = spelling.contexts.entry(context).or_default();
                *kinds += u32::from(*known == 0);
                *total += count;
                *known += count;
            }
        }
        spelling
    }

    /// The probability of the word's characters from byte `start` on, given those before.
    pub(crate) fn of_letters(&self, word: &str, start: usize) -> f64 {
        let characters = word[start..].char_indices();
        characters.map(|(place, next)| self.probability(&word[..start + place], next)).product()
    }

    /// The probability that the beginning of a word goes on with `next`, or ends if it is [`EDGE`].
    pub(crate) fn probability(&self, beginning: &str, next: char) -> f64 {
        let mut before = beginning.chars().rev();
        let (last, second_last) = (before.next().unwrap_or(EDGE), before.next().unwrap_or(EDGE));
        lengthening([second_last, last]).into_iter().fold(UNSEEN, |shorter, context| {
            let Some(&(total, kinds)) = self.contexts.get(&context) else { return shorter };
            let count = self.counts.get(&(context, next)).copied().unwrap_or(0);
            (f64::from(count) + f64::from(kinds) * shorter) / f64::from(total + kinds)
        })
    }
}

/// The context's last 0, 1 and 2 characters.
fn lengthening(context: [char; 2]) -> [[char; 2]; 3] {
    [[ANY; 2], [ANY, context[1]], context]
}
