//! How the word that is being typed may go on.

use crate::corpus::Counts;
use crate::fold::{ends_sentence, fold, is_in_word};
use crate::language::{Language, Source};
use crate::lexicon::{Following, Lexicon, Word};
use crate::spelling::{EDGE, Spelling};

/// The share of words that no lexicon has.
const UNKNOWN: f64 = 0.03;
/// How many of the last typed bytes are learnt from.
const RECENT_BYTES: usize = 2_000;
/// The most weight that the recent words get, and how many it takes to get half of that.
const RECENT_WEIGHT: f64 = 0.25;
const RECENT_HALF: f64 = 50.0;

/// The end of the typed text.
pub(super) struct Context {
    /// The unfinished word, folded.
    word: String,
    /// The word before it; empty at the start of a sentence.
    previous: String,
    /// The words before it, so that a name is hard to type only once.
    recent: (f64, Lexicon),
}

impl Context {
    pub(super) fn new(text: &str) -> Self {
        let text = &text[text.ceil_char_boundary(text.len().saturating_sub(RECENT_BYTES))..];
        let finished = text.trim_end_matches(is_in_word);
        // An apostrophe that begins a word is a quotation mark.
        let typed = text[finished.len()..].trim_start_matches(['\'', '’']);
        let sentence = finished.rsplit(ends_sentence).next().unwrap_or_default();
        let previous = sentence.rsplit(|c| !is_in_word(c)).find(|word| !word.is_empty());
        let counts = Counts::of_text(finished);
        let weight = RECENT_WEIGHT * counts.total() / (counts.total() + RECENT_HALF);
        Self {
            word: fold(typed),
            previous: fold(previous.unwrap_or_default()),
            recent: (weight, counts.into_lexicon()),
        }
    }
}

/// A mixture of lexicons and free spelling, given a [`Context`]. Its arguments are folded.
pub(super) struct Predictor<'a> {
    lexicons: Vec<(f64, Following<'a>)>,
    spelling: &'a Spelling,
    word: &'a str,
    /// The probability that the word is in no lexicon and begins as typed.
    unknown: f64,
    /// The probability that it begins as typed.
    evidence: f64,
}

impl<'a> Predictor<'a> {
    pub(super) fn new(language: &'a Language, context: &'a Context) -> Self {
        let (recent_weight, recent) = &context.recent;
        let fixed = language.sources.iter().filter_map(|(weight, source)| match source {
            Source::Pairs(lexicon) => Some((weight, lexicon)),
            Source::Ngrams(_) => None,
        });
        let lexicons = fixed
            .map(|(weight, lexicon)| (weight * (1.0 - recent_weight), lexicon))
            .chain([(*recent_weight, recent)])
            .map(|(weight, lexicon)| (weight * (1.0 - UNKNOWN), lexicon.after(&context.previous)))
            .collect();
        let (spelling, word) = (&language.spelling, context.word.as_str());
        // The bound keeps a very long word from underflowing.
        let unknown = (UNKNOWN * spelling.of_letters(word, 0)).max(1e-100);
        let mut predictor = Self { lexicons, spelling, word, unknown, evidence: 0.0 };
        predictor.evidence = unknown + predictor.mixed(|lexicon| lexicon.begins_with(word));
        predictor
    }

    /// The probability that the word ends as it stands.
    pub(super) fn ends(&self) -> f64 {
        self.finishes_as(self.word)
    }

    /// The probability that these letters come next.
    pub(super) fn goes_on_with(&self, letters: &str) -> f64 {
        let longer = [self.word, letters].concat();
        let unknown = self.unknown * self.spelling.of_letters(&longer, self.word.len());
        (unknown + self.mixed(|lexicon| lexicon.begins_with(&longer))) / self.evidence
    }

    /// The likeliest words that go on from here, likeliest first, with their probabilities.
    pub(super) fn completions(&self, count: usize) -> Vec<(&'a Word, f64)> {
        let words =
            self.lexicons.iter().flat_map(|(_, words)| words.likeliest(self.word, 2 * count));
        let mut ranked: Vec<_> = words.map(|word| (word, self.finishes_as(&word.folded))).collect();
        ranked.sort_by(|a, b| b.1.total_cmp(&a.1).then_with(|| a.0.folded.cmp(&b.0.folded)));
        ranked.dedup_by(|a, b| a.0.folded == b.0.folded);
        ranked.truncate(count);
        ranked
    }

    /// The word so far, folded.
    pub(super) fn word(&self) -> &str {
        self.word
    }

    fn finishes_as(&self, whole: &str) -> f64 {
        let letters = self.spelling.of_letters(whole, self.word.len());
        let unknown = self.unknown * letters * self.spelling.probability(whole, EDGE);
        (unknown + self.mixed(|lexicon| lexicon.is(whole))) / self.evidence
    }

    fn mixed(&self, probability: impl Fn(&Following) -> f64) -> f64 {
        self.lexicons.iter().map(|(weight, lexicon)| weight * probability(lexicon)).sum()
    }
}
