//! What each source of words says about the next one.

/// In a context, the word before a sentence's first.
pub(crate) const START: &str = "";
/// No sentence is surer than this to end.
pub(crate) const MOST_ENDS: f64 = 0.95;

/// The distribution of the next word, after some words and given that the sentence goes on.
///
/// A forecast is made for a word that is begun, perhaps with no letter yet. All words and prefixes
/// here are folded, and begin with those letters.
pub(crate) trait Forecast<'a> {
    /// The probability that the sentence ends instead; `None` if this source cannot tell.
    fn ends(&self) -> Option<f64>;

    fn is(&self, word: &str) -> f64;

    fn begins_with(&self, prefix: &str) -> f64;

    /// The words that get this probability or more from their context, in any order.
    fn usual(&self, least: f64) -> Vec<&'a str>;

    /// Those that get it from being common anywhere.
    fn common(&self, least: f64) -> Vec<&'a str>;

    /// How the word is written; `None` if this source lacks it.
    fn written(&self, word: &str) -> Option<&'a str>;
}
