//! A simulated person at the speller.

use std::collections::VecDeque;

use bayespell_inference::{Belief, GroupSettings, Interval, Planner, StoppingSettings};
use bayespell_language::{Edit, Editor};
use bayespell_numerics::random::{Generator, generator};
use bayespell_paradigm::{Key, Layout, Paradigm, Symbol};
use rand::RngExt;

use crate::{ScoreSource, Tally, Typing};

/// A person gives up after this many trials for each key that the text needs.
const PATIENCE: usize = 20;

/// How the speller is set up.
#[derive(Debug, Clone, PartialEq)]
pub struct Conditions {
    pub layout: Layout,
    pub paradigm: Paradigm,
    pub groups: GroupSettings,
    pub stopping: StoppingSettings,
    /// How many flashes are shown but not yet scored when the next is chosen.
    pub delay: usize,
    /// Whether the decoder allows that the person may be looking away.
    pub optional: bool,
}

impl Default for Conditions {
    fn default() -> Self {
        Self {
            layout: Layout::default(),
            paradigm: Paradigm::default(),
            groups: GroupSettings::default(),
            stopping: StoppingSettings::default(),
            delay: 6,
            optional: false,
        }
    }
}

/// A text that the layout cannot type.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("the layout has no key for {0:?}; remove that from the text, or choose another layout")]
pub struct Untypable(String);

/// One person's trials, one after another.
#[derive(Debug, Clone)]
pub struct Session {
    conditions: Conditions,
    cap: usize,
    source: ScoreSource,
    planner: Planner,
    belief: Belief,
    generator: Generator,
}

impl Session {
    pub fn new(conditions: &Conditions, source: ScoreSource, seed: u64) -> Self {
        let Conditions { layout, paradigm, groups, stopping, .. } = conditions;
        Self {
            conditions: conditions.clone(),
            cap: stopping.cap(*paradigm, layout),
            planner: Planner::new(*paradigm, layout, groups, source.densities(), seed),
            belief: Belief::new(layout.keys().len(), 0, stopping.rule),
            generator: generator(seed, 1),
            source,
        }
    }

    /// Changes the person's scores from here on, without the planner's knowing.
    pub fn set_source(&mut self, source: ScoreSource) {
        self.source = source;
    }

    /// Attends to keys drawn evenly from the layout, under a uniform prior.
    pub fn copy_random_keys(&mut self, trials: usize) -> Tally {
        let keys = self.conditions.layout.keys().len();
        let (prior, mut tally) = (vec![1.0; keys], Tally::default());
        for _ in 0..trials {
            let target = Symbol::new(self.generator.random_range(0..keys));
            self.trial(&prior, Some(target), &mut tally);
        }
        tally
    }

    /// Attends to nothing for at least this many flashes. Every selection is a false one.
    pub fn look_away(&mut self, editor: &mut Editor, flashes: usize) -> Tally {
        let mut tally = Tally::default();
        while tally.flashes < flashes {
            if let Some((symbol, probability)) = self.trial(editor.prior(), None, &mut tally) {
                editor.select(symbol, probability);
            }
        }
        tally
    }

    /// Types `wanted`, taking completions that fit and correcting every mistake. On a layout
    /// without a backspace key, an operator takes mistakes back at no cost.
    pub fn type_text(&mut self, mut editor: Editor, wanted: &str) -> Result<Typing, Untypable> {
        let most_trials = most_trials(editor.clone(), wanted)?;
        let has_backspace = self.conditions.layout.keys().contains(&Key::Backspace);
        let mut tally = Tally::default();
        while let Some(target) = editor.key_towards(wanted)
            && tally.trials < most_trials
        {
            let selection = self.trial(editor.prior(), Some(target), &mut tally);
            let Some((symbol, probability)) = selection else { continue };
            let edit = editor.select(symbol, probability);
            if symbol != target && edit == Edit::Typed && !has_backspace {
                editor.undo();
            }
        }
        Ok(Typing::new(tally, &editor, wanted))
    }

    /// Runs a trial and counts it. Returns the selection and its probability.
    fn trial(
        &mut self,
        prior: &[f64],
        target: Option<Symbol>,
        tally: &mut Tally,
    ) -> Option<(Symbol, f64)> {
        let Conditions { stopping, delay, optional, .. } = &self.conditions;
        self.belief.start(prior);
        self.planner.start();
        let mut pending = VecDeque::new();
        let (mut scored, mut last_target) = (0, None);
        while scored < self.cap && !self.belief.is_sure(stopping, *optional) {
            while pending.len() <= *delay && scored + pending.len() < self.cap {
                let lit = self.planner.next(self.belief.probabilities(), scored).to_vec();
                self.planner.shown(&lit);
                pending.push_back(lit);
            }
            let lit = pending.pop_front()?;
            let interval = target
                .filter(|target| lit.contains(target))
                .map(|_| Interval::between(last_target.replace(scored), scored));
            let score = self.source.draw(interval, &mut self.generator);
            self.belief.observe(scored, &lit, score, &[], self.source.densities());
            scored += 1;
        }
        let selection = self.belief.may_force(stopping, *optional).then(|| self.belief.leader());
        tally.trials += 1;
        tally.flashes += scored + pending.len();
        tally.scored += scored;
        tally.selections += usize::from(selection.is_some());
        tally.right += usize::from(selection.is_some_and(|(symbol, _)| Some(symbol) == target));
        selection
    }
}

/// The trials after which a person gives up on typing `wanted`.
pub fn most_trials(mut editor: Editor, wanted: &str) -> Result<usize, Untypable> {
    let mut keys = 0;
    while let Some(symbol) = editor.key_towards(wanted) {
        editor.select(symbol, 1.0);
        keys += 1;
    }
    match editor.remainder(wanted) {
        Some(rest) if rest.is_empty() => Ok(PATIENCE * keys),
        rest => Err(Untypable(rest.as_deref().unwrap_or(wanted).chars().take(1).collect())),
    }
}
