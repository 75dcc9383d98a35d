//! What the service is doing, behind one face.

use bayespell_acquisition::{Acquirer, AcquisitionError, Input, Tally};
use bayespell_speller::{Calibrating, Event, Speller};

use super::workers::Tutor;

pub(super) enum Stage {
    /// There is no model. The signal is watched and recorded.
    Uncalibrated(Calibrating),
    Calibrating(Calibrating),
    Fitting(Calibrating, f64),
    Typing(Box<Speller>, Option<Tutor>),
}

impl Stage {
    /// The word that ends its recording's name.
    pub(super) fn name(&self) -> &'static str {
        match self {
            Self::Uncalibrated(_) => "waiting",
            Self::Calibrating(_) | Self::Fitting(..) => "calibration",
            Self::Typing(..) => "typing",
        }
    }

    pub(super) fn push(&mut self, input: &Input) -> Result<(), AcquisitionError> {
        match self {
            Self::Uncalibrated(_) | Self::Fitting(..) if matches!(input, Input::Markers(_)) => {
                Ok(())
            }
            Self::Uncalibrated(core) | Self::Calibrating(core) | Self::Fitting(core, _) => {
                core.push(input)
            }
            Self::Typing(speller, _) => speller.push(input),
        }
    }

    /// Hands out the speller's studies, and returns the events since the last call.
    pub(super) fn events(&mut self) -> Vec<Event> {
        match self {
            Self::Uncalibrated(core) | Self::Calibrating(core) | Self::Fitting(core, _) => {
                core.events().collect()
            }
            Self::Typing(speller, tutor) => {
                while let Some((study, tutor)) = speller.take_study().zip(tutor.as_ref()) {
                    tutor.assign(study);
                }
                speller.events().collect()
            }
        }
    }

    pub(super) fn speller(&self) -> Option<&Speller> {
        if let Self::Typing(speller, _) = self { Some(speller) } else { None }
    }

    fn core(&self) -> Result<&Speller, &Calibrating> {
        match self {
            Self::Uncalibrated(core) | Self::Calibrating(core) | Self::Fitting(core, _) => {
                Err(core)
            }
            Self::Typing(speller, _) => Ok(speller),
        }
    }

    /// Whether it has a use for trials.
    pub(super) fn wants_trials(&self) -> bool {
        self.core().map_or_else(|core| core.cue().is_some(), |_| true)
    }

    pub(super) fn cue(&self) -> Option<String> {
        self.core().err()?.cue().map(ToString::to_string)
    }

    pub(super) fn trial_on_screen(&self) -> Option<usize> {
        self.core().map_or_else(Calibrating::trial_on_screen, Speller::trial_on_screen)
    }

    pub(super) fn acquirer(&self) -> Option<&Acquirer> {
        self.core().map_or_else(Calibrating::acquirer, |speller| Some(speller.acquirer()))
    }

    /// The gaps in the EEG, and the flashes used and lost, since the stage began.
    pub(super) fn counts(&self) -> [u64; 3] {
        let gaps = self.core().map_or_else(Calibrating::warnings, Speller::warnings).gaps();
        let tally = self.core().map_or_else(Calibrating::tally, |speller| Some(speller.tally()));
        [gaps, tally.map_or(0, Tally::used) as u64, tally.map_or(0, Tally::lost) as u64]
    }
}
