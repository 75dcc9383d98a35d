//! Every person beside every other: what a mean hides.

use bayespell_inference::Method;

use super::charts::SIZE;
use super::markup::{
    SIMULATED, Style, each, escape, figure, method_label, shaded_cell, shorten, table,
};
use super::plot::{Axis, Plot};
use crate::results::distinct;
use crate::table::{AUC, Column, UTILITY};
use crate::{Results, Summary};

const NO_CELL: &str = "<td></td>";

pub(super) fn section(results: &Results, summaries: &[Summary]) -> String {
    let methods: Vec<Method> = summaries.iter().map(|summary| summary.method).collect();
    format!(
        "<div class=\"pair\">{}{}</div>{}<div class=\"pair\">{}</div>",
        figure("AUC", "of single flashes.", &dots(results, &AUC, "AUC")),
        figure(
            "Typing speed",
            "with dynamic stopping.",
            &dots(results, &UTILITY, "utility, bit/min")
        ),
        overall(results, &methods),
        each(methods.iter().copied(), |method| matches(results, method)),
    )
}

fn dots(results: &Results, column: &Column, title: &'static str) -> String {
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

fn overall(results: &Results, methods: &[Method]) -> String {
    let header =
        each(methods, |method| format!("<th colspan=\"3\">{}</th>", method_label(*method)));
    let columns = "<th>AUC</th><th>right</th><th>flashes</th>".repeat(methods.len());
    let rows = each(results.people().into_iter().enumerate(), |(index, person)| {
        let cells = each(methods, |&method| match results.find(person, method) {
            Some(own) => format!(
                "{}<td>{:.2}</td><td>{:.0}</td>",
                shaded_cell(1.2 * (own.figures.auc - 0.6), &AUC.text(&own.figures)),
                own.figures.right,
                own.figures.flashes
            ),
            None => "<td colspan=\"3\" class=\"note\">failed</td>".to_owned(),
        });
        let is_simulated = results.of_person(person).iter().any(|own| own.simulated);
        let tag = if is_simulated { SIMULATED } else { "" };
        format!("<tr><th><a href=\"#person-{index}\">{}</a>{tag}</th>{cells}</tr>", escape(person))
    });
    let table =
        table("people", &format!("<th></th>{header}</tr><tr><th>person</th>{columns}"), &rows);
    figure("Every result.", "A name leads to that person’s models.", &table)
}

/// Nothing for a method that has no sources.
fn matches(results: &Results, method: Method) -> String {
    let outcomes = results.of_method(method);
    let found = outcomes.iter().flat_map(|own| &own.findings.report.sources);
    let mut sources = distinct(found.map(|source| source.name.as_str()));
    if sources.is_empty() {
        return String::new();
    }
    let people = results.people();
    sources
        .sort_by_key(|name| people.iter().position(|person| person == name).unwrap_or(usize::MAX));
    let name = |name: &str| {
        format!("<th title=\"{}\"><span>{}</span></th>", escape(name), shorten(name, 14))
    };
    let rows = each(&outcomes, |own| {
        let cells = each(&sources, |name| {
            let source = own.findings.report.sources.iter().find(|source| source.name == *name);
            source.map_or(NO_CELL.to_owned(), |source| {
                shaded_cell(source.probability, &format!("{:.0}", 100.0 * source.probability))
            })
        });
        format!("<tr>{}{cells}</tr>", name(&own.person))
    });
    let table = table("matrix", &format!("<th></th>{}", each(sources, name)), &rows);
    let note = "The probability, in percent, that a row’s person matches a column’s source.";
    figure(&format!("Matches in {method}."), note, &table)
}
