//! Cross-validation by symbol. Neighbouring flashes share EEG, so a trial is never split.

use std::collections::HashSet;

use bayespell_acquisition::Calibration;
use ndarray::Axis;

use crate::{EvaluationError, Script};

/// The trials to judge, and the calibration without them.
#[derive(Debug, Clone)]
pub struct Fold {
    /// The epochs to fit to.
    pub training: Calibration,
    /// The trials to judge.
    pub held_out: Script,
}

/// Splits one recording into at most `count` runs of successive trials, each held out in turn.
pub fn folds(
    calibration: &Calibration,
    script: &Script,
    count: usize,
) -> Result<impl ExactSizeIterator<Item = Fold>, EvaluationError> {
    let trials = script.trials.len();
    if trials < 2 {
        return Err(EvaluationError::OneTrial);
    }
    let count = count.clamp(2, trials);
    Ok((0..count).map(move |fold| {
        let mut rest = script.trials.clone();
        let held = rest.drain(fold * trials / count..(fold + 1) * trials / count).collect();
        let fitted = rest.iter().map(|trial| trial.number).collect();
        let held_out = Script { trials: held, fitted, ..*script };
        Fold { training: without(calibration, &held_out), held_out }
    }))
}

/// A calibration drops its damaged trials and numbers the rest anew, so onsets identify them.
fn without(calibration: &Calibration, held_out: &Script) -> Calibration {
    let shown = held_out.trials.iter().flat_map(|trial| &trial.flashes);
    let onsets: HashSet<u64> = shown.map(|flash| flash.onset.to_bits()).collect();
    let kept: Vec<usize> = (0..calibration.flashes.len())
        .filter(|&index| !onsets.contains(&calibration.flashes[index].onset.to_bits()))
        .collect();
    let mut flashes: Vec<_> =
        kept.iter().map(|&index| calibration.flashes[index].clone()).collect();
    let mut targets = Vec::new();
    for trial in flashes.chunk_by_mut(|a, b| a.trial == b.trial) {
        let number = targets.len();
        targets.push(calibration.targets[trial[0].trial]);
        for flash in trial {
            flash.trial = number;
        }
    }
    let epochs = calibration.epochs.select(Axis(0), &kept);
    Calibration { targets, flashes, epochs, ..calibration.clone() }
}
