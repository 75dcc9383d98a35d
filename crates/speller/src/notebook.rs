//! Collecting each selection's flashes, for the model to learn from.
//!
//! The flashes that were under way at a selection helped to make it, and often hold most of its
//! responses. So its lesson waits for them, and is handed out at the next trial's verdict. The
//! refit then has the pause to itself, and a selection that is taken back at once is never learnt.
//! A model without a calibration gains too much from each lesson to wait, so it gets each as the
//! next trial begins.

use std::collections::VecDeque;

use bayespell_acquisition::{Epoch, Flash};
use bayespell_fitting::{Lesson, TimedLesson};
use bayespell_inference::Model;
use bayespell_paradigm::Layout;
use ndarray::{Array3, Axis};

use crate::ModelUpdate;

/// The most flashes of one trial that are learnt from.
const LONGEST_LESSON: usize = 2000;

pub(crate) struct Notebook {
    /// An epoch's samples and channels.
    shape: (usize, usize),
    is_calibrated: bool,
    /// Of the trial that is not yet decided.
    open: Option<Page>,
    /// Of the last selection, with its posterior.
    held: Option<(Page, Vec<f64>)>,
    updates: VecDeque<ModelUpdate>,
    /// The updates whose results have not come back.
    due: usize,
}

/// One trial's undamaged flashes.
struct Page {
    trial: usize,
    layout: Layout,
    epochs: Array3<f32>,
    flashes: Vec<Flash>,
    /// It takes the flashes that begin up to this time.
    until: f64,
}

impl Notebook {
    pub(crate) fn new(Model { preprocessing, montage, .. }: &Model) -> Self {
        Self {
            shape: (preprocessing.samples, montage.labels.len()),
            is_calibrated: montage.scales.is_some(),
            open: None,
            held: None,
            updates: VecDeque::new(),
            due: 0,
        }
    }

    pub(crate) fn begin(&mut self, trial: usize, layout: Layout) {
        let epochs = Array3::zeros((0, self.shape.0, self.shape.1));
        self.open = Some(Page { trial, layout, epochs, flashes: Vec::new(), until: f64::INFINITY });
        if let Some((page, _)) = &mut self.held {
            page.until = f64::NEG_INFINITY;
        }
        if !self.is_calibrated {
            self.hand_out_held();
        }
    }

    pub(crate) fn add(&mut self, flash: Flash, epoch: &Epoch) {
        let page = self.open.as_mut().or(self.held.as_mut().map(|(page, _)| page));
        let has_room = |page: &&mut Page| page.flashes.len() < LONGEST_LESSON;
        if let Some(page) = page.filter(has_room).filter(|page| flash.onset <= page.until) {
            page.epochs.push(Axis(0), epoch.values.view()).expect("epochs have one shape");
            page.flashes.push(flash);
        }
    }

    /// The open trial has typed something. Its flashes of the next `seconds` are still taken.
    pub(crate) fn keep(&mut self, posterior: &[f64], seconds: f64) {
        self.hand_out_held();
        self.held = self.open.take().map(|page| {
            let until = page.flashes.last().map_or(f64::NEG_INFINITY, |last| last.onset + seconds);
            (Page { until, ..page }, posterior.to_vec())
        });
    }

    /// The open trial has ended, and typed nothing.
    pub(crate) fn discard(&mut self) {
        self.open = None;
        self.hand_out_held();
    }

    /// The last selection that typed something was deleted.
    pub(crate) fn take_back(&mut self) {
        self.open = None;
        if self.held.take().is_none() {
            self.hand_out(ModelUpdate::unlearning());
        }
    }

    pub(crate) fn hand_out_held(&mut self) {
        let Some((Page { trial, layout, epochs, flashes, .. }, posterior)) = self.held.take()
        else {
            return;
        };
        let (onsets, lit) = flashes.into_iter().map(|flash| (flash.onset, flash.symbols)).unzip();
        let lesson = TimedLesson::new(Lesson { epochs, lit, posterior }, onsets, &layout);
        self.hand_out(ModelUpdate::learning(trial, lesson));
    }

    pub(crate) fn take_update(&mut self) -> Option<ModelUpdate> {
        self.updates.pop_front()
    }

    pub(crate) fn note_result(&mut self) {
        self.due = self.due.saturating_sub(1);
    }

    pub(crate) fn awaits_result(&self) -> bool {
        self.due > 0
    }

    fn hand_out(&mut self, update: ModelUpdate) {
        self.updates.push_back(update);
        self.due += 1;
    }
}
