//! The typed text, and what each key does.

mod aiming;
mod case;
mod draft;
mod settings;
mod writing;

use std::sync::Arc;

use bayespell_paradigm::{Boards, Key, Layout, Symbol};

use self::draft::{Draft, Selection};
pub use self::settings::{EditorSettings, TypingSettings};
use crate::fold::fold;
use crate::keyboard::Keyboard;
use crate::own_words::OwnWords;
use crate::prediction::{self, Prediction, Situation};
use crate::prior::{self, Circumstances};
use crate::{Language, first_edition};

/// A mistake that has been heard costs as much as this many that one backspace takes back.
const HEARD: f64 = 5.0;

/// What a selection did.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Edit {
    /// It changed the text, and a backspace would take it back.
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

/// What a selection asks to be heard.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Utterance {
    /// A sentence or a phrase, to be spoken.
    Speech(String),
    /// A call for help.
    Call,
}

/// The typed text, the board that is shown, and what they make likely.
#[derive(Debug, Clone)]
pub struct Editor {
    boards: Arc<Boards>,
    /// The name of the board that is shown.
    board: String,
    keyboard: Keyboard,
    typing: TypingSettings,
    language: Option<Arc<Language>>,
    /// `None` without a language, and under its first edition.
    own_words: Option<OwnWords>,
    draft: Draft,
    /// If the last edit took back a selection: its key, and the doubt about taking it back.
    deleted: Option<(Key, f64)>,
    resting: bool,
    /// A key that takes two selections in a row, after its first.
    half_chosen: Option<Symbol>,
    /// Whether the text has been spoken since it last changed.
    is_spoken: bool,
    utterance: Option<Utterance>,
    /// What each completion adds to the text.
    offers: Vec<String>,
    /// The offers as whole words.
    completions: Vec<String>,
    prior: Vec<f64>,
}

impl Editor {
    /// An editor that carries on from `text`. Each key types just its own text, and one selection
    /// ends a rest.
    pub fn new(layout: &Layout, language: Option<Arc<Language>>, text: &str) -> Self {
        Self::open(layout, language, &EditorSettings::plain(), text, "")
    }

    /// An editor with these `settings`. It also learns the person's words from `history`: what they
    /// typed before `text`, which is not shown and cannot be edited. A replay needs the same history.
    pub fn open(
        layout: &Layout,
        language: Option<Arc<Language>>,
        settings: &EditorSettings,
        text: &str,
        history: &str,
    ) -> Self {
        let boards = Arc::new(Boards::new(layout, &settings.boards));
        let mut editor = Self {
            board: boards.first().to_owned(),
            keyboard: Keyboard::new(&boards.layouts()[boards.first()]),
            boards,
            typing: settings.typing.clone(),
            language,
            own_words: None,
            draft: Draft::new(text, history),
            deleted: None,
            resting: false,
            half_chosen: None,
            is_spoken: true,
            utterance: None,
            offers: Vec::new(),
            completions: Vec::new(),
            prior: Vec::new(),
        };
        editor.learn_afresh();
        editor.predict();
        editor
    }

    pub fn text(&self) -> &str {
        self.draft.text()
    }

    /// The history that it was given, and each text that has been cleared since, with a line break.
    pub fn history(&self) -> &str {
        self.draft.history()
    }

    /// The sentence in progress, or else the last one.
    pub fn sentence(&self) -> &str {
        self.draft.sentence()
    }

    /// The board that is shown, whose keys the symbols and the prior count.
    pub fn layout(&self) -> &Layout {
        &self.boards.layouts()[&self.board]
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

    /// The key that has been chosen once, and acts if it is chosen again next: the call key, or
    /// the pause key during a rest.
    pub fn half_chosen(&self) -> Option<Symbol> {
        self.half_chosen
    }

    /// Ends a rest on the operator's word.
    pub fn wake(&mut self) {
        (self.resting, self.half_chosen) = (false, None);
        self.predict();
    }

    /// Each key's probability of being the next. It is uniform without a language, and during a
    /// rest, when a stray selection should seldom fall on the pause key.
    pub fn prior(&self) -> &[f64] {
        &self.prior
    }

    /// What it costs to select each key by mistake, where 1 is a letter that must be deleted.
    pub fn stakes(&self) -> impl Iterator<Item = f64> {
        self.keyboard.keys.iter().enumerate().map(|(index, key)| {
            let rings = self.half_chosen == Some(Symbol::new(index));
            let is_heard = rings || *key == Key::Speak || self.is_phrase(key);
            if is_heard && !self.resting { HEARD } else { 1.0 }
        })
    }

    /// Presses a key that was decoded with this probability.
    pub fn select(&mut self, symbol: Symbol, probability: f64) -> Edit {
        let doubt = if (0.0..=1.0).contains(&probability) { 1.0 - probability } else { 0.0 };
        let Some(key) = self.keyboard.keys.get(symbol.index()).cloned() else {
            return Edit::Nothing;
        };
        let is_second = self.half_chosen.take() == Some(symbol);
        self.utterance = None;
        let edit = match key {
            _ if self.resting && key != Key::Pause => Edit::Nothing,
            _ if self.takes_two(&key) && !is_second => {
                self.half_chosen = Some(symbol);
                Edit::Nothing
            }
            Key::Pause => {
                self.resting = !self.resting;
                if self.resting { Edit::Paused } else { Edit::Resumed }
            }
            Key::Board(name) => {
                self.go_to(name);
                Edit::Nothing
            }
            _ => {
                let edit = self.press(key, doubt);
                if self.keyboard.is_menu() {
                    self.go_to(self.boards.first().to_owned());
                }
                edit
            }
        };
        self.predict();
        edit
    }

    /// Notes a trial in which the person chose nothing, after which no key is half chosen.
    pub fn pass(&mut self) {
        if self.half_chosen.take().is_some() {
            self.predict();
        }
    }

    /// What the last selection asks to be heard, once.
    pub fn take_utterance(&mut self) -> Option<Utterance> {
        self.utterance.take()
    }

    /// The operator's backspace, which also works during a rest.
    pub fn undo(&mut self) -> Edit {
        let edit = self.delete(0.0);
        self.predict();
        edit
    }

    fn takes_two(&self, key: &Key) -> bool {
        *key == Key::Call || self.resting && self.typing.selections_to_wake.get() > 1
    }

    fn press(&mut self, key: Key, doubt: f64) -> Edit {
        match key {
            Key::Backspace => return self.delete(doubt),
            Key::DeleteWord => return self.remove(self.draft.last_word(), key, doubt),
            Key::Clear => return self.remove(0, key, doubt),
            Key::Speak => self.say(self.sentence().to_owned()),
            Key::Call => self.utterance = Some(Utterance::Call),
            _ => return self.add(key, doubt),
        }
        Edit::Nothing
    }

    fn say(&mut self, text: String) {
        self.is_spoken = true;
        self.utterance = (!text.is_empty()).then_some(Utterance::Speech(text));
    }

    fn go_to(&mut self, name: String) {
        if let Some(layout) = self.boards.get(&name) {
            (self.keyboard, self.board) = (Keyboard::new(layout), name);
        }
    }

    fn delete(&mut self, doubt: f64) -> Edit {
        let Some((unchanged, selection)) = self.draft.take_back() else { return Edit::Nothing };
        let key = selection.map(|selection| selection.key);
        self.text_changed(unchanged, key.as_ref());
        self.deleted = key.map(|key| (key, doubt));
        Edit::Deleted { whole_selection: self.deleted.is_some() }
    }

    /// Adds a key's text, and notes which offers that passes over.
    fn add(&mut self, key: Key, doubt: f64) -> Edit {
        let insertion = self.insertion(&key);
        if insertion.addition.is_empty() {
            return Edit::Nothing;
        }
        let typed = fold(&insertion.addition);
        let others = self.offers.iter().filter(|offer| **offer != insertion.addition);
        let passed = others.map(|offer| fold(offer.trim_end()) + " ").chain(self.passed().to_vec());
        let open = passed.filter_map(|sequel| Some(sequel.strip_prefix(&typed)?.to_owned()));
        let passed = open.filter(|sequel| !sequel.is_empty()).collect();

        let is_phrase = self.is_phrase(&key);
        let (start, written) = self.written(&key, insertion);
        let edit = self.replace(start, &written, Selection { key, doubt, passed });
        if is_phrase {
            self.say(written.trim().to_owned());
        }
        edit
    }

    fn remove(&mut self, start: usize, key: Key, doubt: f64) -> Edit {
        if self.text().is_empty() {
            return Edit::Nothing;
        }
        self.replace(start, "", Selection { key, doubt, passed: Vec::new() })
    }

    fn replace(&mut self, start: usize, addition: &str, selection: Selection) -> Edit {
        let key = selection.key.clone();
        self.draft.replace(start, addition, selection);
        self.text_changed(start, Some(&key));
        self.deleted = None;
        Edit::Typed
    }

    fn passed(&self) -> &[String] {
        self.draft.last().map_or(&[], |last| &last.passed)
    }

    /// `key` made the change, or was taken back.
    fn text_changed(&mut self, unchanged: usize, key: Option<&Key>) {
        self.is_spoken = false;
        if key == Some(&Key::Clear) {
            self.learn_afresh();
        } else if let (Some(language), Some(own)) = (&self.language, &mut self.own_words) {
            own.follow(language, self.draft.text(), unchanged);
        }
    }

    fn learn_afresh(&mut self) {
        let learning = self.language.as_deref().filter(|language| !language.is_first_edition);
        self.own_words = learning.map(|it| OwnWords::new(it, self.history(), self.text()));
    }

    /// Brings the completions and the prior up to date.
    fn predict(&mut self) {
        let keys = self.keyboard.keys.len();
        self.prior = vec![1.0 / keys as f64; keys];
        let Some(language) = self.language.clone() else { return };
        let (text, last) = (self.text(), self.draft.last());
        let spaced = last.is_some_and(|last| last.key == Key::Space);
        let situation = Situation { text, passed: self.passed(), spaced };
        let Prediction { additions, typing } = match &self.own_words {
            Some(_) if !self.keyboard.spells() => Prediction::even(&self.keyboard),
            Some(own) => prediction::predict(&language, own, &self.keyboard, situation),
            None => first_edition::predict(&language, &self.keyboard, text),
        };
        let deleted = self.deleted.as_ref();
        let circumstances = Circumstances {
            text,
            is_spoken: self.is_spoken,
            last: last.map(|last| last.doubt).or((!text.is_empty()).then_some(0.0)),
            deleted: deleted.and_then(|(key, doubt)| Some((self.keyboard.find(key)?, *doubt))),
            half_chosen: self.half_chosen,
        };
        if !self.resting {
            self.prior =
                prior::with_controls(typing, &self.keyboard, circumstances, language.floor);
        }
        self.offers = additions;
        self.completions = (0..self.offers.len()).map(|rank| self.completion(rank)).collect();
    }
}
