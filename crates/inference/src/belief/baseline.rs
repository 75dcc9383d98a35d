//! How far the scores have lately been from where the model expects them.
//!
//! If all scores are too high, whichever key flashes most gains from it, and adaptive groups flash
//! the leader most. One trial is too short to show a small rise, so it is learnt over several.

/// The model's word weighs as much as this many flashes.
const MODEL_WEIGHT: f64 = 50.0;
/// Earlier trials weigh at most as much as this many.
const MEMORY: f64 = 300.0;

/// Sums over some flashes, in units of the noise.
#[derive(Debug, Clone, Copy, Default)]
struct Sums {
    flashes: f64,
    scores: f64,
    /// What the leading keys' responses are taken to have added to the scores.
    responses: f64,
}

#[derive(Debug, Clone, Default)]
pub(super) struct Baseline {
    earlier: Sums,
    trial: Sums,
}

impl Baseline {
    /// What to take off every score of this trial. A rise counts only as far as no response
    /// explains it. A fall counts only as far as it shows with the responses left in, since an
    /// error in them would look like a response to a person who looks away.
    pub(super) fn bias(&self) -> f64 {
        let Sums { flashes, scores, responses } = self.earlier;
        ((scores - responses).max(0.0) + scores.min(0.0)) / (flashes + MODEL_WEIGHT)
    }

    pub(super) fn add(&mut self, score: f64) {
        self.trial.flashes += 1.0;
        self.trial.scores += score;
    }

    /// Learns from the trial and its leader's `responses`, as far as the trial is trusted.
    pub(super) fn next_trial(&mut self, responses: f64, trust: f64) {
        let (earlier, trial) = (self.earlier, std::mem::take(&mut self.trial));
        let kept = MEMORY / (earlier.flashes + trust * trial.flashes).max(MEMORY);
        let join = |earlier: f64, new: f64| kept * (earlier + trust * new);
        self.earlier = Sums {
            flashes: join(earlier.flashes, trial.flashes),
            scores: join(earlier.scores, trial.scores),
            responses: join(earlier.responses, responses),
        };
    }
}
