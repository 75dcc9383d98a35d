//! The next word, by all sources together.

use std::collections::BTreeSet;

use crate::forecast::Forecast;
use crate::language::{Language, Source};
use crate::own_words::OwnWords;
use crate::spelling::{EDGE, Spelling};

/// The share of words that no source has.
const UNKNOWN: f64 = 0.01;
/// The probability that a sentence ends after a word, where no source can tell.
const ENDS: f64 = 0.12;

/// The language's sources, the person's habits and free spelling. Its probabilities mean
/// what a [`Forecast`]'s do.
pub(crate) struct Mixture<'a> {
    sources: Vec<(f64, Box<dyn Forecast<'a> + 'a>)>,
    spelling: &'a Spelling,
    /// The length of the word begun, in bytes.
    begun: usize,
    /// The probability that the word is in no source and begins so.
    unknown: f64,
    /// The probability that the sentence ends instead.
    pub(crate) ends: f64,
}

impl<'a> Mixture<'a> {
    pub(crate) fn new(
        language: &'a Language,
        own: &'a OwnWords,
        words: &[&str],
        begun: &str,
    ) -> Self {
        let habits = own.after(words, begun);
        let (mut sources, mut ends) = (Vec::new(), 0.0);
        for (weight, source) in &language.sources {
            let forecast: Box<dyn Forecast> = match source {
                Source::Ngrams(model) => Box::new(model.after(words, begun)),
                Source::Pairs(lexicon) => Box::new(lexicon.forecast(words, begun)),
            };
            ends += weight * forecast.ends().unwrap_or(ENDS);
            sources.push((weight * habits.rest * (1.0 - UNKNOWN), forecast));
        }
        let (spelling, ends) = (&language.spelling, habits.ends_given(ends));
        // The bound keeps a very long word from underflowing.
        let unknown = (habits.rest * UNKNOWN * spelling.of_letters(begun, 0)).max(1e-100);
        sources.push((1.0, Box::new(habits)));
        Self { sources, spelling, begun: begun.len(), unknown, ends }
    }

    pub(crate) fn is(&self, word: &str) -> f64 {
        self.spelled(word) * self.spelling.probability(word, EDGE)
            + self.sources.iter().map(|(weight, source)| weight * source.is(word)).sum::<f64>()
    }

    pub(crate) fn begins_with(&self, prefix: &str) -> f64 {
        let each = self.sources.iter().map(|(weight, source)| weight * source.begins_with(prefix));
        self.spelled(prefix) + each.sum::<f64>()
    }

    /// The words with this probability or more, in their alphabet's order.
    pub(crate) fn likely(&self, least: f64) -> Vec<(&'a str, f64)> {
        self.found(least, |source, part| [source.usual(part), source.common(part)].concat())
    }

    /// Those of them that their context speaks for.
    pub(crate) fn usual(&self, least: f64) -> Vec<(&'a str, f64)> {
        let mut words = self.found(least, |source, part| source.usual(part));
        // A user's model may not sum to 1, and its phrases would then multiply without end.
        let excess = words.iter().map(|(_, probability)| probability).sum::<f64>().max(1.0);
        words.iter_mut().for_each(|(_, probability)| *probability /= excess);
        words.retain(|&(_, probability)| probability >= least);
        words
    }

    pub(crate) fn written(&self, word: &'a str) -> &'a str {
        self.sources.iter().find_map(|(_, source)| source.written(word)).unwrap_or(word)
    }

    fn found(
        &self,
        least: f64,
        search: impl Fn(&dyn Forecast<'a>, f64) -> Vec<&'a str>,
    ) -> Vec<(&'a str, f64)> {
        // A word that reaches `least` gets an even part of it or more from some source.
        let part = least / self.sources.len() as f64;
        let each =
            self.sources.iter().flat_map(|(weight, source)| search(&**source, part / weight));
        let words: BTreeSet<&str> = each.collect();
        let weighed = words.into_iter().map(|word| (word, self.is(word)));
        weighed.filter(|&(_, probability)| probability >= least).collect()
    }

    fn spelled(&self, prefix: &str) -> f64 {
        self.unknown * self.spelling.of_letters(prefix, self.begun)
    }
}
