//! The methods compared over everyone, and what can be concluded.

use maud::{Markup, display, html};

use super::charts;
use super::markup::{Row, figures_table};
use crate::comparison::Gap;
use crate::results::{Summary, best_by};

/// With fewer trials, one more error moves the utility by several percent.
const FEW_TRIALS: usize = 50;

pub(super) fn section(summaries: &[Summary]) -> Markup {
    let rows: Vec<Row> = summaries.iter().map(|all| (all.method, &all.figures)).collect();
    let is_paired = summaries.iter().flat_map(|all| &all.auc_gap).any(|gap| gap.interval.is_some());
    let titles = ["fit, s", "people", "AUC less the best (95%)"];
    let table = figures_table(&rows, &titles[..2 + usize::from(is_paired)], |index| {
        let Summary { fit_seconds, people, auc_gap, .. } = &summaries[index];
        html! {
            td { (format!("{fit_seconds:.1}")) }
            td { (people) }
            @if is_paired { (gap_cell(auc_gap.as_ref())) }
        }
    });
    let findings = [
        speed(summaries),
        discrimination(summaries),
        honesty(summaries),
        borrowing(summaries),
        caveats(summaries),
    ];
    let charts = [charts::accuracy, charts::utility, charts::reliability, charts::stopping];
    html! {
        ul.findings { @for finding in findings.iter().flatten() { li { (finding) } } }
        (table)
        div.pair { @for chart in charts { (chart(&rows)) } }
    }
}

fn gap_cell(gap: Option<&Gap>) -> Markup {
    html! {
        @if let Some(Gap { difference, interval: Some([low, high]), wins, people, .. }) = gap {
            td title={ "better for " (wins) " of " (people) " people" } {
                (format!("{difference:+.3} ")) span.note { (format!("({low:+.3}, {high:+.3})")) }
            }
        } @else {
            td {}
        }
    }
}

fn speed(summaries: &[Summary]) -> Option<Markup> {
    let Summary { method, figures, .. } = best_by(summaries, |figures| figures.utility)?;
    let (utility, right, flashes) = (figures.utility, 100.0 * figures.right, figures.flashes);
    Some(html! {
        @if utility == 0.0 {
            "No method gets more than half of its selections right, so none can type."
        } @else {
            b { (display(method)) }
            @if summaries.len() > 1 { " types fastest: " } @else { " types at " }
            (format!("{utility:.1} bit/min, "))
            (format!("with {right:.0}% right after {flashes:.0} flashes a symbol."))
        }
    })
}

fn discrimination(summaries: &[Summary]) -> Option<Markup> {
    let best = best_by(summaries, |figures| figures.auc).filter(|_| summaries.len() > 1)?;
    let close = names(summaries, |all| all.auc_gap.as_ref().is_some_and(|gap| !gap.is_clear()));
    Some(html! {
        b { (display(best.method)) }
        (format!(" tells flashes apart best: AUC {:.3}.", best.figures.auc))
        @if best.people > 1 {
            @match close {
                Some(close) => { " Across people, its lead over " (close) " could be chance." }
                None => { " Across people, it is clearly ahead of every other method." }
            }
        }
    })
}

fn honesty(summaries: &[Summary]) -> Option<Markup> {
    let boastful =
        names(summaries, |all| all.figures.claimed > all.figures.right_interval[1] + 1e-9);
    Some(html! {
        @if let Some(names) = boastful {
            b { "Overconfident" } ", being right less often than claimed: " (names) "."
        } @else {
            "No method is clearly overconfident in its selections."
        }
    })
}

fn borrowing(summaries: &[Summary]) -> Option<Markup> {
    let borrowers = names(summaries, |all| all.sources > 0)?;
    let most = summaries.iter().map(|all| all.sources).max()?;
    Some(html! {
        (borrowers) " could borrow from "
        @if most == 1 { "one other person" } @else { (most) " other people" }
        @if let Some(others) = names(summaries, |all| all.sources == 0) { ", unlike " (others) }
        "."
    })
}

fn caveats(summaries: &[Summary]) -> Option<Markup> {
    let Summary { people, figures, .. } = summaries.first()?;
    if summaries.iter().any(|other| other.people != *people) {
        return Some(html! {
            "The methods’ figures are of different people, so compare them with care."
        });
    }
    (figures.trials < FEW_TRIALS).then(|| {
        html! {
            "Accuracy and speed rest on only " (figures.trials) " trials; the AUC is the steadier \
             guide."
        }
    })
}

fn names(summaries: &[Summary], is_named: impl Fn(&Summary) -> bool) -> Option<String> {
    let named = summaries.iter().filter(|summary| is_named(summary));
    let names: Vec<String> = named.map(|summary| summary.method.to_string()).collect();
    Some(match names.split_last()? {
        (only, []) => only.clone(),
        (last, others) => format!("{} and {last}", others.join(", ")),
    })
}
