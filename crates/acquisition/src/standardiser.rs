//! Standardising epochs that were cut without a model.

use ndarray::ArrayViewMut2;

use crate::scale::Scale;
use crate::scaler::Scaler;
use crate::{Damage, Montage, Problem};

/// Flashes come about four times as often as the scale takes a reading.
const EPOCHS_A_READING: usize = 4;

/// Scales and clips epochs, follows a change of gain, and rebuilds failed channels.
///
/// It sees only the epochs that it is given. An [`Acquirer`](crate::Acquirer) that is
/// [`standardising`](crate::Acquirer::standardising) does the same, and also follows the signal
/// between trials.
#[derive(Debug, Clone)]
pub struct Standardiser {
    scale: Scale,
    scaler: Scaler,
    epochs: usize,
}

impl Standardiser {
    /// For one connection to an amplifier, and epochs of this many samples.
    pub fn new(montage: &Montage, samples: usize) -> Self {
        let scale = Scale::new(montage.labels.len(), Some(montage));
        Self { scale, scaler: Scaler::new(montage, samples), epochs: 0 }
    }

    /// Standardises a `samples × channels` epoch in place.
    pub fn apply(
        &mut self,
        epoch: ArrayViewMut2<f32>,
        mut report: impl FnMut(Problem),
    ) -> Result<(), Damage> {
        if self.epochs.is_multiple_of(EPOCHS_A_READING) {
            self.scale.follow(epoch.view()).into_iter().for_each(&mut report);
        }
        self.epochs += 1;
        let gain = self.scale.judge(epoch.view(), self.scale.level())?;
        self.scaler.apply(epoch, gain, report)
    }
}
