//! Trying the model on today's signal, with a few cued keys.

use bayespell_paradigm::Symbol;
use bayespell_speller::{Event, Withholding};

/// The check ends once this many cues were read rightly, or this many were not. Chance gives the
/// first once in several hundred times, and a model that is right nine times in ten fails once in 35.
const DECISIVE: usize = 2;

pub(crate) struct Checkup {
    pub(crate) cues: Vec<Symbol>,
    pub(crate) done: usize,
    right: usize,
}

impl Checkup {
    pub(crate) fn new(phrase: &[Symbol]) -> Self {
        let cues = phrase.iter().copied().cycle().take(2 * DECISIVE - 1).collect();
        Self { cues, done: 0, right: 0 }
    }

    pub(crate) fn cue(&self) -> Option<Symbol> {
        self.cues.get(self.done).copied()
    }

    /// Returns whether the model fits, once that is known. A cue that was interrupted is repeated.
    pub(crate) fn follow(&mut self, event: &Event) -> Option<bool> {
        match event {
            Event::Copied { target, symbol, .. } => self.right += usize::from(target == symbol),
            Event::Withheld { reason: Withholding::Cued, .. } => {
                self.done += 1;
                let fits = self.right == DECISIVE;
                return (fits || self.done - self.right == DECISIVE).then_some(fits);
            }
            _ => {}
        }
        None
    }
}
