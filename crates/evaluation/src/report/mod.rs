//! The results as one HTML file, with no script and nothing to fetch.

mod bars;
mod chains;
mod charts;
mod cohort;
mod markup;
mod model;
mod overview;
mod plot;
mod scalp;
mod selection;

use maud::{Markup, PreEscaped, display, html};

use self::markup::{figures_table, method_label, prose, simulated_tag};
use crate::results::{Failure, Outcome, Results, distinct};

pub(crate) const OPENING: &str = "<!doctype html>\n<!-- bayespell evaluate -->\n";

impl Results {
    /// The report. `settings` are listed in it, each with its name.
    pub fn to_html(&self, settings: &[(&str, String)]) -> String {
        let (people, summaries) = (self.people(), self.summaries());
        let title = html! {
            "Evaluation of "
            @if let [one] = people[..] { (one) } @else { (people.len()) " people" }
            @if self.outcomes.iter().any(|outcome| outcome.simulated) { " (simulated)" }
        };
        let protocols = distinct(self.outcomes.iter().map(|outcome| outcome.protocol.as_str()));

        let mut sections = vec![("methods", "Methods", overview::section(&summaries))];
        if people.len() > 1 {
            sections.push(("people", "People", cohort::section(self, &summaries)));
        }
        sections.push(("models", "Models", self.models()));
        sections.push(("definitions", "Definitions and settings", definitions(settings)));
        let page = html! {
            (PreEscaped(OPENING))
            html lang="en" {
                (head(&title))
                body {
                    nav {
                        b { "bayespell" }
                        @for (id, name, _) in &sections { a href={ "#" (id) } { (name) } }
                        span.legend { @for all in &summaries { (method_label(all.method)) } }
                    }
                    main {
                        h1 { (title) }
                        p.note { "Each method was " (prose(&protocols.join(", or "))) "." }
                        (self.simulation_notice())
                        (self.failure_notice())
                        @for (id, name, body) in &sections {
                            "\n" section id=(id) { h2 { (name) } (body) }
                        }
                    }
                }
            }
            "\n"
        };
        // Names come from outside, and HTML allows no control character, escaped or not.
        page.into_string().replace(|letter: char| letter.is_control() && letter != '\n', " ")
    }

    fn simulation_notice(&self) -> Markup {
        let simulated = self.outcomes.iter().filter(|outcome| outcome.simulated);
        let names = distinct(simulated.map(|outcome| outcome.person.as_str()));
        html! {
            @if !names.is_empty() {
                p.notice {
                    b { "Simulated data." }
                    " The results of " (names.join(", ")) " rest on simulated EEG, their own or a \
                     source’s. They do not show how real people would do."
                }
            }
        }
    }

    fn failure_notice(&self) -> Markup {
        html! {
            @if !self.failures.is_empty() {
                div.notice.failed {
                    b { "These failed, and are in no figure below." }
                    ul {
                        @for Failure { person, method, message } in &self.failures {
                            li {
                                b { (person) @if let Some(method) = method { ", " (display(method)) } }
                                ": " (prose(message))
                            }
                        }
                    }
                }
            }
        }
    }

    /// One fold-out for each person, and in it one for each method.
    fn models(&self) -> Markup {
        let people = self.people();
        html! {
            @for (index, name) in people.iter().enumerate() {
                @let outcomes = self.of_person(name);
                @let models = html! {
                    @for (i, own) in outcomes.iter().enumerate() { (model::details(own, i == 0)) }
                };
                @if people.len() == 1 {
                    (models)
                } @else {
                    "\n"
                    details.person open[index == 0] {
                        summary {
                            (name) (simulated_tag(&outcomes))
                            " " span.note { (prose(&outcomes[0].protocol)) }
                        }
                        div id={ "person-" (index) } { (own_figures(&outcomes)) (models) }
                    }
                }
            }
        }
    }
}

fn head(title: &Markup) -> Markup {
    html! {
        head {
            meta charset="utf-8";
            meta name="viewport" content="width=device-width, initial-scale=1";
            meta http-equiv="Content-Security-Policy"
                content="default-src 'none'; style-src 'unsafe-inline'";
            style { (PreEscaped(include_str!("style.css"))) }
            title { (title) }
        }
    }
}

fn own_figures(outcomes: &[&Outcome]) -> Markup {
    let rows: Vec<_> = outcomes.iter().map(|own| (own.method, &own.figures)).collect();
    let fit = |index: usize| html! { td { (format!("{:.1}", outcomes[index].fit_seconds)) } };
    html! {
        (figures_table(&rows, &["fit, s"], fit))
        div.pair { (charts::accuracy(&rows)) (charts::reliability(&rows)) }
    }
}

fn definitions(settings: &[(&str, String)]) -> Markup {
    html! {
        div.pair {
            (PreEscaped(include_str!("definitions.html")))
            dl {
                @for (name, value) in settings { dt { (name) } dd { (value) } }
                dt { "version" } dd { (env!("CARGO_PKG_VERSION")) }
            }
        }
    }
}
