//! What one fit found.

use bayespell_inference::{Band, Report, Responses, SourceMatch};
use maud::{Markup, html};

use super::bars::{bars, largest};
use super::markup::{Style, figure, method_label, prose};
use super::plot::{Axis, GUIDE, PANEL, Plot};
use super::{chains, scalp, selection};
use crate::results::{Findings, Outcome};

const MOST_RESPONSES: usize = 20;

pub(super) fn details(outcome: &Outcome, open: bool) -> Markup {
    let Findings { report, labels, step, .. } = &outcome.findings;
    let Report { trials, flashes, variant, .. } = report;
    let colour = Style::of(outcome.method).colour;
    html! {
        "\n"
        details open[open] {
            summary {
                (method_label(outcome.method)) " "
                span.note {
                    "fitted to " (trials) " symbols, " (flashes) " flashes"
                    @if let Some(variant) = variant { "; variant: " (variant) }
                }
                @match outcome.warnings.len() {
                    0 => {}
                    1 => { " " span.tag { "1 warning" } }
                    count => { " " span.tag { (count) " warnings" } }
                }
            }
            @for warning in &outcome.warnings { p.notice { (prose(warning)) } }
            @if let Some(all) = &report.responses { (responses(all, *step, colour)) }
            div.pair {
                (patterns(&report.patterns, labels, colour))
                (matches(&report.sources, colour))
                @if let Some(found) = &report.selection {
                    (selection::figures(found, labels, *step, colour))
                }
            }
            (chains::diagnostics(&report.convergence))
        }
    }
}

fn responses(all: &Responses, step: f64, colour: &str) -> Markup {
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
    let panel = |name: &str, target, other| {
        let mut plot = Plot::new(PANEL, x.clone(), y.clone());
        draw_band(&mut plot, other, step, GUIDE);
        draw_band(&mut plot, target, step, colour);
        html! { div { b { (name) } (plot.finish(name)) } }
    };
    let note = html! {
        "To " b style={ "color:" (colour) } { "targets" }
        " and to " b style={ "color:" (GUIDE) } { "other flashes" }
        ", with 95% credible bands: standard deviations of the EEG against milliseconds after the \
         flash."
        @if shown.len() < all.names.len() {
            " The " (shown.len()) " largest of " (all.names.len()) " are shown."
        }
    };
    let panels = html! {
        div.panels { @for (name, (target, other)) in &shown { (panel(name, target, other)) } }
    };
    figure("Responses.", note, panels)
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

fn patterns(patterns: &[Vec<f32>], labels: &[String], colour: &str) -> Markup {
    if patterns.is_empty() {
        return Markup::default();
    }
    let maps: Option<Vec<Markup>> =
        patterns.iter().map(|pattern| scalp::map(labels, pattern)).collect();
    if let Some(maps) = maps {
        let note = "Strongest first. Red is positive, blue negative.";
        return figure(
            "Spatial patterns.",
            note,
            html! { div.maps { @for map in maps { (map) } } },
        );
    }
    let charts = (1..).zip(patterns).map(|(number, pattern)| {
        let weights = labels.iter().cloned().zip(pattern.iter().map(|&value| value.into()));
        let x = Axis::around(pattern.iter().map(|&value| value.into()).chain([0.0]), 6, "weight");
        bars(&format!("Spatial pattern {number}."), "By channel.", weights.collect(), x, colour)
    });
    html! { @for chart in charts { (chart) } }
}

fn matches(sources: &[SourceMatch], colour: &str) -> Markup {
    let values = sources.iter().map(|source| (source.name.clone(), source.probability)).collect();
    let note = "That a source’s response matches this person’s.";
    bars("Match probabilities.", note, values, Axis::exact(0.0, 1.0, 5, ""), colour)
}
