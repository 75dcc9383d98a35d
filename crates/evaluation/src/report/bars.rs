//! The largest of some named values, as bars.

use maud::{Markup, html};

use super::markup::figure;
use super::plot::{Axis, Plot, SIZE};

const MOST_BARS: usize = 16;

/// Nothing if there are no values.
pub(super) fn bars(
    title: &str,
    note: &str,
    values: Vec<(String, f64)>,
    x: Axis,
    colour: &str,
) -> Markup {
    let count = values.len();
    if count == 0 {
        return Markup::default();
    }
    let values = largest(values, MOST_BARS, |(_, value)| value.abs());
    let y = Axis::rows(values.iter().map(|(name, _)| name.as_str()));
    let mut plot = Plot::new((SIZE.0, 46.0 + 17.0 * values.len() as f64), x, y);
    for (row, (name, value)) in (0..).map(f64::from).zip(&values) {
        plot.block((0.0, row - 0.34), (*value, row + 0.34), colour, &format!("{name}: {value:.2}"));
    }
    let note = html! {
        (note) @if count > MOST_BARS { " The " (MOST_BARS) " largest of " (count) "." }
    };
    figure(title, note, plot.finish(title))
}

/// The `most` items of the largest size, in their own order.
pub(super) fn largest<T>(
    items: impl IntoIterator<Item = T>,
    most: usize,
    size: impl Fn(&T) -> f64,
) -> Vec<T> {
    let mut ranked: Vec<(usize, T)> = items.into_iter().enumerate().collect();
    ranked.sort_by(|a, b| size(&b.1).total_cmp(&size(&a.1)));
    ranked.truncate(most);
    ranked.sort_by_key(|(index, _)| *index);
    ranked.into_iter().map(|(_, item)| item).collect()
}
