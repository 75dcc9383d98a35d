//! The probability of each symbol during a trial.

mod attention;
mod draws;

use bayespell_paradigm::Symbol;

use self::attention::Attention;
use self::draws::Draws;
use crate::{Interval, Rule, ScoreDensities, StoppingSettings};

/// The factor by which the EEG must have raised the odds of a symbol that the prior favours.
const SUPPORT: f64 = 3.0;

/// The posterior over symbols, flash by flash (Mainsah et al. 2018, appendix A).
///
/// Keep one for a whole session: it remembers from trial to trial whether the person was
/// attending. Only [`Belief::new`] and [`Belief::credible_intervals`] allocate.
#[derive(Debug, Clone)]
pub struct Belief {
    rule: Rule,
    prior: Vec<f64>,
    evidence: Vec<Evidence>,
    probabilities: Vec<f64>,
    draws: Draws,
    attention: Attention,
    /// The flash that last lit each symbol, scored or not.
    last_lit: Vec<Option<usize>>,
}

/// What the mean scores of one symbol's flashes add up to.
#[derive(Debug, Clone, Copy, Default)]
struct Evidence {
    /// The log-likelihood ratio of attending to this symbol against attending to none.
    log_ratio: f64,
    scores: attention::Moments,
}

impl Belief {
    /// A uniform belief over `symbols`, for a model with this many posterior `draws`.
    pub fn new(symbols: usize, draws: usize, rule: Rule) -> Self {
        let uniform = vec![1.0 / symbols as f64; symbols];
        Self {
            rule,
            evidence: vec![Evidence::default(); symbols],
            probabilities: uniform.clone(),
            draws: Draws::new(&uniform, draws.max(1)),
            attention: Attention::default(),
            last_lit: vec![None; symbols],
            prior: uniform,
        }
    }

    /// Begins a trial. `prior` has a weight for each symbol; anything else counts as uniform.
    pub fn start(&mut self, prior: &[f64]) {
        self.attention.next_trial(&self.prior, &self.evidence, self.leader().0);
        let total: f64 = prior.iter().sum();
        let weighs = prior.len() == self.prior.len() && prior.iter().all(|&weight| weight >= 0.0);
        if weighs && total.is_normal() {
            self.prior.iter_mut().zip(prior).for_each(|(own, weight)| *own = weight / total);
        } else {
            self.prior.fill(1.0 / self.evidence.len() as f64);
        }
        self.probabilities.copy_from_slice(&self.prior);
        self.draws.start(&self.prior);
        self.evidence.fill(Evidence::default());
        self.last_lit.fill(None);
    }

    /// Weighs the trial's flash number `flash`. Give flashes in the order in which they were shown.
    ///
    /// Draws that `draw_scores` lacks take the mean score. A score that is not finite is no
    /// evidence; a symbol that is repeated counts once, and one outside the layout not at all.
    pub fn observe(
        &mut self,
        flash: usize,
        lit: &[Symbol],
        mean_score: f64,
        draw_scores: &[f32],
        densities: &ScoreDensities,
    ) {
        if !densities.evidence(mean_score, Interval::Long).is_finite() {
            return self.skip(flash, lit);
        }
        self.attention.observe(mean_score, densities);
        self.draws.score(mean_score, draw_scores);
        for &symbol in lit {
            let Some(interval) = self.light(symbol, flash) else { continue };
            let evidence = &mut self.evidence[symbol.index()];
            evidence.log_ratio += densities.evidence(mean_score, interval);
            evidence.scores.add(mean_score);
            self.draws.weigh(symbol, interval, densities);
        }
        self.draws.normalise();
        match self.rule {
            Rule::Mean => self.apply_mean_scores(),
            Rule::Average => self.draws.average(&mut self.probabilities),
        }
    }

    /// Notes a flash that was shown but has no score. It counts for intervals only.
    pub fn skip(&mut self, flash: usize, lit: &[Symbol]) {
        for &symbol in lit {
            self.light(symbol, flash);
        }
    }

    /// Each symbol's probability. They sum to 1.
    pub fn probabilities(&self) -> &[f64] {
        &self.probabilities
    }

    /// The most probable symbol (the first, of equals) and its probability.
    pub fn leader(&self) -> (Symbol, f64) {
        let ranked = self.probabilities.iter().copied().enumerate().rev();
        let (index, probability) = ranked.max_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_default();
        (Symbol::new(index), probability)
    }

    /// The central 90% of each symbol's probabilities under the model's draws.
    pub fn credible_intervals(&self) -> Vec<[f64; 2]> {
        self.draws.credible_intervals()
    }

    /// Whether the leader may be selected now. In an `optional` trial the person may be looking
    /// away, and the EEG must also show that they are not.
    pub fn is_sure(&self, stopping: &StoppingSettings, optional: bool) -> bool {
        self.leader().1 >= stopping.probability.get()
            && self.is_supported(SUPPORT)
            && (!optional || self.is_attending(stopping))
    }

    /// Whether to take the leader at the cap or the trial's end, rather than select nothing.
    pub fn may_force(&self, stopping: &StoppingSettings, optional: bool) -> bool {
        self.is_supported(1.0) && (!optional || self.is_attending(stopping))
    }

    /// The symbol's interval, unless it is unknown or this flash has lit it already.
    fn light(&mut self, symbol: Symbol, flash: usize) -> Option<Interval> {
        let previous = self.last_lit.get_mut(symbol.index())?.replace(flash);
        (previous != Some(flash)).then(|| Interval::between(previous, flash))
    }

    fn apply_mean_scores(&mut self) {
        let possible = self.evidence.iter().zip(&self.prior).filter(|(_, prior)| **prior > 0.0);
        let largest = possible.map(|(evidence, _)| evidence.log_ratio).fold(f64::MIN, f64::max);
        let terms = self.evidence.iter().zip(&self.prior);
        for (probability, (evidence, prior)) in self.probabilities.iter_mut().zip(terms) {
            *probability = prior * (evidence.log_ratio - largest).min(0.0).exp();
        }
        let total: f64 = self.probabilities.iter().sum();
        self.probabilities.iter_mut().for_each(|probability| *probability /= total);
    }

    /// Whether the leader owes its place to the EEG. If the prior favours it over any symbol, it
    /// must have flashed, and the scores must have multiplied its odds by more than `factor`.
    fn is_supported(&self, factor: f64) -> bool {
        let (leader, probability) = self.leader();
        let prior = self.prior[leader.index()];
        if self.prior.iter().all(|&other| other >= prior) {
            return self.attention.has_scores();
        }
        self.evidence[leader.index()].scores.count() > 0.0
            && probability * (1.0 - prior) > factor * prior * (1.0 - probability)
    }

    fn is_attending(&self, stopping: &StoppingSettings) -> bool {
        let odds = stopping.attention_odds.get();
        self.attention.is_shown(odds, &self.prior, &self.evidence, self.leader().0)
    }
}
