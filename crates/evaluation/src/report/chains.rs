//! Whether the Markov chains agree.

use bayespell_inference::Convergence;

use super::markup::{each, escape, figure};
use super::model::PANEL;
use super::plot::{Axis, Plot};
use crate::table::fixed;

const COLOURS: [&str; 4] = ["#0072b2", "#d55e00", "#009e73", "#cc79a7"];
const LARGEST_GOOD_R_HAT: f64 = 1.1;

pub(super) fn diagnostics(parameters: &[Convergence]) -> String {
    if parameters.is_empty() {
        return String::new();
    }
    let note = format!(
        "A colour for each chain, from its first kept draw to its last. They should overlap, with \
         R-hat below {LARGEST_GOOD_R_HAT}; ESS is the effective number of draws."
    );
    figure("Chains.", &note, &format!("<div class=\"panels\">{}</div>", each(parameters, panel)))
}

fn panel(Convergence { parameter, r_hat, effective_size, traces }: &Convergence) -> String {
    let y = Axis::around(traces.iter().flatten().map(|&value| value.into()), 3, "");
    let mut plot = Plot::new(PANEL, Axis::bare(), y);
    for (trace, colour) in traces.iter().zip(COLOURS.iter().cycle()) {
        let place =
            |(draw, &value): (usize, &f32)| (draw as f64 / trace.len() as f64, value.into());
        plot.line(trace.iter().enumerate().map(place), colour, "trace");
    }
    format!(
        "<div><b>{}</b><p class=\"{}\">R-hat {}, ESS {}</p>{}</div>",
        escape(parameter),
        if *r_hat > LARGEST_GOOD_R_HAT { "tag" } else { "note" },
        fixed(*r_hat, 2),
        fixed(*effective_size, 0),
        plot.finish(parameter),
    )
}
