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

    /// Whether it has a use for trials.
    pub(super) fn wants_trials(&self) -> bool {
        self.speller().is_some() || self.cue().is_some()
    }

    pub(super) fn cue(&self) -> Option<String> {
        let Self::Calibrating(core) = self else { return None };
        core.cue().map(ToString::to_string)
    }

    pub(super) fn trial_on_screen(&self) -> Option<usize> {
        match self {
            Self::Calibrating(core) => core.trial_on_screen(),
            _ => self.speller()?.trial_on_screen(),
        }
    }

    pub(super) fn acquirer(&self) -> Option<&Acquirer> {
        match self {
            Self::Uncalibrated(core) | Self::Calibrating(core) | Self::Fitting(core, _) => {
                core.acquirer()
            }
            Self::Typing(speller, _) => Some(speller.acquirer()),
        }
    }

    pub(super) fn counts(&self) -> Counts {
        let (warnings, tally) = match self {
            Self::Uncalibrated(core) | Self::Calibrating(core) | Self::Fitting(core, _) => {
                (core.warnings(), core.tally())
            }
            Self::Typing(speller, _) => (speller.warnings(), Some(speller.tally())),
        };
        let flashes = |count: fn(&Tally) -> usize| tally.map_or(0, count) as u64;
        Counts { gaps: warnings.gaps(), used: flashes(Tally::used), lost: flashes(Tally::lost) }
    }
}

/// The gaps in the EEG, and the flashes used and lost, since a stage began.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Counts {
    pub(super) gaps: u64,
    pub(super) used: u64,
    pub(super) lost: u64,
}
