//! A layout as the language sees it.

use bayespell_paradigm::{Key, Layout, Symbol};

use crate::fold::{ends_sentence, fold};

/// The keys, and the text that each types.
#[derive(Debug, Clone)]
pub(crate) struct Keyboard {
    pub(crate) keys: Vec<Key>,
    /// What each key types, folded; empty for the keys that do something else.
    pub(crate) folded: Vec<String>,
    /// How many keys type the same but for case, the key itself included.
    pub(crate) twins: Vec<usize>,
    /// The characters that have a key of their own.
    characters: Vec<char>,
    spells: bool,
}

impl Keyboard {
    pub(crate) fn new(layout: &Layout) -> Self {
        let keys = layout.keys().to_vec();
        let folded: Vec<String> = keys.iter().map(|key| fold(text_of(key))).collect();
        let twins = |own: &String| {
            if own.is_empty() { 1 } else { folded.iter().filter(|other| *other == own).count() }
        };
        let letters = |typed: &String| typed.chars().filter(|it| it.is_alphabetic()).count();
        let (single, longer): (Vec<_>, Vec<_>) =
            folded.iter().map(letters).filter(|&it| it > 0).partition(|&it| it == 1);
        let has_completions = keys.iter().any(|key| matches!(key, Key::Completion(_)));
        Self {
            spells: has_completions || single.len() > longer.len(),
            twins: folded.iter().map(twins).collect(),
            characters: keys.iter().filter_map(|key| text_of(key).parse().ok()).collect(),
            folded,
            keys,
        }
    }

    pub(crate) fn find(&self, wanted: &Key) -> Option<Symbol> {
        self.keys.iter().position(|key| key == wanted).map(Symbol::new)
    }

    /// Whether words are made here of letters or completions.
    pub(crate) fn spells(&self) -> bool {
        self.spells
    }

    /// Whether no key types anything.
    pub(crate) fn is_menu(&self) -> bool {
        !self.spells && self.folded.iter().all(String::is_empty)
    }

    /// Whether a key has something to say by itself. Among letters, a single word may just as well
    /// be part of a longer one.
    pub(crate) fn is_phrase(&self, key: &Key) -> bool {
        let text = text_of(key).trim();
        let letters = text.chars().filter(|it| it.is_alphabetic()).count();
        let is_whole = text.contains(' ') || text.ends_with(ends_sentence);
        letters > 0 && is_whole || letters > 1 && !self.spells
    }

    pub(crate) fn has_both_cases(&self) -> bool {
        self.cases() == (true, true)
    }

    /// Whether there are capitals, and small letters.
    fn cases(&self) -> (bool, bool) {
        // ß has no capital of its own, so it does not make a layout a lower-case one.
        let has_lower = self.characters.iter().any(|&own| own.is_lowercase() && own != 'ß');
        (self.characters.iter().any(|own| own.is_uppercase()), has_lower)
    }

    /// How many completions the keys can offer.
    pub(crate) fn completion_count(&self) -> usize {
        let count = |key: &Key| if let Key::Completion(rank) = key { rank + 1 } else { 0 };
        self.keys.iter().map(count).max().unwrap_or(0)
    }

    /// What finishes a word once its folded beginning `begun` is typed, in the layout's case and
    /// followed by a space if the layout has one.
    pub(crate) fn ending(&self, folded: &str, written: &str, begun: &str) -> String {
        let mut splits = written.char_indices().map(|(place, _)| written.split_at(place));
        let rest = splits.find(|(beginning, _)| fold(beginning) == begun).map(|(_, rest)| rest);
        let letters = rest.unwrap_or(&folded[begun.len()..]).chars();
        let space = self.find(&Key::Space).map(|_| " ".to_owned());
        letters.map(|letter| self.cased(letter)).chain(space).collect()
    }

    fn cased(&self, letter: char) -> String {
        match self.cases() {
            _ if self.characters.contains(&letter) => letter.into(),
            (true, false) if letter == 'i' && self.characters.contains(&'İ') => "İ".into(),
            (true, false) => letter.to_uppercase().collect(),
            (false, true) => letter.to_lowercase().collect(),
            _ => letter.into(),
        }
    }
}

/// What the key types by itself.
pub(crate) fn text_of(key: &Key) -> &str {
    match key {
        Key::Text(text) => text,
        Key::Space => " ",
        _ => "",
    }
}
