//! Telling stimulus programs what to show, and when a trial may begin.

use bayespell_speller::{Calibrating, Event, Speller};

use super::Session;

/// Seconds after which `ready` is repeated, for programs that join late.
const READY_INTERVAL: f64 = 0.5;

/// What has been said of the coming trial.
#[derive(Debug, Clone, Copy)]
pub(super) enum Told {
    Nothing,
    Board,
    Ready { at: f64 },
}

impl Session {
    pub(super) fn announce_readiness(&mut self) {
        let stage = &self.state.stage;
        let may_be_enough = stage.calibration().is_some_and(Calibrating::awaits_verdict);
        if !self.state.may_spell() || stage.trial_on_screen().is_some() || may_be_enough {
            self.told = Told::Nothing;
            return;
        }
        // Until a refit is done, flashes would be chosen blindly. The board does not wait for it,
        // since a program that keeps its own pace must not flash the last trial's completions.
        let is_refitting = stage.speller().is_some_and(Speller::awaits_model);
        let is_due = match self.told {
            Told::Nothing => true,
            Told::Board => !is_refitting,
            Told::Ready { at } => !is_refitting && self.now.clock - at > READY_INTERVAL,
        };
        if !is_due {
            return;
        }
        self.announce(self.board());
        self.told = Told::Board;
        if !is_refitting {
            self.announce(Event::Ready { cue: self.state.cue() });
            self.told = Told::Ready { at: self.now.clock };
        }
    }

    fn board(&self) -> Event {
        let plain = || Event::Board {
            layout: self.state.layout.clone(),
            completions: Vec::new(),
            resting: false,
        };
        self.state.stage.speller().map_or_else(plain, Speller::board)
    }
}
