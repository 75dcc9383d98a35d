//! From the keys that type to a probability for every key.

use bayespell_paradigm::{Key, Symbol};

use crate::keyboard::Keyboard;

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
