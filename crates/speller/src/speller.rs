//! From EEG to scores, and from verdicts to the typed text.

use std::collections::VecDeque;
use std::fmt::Display;
use std::sync::Arc;

use bayespell_acquisition::{
    Acquired, Acquirer, AcquisitionError, Damage, Epoch, Flash, FlashCounts, Input, Problem, Step,
};
use bayespell_fitting::{FitError, Learner, Lesson};
use bayespell_inference::{Belief, Model, Scores};
use bayespell_language::{Edit, Editor};
use bayespell_paradigm::Symbol;
use ndarray::{Array3, Axis};

use crate::trial_loop::{TrialLoop, Verdict};
use crate::{Event, ModelUpdate, SpellerSettings, Warnings, Withholding};

/// Events carry the end of the text, so that they do not grow with it.
const TEXT_SHOWN: usize = 500;
/// The most flashes of one trial that are learnt from.
const LONGEST_LESSON: usize = 2000;

/// Types with a model.
pub struct Speller {
    settings: SpellerSettings,
    model: Arc<Model>,
    acquirer: Acquirer,
    scores: Scores,
    trials: TrialLoop,
    editor: Editor,
    /// What waits behind a flash that waits for a model.
    backlog: VecDeque<Due>,
    /// The open trial's used flashes, if the model learns.
    lesson: Option<(Array3<f32>, Vec<Vec<Symbol>>)>,
    learns: bool,
    updates: VecDeque<ModelUpdate>,
    models_due: usize,
    simulated: bool,
    /// The flashes up to each decision, and all of them.
    tally: FlashCounts,
    all_flashes: FlashCounts,
    warnings: Warnings,
    events: Vec<Event>,
}

/// What acquisition found, to be dealt with in this order.
enum Due {
    Step(Step),
    Flash(Flash, Result<Epoch, Damage>),
    Problem(Problem),
}

impl Speller {
    /// A speller that goes on from `text`, and the learner for its [`ModelUpdate`]s if it has any.
    pub fn new(
        model: Arc<Model>,
        settings: &SpellerSettings,
        text: &str,
    ) -> Result<(Self, Option<Learner>), FitError> {
        let learner = Learner::new(&model, &settings.adaptation, settings.seed)?;
        let SpellerSettings { layout, acquisition, .. } = settings.clone();
        let editor = Editor::new(&layout, settings.language.clone(), text);
        let mut acquirer =
            Acquirer::standardising(model.preprocessing, &model.montage, layout, acquisition);
        if settings.live {
            acquirer.meter_quality();
        }
        let speller = Self {
            settings: settings.clone(),
            acquirer,
            scores: Scores::default(),
            trials: TrialLoop::new(settings, &model.densities, model.scorer.draws()),
            editor,
            backlog: VecDeque::new(),
            lesson: None,
            learns: learner.is_some(),
            updates: VecDeque::new(),
            models_due: 0,
            simulated: model.simulated,
            tally: FlashCounts::default(),
            all_flashes: FlashCounts::default(),
            warnings: Warnings::default(),
            events: Vec::new(),
            model,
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
                    self.trials.show(&step);
                    screen_changed = true;
                }
                Acquired::Reached(step) => self.backlog.push_back(Due::Step(step)),
                Acquired::Flash(flash, epoch) => self.backlog.push_back(Due::Flash(flash, epoch)),
                Acquired::Problem(problem) => self.backlog.push_back(Due::Problem(problem)),
            }
        }
        self.simulated |= matches!(input, Input::EegStream(info) if info.simulated);
        self.work();
        if screen_changed && self.settings.live {
            self.propose();
        }
        accepted
    }

    /// The events since the last call.
    pub fn events(&mut self) -> impl Iterator<Item = Event> {
        self.events.drain(..)
    }

    /// The next update to run. Each one's result must come back to [`Self::adopt`], in order.
    pub fn take_update(&mut self) -> Option<ModelUpdate> {
        self.updates.pop_front()
    }

    /// Goes on with an update's model, or with the old one if it failed.
    pub fn adopt(&mut self, updated: Result<Arc<Model>, impl Display>) {
        match updated {
            Ok(model) => {
                self.trials.set_densities(&model.densities);
                self.model = model;
            }
            Err(error) => {
                let message = format!("the model could not adapt, and stays as it was: {error}");
                self.events.push(Event::Warning { message });
            }
        }
        self.models_due = self.models_due.saturating_sub(1);
        self.work();
    }

    /// Whether an update's result is still to come.
    pub fn awaits_model(&self) -> bool {
        self.models_due > 0
    }

    /// The model, with all that it has learnt so far.
    pub fn model(&self) -> &Arc<Model> {
        &self.model
    }

    /// The symbols' probabilities in the trial that was last weighed.
    pub fn belief(&self) -> &Belief {
        self.trials.belief()
    }

    /// The typed text and its completions.
    pub fn editor(&self) -> &Editor {
        &self.editor
    }

    /// The signal, its quality, and whatever hinders typing.
    pub fn acquirer(&self) -> &Acquirer {
        &self.acquirer
    }

    /// What became of the flashes that were needed.
    pub fn tally(&self) -> &FlashCounts {
        &self.tally
    }

    /// Why the input as a whole cannot be trusted, if most of its flashes were lost. Those after a
    /// decision count too: a sound trial ends early, and would else weigh less than a lost one.
    pub fn failure(&self) -> Option<AcquisitionError> {
        self.all_flashes.failure()
    }

    /// The problems so far.
    pub fn warnings(&self) -> &Warnings {
        &self.warnings
    }

    /// The number of the trial that the markers have begun and not yet ended.
    pub fn trial_on_screen(&self) -> Option<usize> {
        self.trials.trial_on_screen()
    }

    pub(crate) fn always_select_in(&mut self, trials: &[usize]) {
        self.trials.bound_to_select.extend(trials);
    }

    fn work(&mut self) {
        loop {
            let needs_model = self.trials.open_trial().is_some() && self.awaits_model();
            match self.backlog.pop_front_if(|due| !(needs_model && matches!(due, Due::Flash(..)))) {
                None => return,
                Some(Due::Step(step)) => self.reach(step),
                Some(Due::Flash(flash, epoch)) => self.score(flash, epoch),
                Some(Due::Problem(problem)) => self.warn(&problem),
            }
        }
    }

    fn reach(&mut self, step: Step) {
        match step {
            Step::Trial(mut trial) => {
                trial.optional |= self.editor.is_resting() || self.settings.require_attention;
                self.trials.begin(trial, self.editor.prior());
                let shape = (0, self.model.preprocessing.samples, self.model.montage.labels.len());
                self.lesson = self.learns.then(|| (Array3::zeros(shape), Vec::new()));
            }
            Step::End => self.end_trial(TrialLoop::end),
            Step::Cut => self.end_trial(|trials| trials.end_if_sure(Withholding::Incomplete)),
            Step::Cancel => self.end_trial(TrialLoop::cancel),
            // The open trial's prior rests on the text, so it ends when the operator changes that.
            Step::Undo => {
                self.end_trial(TrialLoop::cancel);
                let edit = self.editor.undo();
                self.unlearn_if_deleted(&edit);
                self.events.push(Event::Undone { text: self.text_shown() });
            }
            Step::Wake if self.editor.is_resting() => {
                self.end_trial(TrialLoop::cancel);
                self.editor.wake();
            }
            Step::Wake | Step::Flash(_) => {}
        }
    }

    fn score(&mut self, flash: Flash, epoch: Result<Epoch, Damage>) {
        let damage = epoch.as_ref().err().copied();
        self.all_flashes.count(damage);
        let Some(trial) = self.trials.open_trial() else { return };
        self.tally.count(damage);
        let verdict = match epoch {
            Ok(epoch) => self.weigh(trial, flash, &epoch),
            Err(damage) => {
                self.warn(&Problem::Damaged(damage));
                self.trials.weigh(&flash, None)
            }
        };
        match verdict {
            Some(verdict) => self.carry_out(verdict),
            None => self.propose(),
        }
    }

    fn weigh(&mut self, trial: usize, flash: Flash, epoch: &Epoch) -> Option<Verdict> {
        self.model.scorer.score(epoch.values.view(), &mut self.scores);
        let score = self.scores.mean();
        let verdict = self.trials.weigh(&flash, Some((score, self.scores.draws())));
        self.events.push(Event::Update {
            trial,
            flash: flash.number,
            score,
            eeg_time: epoch.eeg_time,
            posterior: self.belief().checked_probabilities().to_vec(),
        });
        if let Some((epochs, lit)) = &mut self.lesson
            && lit.len() < LONGEST_LESSON
        {
            epochs.push(Axis(0), epoch.values.view()).expect("epochs have one shape");
            lit.push(flash.symbols);
        }
        verdict
    }

    fn propose(&mut self) {
        self.events.extend(self.trials.propose(self.editor.prior()));
    }

    fn end_trial(&mut self, ending: impl FnOnce(&mut TrialLoop) -> Option<Verdict>) {
        if let Some(verdict) = ending(&mut self.trials) {
            self.carry_out(verdict);
        }
    }

    fn carry_out(&mut self, Verdict { trial, flashes, selection, doubt }: Verdict) {
        // Nobody expects a person who rests to attend.
        if let Some(doubt) = doubt.filter(|_| !self.editor.is_resting()) {
            self.events.extend(self.warnings.of_doubt(doubt, self.acquirer.seconds()));
        }
        let (symbol, probability) = match selection {
            Ok(selection) => selection,
            Err(reason) => return self.events.push(Event::Withheld { trial, flashes, reason }),
        };
        let edit = self.editor.select(symbol, probability);
        self.events.push(Event::Selection {
            trial,
            symbol: self.settings.layout.keys()[symbol.index()].to_string(),
            probability,
            flashes,
            interval: self.belief().checked_intervals()[symbol.index()],
            text: self.text_shown(),
            simulated: self.simulated,
        });
        // Only what types is learnt, so that each deletion takes back exactly one lesson.
        if let (Edit::Typed, Some((epochs, lit))) = (&edit, self.lesson.take()) {
            let posterior = self.belief().checked_probabilities().to_vec();
            self.hand_out(ModelUpdate::Learn(Lesson { epochs, lit, posterior }));
        }
        self.unlearn_if_deleted(&edit);
    }

    fn unlearn_if_deleted(&mut self, edit: &Edit) {
        if self.learns && matches!(edit, Edit::Deleted { whole_selection: true }) {
            self.hand_out(ModelUpdate::Unlearn);
        }
    }

    fn hand_out(&mut self, update: ModelUpdate) {
        self.updates.push_back(update);
        self.models_due += 1;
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
