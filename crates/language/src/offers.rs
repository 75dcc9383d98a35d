//! Which words and phrases to offer: those that save more selections than they cost to read.

use crate::outlook::{Outlook, outermost};

/// A place on the board costs this many selections at least, since another word could have it.
const LEAST_PLACE: f64 = 0.03;
/// The share of the words with some beginning that are typed that far, and not taken from an offer.
const STILL_TYPING: f64 = 0.5;
/// No word is weighed that is less likely than this.
const LEAST_WORD: f64 = 0.002;
/// Nor any phrase.
const LEAST_PHRASE: f64 = 0.04;
/// No word saves many more selections than this.
const MOST_SAVED: f64 = 5.0;
/// A word that was passed over returns only if it is still this likely: then it was overlooked.
const OVERLOOKED: f64 = 0.5;
/// In characters. A longer phrase would not be legible on a key.
const LONGEST_PHRASE: usize = 40;

/// One or more words, of which the first is the one begun.
#[derive(Debug, Clone)]
pub(crate) struct Offer<'a> {
    /// Each word, folded and as it is written.
    pub(crate) words: Vec<(&'a str, &'a str)>,
    pub(crate) sequel: String,
    /// That the person wants these words, given that a word comes.
    pub(crate) probability: f64,
    /// The selections that they then save.
    saving: f64,
}

/// What there is room and time for.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Budget {
    pub(crate) keys: usize,
    /// What reading one offer costs, in selections.
    pub(crate) reading: f64,
    pub(crate) phrases: bool,
}

/// The offers, likeliest first. Each in turn is the one that adds the most to the expected saving.
pub(crate) fn choose<'a>(outlook: &Outlook<'a>, budget: Budget) -> Vec<Offer<'a>> {
    let mut chosen: Vec<Offer> = Vec::new();
    let mut candidates = if budget.keys > 0 { candidates(outlook, budget) } else { Vec::new() };
    while chosen.len() < budget.keys {
        let gains = candidates.iter().map(|candidate| gain(candidate, &chosen)).enumerate();
        match gains.max_by(|a, b| a.1.total_cmp(&b.1)) {
            Some((best, gain)) if gain > budget.reading => chosen.push(candidates.remove(best)),
            _ => break,
        }
    }
    chosen.sort_by(|a, b| b.probability.total_cmp(&a.probability));
    chosen
}

/// The probability that this is the longest of the offers that the person wants.
pub(crate) fn longest_wanted(offer: &Offer, offers: &[Offer]) -> f64 {
    let longer = offers.iter().filter(|other| other.words.len() > offer.words.len());
    (offer.probability - covered(&offer.sequel, longer)).max(0.0)
}

/// The probability that the person wants one of the offers that begin with `sequel`.
pub(crate) fn covered<'a>(sequel: &str, offers: impl Iterator<Item = &'a Offer<'a>>) -> f64 {
    let within = offers.filter(|offer| offer.sequel.starts_with(sequel));
    let within = outermost(within.map(|offer| (offer.sequel.as_str(), offer.probability)));
    within.map(|(_, probability)| probability).sum()
}

/// The selections that a candidate is expected to save beyond those already chosen.
fn gain(candidate: &Offer, chosen: &[Offer]) -> f64 {
    let shorter = chosen.iter().filter(|other| candidate.sequel.starts_with(&other.sequel));
    let saved_anyway = shorter.map(|other| other.saving).fold(0.0, f64::max);
    longest_wanted(candidate, chosen) * (candidate.saving - saved_anyway)
}

fn candidates<'a>(outlook: &Outlook<'a>, budget: Budget) -> Vec<Offer<'a>> {
    let total = outlook.of("");
    let least_word = (budget.reading / MOST_SAVED).max(LEAST_WORD) * total;
    let least_phrase = budget.reading.max(LEAST_PHRASE) * total;
    let place = budget.reading.max(LEAST_PLACE);
    let offer = |words, sequel: String, at_first, saving| {
        let probability = outlook.despite_passing(&sequel, at_first) / total;
        (Offer { words, sequel, probability, saving }, at_first)
    };

    let mut waiting = Vec::new();
    for (word, probability) in outlook.word.likely(least_word * outlook.evidence) {
        let (letters, at_first) = (&word[outlook.begun.len()..], probability / outlook.evidence);
        let words = vec![(word, outlook.word.written(word))];
        let saving = cost_of_waiting(outlook, letters, at_first, place) / at_first;
        waiting.push(offer(words, format!("{letters} "), at_first, saving));
    }
    let mut found = Vec::new();
    while let Some((shorter, at_first)) = waiting.pop() {
        if budget.phrases && shorter.probability * total >= least_phrase {
            let folded: Vec<&str> = shorter.words.iter().map(|&(folded, _)| folded).collect();
            let length: usize = folded.iter().map(|word| word.chars().count() + 1).sum();
            let next = outlook.after(&folded);
            let goes_on = at_first * outlook.signs.none(next.ends);
            for (word, probability) in next.usual(least_phrase / goes_on) {
                if length + word.chars().count() <= LONGEST_PHRASE {
                    let words = [&shorter.words[..], &[(word, next.written(word))]].concat();
                    let sequel = format!("{}{word} ", shorter.sequel);
                    // So likely a word would be on offer next, and take one selection then.
                    let saving = shorter.saving + 1.0;
                    waiting.push(offer(words, sequel, goes_on * probability, saving));
                }
            }
        }
        if shorter.probability > OVERLOOKED || !outlook.was_passed(&shorter.sequel) {
            found.push(shorter);
        }
    }
    found
}

/// What a word is expected to cost, in selections, if it is not offered now: at best, some more of
/// its `letters`, and then a place on the board whenever the text has got that far.
fn cost_of_waiting(outlook: &Outlook, letters: &str, probability: f64, place: f64) -> f64 {
    let mut least = probability * letters.chars().count() as f64;
    for (typed, (end, _)) in letters.char_indices().enumerate().skip(1) {
        let typing = probability * typed as f64;
        if typing >= least {
            break;
        }
        least = least.min(typing + place * STILL_TYPING * outlook.of(&letters[..end]));
    }
    least
}
