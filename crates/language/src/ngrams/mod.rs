//! A back-off model of words (Katz 1987): the built-in English, or a user's ARPA file.

mod arpa;
mod building;
mod column;
mod following;
mod stored;

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::LazyLock;

pub use self::arpa::ArpaError;
use self::column::{Column, partition_point};
use crate::forecast::START;

/// The word that ends a sentence. Only [`START`] sorts before it.
const END: &str = "\n";
/// A back-off weight may exceed 1, so this is added to its cost.
const BACKOFF_OFFSET: u8 = 32;

/// By cost. A cost is −10 ln p, rounded, so it is within 5% of the truth.
static PROBABILITIES: LazyLock<[f64; 256]> =
    LazyLock::new(|| std::array::from_fn(|cost| (cost as f64 / -10.0).exp()));

/// Words are numbered in the order of their folded forms, so those with one beginning are a range.
/// Several may share a folded form, such as "Die" and "die".
#[derive(Debug)]
pub(crate) struct Ngrams {
    /// The folded words, end to end.
    text: Cow<'static, str>,
    /// Where each word starts in `text`, and then where the last ends.
    starts: Column,
    /// Each word's cost without a context.
    costs: Cow<'static, [u8]>,
    /// The words that are not written in their folded form.
    written: BTreeMap<usize, Box<str>>,
    /// For contexts of one word, two words and so on.
    levels: Vec<Level>,
}

/// What follows the contexts of one length.
#[derive(Debug)]
struct Level {
    /// The contexts' words, end to end. The contexts are sorted.
    contexts: Column,
    /// For each context, the cost of going to a shorter one.
    backoffs: Cow<'static, [u8]>,
    /// Where each context's followers start, and then where the last end.
    starts: Column,
    /// Sorted within each context.
    followers: Column,
    costs: Cow<'static, [u8]>,
}

impl Ngrams {
    pub(crate) fn words(&self) -> impl ExactSizeIterator<Item = &str> {
        self.beginning("").map(|number| self.word(number))
    }

    pub(crate) fn has(&self, word: &str) -> bool {
        !self.exactly(word).is_empty()
    }

    fn word(&self, number: usize) -> &str {
        &self.text[self.starts.span(number)]
    }

    fn exactly(&self, word: &str) -> Range<usize> {
        self.run(word, |other| other == word)
    }

    /// Without the start and the end of a sentence.
    fn beginning(&self, prefix: &str) -> Range<usize> {
        let all = self.run(prefix, |word| word.starts_with(prefix));
        partition_point(all.clone(), |number| [START, END].contains(&self.word(number)))..all.end
    }

    /// The words from `first` on, for as long as they `belong`.
    fn run(&self, first: &str, belongs: impl Fn(&str) -> bool) -> Range<usize> {
        let start = partition_point(0..self.costs.len(), |number| self.word(number) < first);
        start..partition_point(start..self.costs.len(), |number| belongs(self.word(number)))
    }
}

impl Level {
    fn find(&self, context: &[usize]) -> Option<usize> {
        let compare = |index: usize| {
            let places = index * context.len()..(index + 1) * context.len();
            places.map(|place| self.contexts.get(place)).cmp(context.iter().copied())
        };
        let count = self.contexts.len() / context.len();
        let index = partition_point(0..count, |index| compare(index).is_lt());
        (index < count && compare(index).is_eq()).then_some(index)
    }
}
