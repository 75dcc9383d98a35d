//! How far non-target scores have lately been from where the model expects them.
//!
//! If all scores are too high, whichever key flashes most gains from it, and adaptive groups flash
//! the leader most. One trial is too short to show a small rise, so it is learnt over several.

/// The model's word weighs as much as this many flashes.
const MODEL_WEIGHT: f64 = 50.0;
/// Earlier trials weigh at most as much as this many.
const MEMORY: f64 = 300.0;

/// The count and the sum of some scores' excess over a non-target's mean.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Excess {
    pub(super) flashes: f64,
    sum: f64,
}

impl Excess {
    pub(super) fn add(&mut self, excess: f64) {
        self.flashes += 1.0;
        self.sum += excess;
    }
}

#[derive(Debug, Clone, Default)]
pub(super) struct Baseline {
    earlier: Excess,
    pub(super) trial: Excess,
}

impl Baseline {
    /// What to take off every score of this trial. Nothing is ever added: an error in that would
    /// look like a response to a person who looks away.
    pub(super) fn bias(&self) -> f64 {
        self.earlier.sum.max(0.0) / (self.earlier.flashes + MODEL_WEIGHT)
    }

    /// Learns from the trial's flashes other than the `leader`'s, as far as the trial is trusted.
    pub(super) fn next_trial(&mut self, leader: Excess, trust: f64) {
        let trial = std::mem::take(&mut self.trial);
        let flashes = self.earlier.flashes + trust * (trial.flashes - leader.flashes);
        let sum = self.earlier.sum + trust * (trial.sum - leader.sum);
        let kept = MEMORY / flashes.max(MEMORY);
        self.earlier = Excess { flashes: kept * flashes, sum: kept * sum };
    }
}
