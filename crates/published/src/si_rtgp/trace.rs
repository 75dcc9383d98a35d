//! What is kept of the chains, and the scorer and report that come of it.

use bayespell_inference::{Convergence, PairSelection, Scorer, Selection, channel_pairs};
use ndarray::{Array1, Axis, stack};

use super::design::Design;
use super::sampler::State;
use crate::sampling::evenly_spaced;

/// The quantities whose mixing is reported. The last two exist only with interactions.
const WATCHED: [&str; 5] = [
    "intercept",
    "size of the main effects",
    "threshold of the main effects",
    "size of the interactions",
    "threshold of the interactions",
];

/// One chain after its burn-in. Features are in the scorer's order.
pub(super) struct Trace {
    /// The states still to be kept as draws, last first.
    wanted: Vec<usize>,
    /// Each draw's weights and offset.
    draws: Vec<(Array1<f64>, f64)>,
    /// How often each feature was selected.
    selected: Array1<f64>,
    /// Each state's [`WATCHED`] quantities.
    watched: Vec<Vec<f64>>,
}

impl Trace {
    /// For a chain that will record `length` states, and keep `draws` of them.
    pub(super) fn new(design: &Design, length: usize, draws: usize) -> Self {
        let mut wanted: Vec<usize> = evenly_spaced(draws, length).collect();
        wanted.reverse();
        Self { wanted, draws: vec![], selected: Array1::zeros(design.width), watched: vec![] }
    }

    pub(super) fn record(&mut self, design: &Design, state: &State) {
        let (mut weights, mut offset) = (Array1::zeros(design.width), state.intercept);
        let mut watched = vec![state.intercept];
        for (family, features) in state.families.iter().zip(&design.families) {
            let threshold = family.threshold;
            let unscaled = family.gated(threshold) * family.scale / &features.spreads;
            offset -= unscaled.dot(&features.means);
            for (&place, weight) in features.places.iter().zip(unscaled) {
                weights[place] = weight;
                self.selected[place] += f64::from(weight != 0.0);
            }
            watched.extend([family.signal.std(0.0) * family.scale.abs(), threshold]);
        }
        while self.wanted.pop_if(|index| *index == self.watched.len()).is_some() {
            self.draws.push((weights.clone(), offset));
        }
        self.watched.push(watched);
    }
}

/// Each draw's linear predictor.
pub(super) fn scorer(traces: &[Trace]) -> Scorer {
    let draws = traces.iter().flat_map(|trace| &trace.draws);
    let (weights, offsets): (Vec<_>, Vec<f64>) =
        draws.map(|(weights, offset)| (weights.view(), offset)).unzip();
    Scorer::linear(&stack(Axis(0), &weights).expect("there is a draw"), &offsets.into())
}

pub(super) fn convergence(traces: &[Trace]) -> Vec<Convergence> {
    let diagnose = |(index, name): (usize, &&str)| {
        let of_chain = |trace: &Trace| trace.watched.iter().map(|values| values[index]).collect();
        Convergence::of(*name, &traces.iter().map(of_chain).collect::<Vec<_>>())
    };
    WATCHED.iter().take(traces[0].watched[0].len()).enumerate().map(diagnose).collect()
}

pub(super) fn selection(traces: &[Trace], samples: usize, channels: usize) -> Selection {
    let states: usize = traces.iter().map(|trace| trace.watched.len()).sum();
    let probability = |place: usize| {
        (traces.iter().map(|trace| trace.selected[place]).sum::<f64>() / states as f64) as f32
    };
    let of_channel =
        |channel| (0..samples).map(|at| probability(at * channels + channel)).collect();
    let pairs = channel_pairs(channels).zip(samples * channels..traces[0].selected.len());
    Selection {
        samples: (0..channels).map(of_channel).collect(),
        pairs: pairs
            .map(|(channels, place)| PairSelection { channels, probability: probability(place) })
            .collect(),
    }
}
