//! The probability of each symbol during a trial.

mod baseline;
mod check;
mod draws;

use bayespell_numerics::statistics::logistic;
use bayespell_paradigm::Symbol;

use self::baseline::{Baseline, Excess};
use self::check::Check;
pub use self::check::Doubt;
use self::draws::Draws;
use crate::{Interval, Rule, ScoreDensities, StoppingSettings};

/// The factor by which the EEG must have raised the odds of a symbol that the prior favours.
const SUPPORT: f64 = 3.0;
/// No scorer gives more, and the squares of such scores stay exact enough.
const LARGEST_SCORE: f64 = 1e4;

/// The posterior over symbols, flash by flash (Mainsah et al. 2018, appendix A).
///
/// [`Belief::probabilities`] assume that the person attends to a key and that the model holds,
/// which suits the choice of flashes. [`Belief::checked_probabilities`] assume neither, and are
/// the ones to select by and to report.
///
/// Keep one for a whole session: it remembers from trial to trial whether the person was
/// attending. Only [`Belief::new`] and the intervals allocate.
#[derive(Debug, Clone)]
pub struct Belief {
    rule: Rule,
    prior: Vec<f64>,
    evidence: Vec<Evidence>,
    probabilities: Vec<f64>,
    checked: Vec<f64>,
    /// The share of `checked` that the scores decide. The rest is spread evenly.
    trust: f64,
    draws: Draws,
    check: Check,
    baseline: Baseline,
    /// The flash that last lit each symbol, scored or not.
    last_lit: Vec<Option<usize>>,
}

/// What the mean scores of one symbol's flashes add up to.
#[derive(Debug, Clone, Copy, Default)]
struct Evidence {
    /// The log-likelihood ratio of attending to this symbol against attending to none.
    log_ratio: f64,
    excess: Excess,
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
            checked: uniform.clone(),
            trust: 0.0,
            check: Check::new(symbols),
            baseline: Baseline::default(),
            last_lit: vec![None; symbols],
            prior: uniform,
        }
    }

    /// Begins a trial. `prior` has a weight for each symbol; anything else counts as uniform.
    pub fn start(&mut self, prior: &[f64]) {
        let leader = self.evidence.get(self.checked_leader().0.index()).copied();
        self.baseline.next_trial(leader.unwrap_or_default().excess, self.trust);
        self.check.next_trial();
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
        self.apply_check();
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
        let score = mean_score.clamp(-LARGEST_SCORE, LARGEST_SCORE);
        let excess = check::excess(score, densities);
        self.baseline.trial.add(excess);
        let bias = self.baseline.bias();
        self.draws.score(score, draw_scores, bias);
        let score = score - bias;
        let mut hit_chance = 0.0;
        for &symbol in lit {
            let Some(interval) = self.light(symbol, flash) else { continue };
            let key = symbol.index();
            self.evidence[key].log_ratio += densities.evidence(score, interval);
            self.evidence[key].excess.add(excess);
            self.draws.weigh(symbol, interval, densities);
            self.check.credit(key, score, densities.gains[interval as usize], densities);
            hit_chance += self.probabilities[key];
        }
        self.draws.normalise();
        let log_ratio = self.apply_mean_scores();
        if self.rule == Rule::Average {
            self.draws.average(&mut self.probabilities);
        }
        self.check.observe(score, hit_chance, densities);
        self.check.weigh(&self.prior, log_ratio);
        self.apply_check();
    }

    /// Notes a flash that was shown but has no score. It counts for intervals only.
    pub fn skip(&mut self, flash: usize, lit: &[Symbol]) {
        for &symbol in lit {
            self.light(symbol, flash);
        }
    }

    /// Each symbol's probability, if the person attends to one and the model holds. They sum to 1.
    pub fn probabilities(&self) -> &[f64] {
        &self.probabilities
    }

    /// The first largest of [`Self::probabilities`], and its symbol.
    pub fn leader(&self) -> (Symbol, f64) {
        largest(&self.probabilities)
    }

    /// Each symbol's probability, where the person may attend to none and the scores may be unlike
    /// the calibration's. That doubt is spread evenly, so they sum to 1.
    pub fn checked_probabilities(&self) -> &[f64] {
        &self.checked
    }

    /// The first largest of [`Self::checked_probabilities`], and its symbol.
    pub fn checked_leader(&self) -> (Symbol, f64) {
        largest(&self.checked)
    }

    /// Why the scores so far point to no key, if they speak against the model.
    pub fn doubt(&self) -> Option<Doubt> {
        self.check.doubt()
    }

    /// The central 90% of each symbol's probabilities under the model's draws.
    pub fn credible_intervals(&self) -> Vec<[f64; 2]> {
        self.draws.credible_intervals()
    }

    /// The same, with the allowance for doubt that the checked probabilities have.
    pub fn checked_intervals(&self) -> Vec<[f64; 2]> {
        let (trust, even) = (self.trust, self.even());
        let mut intervals = self.credible_intervals();
        intervals.as_flattened_mut().iter_mut().for_each(|end| *end = even + trust * (*end - even));
        intervals
    }

    /// Whether the checked leader may be selected now. In an `optional` trial the person may well
    /// be looking away, and the EEG must show by `stopping.attention_odds` that they are not.
    pub fn is_sure(&self, stopping: &StoppingSettings, optional: bool) -> bool {
        self.checked_leader().1 >= stopping.probability.get()
            && self.is_supported(SUPPORT)
            && (!optional || self.is_attending(stopping))
    }

    /// Whether to take the checked leader at the cap or the trial's end, rather than nothing.
    pub fn may_force(&self, stopping: &StoppingSettings, optional: bool) -> bool {
        self.is_supported(1.0) && (!optional || self.is_attending(stopping))
    }

    /// A symbol's probability where nothing is known.
    fn even(&self) -> f64 {
        1.0 / self.prior.len() as f64
    }

    /// The symbol's interval, unless it is unknown or this flash has lit it already.
    fn light(&mut self, symbol: Symbol, flash: usize) -> Option<Interval> {
        let previous = self.last_lit.get_mut(symbol.index())?.replace(flash);
        (previous != Some(flash)).then(|| Interval::between(previous, flash))
    }

    /// Returns the log-likelihood ratio of attending to some symbol against attending to none.
    fn apply_mean_scores(&mut self) -> f64 {
        let possible = self.evidence.iter().zip(&self.prior).filter(|(_, prior)| **prior > 0.0);
        let largest = possible.map(|(evidence, _)| evidence.log_ratio).fold(f64::MIN, f64::max);
        let terms = self.evidence.iter().zip(&self.prior);
        for (probability, (evidence, prior)) in self.probabilities.iter_mut().zip(terms) {
            *probability = prior * (evidence.log_ratio - largest).min(0.0).exp();
        }
        let total: f64 = self.probabilities.iter().sum();
        self.probabilities.iter_mut().for_each(|probability| *probability /= total);
        largest + total.ln()
    }

    fn apply_check(&mut self) {
        for (key, checked) in self.checked.iter_mut().enumerate() {
            *checked = self.check.allowing_for_change(key, self.probabilities[key]);
        }
        // No key wins by elimination: its odds are at most those that its own flashes give it.
        let ((leader, probability), even) = (self.checked_leader(), self.even());
        let most = logistic(self.evidence[leader.index()].log_ratio).max(0.5);
        let allowed = if probability > most { (most - even) / (probability - even) } else { 1.0 };
        // A trace of trust keeps the symbols in their order.
        self.trust = self.check.trust().min(allowed).max(1e-9);
        self.checked.iter_mut().for_each(|key| *key = even + self.trust * (*key - even));
    }

    /// Whether the leader owes its place to the EEG. If the prior favours it over any symbol, it
    /// must have flashed, and the scores must have multiplied its odds by more than `factor`.
    fn is_supported(&self, factor: f64) -> bool {
        let key = self.checked_leader().0.index();
        let (prior, probability) = (self.prior[key], self.probabilities[key]);
        if self.prior.iter().all(|&other| other >= prior) {
            return self.check.has_scores();
        }
        self.evidence[key].excess.flashes > 0.0
            && probability * (1.0 - prior) > factor * prior * (1.0 - probability)
    }

    fn is_attending(&self, stopping: &StoppingSettings) -> bool {
        self.check.shows_attention(stopping.attention_odds.get())
    }
}

fn largest(probabilities: &[f64]) -> (Symbol, f64) {
    let ranked = probabilities.iter().copied().enumerate().rev();
    let (index, probability) = ranked.max_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_default();
    (Symbol::new(index), probability)
}
