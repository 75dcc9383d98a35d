//! Whether the Markov chains agree.

use bayespell_inference::Convergence;
use maud::{Markup, html};

use super::markup::figure;
use super::plot::{Axis, PANEL, Plot};
use crate::table::fixed;

const COLOURS: [&str; 4] = ["#0072b2", "#d55e00", "#009e73", "#cc79a7"];
const LARGEST_GOOD_R_HAT: f64 = 1.1;

pub(super) fn diagnostics(parameters: &[Convergence]) -> Markup {
    if parameters.is_empty() {
        return Markup::default();
    }
    let note = format!(
        "A colour for each chain, from its first kept draw to its last. They should overlap, with \
         R-hat below {LARGEST_GOOD_R_HAT}; ESS is the effective number of draws."
    );
    figure(
        "Chains.",
        note,
        html! { div.panels { @for parameter in parameters { (panel(parameter)) } } },
    )
}

fn panel(Convergence { parameter, r_hat, effective_size, traces }: &Convergence) -> Markup {
    let y = Axis::around(traces.iter().flatten().map(|&value| value.into()), 3, "");
    let mut plot = Plot::new(PANEL, Axis::bare(), y);
    for (trace, colour) in traces.iter().zip(COLOURS.iter().cycle()) {
        let place =
            |(draw, &value): (usize, &f32)| (draw as f64 / trace.len() as f64, value.into());
        plot.line(trace.iter().enumerate().map(place), colour, "trace");
    }
    html! {
        div {
            b { (parameter) }
            p class=(if *r_hat > LARGEST_GOOD_R_HAT { "tag" } else { "note" }) {
                "R-hat " (fixed(*r_hat, 2)) ", ESS " (fixed(*effective_size, 0))
            }
            (plot.finish(parameter))
        }
    }
}
