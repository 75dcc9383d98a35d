//! The features that a sparse method chose.

use bayespell_inference::{PairSelection, Selection};
use maud::{Markup, html};

use super::bars::bars;
use super::markup::{figure, shade};
use super::plot::{Axis, Plot, SIZE};

/// A cell below this would look white, so it is left out of the file.
const FAINTEST: f32 = 0.02;

pub(super) fn figures(selection: &Selection, labels: &[String], step: f64, colour: &str) -> Markup {
    let label = |channel: usize| labels.get(channel).map_or("?", String::as_str);
    let pair = |&PairSelection { channels: (a, b), probability }: &PairSelection| {
        (format!("{}–{}", label(a), label(b)), f64::from(probability))
    };
    let note = "The probability that two channels’ correlation is used.";
    let pairs = selection.pairs.iter().map(pair).collect();
    html! {
        (map(&selection.samples, labels, 1000.0 * step))
        (bars("Selected pairs.", note, pairs, Axis::exact(0.0, 1.0, 5, ""), colour))
    }
}

/// From `channels × samples` probabilities, `step` milliseconds apart.
fn map(probabilities: &[Vec<f32>], labels: &[String], step: f64) -> Markup {
    let samples = probabilities.first().map_or(0, Vec::len) as f64;
    let x = Axis::exact(-step / 2.0, step * (samples - 0.5), 8, "milliseconds after the flash");
    let size = (SIZE.0, 46.0 + 17.0 * labels.len() as f64);
    let mut plot = Plot::new(size, x, Axis::rows(labels.iter().map(String::as_str)));
    for (row, (label, channel)) in (0..).map(f64::from).zip(labels.iter().zip(probabilities)) {
        for (sample, &probability) in
            (0..).map(f64::from).zip(channel).filter(|(_, p)| **p >= FAINTEST)
        {
            let (from, to) =
                ((step * (sample - 0.5), row - 0.5), (step * (sample + 0.5), row + 0.5));
            let tip = format!("{label}, {:.0} ms: {probability:.2}", step * sample);
            plot.block(from, to, &shade(probability.into()), &tip);
        }
    }
    let note = html! {
        "Probability of use:"
        @for probability in [0.25, 0.5, 0.75, 1.0] {
            " " span.swatch style={ "background:" (shade(probability)) } {} (probability)
        }
    };
    figure("Selection map.", note, plot.finish("Selection map"))
}
