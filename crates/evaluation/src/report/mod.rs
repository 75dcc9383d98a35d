//! The results as one HTML file, with no script and nothing to fetch.

mod chains;
mod charts;
mod cohort;
mod markup;
mod model;
mod overview;
mod plot;
mod scalp;
mod selection;

use self::markup::{each, escape, figures_table, method_label, prose};
use crate::results::distinct;
use crate::{Failure, Outcome, Results};

pub(crate) const OPENING: &str = "<!doctype html>\n<!-- bayespell evaluate -->\n";
const HEAD: &str = concat!(
    r#"<html lang="en"><head><meta charset="utf-8">"#,
    r#"<meta name="viewport" content="width=device-width, initial-scale=1">"#,
    r#"<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">"#,
    "<style>",
    include_str!("style.css"),
    "</style>",
);

impl Results {
    /// The report. `settings` are listed in it, each with its name.
    pub fn to_html(&self, settings: &[(&str, String)]) -> String {
        let (people, summaries) = (self.people(), self.summaries());
        let is_simulated = self.outcomes.iter().any(|outcome| outcome.simulated);
        let who =
            if let [one] = people[..] { escape(one) } else { format!("{} people", people.len()) };
        let title =
            format!("Evaluation of {who}{}", if is_simulated { " (simulated)" } else { "" });
        let protocols = distinct(self.outcomes.iter().map(|outcome| outcome.protocol.as_str()));

        let mut sections = vec![("methods", "Methods", overview::section(&summaries))];
        if people.len() > 1 {
            sections.push(("people", "People", cohort::section(self, &summaries)));
        }
        sections.push(("models", "Models", self.models()));
        sections.push(("definitions", "Definitions and settings", definitions(settings)));
        let links = each(&sections, |(id, name, _)| format!(r##"<a href="#{id}">{name}</a>"##));
        let sections = each(&sections, |(id, name, body)| {
            format!("\n<section id=\"{id}\"><h2>{name}</h2>{body}</section>")
        });
        format!(
            "{OPENING}{HEAD}<title>{title}</title></head><body>\n\
             <nav><b>bayespell</b>{links}<span class=\"legend\">{legend}</span></nav><main>\
             <h1>{title}</h1><p class=\"note\">Each method was {protocols}.</p>{notices}{sections}\n\
             </main></body></html>\n",
            legend = each(&summaries, |summary| method_label(summary.method)),
            protocols = prose(&protocols.join(", or ")),
            notices = self.simulation_notice() + &self.failure_notice(),
        )
    }

    fn simulation_notice(&self) -> String {
        let simulated = self.outcomes.iter().filter(|outcome| outcome.simulated);
        let names = distinct(simulated.map(|outcome| outcome.person.as_str()));
        if names.is_empty() {
            return String::new();
        }
        format!(
            "<p class=\"notice\"><b>Simulated data.</b> The results of {} rest on simulated EEG, \
             their own or a source’s. They do not show how real people would do.</p>",
            escape(&names.join(", "))
        )
    }

    fn failure_notice(&self) -> String {
        if self.failures.is_empty() {
            return String::new();
        }
        let items = each(&self.failures, |Failure { person, method, message }| {
            let method = method.map(|method| format!(", {method}")).unwrap_or_default();
            format!("<li><b>{}{method}</b>: {}</li>", escape(person), prose(message))
        });
        format!(
            "<div class=\"notice failed\"><b>These failed, and are in no figure below.</b>\
             <ul>{items}</ul></div>"
        )
    }

    /// One fold-out for each person, and in it one for each method.
    fn models(&self) -> String {
        let people = self.people();
        let person = |(index, name): (usize, &&str)| {
            let outcomes = self.of_person(name);
            let models = each(outcomes.iter().enumerate(), |(i, own)| model::details(own, i == 0));
            if people.len() == 1 {
                return models;
            }
            let tag = if outcomes.iter().any(|own| own.simulated) { markup::SIMULATED } else { "" };
            format!(
                "\n<details class=\"person\"{}><summary>{}{tag} <span class=\"note\">{}</span></summary>\
                 <div id=\"person-{index}\">{}{models}</div></details>",
                if index == 0 { " open" } else { "" },
                escape(name),
                prose(&outcomes[0].protocol),
                own_figures(&outcomes),
            )
        };
        each(people.iter().enumerate(), person)
    }
}

fn own_figures(outcomes: &[&Outcome]) -> String {
    let rows: Vec<_> = outcomes.iter().map(|own| (own.method, &own.figures)).collect();
    let fit = |index: usize| format!("<td>{:.1}</td>", outcomes[index].fit_seconds);
    let table = figures_table(&rows, &["fit, s"], fit);
    format!(
        "{table}<div class=\"pair\">{}{}</div>",
        charts::accuracy(&rows),
        charts::reliability(&rows)
    )
}

fn definitions(settings: &[(&str, String)]) -> String {
    let settings = each(settings, |(name, value)| {
        format!("<dt>{}</dt><dd>{}</dd>", escape(name), escape(value))
    });
    format!(
        "<div class=\"pair\">{}<dl>{settings}<dt>version</dt><dd>{}</dd></dl></div>",
        include_str!("definitions.html"),
        env!("CARGO_PKG_VERSION"),
    )
}
