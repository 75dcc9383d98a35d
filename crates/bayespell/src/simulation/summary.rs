//! What a simulation came to.

use std::fmt;

use bayespell_closed_loop::{TrialCounts, Typing};
use bayespell_paradigm::Paradigm;
use bayespell_speller::SpellerSettings;
use serde::Serialize;

/// How a simulated person did. It displays as a few lines, and serialises as a `summary` event.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[serde(tag = "event", rename = "summary")]
#[non_exhaustive]
pub struct Summary {
    simulated: bool,
    paradigm: Paradigm,
    keys: usize,
    /// The trials, with or without a selection.
    pub trials: usize,
    /// The share of trials that selected the key that was meant.
    pub accuracy: f64,
    /// A trial's mean flashes up to the one that decided.
    pub flashes: f64,
    /// The same with those still pending then, where they were counted.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub flashes_shown: Option<f64>,
    /// What came of the text, if there was one to type.
    #[serde(flatten)]
    pub typed: Option<Typed>,
}

/// What came of a text.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Typed {
    /// What stood typed at the end.
    pub text: String,
    /// False if the person gave up, because mistakes came faster than corrections.
    pub finished: bool,
    /// The flashes that were scored, for each character of `text`.
    pub flashes_per_character: f64,
}

/// Spells of looking away, counted by how many keys each selected.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Spells {
    /// Those that selected nothing.
    pub none: usize,
    /// Those that selected one key.
    pub one: usize,
    /// Those that selected more.
    pub more: usize,
    /// Those that rang the call.
    pub calls: usize,
    /// Those of rest that ended it.
    pub wakes: usize,
}

impl Summary {
    pub(super) fn new(settings: &SpellerSettings, tally: TrialCounts) -> Self {
        Self {
            simulated: true,
            paradigm: settings.paradigm,
            keys: settings.layout.keys().len(),
            trials: tally.trials,
            accuracy: tally.accuracy(),
            flashes: tally.scored as f64 / tally.trials as f64,
            flashes_shown: (tally.flashes > 0).then(|| tally.flashes_a_trial()),
            typed: None,
        }
    }

    pub(super) fn of_typing(settings: &SpellerSettings, typing: Typing) -> Self {
        let Typing { tally, text, finished } = typing;
        let text = text.trim_end().to_owned();
        let flashes_per_character = tally.scored as f64 / text.chars().count().max(1) as f64;
        let typed = Some(Typed { text, finished, flashes_per_character });
        Self { typed, ..Self::new(settings, tally) }
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { paradigm, keys, trials, flashes, .. } = self;
        writeln!(formatter, "SIMULATED: {trials} trials, {paradigm} on {keys} keys")?;
        write!(formatter, "{:.1}% right, {flashes:.1} flashes a trial", 100.0 * self.accuracy)?;
        if let Some(shown) = self.flashes_shown {
            write!(formatter, " ({shown:.1} with those still pending)")?;
        }
        if let Some(Typed { text, finished, flashes_per_character }) = &self.typed {
            let outcome = if *finished { "typed" } else { "gave up at" };
            write!(formatter, ", {flashes_per_character:.1} a character\n{outcome}: {text}")?;
        }
        Ok(())
    }
}
