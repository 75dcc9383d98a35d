//! The first edition's English: word pairs from books.

use crate::lexicon::{Lexicon, Pair, Word};

/// Each line is `word cost follower cost follower cost ...`, and the lines are sorted. A cost is
/// −10 ln p, rounded: first of the word, then of each follower given the word. What the followers
/// leave of 1 goes to all words in proportion to their own probabilities. Its sources are credited
/// in the `NOTICE` beside it.
const TABLE: &str = include_str!("../../english/table.txt");

pub(crate) fn english() -> Lexicon {
    let heads: Vec<(&str, f64)> = TABLE.lines().flat_map(|line| entries(line).next()).collect();
    let mut pairs = Vec::new();
    for (first, line) in (0..).zip(TABLE.lines()) {
        pairs.extend(entries(line).skip(1).filter_map(|(follower, probability)| {
            let second = heads.binary_search_by_key(&follower, |(word, _)| word).ok()?;
            Some(Pair { first, second: second as u32, probability: probability as f32 })
        }));
    }
    let word = |(word, weight): (&str, f64)| (Word { folded: word.into(), written: None }, weight);
    Lexicon::new(heads.into_iter().map(word).collect(), pairs)
}

/// The words of one line of the built-in table, with their probabilities.
fn entries(line: &str) -> impl Iterator<Item = (&str, f64)> {
    let mut fields = line.split(' ');
    std::iter::from_fn(move || {
        let (word, cost) = (fields.next()?, fields.next()?.parse::<u8>().ok()?);
        Some((word, (f64::from(cost) / -10.0).exp()))
    })
}
