//! Learning from selections, and taking lessons back.

use std::collections::VecDeque;

use bayespell_inference::{Model, Tensors};
use bayespell_numerics::linalg::use_one_thread;

use crate::decoder::Adaptive;
use crate::decoders::decoder;
use crate::lesson::Labelled;
use crate::{AdaptationSettings, FitError, Lesson};

/// How many lessons can be taken back.
const DEPTH: usize = 16;

/// Refits a model from the selections made with it. The seed and the calls decide every result.
#[derive(Debug)]
pub struct Learner {
    original: Model,
    /// The last refit, which judges the next lesson.
    latest: Model,
    /// Knows the lessons that can no longer be taken back.
    settled: Box<dyn Adaptive>,
    /// Knows the recent lessons too.
    current: Box<dyn Adaptive>,
    /// `None` stands for a lesson that taught nothing, so that `unlearn` stays in step.
    recent: VecDeque<Option<Step>>,
    /// The lessons that `current` knows.
    learnt: usize,
    settings: AdaptationSettings,
    seed: u64,
}

#[derive(Debug)]
struct Step {
    lesson: Labelled,
    /// See [`Adaptive::note_on`].
    note: Tensors,
}

impl Step {
    fn teach(&self, to: &mut dyn Adaptive, settings: &AdaptationSettings) -> bool {
        to.learn(&self.lesson, &self.note, settings.forgetting.get())
    }
}

impl Learner {
    /// `None` if there is nothing to learn. A model without calibration learns the person's noise
    /// even when adaptation is off.
    pub fn new(
        model: &Model,
        settings: &AdaptationSettings,
        seed: u64,
    ) -> Result<Option<Self>, FitError> {
        if !settings.enabled && model.montage.scales.is_some() {
            return Ok(None);
        }
        use_one_thread();
        let resume = decoder(model.method)?.adaptation();
        let current = resume.ok_or(FitError::CannotAdapt(model.method))?(model)?;
        Ok(Some(Self {
            original: model.clone(),
            latest: model.clone(),
            settled: current.boxed_clone(),
            current,
            recent: VecDeque::new(),
            learnt: 0,
            settings: settings.clone(),
            seed,
        }))
    }

    /// Adds a selection to what is known. One that is empty, damaged or of another shape than the
    /// model's teaches nothing.
    pub fn learn(&mut self, lesson: Lesson) {
        let step = lesson.labelled(&self.latest).and_then(|mut lesson| {
            if !self.settings.enabled {
                lesson.chances.fill([0.0; 3]);
            }
            let step = Step { lesson, note: self.current.note_on(&self.latest) };
            step.teach(&mut *self.current, &self.settings).then_some(step)
        });
        self.learnt += usize::from(step.is_some());
        self.recent.push_back(step);
        if self.recent.len() > DEPTH
            && let Some(oldest) = self.recent.pop_front().flatten()
        {
            oldest.teach(&mut *self.settled, &self.settings);
        }
    }

    /// Takes back the latest lesson that has not been taken back yet, up to 16 in a row.
    pub fn unlearn(&mut self) {
        if self.recent.pop_back().flatten().is_some() {
            self.learnt -= 1;
            self.current = self.settled.boxed_clone();
            for step in self.recent.iter().flatten() {
                step.teach(&mut *self.current, &self.settings);
            }
        }
    }

    /// The model that knows every lesson so far. It can be saved, and go on learning later.
    pub fn refit(&mut self) -> Result<Model, FitError> {
        let mut model = self.original.clone();
        if self.learnt > 0 {
            self.current.refit(&mut model, self.seed)?;
        }
        if self.settings.enabled {
            let report = &mut model.report;
            report.learnt_selections = report.learnt_selections.saturating_add(self.learnt);
        }
        self.latest = model.clone();
        Ok(model)
    }
}
