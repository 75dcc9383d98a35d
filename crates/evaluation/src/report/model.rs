//! What one fit found.

use bayespell_inference::{Band, Report, Responses, SourceMatch};

use super::charts::{GUIDE, SIZE};
use super::markup::{Style, each, escape, figure, method_label, prose};
use super::plot::{Axis, Plot};
use super::{chains, scalp, selection};
use crate::{Findings, Outcome};

pub(super) const PANEL: (f64, f64) = (210.0, 120.0);
const MOST_RESPONSES: usize = 20;
const MOST_BARS: usize = 16;

pub(super) fn details(outcome: &Outcome, open: bool) -> String {
    let Findings { report, labels, step, .. } = &outcome.findings;
    let Report { trials, flashes, variant, .. } = report;
    let colour = Style::of(outcome.method).colour;
    let variant = variant
        .as_ref()
        .map(|variant| format!("; variant: {}", escape(variant)))
        .unwrap_or_default();
    let tag = match outcome.warnings.len() {
        0 => String::new(),
        1 => " <span class=\"tag\">1 warning</span>".to_owned(),
        count => format!(" <span class=\"tag\">{count} warnings</span>"),
    };
    format!(
        "\n<details{}><summary>{} <span class=\"note\">fitted to {trials} symbols, {flashes} \
         flashes{variant}</span>{tag}</summary>{}{}<div class=\"pair\">{}{}{}</div>{}</details>",
        if open { " open" } else { "" },
        method_label(outcome.method),
        each(&outcome.warnings, |warning| format!("<p class=\"notice\">{}</p>", prose(warning))),
        each(&report.responses, |all| responses(all, *step, colour)),
        patterns(&report.patterns, labels, colour),
        matches(&report.sources, colour),
        each(&report.selection, |found| selection::figures(found, labels, *step, colour)),
        chains::diagnostics(&report.convergence),
    )
}

fn responses(all: &Responses, step: f64, colour: &str) -> String {
    let channels = all.names.iter().zip(all.target.iter().zip(&all.non_target));
    let shown = largest(channels, MOST_RESPONSES, |(_, (target, other))| {
        target.mean.iter().zip(&other.mean).map(|(a, b)| f64::from(a - b).powi(2)).sum()
    });

    let bands = || shown.iter().flat_map(|(_, (target, other))| [target, other]);
    let values = bands().flat_map(|band| band.lower.iter().chain(&band.upper));
    let (low, high) = values.fold((0.0, 0.0), |(low, high), &y| (y.min(low), y.max(high)));
    let y = Axis::exact(low.into(), high.into(), 5, "");
    let samples = bands().map(|band| band.mean.len()).max().unwrap_or(0);
    let x = Axis::exact(0.0, 1000.0 * step * (samples as f64 - 1.0), 4, "");
    let panels = each(&shown, |(name, (target, other))| {
        let mut plot = Plot::new(PANEL, x.clone(), y.clone());
        draw_band(&mut plot, other, step, GUIDE);
        draw_band(&mut plot, target, step, colour);
        format!("<div><b>{}</b>{}</div>", escape(name), plot.finish(name))
    });
    let mut note = format!(
        "To <b style=\"color:{colour}\">targets</b> and to <b style=\"color:{GUIDE}\">other \
         flashes</b>, with 95% credible bands: standard deviations of the EEG against \
         milliseconds after the flash."
    );
    if shown.len() < all.names.len() {
        note += &format!(" The {} largest of {} are shown.", shown.len(), all.names.len());
    }
    figure("Responses.", &note, &format!("<div class=\"panels\">{panels}</div>"))
}

fn draw_band(plot: &mut Plot, band: &Band, step: f64, colour: &str) {
    let curve = |values: &[f32]| -> Vec<_> {
        (0..)
            .zip(values)
            .map(|(sample, &y)| (1000.0 * step * f64::from(sample), y.into()))
            .collect()
    };
    let outline = curve(&band.lower).into_iter().chain(curve(&band.upper).into_iter().rev());
    plot.area(outline, &format!("{colour}38"));
    plot.line(curve(&band.mean), colour, "thin");
}

fn patterns(patterns: &[Vec<f32>], labels: &[String], colour: &str) -> String {
    if patterns.is_empty() {
        return String::new();
    }
    let maps: Option<String> = patterns.iter().map(|pattern| scalp::map(labels, pattern)).collect();
    if let Some(maps) = maps {
        let note = "Strongest first. Red is positive, blue negative.";
        return figure("Spatial patterns.", note, &format!("<div class=\"maps\">{maps}</div>"));
    }
    each((1..).zip(patterns), |(number, pattern)| {
        let weights = labels.iter().cloned().zip(pattern.iter().map(|&value| value.into()));
        let x = Axis::around(pattern.iter().map(|&value| value.into()).chain([0.0]), 6, "weight");
        bars(&format!("Spatial pattern {number}."), "By channel.", weights.collect(), x, colour)
    })
}

fn matches(sources: &[SourceMatch], colour: &str) -> String {
    let values = sources.iter().map(|source| (source.name.clone(), source.probability)).collect();
    let note = "That a source’s response matches this person’s.";
    bars("Match probabilities.", note, values, Axis::exact(0.0, 1.0, 5, ""), colour)
}

/// The largest of some named values; nothing if there are none.
pub(super) fn bars(
    title: &str,
    note: &str,
    values: Vec<(String, f64)>,
    x: Axis,
    colour: &str,
) -> String {
    let (mut note, count) = (note.to_owned(), values.len());
    if count == 0 {
        return String::new();
    } else if count > MOST_BARS {
        note += &format!(" The {MOST_BARS} largest of {count}.");
    }
    let values = largest(values, MOST_BARS, |(_, value)| value.abs());
    let y = Axis::rows(values.iter().map(|(name, _)| name.as_str()));
    let mut plot = Plot::new((SIZE.0, 46.0 + 17.0 * values.len() as f64), x, y);
    for (row, (name, value)) in (0..).map(f64::from).zip(&values) {
        plot.block((0.0, row - 0.34), (*value, row + 0.34), colour, &format!("{name}: {value:.2}"));
    }
    figure(title, &note, &plot.finish(title))
}

/// The `most` items of the largest size, in their own order.
fn largest<T>(items: impl IntoIterator<Item = T>, most: usize, size: impl Fn(&T) -> f64) -> Vec<T> {
    let mut ranked: Vec<(usize, T)> = items.into_iter().enumerate().collect();
    ranked.sort_by(|a, b| size(&b.1).total_cmp(&size(&a.1)));
    ranked.truncate(most);
    ranked.sort_by_key(|(index, _)| *index);
    ranked.into_iter().map(|(_, item)| item).collect()
}
