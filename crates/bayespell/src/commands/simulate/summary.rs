//! What a simulation prints.

use std::fmt;

use bayespell_closed_loop::{Tally, Typing};
use bayespell_paradigm::Paradigm;
use bayespell_speller::SpellerSettings;
use serde::Serialize;

#[derive(Serialize)]
#[serde(tag = "event", rename = "summary")]
pub(super) struct Summary {
    simulated: bool,
    paradigm: Paradigm,
    keys: usize,
    trials: usize,
    accuracy: f64,
    /// A trial's mean flashes up to the one that decided.
    flashes: f64,
    /// The same with those still pending then, where they were counted.
    #[serde(skip_serializing_if = "Option::is_none")]
    flashes_shown: Option<f64>,
    #[serde(flatten)]
    typed: Option<Typed>,
}

#[derive(Serialize)]
struct Typed {
    text: String,
    finished: bool,
    flashes_per_character: f64,
}

impl Summary {
    pub(super) fn new(settings: &SpellerSettings, tally: Tally) -> Self {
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
