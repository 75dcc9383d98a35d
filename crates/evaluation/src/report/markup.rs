//! Pieces of HTML that every part of the report uses.

use bayespell_inference::Method;
use maud::{Markup, Render, display, html};

use crate::figures::Figures;
use crate::results::Outcome;
use crate::table::{COLUMNS, Column};

/// One method's figures, of a person or pooled.
pub(super) type Row<'a> = (Method, &'a Figures);

/// A message, with what stands between backticks set as code.
pub(super) fn prose(text: &str) -> Markup {
    if text.matches('`').count() % 2 == 1 {
        return text.render();
    }
    html! {
        @for (index, part) in text.split('`').enumerate() {
            @if index % 2 == 0 { (part) } @else { code { (part) } }
        }
    }
}

/// The end of a long name, which tells more of a path than its start.
pub(super) fn shorten(name: &str, most: usize) -> String {
    match name.chars().count().checked_sub(most) {
        Some(excess @ 1..) => ['…'].into_iter().chain(name.chars().skip(excess + 1)).collect(),
        _ => name.to_owned(),
    }
}

pub(super) fn simulated_tag(outcomes: &[&Outcome]) -> Markup {
    html! { @if outcomes.iter().any(|own| own.simulated) { " " span.tag { "simulated" } } }
}

pub(super) fn figure(title: &str, note: impl Render, body: Markup) -> Markup {
    html! { figure { figcaption { b { (title) } " " (note) } (body) } }
}

/// A colour (Okabe and Ito's, which the colour-blind tell apart) and a marker centred on 0,0.
#[derive(Clone, Copy)]
pub(super) struct Style {
    pub(super) colour: &'static str,
    pub(super) marker: &'static str,
}

impl Style {
    /// Both lists are gone round, and as their lengths differ, 35 methods get a style each.
    const COLOURS: [&str; 7] =
        ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#4a4f57", "#d55e00", "#56b4e9"];
    const MARKERS: [&str; 5] = [
        "M-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0",
        "M-3.5-3.5h7v7h-7z",
        "M0-5l5 5-5 5-5-5z",
        "M0-5l4.8 8.5h-9.6z",
        "M0 5l4.8-8.5h-9.6z",
    ];

    /// A method looks the same in every report, whichever others are in it.
    pub(super) fn of(method: Method) -> Self {
        let place = method as usize;
        Self {
            colour: Self::COLOURS[place % Self::COLOURS.len()],
            marker: Self::MARKERS[place % Self::MARKERS.len()],
        }
    }
}

pub(super) fn method_label(method: Method) -> Markup {
    let Style { colour, marker } = Style::of(method);
    html! {
        span.method {
            svg viewBox="-6 -6 12 12" aria-hidden="true" { path d=(marker) fill=(colour) {} }
            (display(method))
        }
    }
}

/// White at 0, deep blue at 1 and deep red at -1.
pub(super) fn shade(value: f64) -> String {
    let deepest = if value < 0.0 { [178.0, 40.0, 35.0] } else { [15.0, 85.0, 160.0] };
    let depth = value.abs().min(1.0);
    let [red, green, blue] = deepest.map(|end: f64| (255.0 + depth * (end - 255.0)) as u8);
    format!("#{red:02x}{green:02x}{blue:02x}")
}

/// A cell shaded by a value from 0 to 1.
pub(super) fn shaded_cell(value: f64, text: &str) -> Markup {
    let ink = if value > 0.65 { ";color:#fff" } else { "" };
    html! { td style={ "background:" (shade(value.max(0.0))) (ink) } { (text) } }
}

/// `header` and `body` are rows.
pub(super) fn table(class: &str, header: Markup, body: Markup) -> Markup {
    html! { div.scroll { table class=(class) { thead { (header) } tbody { (body) } } } }
}

/// A row for each method, the best of each column in bold. `more` gives a row's further cells.
pub(super) fn figures_table(
    rows: &[Row],
    titles: &[&str],
    more: impl Fn(usize) -> Markup,
) -> Markup {
    let titles = COLUMNS.iter().map(|column| column.title).chain(titles.iter().copied());
    let is_best = |column: &Column, own: &Figures| {
        let merit = |figures: &Figures| column.direction * (column.value)(figures);
        rows.iter().all(|(_, other)| merit(own) >= merit(other))
            && rows.iter().any(|(_, other)| merit(own) > merit(other))
    };
    let header = html! { tr { th { "method" } @for title in titles { th { (title) } } } };
    let body = html! {
        @for (index, (method, own)) in rows.iter().enumerate() {
            tr {
                th { (method_label(*method)) }
                @for column in &COLUMNS {
                    td class=[is_best(column, own).then_some("best")] { (column.text(own)) }
                }
                (more(index))
            }
        }
    };
    table("figures", header, body)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn no_message_becomes_markup(text in "[<>&\"'`a語\n]{0,20}") {
            let allowed = ["<code>", "</code>", "&lt;", "&gt;", "&amp;", "&quot;"];
            let rest = allowed.iter().fold(prose(&text).0, |rest, known| rest.replace(known, ""));
            prop_assert!(!rest.contains(['<', '>', '"', '&']));
        }

        #[test]
        fn a_name_is_shortened_to_its_end(name in "[a語/]{0,20}", most in 1..9_usize) {
            let short = shorten(&name, most);
            prop_assert_eq!(short.chars().count(), name.chars().count().min(most));
            prop_assert!(name.ends_with(short.trim_start_matches('…')));
        }
    }
}
