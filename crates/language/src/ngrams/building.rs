//! Sorting n-grams that come in any order into a model.

use std::collections::{BTreeMap, HashMap};

use super::{BACKOFF_OFFSET, END, Level, Ngrams};
use crate::fold::{composed, ends_sentence, fold, is_in_word};
use crate::forecast::START;

/// An n-gram's two numbers, as costs.
#[derive(Debug, Clone, Copy)]
pub(super) struct Costs {
    word: u8,
    backoff: u8,
}

impl Costs {
    /// From logarithms to the base 10.
    pub(super) fn new(word: f64, backoff: f64) -> Self {
        let cost = |log: f64| (-10.0 * std::f64::consts::LN_10 * log).round();
        Self { word: cost(word) as u8, backoff: (cost(backoff) + f64::from(BACKOFF_OFFSET)) as u8 }
    }
}

/// The n-grams of one length.
pub(super) struct Rows {
    length: usize,
    words: Vec<u32>,
    costs: Vec<Costs>,
}

impl Rows {
    pub(super) fn new(length: usize) -> Self {
        Self { length, words: Vec::new(), costs: Vec::new() }
    }

    pub(super) fn push(&mut self, words: &[u32], costs: Costs) {
        self.words.extend(words);
        self.costs.push(costs);
    }

    fn words(&self, row: u32) -> &[u32] {
        &self.words[row as usize * self.length..][..self.length]
    }

    fn sorted(&self) -> Vec<u32> {
        let mut order: Vec<u32> = (0..self.costs.len() as u32).collect();
        order.sort_by_key(|&row| self.words(row));
        order.dedup_by_key(|row| self.words(*row));
        order
    }
}

/// A model that grows by one length of n-gram at a time.
pub(super) struct Builder {
    model: Ngrams,
    /// `None` for a token that is no word.
    numbers: HashMap<Box<str>, Option<u32>>,
    /// The last rows and their order, for their back-off weights.
    shorter: (Rows, Vec<u32>),
}

impl Builder {
    pub(super) fn new(tokens: BTreeMap<Box<str>, Costs>) -> Self {
        let mut tokens: Vec<_> =
            tokens.into_iter().map(|(token, costs)| (folded(&token), token, costs)).collect();
        tokens.sort_by(|a, b| a.0.cmp(&b.0));
        let (mut text, mut starts, mut rows) = (String::new(), vec![0], Rows::new(1));
        let (mut numbers, mut written) = (HashMap::new(), BTreeMap::new());
        for (folded, token, costs) in tokens {
            let number = rows.costs.len();
            if let Some(folded) = &folded {
                text.push_str(folded);
                starts.push(text.len() as u32);
                rows.push(&[number as u32], costs);
                if *token != *folded {
                    written.insert(number, composed(&token).into());
                }
            }
            numbers.insert(token, folded.map(|_| number as u32));
        }
        let model = Ngrams {
            text: text.into(),
            starts: starts.into_iter().collect(),
            costs: rows.costs.iter().map(|costs| costs.word).collect(),
            written,
            levels: Vec::new(),
        };
        let order = rows.sorted();
        Self { model, numbers, shorter: (rows, order) }
    }

    /// `None` for a token that was not listed, and `Some(None)` for one that is no word.
    pub(super) fn number(&self, token: &str) -> Option<Option<u32>> {
        self.numbers.get(token).copied()
    }

    /// Adds the n-grams that are one word longer than the last.
    pub(super) fn add(&mut self, rows: Rows) {
        let (order, (shorter, shorter_order)) = (rows.sorted(), &self.shorter);
        let context = |row: u32| &rows.words(row)[..shorter.length];
        let groups = || order.chunk_by(|&a, &b| context(a) == context(b));
        let backoff = |group: &[u32]| {
            let found =
                shorter_order.binary_search_by_key(&context(group[0]), |&row| shorter.words(row));
            found.map_or(BACKOFF_OFFSET, |at| shorter.costs[shorter_order[at] as usize].backoff)
        };
        let ends = groups().scan(0, |end, group| {
            *end += group.len() as u32;
            Some(*end)
        });
        self.model.levels.push(Level {
            contexts: groups().flat_map(|group| context(group[0])).copied().collect(),
            backoffs: groups().map(backoff).collect(),
            starts: [0].into_iter().chain(ends).collect(),
            followers: order.iter().map(|&row| rows.words(row)[shorter.length]).collect(),
            costs: order.iter().map(|&row| rows.costs[row as usize].word).collect(),
        });
        self.shorter = (rows, order);
    }

    pub(super) fn finish(self) -> Ngrams {
        self.model
    }
}

/// `None` for what the editor would not take as one word, such as `<unk>` or a comma.
fn folded(token: &str) -> Option<String> {
    match fold(token) {
        word if word == "<s>" => Some(START.to_owned()),
        word if word == "</s>" || word.chars().all(ends_sentence) => Some(END.to_owned()),
        word => (word.chars().all(is_in_word) && !word.starts_with('\'')).then_some(word),
    }
}
