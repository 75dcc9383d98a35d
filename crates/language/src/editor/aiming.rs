//! The way to a wanted text, for a simulated person.

use bayespell_paradigm::{Key, Layout, Symbol};

use super::Editor;
use super::writing::Insertion;
use crate::fold::{fold, is_closing};
use crate::keyboard::Keyboard;

impl Editor {
    /// What is still to be typed of `wanted`, in lower case; `None` after a mistake.
    ///
    /// Case is ignored, as is a space at the very end, or one that the next sign will replace.
    /// `_` is a space, unless it has a key.
    pub fn remainder(&self, wanted: &str) -> Option<String> {
        self.rest_of(&self.folded(wanted), &fold(self.text())).map(str::to_owned)
    }

    /// The key that a person who wants this text attends to next: the one that types the most of
    /// it, backspace after a mistake, pause during a rest, or the way to the board that has that
    /// key. `None` if it is done or cannot be.
    pub fn key_towards(&self, wanted: &str) -> Option<Symbol> {
        let (wanted, typed) = (self.folded(wanted), fold(self.text()));
        let rest = match self.rest_of(&wanted, &typed) {
            Some("") => return None,
            _ if self.resting => return self.keyboard.find(&Key::Pause),
            Some(rest) if !self.has_just_removed() => rest,
            _ => {
                let here = self.keyboard.find(&Key::Backspace);
                return here
                    .or_else(|| self.way_to(|board| board.keys().contains(&Key::Backspace)));
            }
        };
        let has_spare_space = !wanted.starts_with(&typed);
        let length_if_fitting = |(index, key)| {
            let Insertion { takes_space, addition } = self.insertion(key);
            let addition = fold(&addition);
            let left = self.rest_of(rest, &addition)?;
            // The sign would take a space that is wanted.
            let spoils =
                rest.strip_prefix(&addition).is_some_and(|left| left.starts_with(is_closing));
            let helps = left.len() < rest.len() && !(spoils && self.brings_space(key));
            (helps && takes_space == has_spare_space).then_some((addition.len(), index))
        };
        let fitting = self.keyboard.keys.iter().enumerate().filter_map(length_if_fitting);
        let here = fitting.rev().max_by_key(|&(length, _)| length);
        here.map(|(_, index)| Symbol::new(index)).or_else(|| {
            let fits = |typed: &String| !typed.is_empty() && rest.starts_with(typed);
            let has_key = |board: &Layout| Keyboard::new(board).folded.iter().any(fits);
            self.way_to(has_key).filter(|_| !has_key(self.layout()))
        })
    }

    /// Nothing that a person types on purpose is removed here, so this was a mistake.
    fn has_just_removed(&self) -> bool {
        self.draft.last().is_some_and(|last| matches!(last.key, Key::Clear | Key::DeleteWord))
    }

    fn way_to(&self, wanted: impl Fn(&Layout) -> bool) -> Option<Symbol> {
        self.keyboard.find(&self.boards.way_to(&self.board, wanted)?)
    }

    /// What is left of `wanted` after `typed`, if that is on the way to it.
    fn rest_of<'a>(&self, wanted: &'a str, typed: &str) -> Option<&'a str> {
        let but_for_a_space = || {
            let rest = wanted.strip_prefix(typed.strip_suffix(' ')?)?;
            let closes_up = self.language.as_ref().is_some_and(|language| language.auto_space);
            (rest.is_empty() || closes_up && rest.starts_with(is_closing)).then_some(rest)
        };
        wanted.strip_prefix(typed).or_else(but_for_a_space)
    }

    fn folded(&self, wanted: &str) -> String {
        match self.keyboard.find(&Key::Text("_".to_owned())) {
            Some(_) => fold(wanted),
            None => fold(wanted).replace('_', " "),
        }
    }
}
