//! All that is done for one flash, at the size that the speed target names: 300 draws,
//! 32 channels × 25 samples, and 72 keys. The benchmark and the allocation test share it.

use bayespell_inference::{
    Belief, GroupSettings, Planner, Rule, ScoreDensities, Scorer, Scores, StoppingSettings,
};
use bayespell_numerics::random::{generator, normal};
use bayespell_paradigm::{Layout, Paradigm, Symbol};
use ndarray::{Array1, Array2, Array3, Axis};

const DRAWS: usize = 300;
const DELAY: usize = 6;
const TRIAL: usize = 80;
const DENSITIES: ScoreDensities = ScoreDensities { detectability: 1.0, gains: [0.5, 0.8, 1.0] };

pub(crate) struct FlashPath {
    scorer: Scorer,
    scores: Scores,
    belief: Belief,
    planner: Planner,
    stopping: StoppingSettings,
    /// `flashes × samples × channels`.
    epochs: Array3<f32>,
    groups: Vec<Vec<Symbol>>,
    flash: usize,
}

impl FlashPath {
    pub(crate) fn new(paradigm: Paradigm, rule: Rule) -> Self {
        let mut generator = generator(1, 0);
        let layout = Layout::built_in("8x9").unwrap();
        let weights = Array2::from_shape_simple_fn((DRAWS, 800), || 0.03 * normal(&mut generator));
        let common = Array1::from_shape_simple_fn(800, || 0.035 * normal(&mut generator));
        let mut path = Self {
            scorer: Scorer::linear(&(weights + common), &Array1::from_elem(DRAWS, -0.5)),
            scores: Scores::default(),
            belief: Belief::new(72, DRAWS, rule),
            planner: Planner::new(paradigm, &layout, &GroupSettings::default(), &DENSITIES, 1),
            stopping: StoppingSettings::default(),
            epochs: Array3::from_shape_simple_fn((TRIAL, 25, 32), || normal(&mut generator) as f32),
            groups: (0..TRIAL).map(|_| Vec::with_capacity(72)).collect(),
            flash: 0,
        };
        path.scorer.score(path.epochs.index_axis(Axis(0), 0), &mut path.scores);
        path
    }

    /// Scores the flash that is due, and chooses the next. Returns whether the trial could stop.
    pub(crate) fn step(&mut self) -> bool {
        if self.flash == 0 {
            self.belief.start(&[1.0; 72]);
            self.planner.start();
        }
        if let Some(due) = self.flash.checked_sub(DELAY + 1) {
            self.scorer.score(self.epochs.index_axis(Axis(0), due), &mut self.scores);
            let (mean, draws) = (self.scores.mean(), self.scores.draws());
            self.belief.observe(due, &self.groups[due], mean, draws, &DENSITIES);
        }
        let next = self.planner.next(self.belief.probabilities(), self.flash.saturating_sub(DELAY));
        next.clone_into(&mut self.groups[self.flash]);
        self.planner.shown(&self.groups[self.flash]);
        self.flash = (self.flash + 1) % TRIAL;
        self.belief.may_force(&self.stopping, true) & self.belief.is_sure(&self.stopping, true)
    }
}
