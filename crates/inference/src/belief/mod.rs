//! The probability of each symbol during a trial.

mod adrift;
mod baseline;
mod check;
mod deferred;
mod draws;
mod likelihood;
#[cfg(test)]
mod tests;

use bayespell_acquisition::Flash;
use bayespell_numerics::statistics::logistic;
use bayespell_paradigm::{Layout, Symbol};

use self::baseline::Baseline;
use self::check::Check;
pub use self::check::Doubt;
use self::draws::{Drawn, Draws, normalise};
use self::likelihood::{Evidence, Heard, Likelihood, MOST_OVERLAPPING, Setting, Shown};
use crate::neighbours::Neighbours;
use crate::{Interval, Rule, ScoreDensities, Scores, StoppingSettings, TrialModel};

/// The factor by which the EEG must have raised the odds of a symbol that the prior favours.
const SUPPORT: f64 = 3.0;
/// No scorer gives more, and the squares of such scores stay exact enough.
const LARGEST_SCORE: f64 = 1e4;
/// No flash that is under way counts as further than this from its expected response.
const LARGEST_SURPRISE: f64 = 6.0;

/// The posterior over symbols, from the likelihood of the whole trial so far.
///
/// [`Belief::probabilities`] assume that the person attends to a key and that the model holds,
/// which suits the choice of flashes. [`Belief::checked_probabilities`] assume neither, and are
/// the ones to select by and to report.
///
/// Keep one for a whole session: it remembers from trial to trial whether the person was
/// attending. Only its constructors, its first flash and the intervals allocate.
#[derive(Debug, Clone)]
pub struct Belief {
    rule: Rule,
    prior: Vec<f64>,
    log_prior: Vec<f64>,
    neighbours: Neighbours,
    /// Of the flashes whose epochs are complete.
    complete: Likelihood,
    /// Of those and the ones under way.
    current: Likelihood,
    /// The logarithm of each symbol's prior times its likelihood ratio.
    log_weights: Vec<f64>,
    probabilities: Vec<f64>,
    /// The same by each symbol's own flashes, as if those beside it evoked nothing.
    unaided: Vec<f64>,
    checked: Vec<f64>,
    /// The share of `checked` that the scores decide. The rest is spread evenly.
    trust: f64,
    draws: Draws,
    check: Check,
    baseline: Baseline,
}

impl Belief {
    /// A uniform belief over `symbols`, for a model with this many posterior `draws`.
    pub fn new(symbols: usize, draws: usize, rule: Rule) -> Self {
        Self::with_neighbours(symbols, Neighbours::none(), draws, rule)
    }

    /// The same for a layout's keys, where a flash also evokes a little in the keys beside it.
    pub fn on(layout: &Layout, draws: usize, rule: Rule) -> Self {
        Self::with_neighbours(layout.keys().len(), Neighbours::on(layout), draws, rule)
    }

    fn with_neighbours(symbols: usize, neighbours: Neighbours, draws: usize, rule: Rule) -> Self {
        let uniform = vec![1.0 / symbols as f64; symbols];
        let log_uniform = vec![-(symbols as f64).ln(); symbols];
        Self {
            rule,
            neighbours,
            complete: Likelihood::new(symbols),
            current: Likelihood::new(symbols),
            log_weights: log_uniform.clone(),
            log_prior: log_uniform,
            probabilities: uniform.clone(),
            unaided: uniform.clone(),
            draws: Draws::new(symbols, draws.max(1)),
            checked: uniform.clone(),
            trust: 0.0,
            check: Check::new(symbols),
            baseline: Baseline::default(),
            prior: uniform,
        }
    }

    /// Goes on with another layout's keys at the next [`Self::start`], and keeps what it has learnt
    /// of the person.
    pub fn change_layout(&mut self, layout: &Layout) {
        self.start(&[]);
        let (fresh, keys) = (Self::on(layout, self.draws.count(), self.rule), layout.keys().len());
        *self = Self { check: self.check.for_keys(keys), baseline: self.baseline.clone(), ..fresh };
    }

    /// Begins a trial. `prior` has a weight for each symbol; anything else counts as uniform.
    pub fn start(&mut self, prior: &[f64]) {
        let leader = self.complete.keys.get(self.checked_leader().0.index());
        self.baseline.next_trial(leader.map_or(0.0, |leader| leader.total), self.trust);
        self.check.next_trial();
        let total: f64 = prior.iter().sum();
        let weighs = prior.len() == self.prior.len() && prior.iter().all(|&weight| weight >= 0.0);
        if weighs && total.is_normal() {
            self.prior.iter_mut().zip(prior).for_each(|(own, weight)| *own = weight / total);
        } else {
            let even = self.even();
            self.prior.fill(even);
        }
        self.log_prior.iter_mut().zip(&self.prior).for_each(|(log, prior)| *log = prior.ln());
        self.log_weights.copy_from_slice(&self.log_prior);
        self.probabilities.copy_from_slice(&self.prior);
        self.unaided.copy_from_slice(&self.prior);
        self.complete.start();
        self.current.start();
        self.draws.start();
        self.apply_check();
    }

    /// Weighs a flash whose epoch is complete, and what that epoch shows of the `later` flashes.
    /// Give flashes in the order in which they were shown.
    ///
    /// Without `scores`, or with one that is not finite, the flash is no evidence. A symbol that is
    /// repeated counts once, and one outside the layout not at all.
    pub fn weigh(
        &mut self,
        flash: &Flash,
        later: &[Flash],
        scores: Option<&Scores>,
        model: &TrialModel,
    ) {
        let Some(scores) = scores.filter(|it| it.mean().is_finite() && it.weight().is_normal())
        else {
            return self.complete.skip(flash.into());
        };
        self.add_complete(flash.into(), (scores.mean(), scores.weight()), Drawn::Of(scores), model);
        for later in later.iter().take(MOST_OVERLAPPING) {
            self.add_early(later.into(), later.onset - flash.onset, scores, model);
        }
        self.conclude(model);
    }

    /// Weighs the trial's flash number `flash`, whose score is independent of the others' (Mainsah
    /// et al. 2018, appendix A). Draws that `draw_scores` lacks take the mean score. Otherwise it
    /// is as [`Self::weigh`].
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
        let (flash, model) = (Shown::untimed(flash, lit), TrialModel::independent(densities));
        self.add_complete(flash, (mean_score, 1.0), Drawn::Given(draw_scores), &model);
        self.conclude(&model);
    }

    /// Notes a flash that was shown but has no score. It counts for intervals only.
    pub fn skip(&mut self, flash: usize, lit: &[Symbol]) {
        self.complete.skip(Shown::untimed(flash, lit));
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
        self.draws.credible_intervals(&self.log_weights)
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

    /// `weight` is the precision of the epoch's noise, by which its scores have been multiplied.
    fn add_complete(
        &mut self,
        flash: Shown,
        (mean, weight): (f64, f64),
        drawn: Drawn,
        model: &TrialModel,
    ) {
        let (sizes, root) = (&model.sizes, weight.sqrt());
        let standardised = model.standardise((mean / weight).clamp(-LARGEST_SCORE, LARGEST_SCORE));
        let excess = root * (standardised - sizes.offset) / sizes.noise;
        self.baseline.add(excess);
        let (score, response) =
            (excess - self.baseline.bias(), root * sizes.response / sizes.noise);
        let setting =
            Setting { model, neighbours: &self.neighbours, probabilities: &self.probabilities };
        self.complete.move_on(flash.onset, model);
        self.complete.add(flash, Heard { score, response, lag: None, share: 1.0 }, setting);
        self.current.copy_from(&self.complete);

        let worth = model.standardise_difference(1.0) / (root * sizes.noise);
        self.draws.add(mean, drawn, self.complete.latest().map(|own| own * worth));
    }

    /// Adds a flash that began `lag` seconds into the epoch that has these `scores`.
    fn add_early(&mut self, flash: Shown, lag: f64, scores: &Scores, model: &TrialModel) {
        let (sizes, root, share) = (&model.sizes, scores.weight().sqrt(), model.share_seen(lag));
        let score =
            root * model.early_score(scores, lag) / sizes.noise - share * self.baseline.bias();
        if share < 1e-3 || !score.is_finite() {
            return self.current.skip(flash);
        }
        let (response, leeway) =
            (root * sizes.response / sizes.noise, LARGEST_SURPRISE * share.sqrt());
        let score = score.clamp(-leeway, share * response + leeway);
        let setting =
            Setting { model, neighbours: &self.neighbours, probabilities: &self.probabilities };
        self.current.add(flash, Heard { score, response, lag: Some(lag), share }, setting);
    }

    /// Brings the probabilities up to date with the likelihood.
    fn conclude(&mut self, model: &TrialModel) {
        let log_ratio = |evidence: &Evidence| match self.rule {
            Rule::Integral => evidence.integrated_log_ratio(model.spread),
            Rule::Mean | Rule::Average => evidence.log_ratio(),
        };
        for (key, evidence) in self.current.keys.iter().enumerate() {
            self.log_weights[key] = self.log_prior[key] + log_ratio(evidence);
            self.unaided[key] = self.log_prior[key] + log_ratio(&evidence.own(model.sizes.beside));
        }
        normalise(&mut self.unaided);
        self.probabilities.copy_from_slice(&self.log_weights);
        let as_modelled = normalise(&mut self.probabilities);
        if self.rule == Rule::Average {
            self.draws.average(&self.log_weights, &mut self.probabilities);
        }
        self.check.weigh(&self.current, &self.log_prior, self.leader().0.index(), as_modelled);
        self.apply_check();
    }

    fn apply_check(&mut self) {
        for (key, checked) in self.checked.iter_mut().enumerate() {
            *checked = self.check.allowing_for_change(key, self.probabilities[key]);
        }
        // No key wins by elimination: its odds are at most those that its own flashes give it.
        let ((leader, probability), even) = (self.checked_leader(), self.even());
        let own = self.log_weights[leader.index()] - self.log_prior[leader.index()];
        // Nor does one win by its neighbours, whose flashes may stand out for other reasons.
        let most = logistic(own).min(self.unaided[leader.index()]).max(0.5);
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
        self.current.keys[key].is_heard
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
