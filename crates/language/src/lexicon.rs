//! Words with their probabilities, alone and after another word.

use std::ops::Range;

/// A word as it is looked up, and as it is written if that differs.
#[derive(Debug)]
pub(crate) struct Word {
    pub(crate) folded: Box<str>,
    pub(crate) written: Option<Box<str>>,
}

/// The probability that word number `second` follows word number `first`.
#[derive(Debug)]
pub(crate) struct Pair {
    pub(crate) first: u32,
    pub(crate) second: u32,
    pub(crate) probability: f32,
}

/// A word-pair model. The empty word, if it is there, stands for the start of a sentence.
#[derive(Debug)]
pub(crate) struct Lexicon {
    /// Sorted, so that the words with one beginning are a range.
    words: Vec<Word>,
    /// The probability of all words before each, and then 1.
    cumulative: Vec<f64>,
    /// Sorted.
    pairs: Vec<Pair>,
}

impl Lexicon {
    /// From sorted words, each with a weight, and pairs in any order.
    pub(crate) fn new(words: Vec<(Word, f64)>, mut pairs: Vec<Pair>) -> Self {
        let total = words.iter().map(|(_, weight)| weight).sum::<f64>().max(f64::MIN_POSITIVE);
        let sums = words.iter().scan(0.0, |sum, (_, weight)| {
            *sum += weight / total;
            Some(*sum)
        });
        let cumulative = [0.0].into_iter().chain(sums).collect();
        pairs.sort_unstable_by_key(|pair| (pair.first, pair.second));
        Self { words: words.into_iter().map(|(word, _)| word).collect(), cumulative, pairs }
    }

    /// Reads the built-in table, whose form is described in `scripts/english-table`.
    pub(crate) fn from_table(table: &str) -> Self {
        let heads: Vec<(&str, f64)> = table.lines().flat_map(|line| entries(line).next()).collect();
        let mut pairs = Vec::new();
        for (first, line) in (0..).zip(table.lines()) {
            pairs.extend(entries(line).skip(1).filter_map(|(follower, probability)| {
                let second = heads.binary_search_by_key(&follower, |(word, _)| word).ok()?;
                Some(Pair { first, second: second as u32, probability: probability as f32 })
            }));
        }
        let word =
            |(word, weight): (&str, f64)| (Word { folded: word.into(), written: None }, weight);
        Self::new(heads.into_iter().map(word).collect(), pairs)
    }

    pub(crate) fn words(&self) -> impl Iterator<Item = &str> {
        self.words.iter().map(|word| &*word.folded).filter(|word| !word.is_empty())
    }

    /// The probabilities of the word that follows `previous`.
    pub(crate) fn after(&self, previous: &str) -> Following<'_> {
        let pairs = within(&self.pairs, self.exactly(previous), |pair| pair.first);
        Following { lexicon: self, pairs, rest: (1.0 - total(pairs)).max(0.0) }
    }

    fn exactly(&self, wanted: &str) -> Range<usize> {
        let found = self.words.binary_search_by(|word| (*word.folded).cmp(wanted));
        found.map_or(0..0, |index| index..index + 1)
    }

    fn beginning(&self, prefix: &str) -> Range<usize> {
        let start = self.words.partition_point(|word| &*word.folded < prefix);
        start..start + self.words[start..].partition_point(|word| word.folded.starts_with(prefix))
    }
}

/// A lexicon's distribution of the next word.
#[derive(Clone, Copy)]
pub(crate) struct Following<'a> {
    lexicon: &'a Lexicon,
    pairs: &'a [Pair],
    /// What the pairs leave to the words' own probabilities.
    rest: f64,
}

impl<'a> Following<'a> {
    pub(crate) fn is(&self, word: &str) -> f64 {
        self.mass(self.lexicon.exactly(word))
    }

    pub(crate) fn begins_with(&self, prefix: &str) -> f64 {
        self.mass(self.lexicon.beginning(prefix))
    }

    /// The `count` likeliest words that begin with `prefix` and go on, in no order.
    pub(crate) fn likeliest(&self, prefix: &str, count: usize) -> Vec<&'a Word> {
        let Lexicon { words, cumulative, .. } = self.lexicon;
        let mut range = self.lexicon.beginning(prefix);
        range.start += self.lexicon.exactly(prefix).len();
        let own = |index: usize| self.rest * (cumulative[index + 1] - cumulative[index]);
        let mut ranked: Vec<(f64, usize)> =
            range.clone().map(|index| (own(index), index)).collect();
        for pair in within(self.pairs, range.clone(), |pair| pair.second) {
            ranked[pair.second as usize - range.start].0 += f64::from(pair.probability);
        }
        if count < ranked.len() {
            ranked.select_nth_unstable_by(count, |a, b| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1)));
        }
        ranked.iter().take(count).map(|&(_, index)| &words[index]).collect()
    }

    fn mass(&self, words: Range<usize>) -> f64 {
        let own = self.lexicon.cumulative[words.end] - self.lexicon.cumulative[words.start];
        self.rest * own + total(within(self.pairs, words, |pair| pair.second))
    }
}

/// The pairs whose `word`, by which they are sorted, is in `range`.
fn within(pairs: &[Pair], range: Range<usize>, word: impl Fn(&Pair) -> u32) -> &[Pair] {
    let place = |bound| pairs.partition_point(|pair| (word(pair) as usize) < bound);
    &pairs[place(range.start)..place(range.end)]
}

fn total(pairs: &[Pair]) -> f64 {
    pairs.iter().map(|pair| f64::from(pair.probability)).sum()
}

/// The words of one line of the built-in table, with their probabilities.
fn entries(line: &str) -> impl Iterator<Item = (&str, f64)> {
    let mut fields = line.split(' ');
    std::iter::from_fn(move || {
        let (word, cost) = (fields.next()?, fields.next()?.parse::<u8>().ok()?);
        Some((word, (f64::from(cost) / -10.0).exp()))
    })
}
