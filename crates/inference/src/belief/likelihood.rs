//! The likelihood of a trial's scores so far, for each key that the person may attend to.
//!
//! With `a(f)` the response that a key expects of flash `f`, `y(f)` that flash's score and `R` the
//! overlap, all in units of the noise, the key's log-likelihood ratio against attending to none is
//!
//! ```text
//! Σ a(f) y(f) - ½ Σ Σ a(f) a(h) R(f, h)
//! ```

use bayespell_acquisition::Flash;
use bayespell_numerics::statistics::log_sum_exp;
use bayespell_paradigm::Symbol;

use super::adrift::{Adrift, Guess};
use crate::neighbours::Neighbours;
use crate::{Interval, TrialModel};

/// The most complete flashes that overlap with a new one, and the most that are under way.
pub(super) const MOST_OVERLAPPING: usize = 32;

/// A flash as it was shown.
#[derive(Debug, Clone, Copy)]
pub(super) struct Shown<'a> {
    pub(super) number: usize,
    pub(super) onset: f64,
    pub(super) lit: &'a [Symbol],
}

impl<'a> Shown<'a> {
    pub(super) fn untimed(number: usize, lit: &'a [Symbol]) -> Self {
        Self { number, onset: 0.0, lit }
    }
}

impl<'a> From<&'a Flash> for Shown<'a> {
    fn from(Flash { number, onset, symbols }: &'a Flash) -> Self {
        Self { number: *number, onset: *onset, lit: symbols }
    }
}

/// What the EEG holds of one flash.
#[derive(Debug, Clone, Copy)]
pub(super) struct Heard {
    /// In units of this epoch's noise, as is `response`.
    pub(super) score: f64,
    /// The size of a whole response to a rested key.
    pub(super) response: f64,
    /// The seconds after the latest complete flash, for one that is under way.
    pub(super) lag: Option<f64>,
    /// The share of its evidence that is in.
    pub(super) share: f64,
}

/// What is known besides a flash and its score.
#[derive(Debug, Clone, Copy)]
pub(super) struct Setting<'a> {
    pub(super) model: &'a TrialModel,
    pub(super) neighbours: &'a Neighbours,
    /// Each key's, so far.
    pub(super) probabilities: &'a [f64],
}

/// What the scores add up to for one key.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Evidence {
    /// `Σ a y`.
    agreement: f64,
    /// `Σ Σ a a R`.
    energy: f64,
    beside: Beside,
    /// What the key gains because the person may have missed some of its flashes.
    leeway: f64,
    /// What a rise of 1 in every score would add to the agreement.
    pub(super) exposure: f64,
    /// What the key's responses would add to the sum of the standardised scores.
    pub(super) total: f64,
    /// What they would take off the sum of their squares.
    pub(super) explained: f64,
    /// Whether a flash that lit it has been heard.
    pub(super) is_heard: bool,
    /// The number and the onset of the flash that last lit it, heard or not.
    last_lit: Option<(usize, f64)>,
}

/// The sums for whole responses `b` to the flashes beside a key.
#[derive(Debug, Clone, Copy, Default)]
struct Beside {
    /// `Σ b y`.
    agreement: f64,
    /// `Σ Σ b b R`.
    energy: f64,
    /// `Σ Σ a b R`.
    shared: f64,
}

impl Evidence {
    /// The log-likelihood ratio of attending to this key against attending to none, if every
    /// response is just as expected.
    pub(super) fn log_ratio(&self) -> f64 {
        self.agreement - self.energy / 2.0
    }

    /// The same where their size has a normal error with this relative standard deviation, which is
    /// integrated out, and where a flash may be missed.
    pub(super) fn integrated_log_ratio(&self, spread: f64) -> f64 {
        let slope = spread * (self.agreement - self.energy);
        let curvature = 1.0 + spread * spread * self.energy.max(0.0);
        // The likeliest error, in standard deviations. Low scores are no response turned over.
        let error = (slope / curvature).max(-spread.recip());
        let gain = error * (slope - error * curvature / 2.0);
        // A smaller size and missed flashes excuse the same low scores, so only one of them may.
        self.log_ratio() + gain.max(self.leeway) - curvature.ln() / 2.0
    }

    /// The evidence of the key's own flashes, without the `share` of those beside it.
    pub(super) fn own(&self, share: f64) -> Self {
        let Beside { agreement, energy, shared } = self.beside;
        Self {
            agreement: self.agreement - share * agreement,
            energy: self.energy - share * (2.0 * shared - share * energy),
            ..*self
        }
    }

    /// Expects this much `more` of a flash whose standardised score was `score`.
    fn raise(&mut self, expected: &mut Expectation, more: f64, score: f64) {
        self.total += more;
        self.explained += more * (2.0 * (score - expected.score) - more);
        expected.score += more;
    }
}

/// The count, sum and sum of squares of the standardised scores.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Moments {
    pub(super) count: f64,
    pub(super) sum: f64,
    pub(super) squares: f64,
}

/// A flash that later ones may overlap with.
#[derive(Debug, Clone, Copy)]
struct Recent {
    onset: f64,
    heard: Heard,
    adrift: Guess,
}

/// What one key expects of one flash.
#[derive(Debug, Clone, Copy, Default)]
struct Expectation {
    response: f64,
    /// A whole response, if the flash was beside the key.
    beside: f64,
    /// The standardised score, which holds the other flashes' responses too.
    score: f64,
}

/// What some of a trial's flashes add up to. Only [`Likelihood::new`] allocates.
#[derive(Debug, Clone)]
pub(super) struct Likelihood {
    pub(super) keys: Vec<Evidence>,
    pub(super) moments: Moments,
    pub(super) adrift: Adrift,
    recent: Vec<Recent>,
    /// `recent × keys`.
    expected: Vec<Expectation>,
}

impl Likelihood {
    pub(super) fn new(keys: usize) -> Self {
        let most = 2 * MOST_OVERLAPPING + 1;
        Self {
            keys: vec![Evidence::default(); keys],
            moments: Moments::default(),
            adrift: Adrift::default(),
            recent: Vec::with_capacity(most),
            expected: Vec::with_capacity(most * keys),
        }
    }

    pub(super) fn start(&mut self) {
        self.keys.fill(Evidence::default());
        (self.moments, self.adrift) = Default::default();
        self.recent.clear();
        self.expected.clear();
    }

    /// Becomes a copy of `other`, in the room that it already has.
    pub(super) fn copy_from(&mut self, other: &Self) {
        self.keys.clone_from(&other.keys);
        (self.moments, self.adrift) = (other.moments, other.adrift);
        self.recent.clone_from(&other.recent);
        self.expected.clone_from(&other.expected);
    }

    /// The response that each key expects of the flash that was last added.
    pub(super) fn latest(&self) -> impl ExactSizeIterator<Item = f64> {
        let latest = self.expected.rchunks(self.keys.len()).next().unwrap_or_default();
        latest.iter().map(|it| it.response)
    }

    /// Forgets the flashes that are too long before `onset` to overlap with it.
    pub(super) fn move_on(&mut self, onset: f64, model: &TrialModel) {
        let is_past = |recent: &&Recent| onset - recent.onset >= model.overlap.span();
        let past = self.recent.iter().take_while(is_past).count();
        let past = past.max(self.recent.len().saturating_sub(MOST_OVERLAPPING));
        self.recent.drain(..past);
        self.expected.drain(..past * self.keys.len());
    }

    /// Notes a flash that has no score. It still tires the keys that it lit.
    pub(super) fn skip(&mut self, flash: Shown) {
        for symbol in flash.lit {
            if let Some(evidence) = self.keys.get_mut(symbol.index()) {
                evidence.last_lit = Some((flash.number, flash.onset));
            }
        }
    }

    pub(super) fn add(&mut self, flash: Shown, heard: Heard, setting: Setting) {
        let (model, keys) = (setting.model, self.keys.len());
        self.expect(flash, heard.response, setting);
        let (earlier, own) = self.expected.split_at_mut(self.recent.len() * keys);
        let (deviation, mut left) = (heard.share.sqrt(), Guess::default());
        let score = heard.score / deviation;
        for (evidence, own) in self.keys.iter_mut().zip(&mut *own) {
            evidence.agreement += own.response * heard.score;
            evidence.energy += own.response.powi(2) * heard.share;
            evidence.beside.agreement += own.beside * heard.score;
            evidence.beside.energy += own.beside.powi(2) * heard.share;
            evidence.beside.shared += own.beside * own.response * heard.share;
            evidence.exposure += own.response * heard.share;
            evidence.raise(own, own.response * deviation, score);
        }
        for (other, others) in self.recent.iter().zip(earlier.chunks_mut(keys)) {
            let overlap = match other.heard.lag.zip(heard.lag) {
                Some((first, second)) => model.early_overlap(first, second),
                None => model.overlap.at(flash.onset - other.onset),
            };
            left.add(overlap, &other.adrift);
            let other_deviation = other.heard.share.sqrt();
            let (in_own, in_other) = (overlap / deviation, overlap / other_deviation);
            let other_score = other.heard.score / other_deviation;
            for ((evidence, own), other) in self.keys.iter_mut().zip(&mut *own).zip(others) {
                evidence.energy += 2.0 * overlap * own.response * other.response;
                evidence.beside.energy += 2.0 * overlap * own.beside * other.beside;
                evidence.beside.shared +=
                    overlap * (own.beside * other.response + own.response * other.beside);
                evidence.raise(own, in_own * other.response, score);
                evidence.raise(other, in_other * own.response, other_score);
            }
        }
        for key in flash.lit.iter().map(|symbol| symbol.index()).filter(|&key| key < keys) {
            let (response, error) = (own[key].response * deviation, score - own[key].score);
            let if_missed = model.lapses.ln() - response * (error + response / 2.0);
            self.keys[key].leeway += log_sum_exp(&[(-model.lapses).ln_1p(), if_missed]);
        }
        let Moments { count, sum, squares } = self.moments;
        self.moments =
            Moments { count: count + 1.0, sum: sum + score, squares: squares + score * score };
        let chances = flash.lit.iter().filter_map(|lit| setting.probabilities.get(lit.index()));
        let size = model.usual_gain() * heard.response;
        let adrift = self.adrift.add(heard, size, chances.sum(), left);
        self.recent.push(Recent { onset: flash.onset, heard, adrift });
    }

    /// Appends each key's expected response to the flash.
    fn expect(&mut self, flash: Shown, response: f64, Setting { model, neighbours, .. }: Setting) {
        let start = self.expected.len();
        self.expected.resize(start + self.keys.len(), Expectation::default());
        let expected = &mut self.expected[start..];
        let lit = || flash.lit.iter().map(|symbol| symbol.index());
        for &beside in lit().flat_map(|key| neighbours.of(key)) {
            (expected[beside].response, expected[beside].beside) =
                (response * model.sizes.beside, response);
        }
        for (position, key) in lit().enumerate() {
            let is_repeat = lit().take(position).any(|earlier| earlier == key);
            let Some(evidence) = self.keys.get_mut(key).filter(|_| !is_repeat) else { continue };
            let last = evidence.last_lit.replace((flash.number, flash.onset));
            let interval = Interval::between(last.map(|(number, _)| number), flash.number);
            let seconds = last.map_or(f64::INFINITY, |(_, onset)| flash.onset - onset);
            expected[key].response = response * model.gain(interval, seconds);
            (expected[key].beside, evidence.is_heard) = (0.0, true);
        }
    }
}
