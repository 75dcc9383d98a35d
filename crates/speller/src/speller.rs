//! Trials, selections and the typed text.

use std::collections::VecDeque;
use std::fmt::Display;
use std::sync::Arc;

use bayespell_acquisition::{
    Acquired, Acquirer, AcquisitionError, Damage, Epoch, Flash, Input, Problem, Step, Tally, Trial,
};
use bayespell_fitting::{FitError, Learner, Lesson};
use bayespell_inference::{Belief, Model};
use bayespell_language::{Edit, Editor};
use bayespell_paradigm::Symbol;
use ndarray::{Array3, Axis};

use crate::decoder::Decoder;
use crate::prompter::Prompter;
use crate::{Event, SpellerSettings, Study, Warnings, Withholding};

/// Events carry the end of the text, so that they do not grow with it.
const TEXT_SHOWN: usize = 500;
/// The most flashes of one trial that are learnt from.
const LONGEST_LESSON: usize = 2000;

/// Types with a model.
pub struct Speller {
    settings: SpellerSettings,
    cap: usize,
    acquirer: Acquirer,
    decoder: Decoder,
    prompter: Prompter,
    editor: Editor,
    /// The trial being scored. Once it is decided there is none, and its other flashes pass.
    trial: Option<Scoring>,
    /// The number of the last trial that scoring has reached.
    reached: Option<usize>,
    /// What waits behind a flash that waits for a model. `None` is a change of amplifier.
    backlog: VecDeque<Option<Acquired>>,
    learns: bool,
    studies: VecDeque<Study>,
    models_due: usize,
    simulated: bool,
    tally: Tally,
    warnings: Warnings,
    events: Vec<Event>,
}

struct Scoring {
    trial: Trial,
    flashes: usize,
    used: usize,
    /// The used flashes, if the model learns.
    epochs: Array3<f32>,
    lit: Vec<Vec<Symbol>>,
}

impl Speller {
    /// A speller that goes on from `text`, and the learner for its [`Study`]s if it has any.
    pub fn new(
        model: Arc<Model>,
        settings: &SpellerSettings,
        text: &str,
    ) -> Result<(Self, Option<Learner>), FitError> {
        let learner = Learner::new(&model, &settings.adaptation, settings.seed)?;
        let SpellerSettings { layout, acquisition, stopping, .. } = settings.clone();
        let cap = if settings.use_every_flash {
            usize::MAX
        } else {
            stopping.cap(settings.paradigm, &layout)
        };
        let editor = Editor::new(&layout, settings.language.clone(), text);
        let mut acquirer =
            Acquirer::new(model.preprocessing, &model.montage.labels, layout, acquisition);
        if settings.live {
            acquirer.meter_quality();
        }
        let decoder = Decoder::new(model, settings);
        let speller = Self {
            settings: settings.clone(),
            cap,
            acquirer,
            prompter: Prompter::new(settings, &decoder.densities(), cap),
            simulated: decoder.model.simulated,
            decoder,
            editor,
            trial: None,
            reached: None,
            backlog: VecDeque::new(),
            learns: learner.is_some(),
            studies: VecDeque::new(),
            models_due: 0,
            tally: Tally::default(),
            warnings: Warnings::default(),
            events: Vec::new(),
        };
        Ok((speller, learner))
    }

    /// Takes any input. Only an unusable EEG stream is an error, and spelling survives it.
    pub fn push(&mut self, input: &Input) -> Result<(), AcquisitionError> {
        let accepted = self.acquirer.push(input);
        let mut screen_changed = false;
        for acquired in self.acquirer.drain() {
            match acquired {
                Acquired::Announced(step) => {
                    self.prompter.follow(&step);
                    screen_changed = true;
                }
                other => self.backlog.push_back(Some(other)),
            }
        }
        if let Input::EegStream(info) = input {
            self.simulated |= info.simulated;
            self.backlog.push_back(None);
        }
        self.work();
        if screen_changed && self.settings.live {
            self.prompt();
        }
        accepted
    }

    /// The events since the last call.
    pub fn events(&mut self) -> impl Iterator<Item = Event> {
        self.events.drain(..)
    }

    /// The next study to run. Each one's result must come back to [`Self::adopt`], in order.
    pub fn take_study(&mut self) -> Option<Study> {
        self.studies.pop_front()
    }

    /// Goes on with a study's model, or with the old one if it failed.
    pub fn adopt(&mut self, studied: Result<Arc<Model>, impl Display>) {
        match studied {
            Ok(model) => {
                self.decoder.model = model;
                self.prompter.set_densities(&self.decoder.densities());
            }
            Err(error) => {
                let message = format!("the model could not adapt, and stays as it was: {error}");
                self.events.push(Event::Warning { message });
            }
        }
        self.models_due = self.models_due.saturating_sub(1);
        self.work();
    }

    /// Whether a study's result is still to come.
    pub fn awaits_model(&self) -> bool {
        self.models_due > 0
    }

    pub fn model(&self) -> &Arc<Model> {
        &self.decoder.model
    }

    pub fn belief(&self) -> &Belief {
        &self.decoder.belief
    }

    pub fn editor(&self) -> &Editor {
        &self.editor
    }

    pub fn acquirer(&self) -> &Acquirer {
        &self.acquirer
    }

    pub fn tally(&self) -> &Tally {
        &self.tally
    }

    pub fn warnings(&self) -> &Warnings {
        &self.warnings
    }

    /// The number of the trial that the markers have begun and not yet ended.
    pub fn trial_on_screen(&self) -> Option<usize> {
        self.prompter.trial()
    }

    fn work(&mut self) {
        loop {
            let needs_model = self.trial.is_some() && self.models_due > 0;
            let can_go = |next: &mut _| !(needs_model && matches!(next, Some(Acquired::Flash(..))));
            match self.backlog.pop_front_if(can_go) {
                None => return,
                Some(None) => self.decoder.change_amplifier(),
                Some(Some(Acquired::Reached(step))) => self.reach(step),
                Some(Some(Acquired::Flash(flash, epoch))) => self.score(flash, epoch),
                Some(Some(Acquired::Problem(problem))) => self.warn(&problem),
                Some(Some(Acquired::Announced(_))) => {}
            }
        }
    }

    fn reach(&mut self, step: Step) {
        match step {
            Step::Trial(mut trial) => {
                self.decoder.belief.start(self.editor.prior());
                self.reached = Some(trial.number);
                trial.optional |= self.editor.is_resting() || self.settings.require_attention;
                let model = &self.decoder.model;
                let epochs =
                    Array3::zeros((0, model.preprocessing.samples, model.montage.labels.len()));
                self.trial = Some(Scoring { trial, flashes: 0, used: 0, epochs, lit: Vec::new() });
            }
            Step::End => self.decide(),
            Step::Cut => self.decide_if_sure(Withholding::Incomplete),
            Step::Cancel => self.withhold(Withholding::Cancelled),
            // The open trial's prior rests on the text, so it ends when the operator changes that.
            Step::Undo => {
                self.withhold(Withholding::Cancelled);
                let edit = self.editor.undo();
                self.unlearn_if_deleted(&edit);
                self.events.push(Event::Undone { text: self.text_shown() });
            }
            Step::Wake if self.editor.is_resting() => {
                self.withhold(Withholding::Cancelled);
                self.editor.wake();
            }
            Step::Wake | Step::Flash(_) => {}
        }
    }

    fn score(&mut self, flash: Flash, epoch: Result<Epoch, Damage>) {
        let Some(scoring) = &mut self.trial else { return };
        scoring.flashes = flash.number + 1;
        let mut problems = Vec::new();
        let scored = epoch.and_then(|mut epoch| {
            Ok((self.decoder.observe(&flash, &mut epoch, |problem| problems.push(problem))?, epoch))
        });
        self.tally.count(scored.as_ref().err().copied());
        match scored {
            Ok((score, Epoch { values, eeg_time })) => {
                scoring.used += 1;
                let (trial, posterior) =
                    (scoring.trial.number, self.decoder.belief.probabilities().to_vec());
                self.events.push(Event::Update {
                    trial,
                    flash: flash.number,
                    score,
                    eeg_time,
                    posterior,
                });
                if self.learns && scoring.lit.len() < LONGEST_LESSON {
                    scoring.epochs.push(Axis(0), values.view()).expect("epochs have one shape");
                    scoring.lit.push(flash.symbols);
                }
            }
            Err(damage) => {
                self.decoder.belief.skip(flash.number, &flash.symbols);
                problems.push(Problem::Damaged(damage));
            }
        }
        problems.iter().for_each(|problem| self.warn(problem));

        if !self.settings.use_every_flash && self.is_sure() {
            self.select();
        } else if flash.number + 1 >= self.cap {
            self.decide();
        } else {
            self.prompt();
        }
    }

    fn prompt(&mut self) {
        let next = match &self.trial {
            _ if self.prompter.trial() != self.reached => {
                self.prompter.next(self.editor.prior(), 0)
            }
            Some(scoring) => {
                self.prompter.next(self.decoder.belief.probabilities(), scoring.flashes)
            }
            None => None,
        };
        self.events.extend(next);
    }

    fn is_sure(&self) -> bool {
        let sure = |scoring: &Scoring| {
            self.belief().is_sure(&self.settings.stopping, scoring.trial.optional)
        };
        self.trial.as_ref().is_some_and(sure)
    }

    /// Ends the trial with its most probable symbol, unless that would be a guess.
    fn decide(&mut self) {
        let Some(Scoring { trial, flashes, used, .. }) = &self.trial else { return };
        if 2 * used < *flashes {
            self.decide_if_sure(Withholding::Damaged);
        } else if trial.unmarked && trial.number == 0 {
            self.decide_if_sure(Withholding::Incomplete);
        } else if *used > 0 && self.belief().may_force(&self.settings.stopping, trial.optional) {
            self.select();
        } else {
            self.withhold(Withholding::NoEvidence);
        }
    }

    fn decide_if_sure(&mut self, otherwise: Withholding) {
        if self.is_sure() { self.select() } else { self.withhold(otherwise) }
    }

    fn withhold(&mut self, reason: Withholding) {
        if let Some(Scoring { trial, flashes, .. }) = self.trial.take() {
            self.events.push(Event::Withheld { trial: trial.number, flashes, reason });
        }
    }

    fn select(&mut self) {
        let Some(Scoring { trial, flashes, epochs, lit, .. }) = self.trial.take() else { return };
        let (symbol, probability) = self.belief().leader();
        let edit = self.editor.select(symbol, probability);
        self.events.push(Event::Selection {
            trial: trial.number,
            symbol: self.settings.layout.keys()[symbol.index()].to_string(),
            probability,
            flashes,
            interval: self.belief().credible_intervals()[symbol.index()],
            text: self.text_shown(),
            simulated: self.simulated,
        });
        // Only what types is learnt, so that each deletion takes back exactly one lesson.
        if matches!(edit, Edit::Typed) {
            let posterior = self.belief().probabilities().to_vec();
            self.study(Study::Learn(Lesson { epochs, lit, posterior }));
        }
        self.unlearn_if_deleted(&edit);
    }

    fn unlearn_if_deleted(&mut self, edit: &Edit) {
        if matches!(edit, Edit::Deleted { whole_selection: true }) {
            self.study(Study::Unlearn);
        }
    }

    fn study(&mut self, study: Study) {
        if self.learns {
            self.studies.push_back(study);
            self.models_due += 1;
        }
    }

    fn warn(&mut self, problem: &Problem) {
        self.events.extend(self.warnings.of(problem, self.acquirer.seconds()));
    }

    fn text_shown(&self) -> String {
        let text = self.editor.text();
        text[text.char_indices().nth_back(TEXT_SHOWN - 1).map_or(0, |(start, _)| start)..]
            .to_owned()
    }
}
