//! The typed text, and what each key does to it.

use std::sync::Arc;

use bayespell_paradigm::{Key, Layout, Symbol};
use unicode_segmentation::UnicodeSegmentation;

use crate::fold::{begun_word, fold, is_closing};
use crate::keyboard::{Keyboard, text_of};
use crate::own_words::OwnWords;
use crate::prediction::{self, Prediction, Situation};
use crate::prior::{self, Doubts};
use crate::{Language, first_edition};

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
    /// Whether it took the place of a space.
    takes_space: bool,
    /// The probability that it was decoded wrongly.
    doubt: f64,
    /// What is left, folded, of the offers that were passed over and still fit the text.
    passed: Vec<String>,
}

/// What a key would do to the end of the text.
struct Change {
    takes_space: bool,
    addition: String,
}

/// The typed text, and what it makes likely.
#[derive(Debug, Clone)]
pub struct Editor {
    keyboard: Keyboard,
    language: Option<Arc<Language>>,
    /// `None` without a language, and under its first edition.
    own_words: Option<OwnWords>,
    text: String,
    selections: Vec<Selection>,
    /// If the last edit took back a selection: its key, and the doubt about taking it back.
    deleted: Option<(Symbol, f64)>,
    resting: bool,
    /// What each completion adds to the text.
    offers: Vec<String>,
    /// The offers as whole words.
    completions: Vec<String>,
    prior: Vec<f64>,
}

impl Editor {
    /// An editor that carries on from `text`.
    pub fn new(layout: &Layout, language: Option<Arc<Language>>, text: &str) -> Self {
        Self::with_history(layout, language, text, "")
    }

    /// The same, but it also learns the person's words and phrases from `history`: what they typed
    /// before `text`, which is not shown and cannot be edited. A replay needs the same history.
    pub fn with_history(
        layout: &Layout,
        language: Option<Arc<Language>>,
        text: &str,
        history: &str,
    ) -> Self {
        let learning = language.as_deref().filter(|language| !language.is_first_edition);
        let mut editor = Self {
            own_words: learning.map(|language| OwnWords::new(language, history, text)),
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

    /// The word or words that each completion key puts in place of the word begun, likeliest
    /// first. There may be fewer than keys.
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
        match self.keyboard.keys.get(symbol.index()) {
            Some(Key::Pause) => {
                self.resting = !self.resting;
                self.predict();
                if self.resting { Edit::Paused } else { Edit::Resumed }
            }
            _ if self.resting => Edit::Nothing,
            Some(Key::Backspace) => self.delete(doubt),
            _ => self.add(symbol, doubt),
        }
    }

    /// The operator's backspace, which also works during a rest.
    pub fn undo(&mut self) -> Edit {
        self.delete(0.0)
    }

    /// What is still to be typed of `wanted`, in lower case; `None` after a mistake.
    ///
    /// Case is ignored, as is a space at the very end, or one that the next sign will replace.
    /// `_` is a space, unless it has a key.
    pub fn remainder(&self, wanted: &str) -> Option<String> {
        self.rest_of(&self.folded(wanted), &fold(&self.text)).map(str::to_owned)
    }

    /// The key that a person who wants this text attends to next: the one that types the most of
    /// it, backspace after a mistake, pause during a rest. `None` if it is done or cannot be.
    pub fn key_towards(&self, wanted: &str) -> Option<Symbol> {
        let (wanted, typed) = (self.folded(wanted), fold(&self.text));
        let rest = match self.rest_of(&wanted, &typed) {
            Some("") => return None,
            _ if self.resting => return self.keyboard.find(&Key::Pause),
            Some(rest) => rest,
            None => return self.keyboard.find(&Key::Backspace),
        };
        let has_spare_space = !wanted.starts_with(&typed);
        let length_if_fitting = |(index, key)| {
            let Change { takes_space, addition } = self.change(key);
            let addition = fold(&addition);
            let helps = self.rest_of(rest, &addition)?.len() < rest.len();
            (helps && takes_space == has_spare_space).then_some((addition.len(), index))
        };
        let fitting = self.keyboard.keys.iter().enumerate().filter_map(length_if_fitting);
        fitting.rev().max_by_key(|&(length, _)| length).map(|(_, index)| Symbol::new(index))
    }

    fn delete(&mut self, doubt: f64) -> Edit {
        let selection = self.selections.pop();
        let character = || self.text.grapheme_indices(true).next_back().map(|(start, _)| start);
        let Some(start) = selection.as_ref().map(|last| last.start).or_else(character) else {
            return Edit::Nothing;
        };
        self.text.truncate(start);
        if selection.as_ref().is_some_and(|last| last.takes_space) {
            self.text.push(' ');
        }
        self.deleted = selection.as_ref().map(|last| (last.symbol, doubt));
        self.text_changed(start);
        Edit::Deleted { whole_selection: selection.is_some() }
    }

    /// Adds a key's text, and notes which offers that passes over.
    fn add(&mut self, symbol: Symbol, doubt: f64) -> Edit {
        let Some(key) = self.keyboard.keys.get(symbol.index()) else { return Edit::Nothing };
        let Change { takes_space, addition } = self.change(key);
        if addition.is_empty() {
            return Edit::Nothing;
        }
        let typed = fold(&addition);
        let others = self.offers.iter().filter(|offer| **offer != addition);
        let passed = others.map(|offer| fold(offer.trim_end()) + " ").chain(self.passed().to_vec());
        let open = passed.filter_map(|sequel| Some(sequel.strip_prefix(&typed)?.to_owned()));
        let passed = open.filter(|sequel| !sequel.is_empty()).collect();

        let start = self.text.len() - usize::from(takes_space);
        self.text.replace_range(start.., &addition);
        self.selections.push(Selection { symbol, start, takes_space, doubt, passed });
        self.deleted = None;
        self.text_changed(start);
        Edit::Typed
    }

    fn change(&self, key: &Key) -> Change {
        let text = match key {
            Key::Completion(rank) => self.offers.get(*rank).map_or("", String::as_str),
            other => text_of(other),
        };
        if !(self.spaces_signs() && text.parse().is_ok_and(is_closing)) {
            return Change { takes_space: false, addition: text.to_owned() };
        }
        // A sign after a digit may be part of a number or a time.
        let space = if self.text.ends_with(char::is_numeric) { "" } else { " " };
        Change { takes_space: self.text.ends_with(' '), addition: [text, space].concat() }
    }

    fn spaces_signs(&self) -> bool {
        self.language.as_ref().is_some_and(|language| language.auto_space)
            && self.keyboard.find(&Key::Space).is_some()
    }

    /// What is left of `wanted` after `typed`, if that is on the way to it.
    fn rest_of<'a>(&self, wanted: &'a str, typed: &str) -> Option<&'a str> {
        let but_for_a_space = || {
            let rest = wanted.strip_prefix(typed.strip_suffix(' ')?)?;
            let goes = rest.is_empty() || self.spaces_signs() && rest.starts_with(is_closing);
            goes.then_some(rest)
        };
        wanted.strip_prefix(typed).or_else(but_for_a_space)
    }

    fn folded(&self, wanted: &str) -> String {
        match self.keyboard.find(&Key::Text("_".to_owned())) {
            Some(_) => fold(wanted),
            None => fold(wanted).replace('_', " "),
        }
    }

    fn passed(&self) -> &[String] {
        self.selections.last().map_or(&[], |last| &last.passed)
    }

    fn text_changed(&mut self, unchanged: usize) {
        if let (Some(language), Some(own)) = (&self.language, &mut self.own_words) {
            own.follow(language, &self.text, unchanged);
        }
        self.predict();
    }

    /// Brings the completions and the prior up to date.
    fn predict(&mut self) {
        let keys = self.keyboard.keys.len();
        self.prior = vec![1.0 / keys as f64; keys];
        let Some(language) = &self.language else { return };
        let last = self.selections.last();
        let spaced = last.is_some_and(|last| self.keyboard.keys[last.symbol.index()] == Key::Space);
        let situation = Situation { text: &self.text, passed: self.passed(), spaced };
        let Prediction { additions, typing } = match &self.own_words {
            Some(own) => prediction::predict(language, own, &self.keyboard, situation),
            None => first_edition::predict(language, &self.keyboard, &self.text),
        };
        let whole = |addition: &String| [begun_word(&self.text), addition.trim_end()].concat();
        self.completions = additions.iter().map(whole).collect();
        self.offers = additions;
        if !self.resting {
            let last = (!self.text.is_empty()).then(|| last.map_or(0.0, |last| last.doubt));
            let doubts = Doubts { last, deleted: self.deleted };
            self.prior = prior::with_controls(typing, &self.keyboard, doubts, language.floor);
        }
    }
}
