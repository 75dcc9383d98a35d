//! Following the EEG's size, and telling a change of gain from a disturbance.
//!
//! A change of gain multiplies the EEG and leaves the rest of it as it was: the size is steady,
//! the waves are as quick as before, and neighbouring channels agree as well as before. Ringing,
//! a pulled cable and a loose cap each fail one of these, so they are waited out, not followed.

mod hindsight;
mod reading;

use std::collections::VecDeque;

use ndarray::ArrayView2;

pub(crate) use self::hindsight::undisturbed;
use self::reading::{Meter, Reading, median};
use crate::levels::RunningMedian;
use crate::montage::CLIP;
use crate::{Damage, Montage, Problem};

/// The time between two readings.
pub(crate) const READING_SECONDS: f64 = 0.5;

/// The readings that it takes to believe a return to the calibration's size, a first gain, a
/// change of gain, and a change in which the waves are slow.
const RETURN: usize = 4;
const FIRST: usize = 6;
const CHANGE: usize = 12;
const PATIENCE: usize = 40;

/// Sessions of one person differ in size by less than this factor.
const NATURAL_CHANGE: f64 = 2.5;
/// The halves of a steady stretch differ in size by less than this factor.
const LARGEST_TREND: f64 = 1.5;
/// Filtered EEG is never this many microvolts, so until its size is known more is a disturbance.
const LARGEST_EEG: f64 = 300.0;
/// In cycles a sample: 1.5 Hz at 32 Hz. EEG has 2 to 3.5 Hz, and an amplifier rings below 1.
const SLOWEST_PACE: f64 = 0.047;
/// Channels that correlate less than this in the calibration say nothing by their agreement.
const TELLING_COUPLING: f64 = 0.6;

/// The factor by which a stream's size differs from the calibration's, as time goes on.
#[derive(Debug, Clone)]
pub(crate) struct Scale {
    meter: Meter,
    usual_coupling: f64,
    /// The size that needs no rescaling. Without a calibration it is the first steady one.
    reference: Option<f64>,
    gain: f64,
    /// Whether the EEG has ever been steady at the gain.
    confirmed: bool,
    /// The sizes since the gain changed, unless a unit explains it exactly.
    refinement: Option<RunningMedian>,
    recent: VecDeque<Reading>,
    scratch: Vec<f64>,
}

/// What the [`Scale`] was at some time.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Level {
    reference: Option<f64>,
    gain: f64,
}

impl Scale {
    /// The `montage` counts only if it has a calibration's scales.
    pub(crate) fn new(channels: usize, montage: Option<&Montage>) -> Self {
        let calibration = montage.filter(|montage| montage.scales.is_some());
        let meter = Meter::new(channels, calibration);
        Self {
            usual_coupling: meter.usual_coupling(),
            meter,
            reference: calibration.map(|_| 1.0),
            gain: 1.0,
            confirmed: false,
            refinement: None,
            recent: VecDeque::with_capacity(PATIENCE),
            scratch: Vec::with_capacity(PATIENCE),
        }
    }

    pub(crate) fn level(&self) -> Level {
        Level { reference: self.reference, gain: self.gain }
    }

    /// The factor to divide an epoch by, unless it is too far from the `level` of its time.
    pub(crate) fn judge(&mut self, epoch: ArrayView2<f32>, level: Level) -> Result<f64, Damage> {
        let size = self.meter.size(epoch).ok_or(Damage::Channels)?;
        let calm = match level.reference {
            Some(reference) => is_within(size, reference * level.gain, CLIP.into()),
            None => size < LARGEST_EEG,
        };
        if calm { Ok(level.gain) } else { Err(Damage::Disturbed) }
    }

    /// Takes the next reading from an epoch, and tells of a change of gain.
    pub(crate) fn follow(&mut self, epoch: ArrayView2<f32>) -> Option<Problem> {
        let Some(reading) = self.meter.read(epoch) else {
            self.recent.clear();
            return None;
        };
        if self.recent.len() == PATIENCE {
            self.recent.pop_front();
        }
        self.recent.push_back(reading);

        let Some(reference) = self.reference else {
            self.reference = self.lasting_size(FIRST);
            self.confirmed = self.reference.is_some();
            return None;
        };
        let lately = self.steady_size(RETURN)? / reference;
        if is_within(lately, self.gain, NATURAL_CHANGE) {
            self.confirmed = true;
            self.refinement.iter_mut().for_each(|sizes| self.gain = sizes.push(lately));
            return None;
        }
        if is_within(lately, 1.0, NATURAL_CHANGE) {
            (self.gain, self.refinement) = (1.0, None);
            return Some(Problem::ScaleRestored);
        }
        let size = self.lasting_size(if self.confirmed { CHANGE } else { FIRST })? / reference;
        (!is_within(size, self.gain, NATURAL_CHANGE)).then(|| self.change_to(size))
    }

    /// Whether channels that used to agree no longer do, as when they pick up noise and no EEG.
    pub(crate) fn is_uncoupled(&mut self) -> bool {
        self.usual_coupling > TELLING_COUPLING
            && self.recent.len() >= FIRST
            && self.median_of(FIRST, |reading| reading.coupling) < self.usual_coupling / 4.0
    }

    fn change_to(&mut self, size: f64) -> Problem {
        let unit = 1000_f64.powi((size.log10() / 3.0).round() as i32);
        let is_unit = is_within(size, unit, NATURAL_CHANGE);
        self.gain = if is_unit { unit } else { size };
        self.refinement = (!is_unit).then(RunningMedian::new);
        self.refinement.iter_mut().for_each(|sizes| _ = sizes.push(size));
        self.confirmed = true;
        Problem::Rescaled(self.gain)
    }

    /// The size of the last `readings`, if they are steady and otherwise like the person's EEG.
    fn lasting_size(&mut self, readings: usize) -> Option<f64> {
        let is_quick = self.median_of(readings, |reading| reading.pace) >= SLOWEST_PACE;
        let size = self.steady_size(if is_quick { readings } else { PATIENCE })?;
        // One source that drowns the EEG makes all channels agree far better than they did.
        let disagreement = 1.0 - self.median_of(readings, |reading| reading.coupling);
        let is_drowned = disagreement < (1.0 - self.usual_coupling) / 10.0;
        (!is_drowned && !self.is_uncoupled()).then_some(size)
    }

    /// The median size of the last `readings`, unless they scatter widely or show a trend.
    fn steady_size(&mut self, readings: usize) -> Option<f64> {
        let first = self.recent.len().checked_sub(readings)?;
        let size = self.median_of(readings, |reading| reading.size);
        let sizes = self.recent.range(first..).map(|reading| reading.size);
        let strays = sizes.clone().filter(|&other| !is_within(other, size, NATURAL_CHANGE)).count();
        let earlier = median(&mut self.scratch, sizes.clone().take(readings / 2));
        let later = median(&mut self.scratch, sizes.skip(readings / 2));
        (strays <= readings / 10 && is_within(earlier, later, LARGEST_TREND)).then_some(size)
    }

    fn median_of(&mut self, readings: usize, measure: impl Fn(&Reading) -> f64) -> f64 {
        median(&mut self.scratch, self.recent.iter().rev().take(readings).map(measure))
    }
}

fn is_within(first: f64, second: f64, factor: f64) -> bool {
    first < factor * second && second < factor * first
}
