//! The charts that set methods side by side, for one person or for everyone.

use maud::Markup;

use super::markup::{Row, Style, figure};
use super::plot::{Axis, GUIDE, Plot, SIZE};
use crate::figures::{AfterSequences, Bin};

pub(super) fn accuracy(rows: &[Row]) -> Markup {
    let plot = curves(rows, Axis::exact(0.0, 1.0, 5, "symbols right"), |after| after.accuracy);
    let title = "Accuracy by sequences.";
    figure(title, "Without dynamic stopping.", plot.finish(title))
}

pub(super) fn utility(rows: &[Row]) -> Markup {
    let fixed =
        rows.iter().flat_map(|(_, figures)| &figures.by_sequences).map(|after| after.utility);
    let values = fixed.chain(rows.iter().map(|(_, figures)| figures.utility * 1.03)).chain([0.0]);
    let mut plot = curves(rows, Axis::around(values, 6, "utility, bit/min"), |after| after.utility);
    for (method, figures) in rows {
        let tip = format!("{method} with dynamic stopping: {:.1} bit/min", figures.utility);
        plot.marker((figures.sequences, figures.utility), Style::of(*method), "hollow", &tip);
    }
    let title = "Typing speed.";
    figure(title, "Hollow markers are dynamic stopping, at its mean length.", plot.finish(title))
}

fn curves(rows: &[Row], y: Axis, value: fn(&AfterSequences) -> f64) -> Plot {
    let lengths =
        rows.iter().map(|(_, all)| all.by_sequences.len().max(all.sequences.round() as usize));
    let mut plot = Plot::new(SIZE, Axis::counting(lengths.max().unwrap_or(1), "sequences"), y);
    for (method, figures) in rows.iter().rev() {
        let style = Style::of(*method);
        let points =
            figures.by_sequences.iter().map(|after| (after.sequences as f64, value(after)));
        plot.line(points.clone(), style.colour, "curve");
        for (x, y) in points {
            plot.marker((x, y), style, "small", &format!("{method} after {x}: {y:.3}"));
        }
    }
    plot
}

pub(super) fn reliability(rows: &[Row]) -> Markup {
    let axis = |title| Axis::exact(0.0, 1.0, 5, title);
    let mut plot = Plot::new(SIZE, axis("probability claimed"), axis("share right"));
    plot.line([(0.0, 0.0), (1.0, 1.0)], GUIDE, "guide");
    for (method, figures) in rows.iter().rev() {
        let (style, bins) = (Style::of(*method), &figures.reliability);
        plot.line(bins.iter().map(|bin| (bin.claimed, bin.right)), style.colour, "curve");
        for Bin { claimed, right, count } in bins {
            let tip = format!("{method}: claimed {claimed:.3}, right {right:.3} of {count}");
            plot.marker((*claimed, *right), style, if *count < 30 { "small" } else { "" }, &tip);
        }
    }
    let note = "The leading symbol after each sequence. Below the diagonal is overconfident; \
                small markers rest on under 30 cases.";
    figure("Reliability.", note, plot.finish("Reliability"))
}

pub(super) fn stopping(rows: &[Row]) -> Markup {
    let names: Vec<String> = rows.iter().map(|(method, _)| method.to_string()).collect();
    let values =
        rows.iter().flat_map(|(_, figures)| [figures.right_interval[0], figures.claimed, 1.0]);
    let x = Axis::around(values, 6, "share of trials");
    let mut plot = Plot::new(SIZE, x, Axis::rows(names.iter().map(String::as_str)));
    for (row, (method, figures)) in (0..).map(f64::from).zip(rows) {
        let (style, [low, high]) = (Style::of(*method), figures.right_interval);
        plot.line([(low, row), (high, row)], style.colour, "curve");
        plot.marker(
            (figures.claimed, row),
            style,
            "hollow",
            &format!("claimed {:.3}", figures.claimed),
        );
        let tip = format!("right {:.3} ({low:.3} to {high:.3})", figures.right);
        plot.marker((figures.right, row), style, "", &tip);
    }
    let note = "The share right with its 95% interval. The hollow marker is what the method \
                claimed: it should not lie beyond the line’s right end.";
    figure("Dynamic stopping.", note, plot.finish("Dynamic stopping"))
}
