//! The papers' simulated people, shared by the studies, the tests and the benchmark.
//!
//! The papers give their responses only as figures, so the shapes here follow their descriptions.

use bayespell_inference::{Scorer, Scores};
use bayespell_numerics::linalg::Cholesky;
use bayespell_numerics::random::{Generator, normal};
use bayespell_numerics::statistics::{log_sum_exp, mean};
use bayespell_published::{BsmPaperSettings, RdaLearner, Training, Variant};
use ndarray::{Array2, Array3, ArrayView3, Axis};

/// Six rows, then six columns. The simulated flashes are independent, so their order is fixed.
pub(crate) const SEQUENCE: usize = 12;
const TARGET_ROW: usize = 3;
const TARGET_COLUMN: usize = 7;
/// An RSVP sequence has one target among this many symbols.
const RSVP_SEQUENCE: usize = 10;
const RSVP_TARGET: usize = 4;
/// The sequences that decide one typed symbol.
const RSVP_REPEATS: usize = 4;

/// Responses in AR(1) noise. Arrays of two hold the non-targets first.
#[derive(Clone)]
pub(crate) struct Person {
    /// `samples × channels`.
    pub(crate) responses: [Array2<f64>; 2],
    /// The noise's `channels × channels` covariance.
    pub(crate) covariances: [Array2<f64>; 2],
    pub(crate) temporal_correlation: f64,
}

/// Simulated flashes.
pub(crate) struct Session {
    pub(crate) labels: Vec<String>,
    pub(crate) epochs: Array3<f32>,
    pub(crate) is_target: Vec<bool>,
    pub(crate) trials: Vec<usize>,
}

impl Person {
    /// A bump at sample `peak`, of these heights for a target and a tenth of them otherwise, in
    /// noise with compound symmetry.
    pub(crate) fn with_bump(
        (samples, peak): (usize, f64),
        heights: &[f64],
        deviations: &[f64],
        [temporal_correlation, spatial_correlation]: [f64; 2],
    ) -> Self {
        let channels = heights.len();
        let target = Array2::from_shape_fn((samples, channels), |(sample, channel)| {
            heights[channel] * (-((sample as f64 - peak) / 3.0).powi(2) / 2.0).exp()
        });
        let covariance = Array2::from_shape_fn((channels, channels), |(a, b)| {
            deviations[a] * deviations[b] * if a == b { 1.0 } else { spatial_correlation }
        });
        let covariances = [covariance.clone(), covariance];
        Self { responses: [&target / 10.0, target], covariances, temporal_correlation }
    }

    /// Standardised EEG whose response falls off from the first channel to the last.
    pub(crate) fn typical(samples: usize, channels: usize, height: f64) -> Self {
        let heights: Vec<f64> =
            (0..channels).map(|at| height * (1.0 - at as f64 / channels as f64)).collect();
        let time = (samples, samples as f64 * 0.4);
        Self::with_bump(time, &heights, &vec![1.0; channels], [0.7, 0.5])
    }

    /// ESWR and EEWR: the share of the response's samples that are likelier selected than not, and
    /// the share of the others that are not. The response lasts while it exceeds a tenth of its peak.
    pub(crate) fn window_ratios(&self, probabilities: &[Vec<f32>]) -> [f64; 2] {
        let peak = self.responses[1].fold(0.0, |peak: f64, &value| peak.max(value));
        [true, false].map(|inside| {
            let judged_right = (self.responses[1].indexed_iter())
                .filter(|(_, value)| (**value > peak / 10.0) == inside)
                .map(|((at, channel), _)| f64::from((probabilities[channel][at] > 0.5) == inside));
            mean(&Vec::from_iter(judged_right))
        })
    }

    /// Spells with rows and columns.
    pub(crate) fn spell(
        &self,
        symbols: usize,
        sequences: usize,
        generator: &mut Generator,
    ) -> Session {
        let is_target = |flash| [TARGET_ROW, TARGET_COLUMN].contains(&(flash % SEQUENCE));
        self.watch(symbols, sequences * SEQUENCE, is_target, generator)
    }

    /// Watches RSVP sequences, each of which is a trial.
    pub(crate) fn watch_rsvp(&self, sequences: usize, generator: &mut Generator) -> Session {
        self.watch(
            sequences,
            RSVP_SEQUENCE,
            |flash| flash % RSVP_SEQUENCE == RSVP_TARGET,
            generator,
        )
    }

    fn watch(
        &self,
        trials: usize,
        flashes: usize,
        is_target: impl Fn(usize) -> bool,
        generator: &mut Generator,
    ) -> Session {
        let is_target: Vec<bool> = (0..trials * flashes).map(is_target).collect();
        let (samples, channels) = self.responses[0].dim();
        let factor = |class: usize| Cholesky::new(self.covariances[class].view());
        let factors = [0, 1].map(|class| factor(class).expect("the covariance is sound"));
        let correlation = self.temporal_correlation;
        let innovation = (1.0 - correlation * correlation).sqrt();
        let mut epochs = Array3::zeros((is_target.len(), samples, channels));
        for (mut epoch, &is_target) in epochs.outer_iter_mut().zip(&is_target) {
            let mut noise = Array2::from_shape_simple_fn((samples, channels), || normal(generator));
            noise.accumulate_axis_inplace(Axis(0), |&earlier, value| {
                *value = correlation * earlier + innovation * *value;
            });
            let class = usize::from(is_target);
            let signal = noise.dot(&factors[class].lower().t()) + &self.responses[class];
            epoch.zip_mut_with(&signal, |value, &signal| *value = signal as f32);
        }
        let labels = (1..=channels).map(|number| format!("E{number}")).collect();
        let trials = (0..is_target.len()).map(|flash| flash / flashes).collect();
        Session { labels, epochs, is_target, trials }
    }
}

impl Session {
    pub(crate) fn training(&self) -> Training<'_> {
        let Self { labels, epochs, is_target, trials } = self;
        Training { name: "simulated", labels, epochs: epochs.view(), is_target, trials }
    }

    pub(crate) fn scores(&self, scorer: &Scorer) -> Vec<f64> {
        scores(scorer, self.epochs.view())
    }

    /// The share of RSVP sequences whose target scores highest.
    pub(crate) fn rsvp_accuracy(&self, scorer: &Scorer) -> f64 {
        share(self.scores(scorer).chunks(RSVP_SEQUENCE).map(|scores| leads(scores, RSVP_TARGET)))
    }

    /// Learns from RSVP typing, without being told the targets.
    pub(crate) fn teach(&self, learner: &mut RdaLearner) {
        for epochs in self.epochs.axis_chunks_iter(Axis(0), RSVP_REPEATS * RSVP_SEQUENCE) {
            let scores = scores(&learner.scorer(), epochs);
            let total = |symbol| scores.iter().skip(symbol).step_by(RSVP_SEQUENCE).sum();
            let totals: [f64; RSVP_SEQUENCE] = std::array::from_fn(total);
            let posterior = totals.map(|total| (total - log_sum_exp(&totals)).exp());
            let of_flashes = posterior.repeat(RSVP_REPEATS);
            learner.learn(epochs, &of_flashes, 1.0).expect("the sequences make whole symbols");
        }
    }
}

fn scores(scorer: &Scorer, epochs: ArrayView3<f32>) -> Vec<f64> {
    let mut room = Scores::default();
    let mean_score = |epoch| {
        scorer.score(epoch, &mut room);
        room.mean()
    };
    epochs.outer_iter().map(mean_score).collect()
}

/// The share of symbols spelt right, from the first `used` of each one's `sequences`.
pub(crate) fn accuracy(scores: &[f64], sequences: usize, used: usize) -> f64 {
    share(scores.chunks(sequences * SEQUENCE).map(|trial| {
        let total = |group| trial.iter().skip(group).step_by(SEQUENCE).take(used).sum();
        let totals: [f64; SEQUENCE] = std::array::from_fn(total);
        leads(&totals[..6], TARGET_ROW) && leads(&totals[6..], TARGET_COLUMN - 6)
    }))
}

fn leads(scores: &[f64], index: usize) -> bool {
    scores.iter().filter(|&&score| score >= scores[index]).count() == 1
}

fn share(outcomes: impl ExactSizeIterator<Item = bool>) -> f64 {
    let count = outcomes.len();
    outcomes.filter(|&right| right).count() as f64 / count as f64
}

/// The groups of the six sources. The new person is of group 0.
pub(crate) const MATCHED: [usize; 6] = [0, 0, 1, 1, 2, 2];
pub(crate) const UNMATCHED: [usize; 6] = [1, 1, 1, 2, 2, 2];

/// The three groups of the Bayesian Signal Matching paper, section 4.
pub(crate) fn multi_channel_groups() -> [Person; 3] {
    [
        Person::with_bump((35, 10.0), &[5.0, -5.0], &[8.0, 8.0], [0.7, 0.6]),
        Person::with_bump((35, 10.0), &[5.0, -2.5], &[8.0, 6.0], [0.7, 0.4]),
        Person::with_bump((35, 10.0), &[2.5, -2.5], &[2.0, 2.0], [0.5, 0.4]),
    ]
}

/// The three groups of its supplement, section S3.
pub(crate) fn single_channel_groups() -> [Person; 3] {
    [
        Person::with_bump((35, 10.0), &[5.0], &[3.0], [0.6, 0.0]),
        Person::with_bump((35, 10.0), &[-5.0], &[4.0], [0.6, 0.0]),
        Person::with_bump((35, 25.0), &[5.0], &[3.0], [0.7, 0.0]),
    ]
}

/// Each source spells three symbols with ten sequences.
pub(crate) fn sources(
    groups: &[Person; 3],
    case: [usize; 6],
    generator: &mut Generator,
) -> [Session; 6] {
    case.map(|group| groups[group].spell(3, 10, generator))
}

/// The prior and the threshold of the paper's simulations, with shorter chains.
pub(crate) fn simulation_settings(variant: Variant) -> BsmPaperSettings {
    let half = bayespell_checked::Probability::of(0.5);
    let iterations = bayespell_checked::Count::of(1000);
    BsmPaperSettings { variant, iterations, prior: half, threshold: half, ..Default::default() }
}

/// The channels whose correlation tells targets apart in [`interacting_person`].
pub(crate) const TRUE_PAIRS: [(usize, usize); 2] = [(0, 1), (2, 3)];

/// SI-RTGP's scenario: six channels, four with a response, and two pairs whose correlation is
/// higher by `difference` in targets.
pub(crate) fn interacting_person(difference: f64) -> Person {
    let heights = [0.33, 0.33, 0.33, 0.33, 0.0, 0.0];
    let mut person = Person::with_bump((25, 10.0), &heights, &[1.0; 6], [0.0, 0.0]);
    for (first, second) in TRUE_PAIRS {
        person.covariances[1][[first, second]] += difference;
        person.covariances[1][[second, first]] += difference;
    }
    person
}

/// The RSVP abstract's recordings have 8 channels of 32 samples.
pub(crate) fn rsvp_person() -> Person {
    Person::typical(32, 8, 1.2)
}
