//! Where simulated scores come from.

use bayespell_inference::{Interval, ScoreDensities};
use bayespell_numerics::random::{Generator, normal};
use rand::RngExt;

/// The response's size at intervals 1, 2, and 3 or more.
const GAINS: [f64; 3] = [0.5, 0.8, 1.0];
/// An interval with fewer recorded targets than this borrows those of the other intervals.
const FEWEST: usize = 10;

/// A recorded flash's score, with its interval if it lit the cued key.
pub type ScoredFlash = (f64, Option<Interval>);

/// Recorded scores that cannot stand for a person.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error(
    "it has {targets} usable flashes of a cued key and {others} of other keys; \
     give a cued recording with at least {FEWEST} of each"
)]
pub struct NoScores {
    targets: usize,
    others: usize,
}

/// A person's scores, and the densities that the decoder takes them to have.
#[derive(Debug, Clone)]
pub struct ScoreSource {
    densities: ScoreDensities,
    /// Without them, scores follow the densities.
    recorded: Option<Recorded>,
    slope: f64,
    bias: f64,
}

#[derive(Debug, Clone)]
struct Recorded {
    targets: [Vec<f64>; 3],
    others: Vec<f64>,
}

impl ScoreSource {
    /// Normal scores. A target's mean lies 0.5, 0.8 and 1 times `detectability` standard
    /// deviations above the others', at intervals 1, 2, and 3 or more.
    pub fn normal(detectability: f64) -> Self {
        let densities = ScoreDensities { detectability, gains: GAINS };
        Self { densities, recorded: None, slope: 1.0, bias: 0.0 }
    }

    /// Scores drawn with replacement from a recording's, by interval.
    pub fn resampled(flashes: &[ScoredFlash], densities: ScoreDensities) -> Result<Self, NoScores> {
        let scores = |wanted: &dyn Fn(Option<Interval>) -> bool| -> Vec<f64> {
            flashes.iter().filter(|(_, kind)| wanted(*kind)).map(|(score, _)| *score).collect()
        };
        let (all, others) = (scores(&|kind| kind.is_some()), scores(&|kind| kind.is_none()));
        if all.len().min(others.len()) < FEWEST {
            return Err(NoScores { targets: all.len(), others: others.len() });
        }
        let targets = Interval::ALL.map(|interval| {
            let own = scores(&|kind| kind == Some(interval));
            if own.len() < FEWEST { all.clone() } else { own }
        });
        Ok(Self { densities, recorded: Some(Recorded { targets, others }), slope: 1.0, bias: 0.0 })
    }

    /// The same person under a flawed model, whose scores are `slope × score + bias`.
    pub fn distorted(self, slope: f64, bias: f64) -> Self {
        Self { slope, bias, ..self }
    }

    pub(crate) fn densities(&self) -> &ScoreDensities {
        &self.densities
    }

    /// The score of a flash that lit the attended key after `interval`, or did not light it.
    pub(crate) fn draw(&self, interval: Option<Interval>, generator: &mut Generator) -> f64 {
        let score = if let Some(Recorded { targets, others }) = &self.recorded {
            let pool = interval.map_or(others, |interval| &targets[interval as usize]);
            pool[generator.random_range(0..pool.len())]
        } else {
            let ScoreDensities { detectability, gains } = self.densities;
            let gain = interval.map_or(0.0, |interval| gains[interval as usize]);
            detectability * (normal(generator) + (gain - 0.5) * detectability)
        };
        self.slope * score + self.bias
    }
}
