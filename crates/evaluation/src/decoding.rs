//! Putting a recording through the speller, with and without stopping.

use std::collections::BTreeMap;
use std::sync::Arc;

use bayespell_acquisition::Input;
use bayespell_fitting::{FitError, Learner};
use bayespell_inference::Model;
use bayespell_paradigm::{Layout, Symbol};
use bayespell_speller::{Event, Speller, SpellerSettings};

use crate::script::CuedTrial;
use crate::{EvaluationError, Script};

/// What a model made of a script's trials.
#[derive(Debug, Clone, Default)]
pub struct Decoded {
    pub(crate) trials: Vec<JudgedTrial>,
    pub(crate) simulated: bool,
    pub(crate) warnings: Vec<String>,
}

impl Decoded {
    /// Adds another fold's trials.
    pub fn append(&mut self, other: Self) {
        self.trials.extend(other.trials);
        self.simulated |= other.simulated;
        other.warnings.into_iter().for_each(|warning| self.warn(warning));
    }

    /// Notes something that the reader of the figures should know, once.
    fn warn(&mut self, warning: String) {
        if !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }
}

#[derive(Debug, Clone)]
pub(crate) struct JudgedTrial {
    pub(crate) shown: CuedTrial,
    pub(crate) keys: usize,
    pub(crate) sequence: usize,
    /// Each flash's log-likelihood ratio. One without usable EEG is no evidence, so 0.
    pub(crate) scores: Vec<f64>,
    /// The most probable symbol after each sequence, without stopping.
    pub(crate) leaders: Vec<Claim>,
    /// What dynamic stopping selected, if anything.
    pub(crate) selection: Option<Claim>,
    /// The flashes up to that selection, or else all of them.
    pub(crate) spent: usize,
}

/// The probability that a symbol was given, and whether it was the target.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Claim {
    pub(crate) probability: f64,
    pub(crate) right: bool,
}

/// Decodes a recording twice at once: with every flash, and stopping as the settings say.
pub struct Decoding<'a> {
    script: &'a Script,
    layout: Layout,
    whole: Pass,
    stopping: Pass,
    /// By trial number.
    trials: BTreeMap<usize, JudgedTrial>,
    decoded: Decoded,
}

impl<'a> Decoding<'a> {
    /// `text` is what stood typed when the recording began. A method that cannot adapt goes
    /// without, and says so, so that it can be compared with those that do.
    pub fn new(
        model: Model,
        settings: &SpellerSettings,
        text: &str,
        script: &'a Script,
    ) -> Result<Self, EvaluationError> {
        let simulated = script.simulated || model.simulated;
        let mut decoded = Decoded { simulated, ..Decoded::default() };
        let model = Arc::new(model);
        let mut settings = SpellerSettings { use_every_flash: true, ..settings.clone() };
        let whole = match Pass::new(&model, &settings, text) {
            Err(FitError::CannotAdapt(method)) => {
                decoded.warn(format!("`{method}` cannot adapt, so it was tested without."));
                settings.adaptation.enabled = false;
                Pass::new(&model, &settings, text)?
            }
            other => other?,
        };
        settings.use_every_flash = false;
        let stopping = Pass::new(&model, &settings, text)?;
        let unjudged = |shown: &CuedTrial| JudgedTrial {
            shown: shown.clone(),
            keys: script.keys,
            sequence: script.sequence,
            scores: vec![0.0; shown.flashes.len()],
            leaders: Vec::new(),
            selection: None,
            spent: shown.flashes.len(),
        };
        let trials = script.trials.iter().map(|shown| (shown.number, unjudged(shown))).collect();
        Ok(Self { script, layout: settings.layout, whole, stopping, trials, decoded })
    }

    /// Takes the whole recording's input, including the trials that are not judged.
    pub fn push(&mut self, input: &Input) -> Result<(), EvaluationError> {
        for event in self.whole.push(input, &self.script.fitted)? {
            match event {
                Event::Update { trial, flash, score, posterior, .. } => {
                    if let Some(trial) = self.trials.get_mut(&trial) {
                        trial.update(flash, score, &posterior);
                    }
                }
                Event::Warning { message } => self.decoded.warn(message),
                _ => {}
            }
        }
        for event in self.stopping.push(input, &self.script.fitted)? {
            if let Event::Selection { trial, symbol, probability, flashes, .. } = event
                && let Some(trial) = self.trials.get_mut(&trial)
            {
                let right = self.layout.find(&symbol) == Some(trial.shown.target);
                (trial.selection, trial.spent) = (Some(Claim { probability, right }), flashes);
            }
        }
        Ok(())
    }

    /// Fails if so much of the recording is damaged that no figure could be trusted.
    pub fn finish(mut self) -> Result<Decoded, EvaluationError> {
        let tally = self.whole.speller.tally();
        if let Some(failure) = tally.failure() {
            return Err(failure.into());
        }
        if tally.lost() > 0 {
            self.decoded.warn(tally.to_string());
        }
        Ok(Decoded { trials: self.trials.into_values().collect(), ..self.decoded })
    }
}

impl JudgedTrial {
    fn update(&mut self, flash: usize, score: f64, posterior: &[f64]) {
        let Some(slot) = self.scores.get_mut(flash) else { return };
        *slot = score;
        if (flash + 1).is_multiple_of(self.sequence) {
            let leader = leader(posterior);
            let right = leader == self.shown.target;
            self.leaders.push(Claim { probability: posterior[leader.index()], right });
        }
    }
}

/// The symbol with the largest value; the first of equals, as in the speller.
pub(crate) fn leader(values: &[f64]) -> Symbol {
    let best = values.iter().enumerate().rev().max_by(|a, b| a.1.total_cmp(b.1));
    Symbol::new(best.map_or(0, |(index, _)| index))
}

/// A speller that does not learn a second time from the trials that its model was fitted to.
struct Pass {
    speller: Speller,
    learner: Option<Learner>,
    /// Whether each lesson was learnt, so that a deletion takes back the right one.
    lessons: Vec<bool>,
}

impl Pass {
    fn new(model: &Arc<Model>, settings: &SpellerSettings, text: &str) -> Result<Self, FitError> {
        let (speller, learner) = Speller::new(Arc::clone(model), settings, text)?;
        Ok(Self { speller, learner, lessons: Vec::new() })
    }

    fn push(&mut self, input: &Input, fitted: &[usize]) -> Result<Vec<Event>, EvaluationError> {
        self.speller.push(input)?;
        let mut events = Vec::new();
        loop {
            events.extend(self.speller.events());
            let Some((update, learner)) = self.speller.take_update().zip(self.learner.as_mut())
            else {
                return Ok(events);
            };
            let is_new = match update.trial() {
                Some(trial) => *self.lessons.push_mut(!fitted.contains(&trial)),
                None => self.lessons.pop().unwrap_or(true),
            };
            let unchanged = Arc::clone(self.speller.model());
            self.speller.adopt(if is_new { update.run(learner) } else { Ok(unchanged) });
        }
    }
}
