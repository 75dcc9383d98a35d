//! The likelihood of a trial's scores if there are responses, but they follow no key's flashes.
//!
//! Any flash may then have a response. Summing over every such pattern would take too long, so
//! each flash's response is judged once, given the mean and variance of those before it.

use std::f64::consts::LN_2;

use bayespell_numerics::statistics::log_sum_exp;

use super::likelihood::Heard;

/// Two accounts of the responses: whole or absent, and as high and scattered without any peaks.
/// A response of another shape or sign gives the latter.
const ACCOUNTS: usize = 2;

/// The mean and the variance of a flash's response under each account.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Guess([(f64, f64); ACCOUNTS]);

impl Guess {
    /// Adds what an earlier flash leaves in a score that it overlaps with.
    pub(super) fn add(&mut self, overlap: f64, earlier: &Self) {
        for ((mean, variance), earlier) in self.0.iter_mut().zip(earlier.0) {
            *mean += overlap * earlier.0;
            *variance += overlap * overlap * earlier.1;
        }
    }
}

#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Adrift {
    flashes: f64,
    /// The sum of the flashes' chances of lighting the attended key.
    hit_chances: f64,
    log_ratios: [f64; ACCOUNTS],
}

impl Adrift {
    /// Takes a flash whose response would have this `size`, and what earlier ones left in its score.
    pub(super) fn add(&mut self, heard: Heard, size: f64, hit_chance: f64, left: Guess) -> Guess {
        // Responses come as often as they should.
        self.flashes += 1.0;
        self.hit_chances += hit_chance;
        let rate = (self.hit_chances / self.flashes).clamp(1e-3, 0.5);
        // A response `r` has the log-likelihood ratio `r × score - r² × share / 2`.
        let [peaked, smooth] = left.0.map(|(mean, variance)| {
            (heard.score - mean, (heard.share - variance).max(heard.share / 2.0))
        });

        let (score, share) = peaked;
        let hit = rate.ln() + size * (score - size * share / 2.0);
        let either = log_sum_exp(&[(1.0 - rate).ln(), hit]);
        let chance = (hit - either).exp();
        self.log_ratios[0] += either;

        let ((score, share), before) = (smooth, rate * size);
        let spread = rate * (1.0 - rate) * size * size;
        let (surprise, variance) = (score - before * share, spread / (1.0 + spread * share));
        self.log_ratios[1] += before * (score - before * share / 2.0)
            + (variance * surprise * surprise - (spread * share).ln_1p()) / 2.0;

        Guess([
            (chance * size, chance * (1.0 - chance) * size * size),
            (before + variance * surprise, variance),
        ])
    }

    /// Against there being no responses at all.
    pub(super) fn log_ratio(&self) -> f64 {
        log_sum_exp(&self.log_ratios) - LN_2
    }
}
