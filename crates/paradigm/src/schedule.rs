//! The paradigms, and the order of flashes in those that do not depend on the EEG.

use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::SliceRandom;
use serde::{Deserialize, Serialize};

use crate::{Layout, Symbol};

/// Which symbols flash together.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Paradigm {
    /// Every row and every column, in random order (Farwell and Donchin 1988).
    #[default]
    RowColumn,
    /// Scattered groups in which no two keys share a side (Townsend et al. 2010).
    Checkerboard,
    /// One symbol at a time.
    Single,
    /// Each group is chosen for what it will tell (Mainsah et al. 2018).
    Adaptive,
}

impl std::fmt::Display for Paradigm {
    /// The paradigm's name in the configuration.
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.serialize(formatter)
    }
}

/// An endless run of shuffled sequences, each of which tells every two symbols apart.
/// It allocates only when it is made.
#[derive(Debug, Clone)]
pub struct Schedule {
    /// The current sequence.
    groups: Vec<Vec<Symbol>>,
    position: usize,
    /// A checkerboard's white and black keys; `None` where the groups are only reordered.
    colours: Option<[Vec<Symbol>; 2]>,
    generator: Xoshiro256PlusPlus,
}

impl Schedule {
    /// `None` for [`Paradigm::Adaptive`], which has no fixed order.
    pub fn new(paradigm: Paradigm, layout: &Layout, seed: u64) -> Option<Self> {
        let (groups, colours) = match paradigm {
            Paradigm::RowColumn => (lines(layout), None),
            Paradigm::Single => (layout.symbols().map(|symbol| vec![symbol]).collect(), None),
            Paradigm::Checkerboard => {
                let colours = colours(layout);
                let groups = hidden_lines(&colours).map(Iterator::collect).collect();
                (groups, Some(colours))
            }
            Paradigm::Adaptive => return None,
        };
        let generator = Xoshiro256PlusPlus::seed_from_u64(seed);
        let mut schedule = Self { groups, position: 0, colours, generator };
        schedule.restart();
        Some(schedule)
    }

    /// The number of flashes in a sequence.
    pub fn sequence_length(&self) -> usize {
        self.groups.len()
    }

    /// The group to flash now, in ascending order. It is never empty.
    pub fn group(&self) -> &[Symbol] {
        &self.groups[self.position]
    }

    /// Moves on to the next group.
    pub fn advance(&mut self) {
        self.position += 1;
        if self.position == self.groups.len() {
            self.restart();
        }
    }

    /// Begins a new sequence.
    pub fn restart(&mut self) {
        self.position = 0;
        if let Some(colours) = &mut self.colours {
            colours.iter_mut().for_each(|keys| keys.shuffle(&mut self.generator));
            for (group, line) in self.groups.iter_mut().zip(hidden_lines(colours)) {
                group.clear();
                group.extend(line);
                group.sort_unstable();
            }
        } else {
            // The group that ended the last sequence must not open this one.
            let last = self.groups.len() - 1;
            self.groups[..last].shuffle(&mut self.generator);
            self.groups[1..].shuffle(&mut self.generator);
        }
    }
}

/// The rows and columns, without one that holds every key and so tells nothing.
fn lines(layout: &Layout) -> Vec<Vec<Symbol>> {
    let rows = (0..layout.rows()).map(|row| layout.row(row));
    let columns = (0..layout.columns()).map(|column| layout.column(column));
    rows.chain(columns).filter(|line| line.len() < layout.keys().len()).collect()
}

fn colours(layout: &Layout) -> [Vec<Symbol>; 2] {
    let (white, black) = layout.symbols().partition(|&symbol| {
        let (row, column) = layout.position(symbol);
        (row + column) % 2 == 0
    });
    [white, black]
}

/// Each colour fills a hidden, nearly square grid. The order is white rows, black rows, white
/// columns, black columns, so that the other colour's flashes part any two of one key.
fn hidden_lines(colours: &[Vec<Symbol>; 2]) -> impl Iterator<Item = impl Iterator<Item = Symbol>> {
    let width = |keys: &[Symbol]| (keys.len() - 1).isqrt() + 1;
    let rows = colours.iter().flat_map(move |keys| keys.chunks(width(keys)).map(|row| (row, 1)));
    let columns = colours
        .iter()
        .flat_map(move |keys| (0..width(keys)).map(move |column| (&keys[column..], width(keys))));
    rows.chain(columns).map(|(keys, step)| keys.iter().copied().step_by(step))
}
