//! Learning from selections, and taking lessons back.

use std::collections::VecDeque;

use bayespell_inference::{Method, Model};
use bayespell_numerics::linalg::use_one_thread;
use bayespell_published::RdaLearner;

use crate::bsm::{Knowledge, Scaling};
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
    settled: Student,
    /// Knows the recent lessons too.
    current: Student,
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
    /// How `bsm` had scaled the lesson's scores.
    scaling: Option<Scaling>,
}

#[derive(Debug, Clone)]
enum Student {
    Bsm(Box<Knowledge>),
    Rda(Box<RdaLearner>),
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
        let student = match model.method {
            Method::Bsm => {
                Student::Bsm(Knowledge::restore(model).ok_or(FitError::NoMemory)?.into())
            }
            Method::Rda => Student::Rda(RdaLearner::from_memory(&model.memory)?.into()),
            method => return Err(FitError::CannotAdapt(method)),
        };
        Ok(Some(Self {
            original: model.clone(),
            latest: model.clone(),
            settled: student.clone(),
            current: student,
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
            let step = Step { lesson, scaling: Scaling::restore(&self.latest.memory) };
            self.current.learn(&step, &self.settings).then_some(step)
        });
        self.learnt += usize::from(step.is_some());
        self.recent.push_back(step);
        if self.recent.len() > DEPTH
            && let Some(oldest) = self.recent.pop_front().flatten()
        {
            self.settled.learn(&oldest, &self.settings);
        }
    }

    /// Takes back the latest lesson that has not been taken back yet, up to 16 in a row.
    pub fn unlearn(&mut self) {
        if self.recent.pop_back().flatten().is_some() {
            self.learnt -= 1;
            self.current = self.settled.clone();
            for step in self.recent.iter().flatten() {
                self.current.learn(step, &self.settings);
            }
        }
    }

    /// The model that knows every lesson so far. It can be saved, and go on learning later.
    pub fn refit(&mut self) -> Result<Model, FitError> {
        let mut model = self.original.clone();
        if self.learnt > 0 {
            match &self.current {
                Student::Bsm(knowledge) => knowledge.refit(&mut model, self.seed)?,
                Student::Rda(rda) => (model.scorer, model.memory) = (rda.scorer(), rda.memory()),
            }
        }
        if self.settings.enabled {
            let report = &mut model.report;
            report.learnt_selections = report.learnt_selections.saturating_add(self.learnt);
        }
        self.latest = model.clone();
        Ok(model)
    }
}

impl Student {
    /// Whether the lesson could be learnt. If not, nothing has changed.
    fn learn(&mut self, Step { lesson, scaling }: &Step, settings: &AdaptationSettings) -> bool {
        let forgetting = settings.forgetting.get();
        match self {
            Self::Bsm(knowledge) => {
                scaling.is_some_and(|scaling| knowledge.learn(lesson, scaling, forgetting).is_ok())
            }
            Self::Rda(rda) => {
                rda.learn(lesson.epochs.view(), &lesson.probabilities(), forgetting).is_ok()
            }
        }
    }
}
