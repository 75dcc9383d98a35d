//! From predictions about the text to a probability for each key.

use bayespell_paradigm::{Key, Symbol};

use crate::fold::{fold, is_in_word};
use crate::keyboard::{Completion, Keyboard};
use crate::predictor::Predictor;

/// How often a person takes the word that they want when it is on offer.
const UPTAKE: f64 = 0.85;
/// The probability of a key that types a whole phrase, where a word could begin.
const PHRASE: f64 = 0.01;
const PAUSE: f64 = 0.005;
/// The probability of taking back a selection that was decoded rightly.
const CHANGE_OF_MIND: f64 = 0.01;
/// The same, straight after taking back another.
const DELETING_ON: f64 = 0.1;

/// What the last selections leave in doubt.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Doubts {
    /// The probability that the last selection in the text was decoded wrongly; `None` if the
    /// text is empty.
    pub(crate) last: Option<f64>,
    /// The key that was just taken back, and the probability that this was a mistake.
    pub(crate) deleted: Option<(Symbol, f64)>,
}

/// The probability of each key that types something, if the person goes on with `text`.
pub(crate) fn typing(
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

/// Adds the keys that correct and pause, and spreads `floor` evenly over all.
pub(crate) fn with_controls(
    mut prior: Vec<f64>,
    keyboard: &Keyboard,
    doubts: Doubts,
    floor: f64,
) -> Vec<f64> {
    normalise(&mut prior);
    if let Some((deleted, mistaken)) = doubts.deleted {
        prior[deleted.index()] *= DELETING_ON;
        normalise(&mut prior);
        blend(&mut prior, Some(deleted), mistaken);
    }
    if let Some(wrong) = doubts.last {
        let anyway = if doubts.deleted.is_some() { DELETING_ON } else { CHANGE_OF_MIND };
        blend(&mut prior, keyboard.find(&Key::Backspace), wrong + (1.0 - wrong) * anyway);
    }
    blend(&mut prior, keyboard.find(&Key::Pause), PAUSE);
    let even = floor / prior.len() as f64;
    prior.iter().map(|probability| even + (1.0 - floor) * probability).collect()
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

/// Gives `share` of the whole to one key, if the layout has it.
fn blend(prior: &mut [f64], symbol: Option<Symbol>, share: f64) {
    if let Some(symbol) = symbol {
        prior.iter_mut().for_each(|probability| *probability *= 1.0 - share);
        prior[symbol.index()] += share;
    }
}

fn normalise(weights: &mut [f64]) {
    let (total, count) = (weights.iter().sum::<f64>(), weights.len() as f64);
    for weight in weights {
        *weight = if total.is_normal() { *weight / total } else { 1.0 / count };
    }
}
