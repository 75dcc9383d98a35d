//! The P3Speller's states as markers.

use bayespell_paradigm::{CodeOrder, Layout, Marker, Symbol};

use super::header::{Header, State};
use crate::error::Problem;
use crate::sequential::Notes;

/// `PhaseInSequence` while the grid flashes.
const FLASHING: usize = 2;
/// In a file without phases, this many seconds without a flash end a trial.
const PAUSE_SECONDS: f64 = 1.5;

#[derive(Clone)]
pub(super) struct Speller {
    layout: Layout,
    interval: f64,
    code: State,
    is_target: Option<State>,
    begins: Option<State>,
    phase: Option<State>,
    /// `StimulusCode` and `StimulusBegin` at the sample before.
    previous: (usize, bool),
    trial: Option<Trial>,
}

#[derive(Clone)]
struct Trial {
    start: f64,
    latest_flash: f64,
    cued: bool,
    /// The symbols that lit in every target flash and in no other.
    candidates: Vec<Symbol>,
}

impl Speller {
    pub(super) fn new(header: &Header, layout: &Layout, rate: f64) -> Option<Self> {
        Some(Self {
            layout: layout.clone(),
            interval: 1.0 / rate,
            code: header.state("StimulusCode")?,
            is_target: header.state("StimulusType"),
            begins: header.state("StimulusBegin"),
            phase: header.state("PhaseInSequence"),
            previous: (0, false),
            trial: None,
        })
    }

    pub(super) fn observe(
        &mut self,
        stamp: f64,
        states: &[u8],
        notes: &mut Notes,
    ) -> Result<(), Problem> {
        let is_set = |state: Option<State>| state.is_some_and(|state| state.read(states) != 0);
        let (code, begins) = (self.code.read(states), is_set(self.begins));
        let (code_before, began) = std::mem::replace(&mut self.previous, (code, begins));
        if code != 0 && (code != code_before || begins && !began) {
            return self.flash(stamp, code, is_set(self.is_target), notes);
        }
        let is_over = |trial: &Trial| match self.phase {
            Some(phase) => phase.read(states) != FLASHING,
            None => stamp - trial.latest_flash > PAUSE_SECONDS,
        };
        if self.trial.as_ref().is_some_and(is_over) {
            self.announce(notes)?;
            notes.mark(stamp, &Marker::TrialEnd.to_string())?;
        }
        Ok(())
    }

    fn flash(
        &mut self,
        stamp: f64,
        code: usize,
        is_target: bool,
        notes: &mut Notes,
    ) -> Result<(), Problem> {
        let Some(symbols) = CodeOrder::RowsFirst.group(code - 1, &self.layout) else {
            notes.warn("Some values of StimulusCode are no row or column; they were ignored.");
            return Ok(());
        };
        let trial = self.trial.get_or_insert_with(|| Trial {
            start: stamp - self.interval / 2.0,
            latest_flash: stamp,
            cued: false,
            candidates: self.layout.symbols().collect(),
        });
        trial.latest_flash = stamp;
        trial.cued |= is_target;
        trial.candidates.retain(|symbol| symbols.contains(symbol) == is_target);
        notes.mark(stamp, &Marker::Flash { symbols }.to_string())
    }

    /// Marks the start of the open trial, now that its target is known. False if none is open.
    pub(super) fn announce(&mut self, notes: &mut Notes) -> Result<bool, Problem> {
        let Some(trial) = self.trial.take() else { return Ok(false) };
        let target = match trial.candidates[..] {
            _ if !trial.cued => None,
            [symbol] => Some(self.layout.keys()[symbol.index()].to_string()),
            _ => {
                notes.warn("In some trials StimulusType singles out no key; they have no target.");
                None
            }
        };
        notes.mark(trial.start, &Marker::Trial { target, optional: false }.to_string())?;
        Ok(true)
    }
}
