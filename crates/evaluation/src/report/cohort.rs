//! Every person beside every other: what a mean hides.

use bayespell_inference::{Method, SourceMatch};
use maud::{Markup, html};

use super::markup::{Style, figure, method_label, shaded_cell, shorten, simulated_tag, table};
use super::plot::{Axis, Plot, SIZE};
use crate::results::{Results, Summary, distinct};
use crate::table::{AUC, Column, UTILITY};

pub(super) fn section(results: &Results, summaries: &[Summary]) -> Markup {
    let methods: Vec<Method> = summaries.iter().map(|summary| summary.method).collect();
    let speeds = dots(results, &UTILITY, "utility, bit/min");
    html! {
        div.pair {
            (figure("AUC", "of single flashes.", dots(results, &AUC, "AUC")))
            (figure("Typing speed", "with dynamic stopping.", speeds))
        }
        (overall(results, &methods))
        div.pair { @for &method in &methods { (matches(results, method)) } }
    }
}

fn dots(results: &Results, column: &Column, title: &'static str) -> Markup {
    let people = results.people();
    let x = Axis::around(results.outcomes.iter().map(|own| (column.value)(&own.figures)), 7, title);
    let size = (SIZE.0, 50.0 + 25.0 * people.len() as f64);
    let mut plot = Plot::new(size, x, Axis::rows(people.iter().copied()));
    for (row, person) in (0..).map(f64::from).zip(&people) {
        let outcomes = results.of_person(person);
        for (place, own) in (0..).map(f64::from).zip(&outcomes) {
            // Staggered, so that equal results do not hide each other.
            let row = row + 0.13 * (place - (outcomes.len() - 1) as f64 / 2.0);
            let tip = format!("{person}, {}: {}", own.method, column.text(&own.figures));
            plot.marker(((column.value)(&own.figures), row), Style::of(own.method), "", &tip);
        }
    }
    plot.finish(title)
}

fn overall(results: &Results, methods: &[Method]) -> Markup {
    let header = html! {
        tr { th {} @for &method in methods { th colspan="3" { (method_label(method)) } } }
        tr { th { "person" } @for _ in methods { th { "AUC" } th { "right" } th { "flashes" } } }
    };
    let rows = html! {
        @for (index, person) in results.people().into_iter().enumerate() {
            tr {
                th {
                    a href={ "#person-" (index) } { (person) }
                    (simulated_tag(&results.of_person(person)))
                }
                @for &method in methods {
                    @if let Some(own) = results.find(person, method) {
                        (shaded_cell(1.2 * (own.figures.auc - 0.6), &AUC.text(&own.figures)))
                        td { (format!("{:.2}", own.figures.right)) }
                        td { (format!("{:.0}", own.figures.flashes)) }
                    } @else {
                        td.note colspan="3" { "failed" }
                    }
                }
            }
        }
    };
    figure("Every result.", "A name leads to that person’s models.", table("people", header, rows))
}

/// Nothing for a method that has no sources.
fn matches(results: &Results, method: Method) -> Markup {
    let outcomes = results.of_method(method);
    let found = outcomes.iter().flat_map(|own| &own.findings.report.sources);
    let mut sources = distinct(found.map(|source| source.name.as_str()));
    if sources.is_empty() {
        return Markup::default();
    }
    let people = results.people();
    sources
        .sort_by_key(|name| people.iter().position(|person| person == name).unwrap_or(usize::MAX));
    let heading = |name: &str| html! { th title=(name) { span { (shorten(name, 14)) } } };
    let header = html! { tr { th {} @for name in &sources { (heading(name)) } } };
    let rows = html! {
        @for own in &outcomes {
            tr {
                (heading(&own.person))
                @for name in &sources {
                    @match own.findings.report.sources.iter().find(|source| source.name == *name) {
                        Some(SourceMatch { probability, .. }) => {
                            (shaded_cell(*probability, &format!("{:.0}", 100.0 * probability)))
                        }
                        None => { td {} }
                    }
                }
            }
        }
    };
    let note = "The probability, in percent, that a row’s person matches a column’s source.";
    figure(&format!("Matches in {method}."), note, table("matrix", header, rows))
}
