//! The typed text, and what each key does to it.

use std::sync::Arc;

use bayespell_paradigm::{Key, Layout, Symbol};
use unicode_segmentation::UnicodeSegmentation;

use crate::Language;
use crate::fold::fold;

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

/// The typed text, and what it makes likely.
#[derive(Debug, Clone)]
pub struct Editor {
    layout: Layout,
    text: String,
    starts: Vec<usize>,
    resting: bool,
    prior: Vec<f64>,
}

impl Editor {
    pub fn new(layout: &Layout, _language: Option<Arc<Language>>, text: &str) -> Self {
        let keys = layout.keys().len();
        let prior = vec![1.0 / keys as f64; keys];
        Self {
            layout: layout.clone(),
            text: text.to_owned(),
            starts: Vec::new(),
            resting: false,
            prior,
        }
    }
    pub fn text(&self) -> &str {
        &self.text
    }
    pub fn completions(&self) -> &[String] {
        &[]
    }
    pub fn is_resting(&self) -> bool {
        self.resting
    }
    pub fn wake(&mut self) {
        self.resting = false;
    }
    pub fn prior(&self) -> &[f64] {
        &self.prior
    }

    pub fn select(&mut self, symbol: Symbol, _probability: f64) -> Edit {
        let added = match (self.layout.keys().get(symbol.index()), self.resting) {
            (Some(Key::Pause), resting) => {
                self.resting = !resting;
                return if resting { Edit::Resumed } else { Edit::Paused };
            }
            (Some(Key::Backspace), false) => return self.undo(),
            (Some(Key::Space), false) => " ",
            (Some(Key::Text(text)), false) => text,
            _ => return Edit::Nothing,
        };
        self.starts.push(self.text.len());
        self.text.push_str(added);
        Edit::Typed
    }

    pub fn undo(&mut self) -> Edit {
        let selection = self.starts.pop();
        let character = self.text.grapheme_indices(true).next_back().map(|(start, _)| start);
        let Some(start) = selection.or(character) else { return Edit::Nothing };
        self.text.truncate(start);
        Edit::Deleted { whole_selection: selection.is_some() }
    }

    pub fn key_towards(&self, wanted: &str) -> Option<Symbol> {
        if self.resting {
            return self.layout.find("<pause>");
        }
        let wanted = fold(wanted).replace('_', " ");
        let Some(rest) = wanted.strip_prefix(&fold(&self.text)) else {
            return self.layout.find("<backspace>");
        };
        self.layout.symbols().find(|symbol| match &self.layout.keys()[symbol.index()] {
            Key::Space => rest.starts_with(' '),
            Key::Text(text) => rest.starts_with(&fold(text)),
            _ => false,
        })
    }
}
