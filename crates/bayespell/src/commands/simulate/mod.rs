//! `bayespell simulate`

mod eeg;
mod recorded;
mod summary;

use std::path::{Path, PathBuf};

use anyhow::{Context as _, Result, ensure};
use bayespell_checked::read_text;
use bayespell_closed_loop::{Conditions, ScoreSource, Session};
use bayespell_language::Editor;
use bayespell_speller::SpellerSettings;
use clap::{Args, value_parser};
use serde_json::json;

use self::summary::Summary;
use super::number_in;
use crate::context::Context;

/// The conditions under which paradigms are compared.
const CONDITIONS: &str = "stopping.probability = 0.9\nstopping.max_flashes = 300\n";
const FOR_TEXT: &str = "layout = 'daily'\nlanguage.enabled = true\n";
const PHRASE: &str = "the quick brown fox jumps over the lazy dog";
const LARGEST_TEXT: u64 = 100_000;
const AWAY_MILLISECONDS: f64 = 300_000.0;

#[derive(Args)]
pub(crate) struct Simulate {
    /// How many standard deviations a target's mean score lies above the others'
    #[arg(long, value_name = "D", default_value_t = 1.0, value_parser = number_in(0.01..=20.0))]
    detectability: f64,
    /// Draw the scores, by interval, from those of this cued recording
    #[arg(long, value_name = "FILE", requires = "model", conflicts_with = "detectability")]
    recording: Option<PathBuf>,
    /// The model that scores the recording
    #[arg(long, requires = "recording")]
    model: Option<PathBuf>,
    /// Multiply every score by this, as an overconfident model would
    #[arg(long, value_name = "X", default_value_t = 1.0, value_parser = number_in(0.01..=10.0))]
    slope: f64,
    /// Add this to every score, as a biased model would
    #[arg(long, value_name = "X", default_value_t = 0.0, value_parser = number_in(-10.0..=10.0))]
    #[arg(allow_negative_numbers = true)]
    bias: f64,
    /// Flashes that are shown but not yet scored
    #[arg(long, value_name = "N", default_value_t = 6)]
    delay: u8,
    /// Select this many random keys
    #[arg(long, value_name = "N", default_value_t = 2000, value_parser = value_parser!(u32).range(1..))]
    trials: u32,
    /// Type this text instead, with the language prior and corrections
    #[arg(long, value_name = "FILE", conflicts_with = "trials")]
    text: Option<PathBuf>,
    /// Select nothing without evidence of attention, as in the browser
    #[arg(long)]
    optional: bool,
    /// Look away for five minutes, this many times, and count what is typed
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(1..))]
    #[arg(conflicts_with_all = ["trials", "text"])]
    look_away: Option<u32>,
    /// Calibrate, fit and type with the simulated person's EEG, in place of scores alone
    #[arg(long, conflicts_with_all = [
        "detectability", "recording", "slope", "bias", "delay", "trials", "look_away",
    ])]
    eeg: bool,
}

impl Simulate {
    pub(super) fn run(self, context: &Context) -> Result<()> {
        let text = self.text.as_deref().map(read_wanted).transpose()?;
        let for_text = if self.eeg || text.is_some() { FOR_TEXT } else { "" };
        let simulated = context.with_defaults(&[CONDITIONS, for_text].concat())?;
        let settings = simulated.speller_settings(None)?;
        let summary = if self.eeg {
            eeg::type_text(&simulated, settings, text.as_deref().unwrap_or(PHRASE))?
        } else {
            let source = match self.recording.as_deref().zip(self.model.as_deref()) {
                Some((recording, model)) => recorded::scores(context, recording, model)?,
                None => ScoreSource::normal(self.detectability),
            };
            if let Some(spells) = self.look_away {
                return self.look_away(&simulated, &settings, &source, spells);
            }
            self.spell(&settings, source, text.as_deref())?
        };
        context.print(&summary, &summary)
    }

    fn conditions(&self, settings: &SpellerSettings) -> Conditions {
        let SpellerSettings { layout, paradigm, groups, stopping, .. } = settings.clone();
        let optional = self.optional || self.look_away.is_some();
        Conditions { layout, paradigm, groups, stopping, delay: self.delay.into(), optional }
    }

    fn spell(
        &self,
        settings: &SpellerSettings,
        source: ScoreSource,
        text: Option<&str>,
    ) -> Result<Summary> {
        let source = source.distorted(self.slope, self.bias);
        let mut session = Session::new(&self.conditions(settings), source, settings.seed);
        Ok(match text {
            Some(text) => Summary::of_typing(settings, session.type_text(editor(settings), text)?),
            None => Summary::new(settings, session.copy_random_keys(self.trials as usize)),
        })
    }

    /// Each spell follows a few selections, since the decoder is least wary after those.
    fn look_away(
        &self,
        context: &Context,
        settings: &SpellerSettings,
        source: &ScoreSource,
        spells: u32,
    ) -> Result<()> {
        let flashes = (AWAY_MILLISECONDS / context.config.display.interval_ms.get()) as usize;
        let mut counts = [0; 3];
        for spell in 0..spells {
            let seed = settings.seed.rotate_left(32) ^ u64::from(spell);
            let mut session = Session::new(&self.conditions(settings), source.clone(), seed);
            session.copy_random_keys(3);
            session.set_source(source.clone().distorted(self.slope, self.bias));
            counts[session.look_away(&mut editor(settings), flashes).selections.min(2)] += 1;
        }
        let [none, one, more] = counts;
        let spells = json!({"none": none, "one": one, "more": more});
        context.print(
            &json!({"event": "summary", "simulated": true, "spells": spells}),
            format_args!(
                "SIMULATED: five minutes of looking away selected \
                 nothing {none} times, one key {one} times and more {more} times"
            ),
        )
    }
}

fn editor(settings: &SpellerSettings) -> Editor {
    Editor::new(&settings.layout, settings.language.clone(), "")
}

/// The file's text, with single spaces between its words.
fn read_wanted(path: &Path) -> Result<String> {
    let text = read_text(path, LARGEST_TEXT)
        .with_context(|| format!("cannot read the text {}", path.display()))?;
    let words: Vec<&str> = text.split_whitespace().collect();
    ensure!(!words.is_empty(), "{} is empty; put the text to type in it", path.display());
    Ok(words.join(" "))
}

#[cfg(test)]
mod tests;
