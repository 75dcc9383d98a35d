//! From the chains' states to a scorer and a report.

use bayespell_inference::{Band, Convergence, Responses, Scorer};
use bayespell_numerics::random::Generator;
use ndarray::{Array1, Array2, Axis, array, s, stack};

use super::model::temporal_solve;
use super::parameters::{Noise, correlation_at};
use super::sampler::{Posterior, State, Trace};
use super::xdawn::Components;
use crate::sampling::evenly_spaced;

/// The chains, and responses drawn at evenly spaced states of them.
pub(super) struct Draws {
    traces: Vec<Trace>,
    components: usize,
    /// The non-target and the target response, each `samples × components`, and the noise.
    responses: Vec<([Array2<f64>; 2], Noise)>,
}

impl Draws {
    pub(super) fn new(
        posterior: &Posterior,
        traces: Vec<Trace>,
        count: usize,
        generator: &mut Generator,
    ) -> Self {
        let states: Vec<&State> = traces.iter().flat_map(|trace| &trace.states).collect();
        let responses = evenly_spaced(count, states.len())
            .map(|index| posterior.draw_responses(states[index], generator))
            .collect();
        Self { traces, components: posterior.components, responses }
    }

    /// Each source's posterior probability of matching.
    pub(super) fn match_probabilities(&self) -> Vec<f64> {
        let mean = |source: usize| {
            let by_chain = self.traces.iter().map(|trace| trace.match_probabilities[source]);
            (by_chain.sum::<f64>() / self.traces.len() as f64).min(1.0)
        };
        (0..self.traces[0].match_probabilities.len()).map(mean).collect()
    }

    /// Each draw's matrix-normal log-likelihood ratio, with the spatial filters folded in.
    pub(super) fn scorer(&self, components: &Components) -> Scorer {
        let features = self.responses[0].0[0].nrows() * components.filters.nrows();
        let mut weights = Array2::zeros((self.responses.len(), features));
        let mut offsets = Array1::zeros(self.responses.len());
        for (draw, ([non_target, target], noise)) in self.responses.iter().enumerate() {
            let [first, off, second] = noise.precision.0;
            let precision = array![[first, off], [off, second]];
            let solved = temporal_solve(correlation_at(noise.level), (target - non_target).view())
                .dot(&precision.slice(s![..self.components, ..self.components]));
            offsets[draw] = -(&solved * ((target + non_target) / 2.0 + &components.ripple)).sum();
            weights.row_mut(draw).assign(&solved.dot(&components.filters.t()).flatten());
        }
        Scorer::linear(&weights, &offsets)
    }

    pub(super) fn responses(&self, components: &Components, labels: &[String]) -> Responses {
        let [non_target, target] = [0, 1].map(|class| {
            let draws: Vec<_> = self.responses.iter().map(|(both, _)| both[class].view()).collect();
            Band::of_draws(stack(Axis(0), &draws).expect("the draws are alike").view())
        });
        let names = if components.are_channels {
            labels.to_vec()
        } else {
            (1..=self.components).map(|number| format!("xDAWN {number}")).collect()
        };
        Responses { names, target, non_target }
    }

    pub(super) fn convergence(&self) -> Vec<Convergence> {
        let diagnose = |name: &str, value: &dyn Fn(&State) -> f64| {
            let of_chain = |trace: &Trace| trace.states.iter().map(value).collect();
            Convergence::of(name, &self.traces.iter().map(of_chain).collect::<Vec<_>>())
        };
        let noise = |state: &State| state.parameters.noise(self.components);
        let mut all = vec![
            diagnose("target amplitude", &|state| state.parameters.amplitudes()[1]),
            diagnose("non-target amplitude", &|state| state.parameters.amplitudes()[0]),
            diagnose("temporal correlation", &|state| correlation_at(noise(state).level)),
        ];
        for component in 0..self.components {
            let name = format!("noise of component {}", component + 1);
            all.push(diagnose(&name, &|state| noise(state).deviations[component]));
        }
        if self.components == 2 {
            all.push(diagnose("spatial correlation", &|state| noise(state).spatial));
        }
        if !self.traces[0].match_probabilities.is_empty() {
            let count = |state: &State| state.matched.iter().map(|&is| f64::from(is)).sum();
            all.push(diagnose("matched sources", &count));
        }
        all
    }
}
