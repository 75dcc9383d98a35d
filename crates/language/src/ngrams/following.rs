//! An n-gram model's distribution of the next word.

use std::cell::OnceCell;
use std::ops::Range;

use super::column::partition_point;
use super::{BACKOFF_OFFSET, END, Level, Ngrams, PROBABILITIES};
use crate::forecast::{Forecast, MOST_ENDS};

/// The words that are listed after one context.
struct Listed<'a> {
    level: &'a Level,
    places: Range<usize>,
    /// The product of the longer contexts' back-off weights.
    weight: f64,
}

struct Following<'a> {
    model: &'a Ngrams,
    /// The longest context first.
    listed: Vec<Listed<'a>>,
    /// The product of all back-off weights.
    weight: f64,
    ends: Option<f64>,
    /// The words that begin as typed.
    possible: Range<usize>,
    /// The probability of all possible words before each, and then of all.
    cumulative: OnceCell<Vec<f64>>,
}

impl Ngrams {
    /// The forecast after these words, for a word that is `begun`.
    pub(crate) fn after<'a>(&'a self, words: &[&str], begun: &str) -> impl Forecast<'a> + use<'a> {
        let commonest = |word: &&str| self.exactly(word).min_by_key(|&number| self.costs[number]);
        let mut context: Vec<usize> =
            words.iter().rev().take(self.levels.len()).map_while(commonest).collect();
        context.reverse();

        let (mut listed, mut weight) = (Vec::new(), 1.0);
        for (skipped, level) in self.levels[..context.len()].iter().rev().enumerate() {
            if let Some(index) = level.find(&context[skipped..]) {
                listed.push(Listed { level, places: level.starts.span(index), weight });
                weight *= probability(level.backoffs[index]) / probability(BACKOFF_OFFSET);
            }
        }
        let (possible, cumulative) = (self.beginning(begun), OnceCell::new());
        let following = Following { model: self, listed, weight, ends: None, possible, cumulative };
        let ends = self.exactly(END).map(|end| following.of(end)).reduce(|sum, end| sum + end);
        Following { ends: ends.map(|ends| ends.min(MOST_ENDS)), ..following }
    }
}

impl Listed<'_> {
    fn among(&self, words: &Range<usize>) -> Range<usize> {
        let place = |word| {
            partition_point(self.places.clone(), |place| self.level.followers.get(place) < word)
        };
        place(words.start)..place(words.end)
    }
}

impl Following<'_> {
    fn of(&self, word: usize) -> f64 {
        let listed = self.listed.iter().find_map(|listed| {
            let place = listed.among(&(word..word + 1)).next()?;
            Some(listed.weight * probability(listed.level.costs[place]))
        });
        listed.unwrap_or_else(|| self.weight * probability(self.model.costs[word]))
    }

    fn goes_on(&self) -> f64 {
        1.0 - self.ends.unwrap_or(0.0)
    }

    /// The places whose cost stands for this probability or more.
    fn reaching(
        &self,
        least: f64,
        costs: &[u8],
        places: Range<usize>,
    ) -> impl Iterator<Item = usize> {
        let dearest = (-10.0 * (least * self.goes_on()).ln()).floor() as i32;
        places.filter(move |&place| i32::from(costs[place]) <= dearest)
    }

    fn accumulate(&self) -> Vec<f64> {
        let table = &*PROBABILITIES;
        let costs = &self.model.costs[self.possible.clone()];
        let mut each = Vec::with_capacity(costs.len() + 1);
        each.extend(costs.iter().map(|&cost| self.weight * table[usize::from(cost)]));
        for listed in self.listed.iter().rev() {
            for place in listed.among(&self.possible) {
                each[listed.level.followers.get(place) - self.possible.start] =
                    listed.weight * table[usize::from(listed.level.costs[place])];
            }
        }
        each.push(0.0);
        each.iter_mut().fold(0.0, |sum, own| sum + std::mem::replace(own, sum));
        each
    }
}

impl<'a> Forecast<'a> for Following<'a> {
    fn ends(&self) -> Option<f64> {
        self.ends
    }

    fn is(&self, word: &str) -> f64 {
        self.model.exactly(word).map(|number| self.of(number)).sum::<f64>() / self.goes_on()
    }

    fn begins_with(&self, prefix: &str) -> f64 {
        let cumulative = self.cumulative.get_or_init(|| self.accumulate());
        let words = self.model.beginning(prefix);
        let before = |word: usize| cumulative[word - self.possible.start];
        (before(words.end) - before(words.start)) / self.goes_on()
    }

    fn usual(&self, least: f64) -> Vec<&'a str> {
        let words = self.listed.iter().flat_map(|listed| {
            let Listed { level, weight, .. } = listed;
            let places = self.reaching(least / weight, &level.costs, listed.among(&self.possible));
            places.map(|place| level.followers.get(place))
        });
        words.map(|number| self.model.word(number)).collect()
    }

    fn common(&self, least: f64) -> Vec<&'a str> {
        let words = self.reaching(least / self.weight, &self.model.costs, self.possible.clone());
        words.map(|number| self.model.word(number)).collect()
    }

    fn written(&self, word: &str) -> Option<&'a str> {
        let number = self.model.exactly(word).max_by(|&a, &b| self.of(a).total_cmp(&self.of(b)))?;
        Some(self.model.written.get(&number).map_or(self.model.word(number), |written| written))
    }
}

fn probability(cost: u8) -> f64 {
    PROBABILITIES[usize::from(cost)]
}
