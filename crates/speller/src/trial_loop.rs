//! The one trial loop: from flashes' scores to the next flash, and to a verdict.

use std::collections::HashSet;

use bayespell_acquisition::{Flash, Step, Trial};
use bayespell_inference::{Belief, Doubt, ScoreDensities, StoppingSettings};
use bayespell_paradigm::{Paradigm, Symbol};

use crate::event::{Event, Withholding};
use crate::prompter::Prompter;
use crate::settings::SpellerSettings;

/// Adaptive flashing lights a likely key so often that its responses overlap, and a flash's score
/// holds its neighbours' too. Only about this share is evidence about the flash itself. Counting
/// all of it types wrong letters several times as often as their probability admits.
const OWN_SHARE: f64 = 0.5;

/// Proposes flashes, weighs their scores and decides trials.
///
/// A [`Speller`](crate::Speller) feeds it the scores of EEG, and a simulation those that it
/// draws. The screen runs ahead of the scores, so a step is first [shown](Self::show), and later
/// begins, is weighed or ends.
#[derive(Debug, Clone)]
pub struct TrialLoop {
    stopping: StoppingSettings,
    cap: usize,
    stops_early: bool,
    paradigm: Paradigm,
    densities: ScoreDensities,
    belief: Belief,
    prompter: Prompter,
    /// The trial being weighed. Once it is decided there is none, and its other flashes pass.
    open: Option<OpenTrial>,
    /// The number of the last trial that has begun.
    begun: Option<usize>,
    /// The trials that select their leader however they end.
    pub(crate) bound_to_select: HashSet<usize>,
}

#[derive(Debug, Clone)]
struct OpenTrial {
    trial: Trial,
    flashes: usize,
    /// The flashes that had a score.
    used: usize,
}

/// How a trial ended.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Verdict {
    /// The trial's number.
    pub trial: usize,
    /// Its flashes up to the one that decided.
    pub flashes: usize,
    /// The selected symbol and its probability, or why there is none.
    pub selection: Result<(Symbol, f64), Withholding>,
    /// The likely cause, if the trial ran its course and its scores spoke against the model.
    pub doubt: Option<Doubt>,
}

impl TrialLoop {
    /// For a model whose scores have these `fitted` densities, under each of its `draws`.
    pub fn new(settings: &SpellerSettings, fitted: &ScoreDensities, draws: usize) -> Self {
        let SpellerSettings { layout, paradigm, stopping, use_every_flash, .. } = settings;
        let cap = if *use_every_flash { usize::MAX } else { stopping.cap(*paradigm, layout) };
        let densities = in_use(*paradigm, fitted);
        Self {
            stopping: stopping.clone(),
            cap,
            stops_early: !use_every_flash,
            paradigm: *paradigm,
            densities,
            belief: Belief::new(layout.keys().len(), draws, stopping.rule),
            prompter: Prompter::new(settings, &densities, cap),
            open: None,
            begun: None,
            bound_to_select: HashSet::new(),
        }
    }

    /// Follows a step that has just appeared on the screen, whatever was proposed.
    pub fn show(&mut self, step: &Step) {
        self.prompter.follow(step);
    }

    /// The best group for the next flash on the screen, as an [`Event::Next`]. A trial that is
    /// shown and has not yet begun is planned by the `prior` that it will have.
    pub fn propose(&mut self, prior: &[f64]) -> Option<Event> {
        if self.prompter.trial() != self.begun {
            return self.prompter.next(prior, 0);
        }
        self.prompter.next(self.belief.probabilities(), self.open.as_ref()?.flashes)
    }

    /// Begins to weigh a trial, with a `prior` weight for each symbol.
    pub fn begin(&mut self, trial: Trial, prior: &[f64]) {
        self.belief.start(prior);
        self.begun = Some(trial.number);
        self.open = Some(OpenTrial { trial, flashes: 0, used: 0 });
    }

    /// Weighs a flash by its mean score and each draw's, or notes that it has none.
    pub fn weigh(&mut self, flash: &Flash, scores: Option<(f64, &[f32])>) -> Option<Verdict> {
        let open = self.open.as_mut()?;
        open.flashes = flash.number + 1;
        if let Some((mean, draws)) = scores {
            open.used += 1;
            self.belief.observe(flash.number, &flash.symbols, mean, draws, &self.densities);
        } else {
            self.belief.skip(flash.number, &flash.symbols);
        }
        let is_over = open.flashes >= self.cap || self.stops_early && self.is_sure();
        if is_over { self.end() } else { None }
    }

    /// Ends the trial with its most probable symbol, unless that would be a guess.
    pub(crate) fn end(&mut self) -> Option<Verdict> {
        let OpenTrial { trial, flashes, used } = self.open.as_ref()?;
        if 2 * used < *flashes {
            return self.end_if_sure(Withholding::Damaged);
        }
        if trial.unmarked && trial.number == 0 {
            return self.end_if_sure(Withholding::Incomplete);
        }
        let may_select = self.belief.may_force(&self.stopping, trial.optional);
        let selection = may_select.then(|| self.belief.checked_leader());
        self.close(selection.ok_or(Withholding::NoEvidence), self.belief.doubt())
    }

    /// Ends the trial with a selection only if that has reached the threshold.
    pub(crate) fn end_if_sure(&mut self, otherwise: Withholding) -> Option<Verdict> {
        self.close(self.is_sure().then(|| self.belief.checked_leader()).ok_or(otherwise), None)
    }

    pub(crate) fn cancel(&mut self) -> Option<Verdict> {
        self.close(Err(Withholding::Cancelled), None)
    }

    /// Goes on with an adapted model.
    pub(crate) fn set_densities(&mut self, fitted: &ScoreDensities) {
        self.densities = in_use(self.paradigm, fitted);
        self.prompter.set_densities(&self.densities);
    }

    pub(crate) fn belief(&self) -> &Belief {
        &self.belief
    }

    /// The number of the trial that has begun and is not yet decided.
    pub(crate) fn open_trial(&self) -> Option<usize> {
        self.open.as_ref().map(|open| open.trial.number)
    }

    pub(crate) fn trial_on_screen(&self) -> Option<usize> {
        self.prompter.trial()
    }

    fn is_sure(&self) -> bool {
        let is_sure = |open: &OpenTrial| self.belief.is_sure(&self.stopping, open.trial.optional);
        self.open.as_ref().is_some_and(is_sure)
    }

    fn close(
        &mut self,
        selection: Result<(Symbol, f64), Withholding>,
        doubt: Option<Doubt>,
    ) -> Option<Verdict> {
        let OpenTrial { trial, flashes, used } = self.open.take()?;
        let is_bound = used > 0 && self.bound_to_select.contains(&trial.number);
        let selection = if is_bound { Ok(self.belief.checked_leader()) } else { selection };
        Some(Verdict { trial: trial.number, flashes, selection, doubt })
    }
}

fn in_use(paradigm: Paradigm, fitted: &ScoreDensities) -> ScoreDensities {
    if paradigm == Paradigm::Adaptive {
        ScoreDensities { gains: fitted.gains.map(|gain| OWN_SHARE * gain), ..*fitted }
    } else {
        ScoreDensities::pooled(fitted.detectability)
    }
}
