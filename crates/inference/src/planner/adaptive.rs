//! Groups built greedily towards the most information.

use bayespell_numerics::random::{Generator, generator};
use bayespell_paradigm::{Layout, Symbol};
use rand::seq::SliceRandom;

use super::GroupSettings;
use super::information::Information;
use crate::{Interval, ScoreDensities};

#[derive(Debug, Clone)]
pub(super) struct Adaptive {
    columns: usize,
    size: usize,
    interval: usize,
    adjacent: bool,
    information: Information,
    generator: Generator,
    flashes: usize,
    last_lit: Vec<Option<usize>>,
    shuffled: Vec<usize>,
    order: Vec<usize>,
    group: Vec<Symbol>,
}

impl Adaptive {
    pub(super) fn new(
        layout: &Layout,
        groups: &GroupSettings,
        densities: &ScoreDensities,
        seed: u64,
    ) -> Self {
        let keys = layout.keys().len();
        let interval = groups.min_interval.get().min(keys);
        let size = groups.max_size.map_or(9.max(keys / 8), |size| size.get());
        let mut adaptive = Self {
            columns: layout.columns(),
            size: size.min((keys - 1) / (interval - 1).max(1)),
            interval,
            adjacent: groups.adjacent,
            information: Information::new(densities),
            generator: generator(seed, 0),
            flashes: 0,
            last_lit: vec![None; keys],
            shuffled: (0..keys).collect(),
            order: (0..keys).collect(),
            group: Vec::with_capacity(keys),
        };
        adaptive.start();
        adaptive
    }

    pub(super) fn set_densities(&mut self, densities: &ScoreDensities) {
        self.information = Information::new(densities);
    }

    pub(super) fn start(&mut self) {
        self.flashes = 0;
        self.last_lit.fill(None);
        self.shuffled.shuffle(&mut self.generator);
    }

    pub(super) fn shown(&mut self, lit: &[Symbol]) {
        for symbol in lit {
            if let Some(last) = self.last_lit.get_mut(symbol.index()) {
                *last = Some(self.flashes);
            }
        }
        self.flashes += 1;
        self.shuffled.shuffle(&mut self.generator);
    }

    pub(super) fn next(&mut self, probabilities: &[f64], _scored: usize) -> &[Symbol] {
        let mass = |key: usize| probabilities.get(key).copied().unwrap_or(0.0);
        self.order.sort_unstable_by(|&a, &b| {
            mass(b).total_cmp(&mass(a)).then(self.shuffled[a].cmp(&self.shuffled[b]))
        });
        self.group.clear();
        let mut masses = [0.0; 3];
        for &key in &self.order {
            let last = self.last_lit[key];
            let touches = |other: &Symbol| {
                let (a, b) = (other.index(), key);
                (a / self.columns).abs_diff(b / self.columns)
                    + (a % self.columns).abs_diff(b % self.columns)
                    == 1
            };
            if self.group.len() == self.size
                || last.is_some_and(|last| self.flashes - last < self.interval)
                || (!self.adjacent && self.group.iter().any(touches))
            {
                continue;
            }
            let mut larger = masses;
            larger[Interval::between(last, self.flashes) as usize] += mass(key);
            if self.group.is_empty() || self.information.of(larger) >= self.information.of(masses) {
                masses = larger;
                self.group.push(Symbol::new(key));
            }
        }
        if self.group.is_empty() {
            self.group.push(Symbol::new(self.order[0]));
        }
        self.group.sort_unstable();
        &self.group
    }
}
