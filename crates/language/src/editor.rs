//! The typed text, and what each key does to it.

use std::sync::Arc;

use bayespell_paradigm::{Key, Layout, Symbol};
use unicode_segmentation::UnicodeSegmentation;

use crate::Language;
use crate::fold::fold;
use crate::keyboard::{Completion, Keyboard, text_of};
use crate::predictor::{Context, Predictor};
use crate::prior::{self, Doubts};

/// What a selection did.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Edit {
    Typed,
    /// `whole_selection` is true if it took back the last [`Edit::Typed`] that still stood, and
    /// false if it took a character of the restored text.
    Deleted {
        whole_selection: bool,
    },
    Paused,
    Resumed,
    Nothing,
}

/// A selection that stands in the text.
#[derive(Debug, Clone)]
struct Selection {
    symbol: Symbol,
    /// Where its text begins.
    start: usize,
    /// The probability that it was decoded wrongly.
    doubt: f64,
}

/// The typed text, and what it makes likely.
#[derive(Debug, Clone)]
pub struct Editor {
    keyboard: Keyboard,
    language: Option<Arc<Language>>,
    text: String,
    selections: Vec<Selection>,
    /// If the last edit took back a selection: its key, and the doubt about taking it back.
    deleted: Option<(Symbol, f64)>,
    resting: bool,
    offers: Vec<Completion>,
    /// The offers as whole words.
    completions: Vec<String>,
    prior: Vec<f64>,
}

impl Editor {
    /// An editor that carries on from `text`.
    pub fn new(layout: &Layout, language: Option<Arc<Language>>, text: &str) -> Self {
        let mut editor = Self {
            keyboard: Keyboard::new(layout),
            language,
            text: text.to_owned(),
            selections: Vec::new(),
            deleted: None,
            resting: false,
            offers: Vec::new(),
            completions: Vec::new(),
            prior: Vec::new(),
        };
        editor.predict();
        editor
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// The words on the completion keys, by rank. There may be fewer words than keys.
    pub fn completions(&self) -> &[String] {
        &self.completions
    }

    /// Whether the person has paused. Then only the pause key does anything.
    pub fn is_resting(&self) -> bool {
        self.resting
    }

    /// Ends a rest on the operator's word.
    pub fn wake(&mut self) {
        self.resting = false;
        self.predict();
    }

    /// Each key's probability of being the next. It is uniform without a language, and during a
    /// rest, when a stray selection should seldom fall on the pause key.
    pub fn prior(&self) -> &[f64] {
        &self.prior
    }

    /// Presses a key that was decoded with this probability.
    pub fn select(&mut self, symbol: Symbol, probability: f64) -> Edit {
        let doubt = if (0.0..=1.0).contains(&probability) { 1.0 - probability } else { 0.0 };
        let addition = match self.keyboard.keys.get(symbol.index()) {
            Some(Key::Pause) => {
                self.resting = !self.resting;
                self.predict();
                return if self.resting { Edit::Paused } else { Edit::Resumed };
            }
            _ if self.resting => "",
            Some(Key::Backspace) => return self.delete(doubt),
            key => key.map_or("", |key| addition(key, &self.offers)),
        };
        if addition.is_empty() {
            return Edit::Nothing;
        }
        self.selections.push(Selection { symbol, start: self.text.len(), doubt });
        self.text.push_str(addition);
        self.deleted = None;
        self.predict();
        Edit::Typed
    }

    /// The operator's backspace, which also works during a rest.
    pub fn undo(&mut self) -> Edit {
        self.delete(0.0)
    }

    /// What is still to be typed of `wanted`, in lower case; `None` after a mistake.
    ///
    /// Case is ignored, as is a space at the very end. `_` is a space, unless it has a key.
    pub fn remainder(&self, wanted: &str) -> Option<String> {
        let (typed, mut wanted) = (fold(&self.text), fold(wanted));
        if self.keyboard.find(&Key::Text("_".to_owned())).is_none() {
            wanted = wanted.replace('_', " ");
        }
        let is_done = typed.strip_suffix(' ') == Some(&wanted);
        wanted.strip_prefix(&typed).or(is_done.then_some("")).map(str::to_owned)
    }

    /// The key that a person who wants this text attends to next: the one that types the most of
    /// it, backspace after a mistake, pause during a rest. `None` if it is done or cannot be.
    pub fn key_towards(&self, wanted: &str) -> Option<Symbol> {
        let rest = match self.remainder(wanted) {
            Some(rest) if rest.is_empty() => return None,
            _ if self.resting => return self.keyboard.find(&Key::Pause),
            Some(rest) => rest + " ",
            None => return self.keyboard.find(&Key::Backspace),
        };
        let additions = self.keyboard.keys.iter().map(|key| fold(addition(key, &self.offers)));
        let fitting = additions.enumerate().filter(|(_, typed)| rest.starts_with(typed));
        let (index, typed) = fitting.rev().max_by_key(|(_, typed)| typed.len())?;
        (!typed.is_empty()).then(|| Symbol::new(index))
    }

    fn delete(&mut self, doubt: f64) -> Edit {
        let selection = self.selections.pop();
        let character = || self.text.grapheme_indices(true).next_back().map(|(start, _)| start);
        let Some(start) = selection.as_ref().map(|last| last.start).or_else(character) else {
            return Edit::Nothing;
        };
        self.text.truncate(start);
        self.deleted = selection.as_ref().map(|last| (last.symbol, doubt));
        self.predict();
        Edit::Deleted { whole_selection: selection.is_some() }
    }

    /// Brings the completions and the prior up to date.
    fn predict(&mut self) {
        let keys = self.keyboard.keys.len();
        self.prior = vec![1.0 / keys as f64; keys];
        let Some(language) = &self.language else { return };
        let context = Context::new(&self.text);
        let predictor = Predictor::new(language, &context);
        let offer = |(word, probability)| Completion {
            addition: self.keyboard.ending(word, predictor.word()),
            probability,
        };
        let words = predictor.completions(self.keyboard.completion_count());
        self.offers = words.into_iter().map(offer).collect();
        let whole = |offer: &Completion| [&context.typed, offer.addition.trim_end()].concat();
        self.completions = self.offers.iter().map(whole).collect();
        if !self.resting {
            let last = self.selections.last().map_or(0.0, |last| last.doubt);
            let last = (!self.text.is_empty()).then_some(last);
            let doubts = Doubts { last, deleted: self.deleted };
            let typing = prior::typing(&self.keyboard, &predictor, &self.offers, &self.text);
            self.prior = prior::with_controls(typing, &self.keyboard, doubts, language.floor);
        }
    }
}

/// What the key would add to the text.
fn addition<'a>(key: &'a Key, offers: &'a [Completion]) -> &'a str {
    match key {
        Key::Completion(rank) => offers.get(*rank).map_or("", |offer| &offer.addition),
        other => text_of(other),
    }
}
