//! The predictions of release 0.1.0.
//!
//! A recording holds no completions: a replay works them out again, and the prior too. So the runs
//! of that release need this module, and nothing in it may change.

mod predictor;
mod table;

use bayespell_paradigm::Key;

use self::predictor::{Context, Predictor};
pub(crate) use self::table::english;
use crate::Language;
use crate::fold::{fold, is_in_word};
use crate::keyboard::Keyboard;
use crate::lexicon::Word;
use crate::prediction::Prediction;

/// How often a person takes the word that they want when it is on offer.
const UPTAKE: f64 = 0.85;
/// The probability of a key that types a whole phrase, where a word could begin.
const PHRASE: f64 = 0.01;

/// A word on offer.
#[derive(Debug, Clone)]
struct Completion {
    /// What selecting it adds to the text.
    addition: String,
    probability: f64,
}

pub(crate) fn predict(language: &Language, keyboard: &Keyboard, text: &str) -> Prediction {
    let context = Context::new(text);
    let predictor = Predictor::new(language, &context);
    let offer = |(word, probability): (&Word, f64)| Completion {
        addition: keyboard.ending(&word.folded, word.as_written(), predictor.word()),
        probability,
    };
    let words = predictor.completions(keyboard.completion_count());
    let offers: Vec<Completion> = words.into_iter().map(offer).collect();
    Prediction {
        typing: typing(keyboard, &predictor, &offers, text),
        additions: offers.into_iter().map(|offer| offer.addition).collect(),
    }
}

/// The probability of each key that types something, if the person goes on with `text`.
fn typing(
    keyboard: &Keyboard,
    predictor: &Predictor,
    completions: &[Completion],
    text: &str,
) -> Vec<f64> {
    let (separator, space) = match text.chars().next_back() {
        _ if !predictor.word().is_empty() => (predictor.ends(), 85.0),
        Some(last) if ".,?!:;)".contains(last) && keyboard.find(&Key::Space).is_some() => {
            (0.9, 85.0)
        }
        _ => (0.02, 1.0),
    };
    let in_word = if predictor.word().is_empty() { 1.0 - separator } else { 1.0 };
    let separators: f64 = keyboard.folded.iter().map(|typed| commonness(typed, space)).sum();
    let offered: Vec<String> = completions.iter().map(|word| fold(&word.addition)).collect();

    let probability = |(key, typed): (&Key, &String)| match key {
        Key::Completion(rank) => {
            completions.get(*rank).map_or(0.0, |word| in_word * UPTAKE * word.probability)
        }
        _ if typed.is_empty() => 0.0,
        _ if !typed.starts_with(is_in_word) => separator * commonness(typed, space) / separators,
        _ if typed.chars().all(is_in_word) => {
            let taken = offered.iter().zip(completions).filter(|(rest, _)| rest.starts_with(typed));
            let taken: f64 = taken.map(|(_, word)| UPTAKE * word.probability).sum();
            in_word * (predictor.goes_on_with(typed) - taken).max(0.0)
        }
        _ if predictor.word().is_empty() => PHRASE,
        _ => 0.0,
    };
    let probabilities = keyboard.keys.iter().zip(&keyboard.folded).map(probability);
    probabilities.zip(&keyboard.twins).map(|(shared, &twins)| shared / twins as f64).collect()
}

/// How common the key is among those that part words; 0 if it is not one of them.
fn commonness(typed: &str, space: f64) -> f64 {
    match typed.chars().next() {
        Some(' ') => space,
        Some('.' | ',' | '。' | '，' | '、' | '،' | '।') => 6.0,
        Some('?' | '!' | '？' | '！' | '؟') => 1.5,
        Some(other) if !is_in_word(other) => 0.2,
        _ => 0.0,
    }
}
