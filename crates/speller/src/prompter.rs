//! Proposing flashes for the trial that is on the screen, which runs ahead of the one being scored.

use bayespell_acquisition::Step;
use bayespell_inference::{GroupSettings, Planner, TrialModel};
use bayespell_paradigm::{Layout, Paradigm};

use crate::{Event, SpellerSettings};

#[derive(Debug, Clone)]
pub(crate) struct Prompter {
    planner: Planner,
    paradigm: Paradigm,
    groups: GroupSettings,
    seed: u64,
    most_flashes: usize,
    /// The trial on the screen, and its flashes so far.
    showing: Option<(usize, usize)>,
}

impl Prompter {
    pub(crate) fn new(settings: &SpellerSettings, model: &TrialModel, most_flashes: usize) -> Self {
        let SpellerSettings { paradigm, layout, groups, seed, .. } = settings;
        let planner = Planner::for_model(*paradigm, layout, groups, model, *seed);
        let (paradigm, groups, seed) = (*paradigm, groups.clone(), *seed);
        Self { planner, paradigm, groups, seed, most_flashes, showing: None }
    }

    /// Plans for another board, with a new seed, so that no visit repeats the last one's order.
    pub(crate) fn set_layout(&mut self, layout: &Layout, model: &TrialModel, most: usize) {
        (self.seed, self.most_flashes) = (self.seed.wrapping_add(1), most);
        self.planner = Planner::for_model(self.paradigm, layout, &self.groups, model, self.seed);
    }

    pub(crate) fn paradigm(&self) -> Paradigm {
        self.paradigm
    }

    pub(crate) fn set_model(&mut self, model: &TrialModel) {
        self.planner.set_model(model);
    }

    /// The number of the trial on the screen.
    pub(crate) fn trial(&self) -> Option<usize> {
        self.showing.map(|(trial, _)| trial)
    }

    /// Follows the markers, whatever was proposed.
    pub(crate) fn follow(&mut self, step: &Step) {
        match step {
            Step::Trial(trial) => {
                self.planner.start();
                self.showing = Some((trial.number, 0));
            }
            Step::Flash(flash) => {
                self.planner.shown(&flash.symbols);
                self.showing = self.trial().map(|trial| (trial, flash.number + 1));
            }
            Step::End | Step::Cut | Step::Cancel => self.showing = None,
            Step::Undo | Step::Wake => {}
        }
    }

    /// The next group, given probabilities that hold the first `scored` flashes and these `shares` of
    /// the following ones.
    pub(crate) fn next(
        &mut self,
        probabilities: &[f64],
        scored: usize,
        shares: &[f64],
    ) -> Option<Event> {
        let (trial, flash) = self.showing.filter(|(_, shown)| *shown < self.most_flashes)?;
        Some(Event::Next {
            trial,
            flash,
            symbols: self.planner.next_having_seen(probabilities, scored, shares).to_vec(),
        })
    }
}
