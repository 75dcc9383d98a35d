//! The methods compared over everyone, and what can be concluded.

use super::charts;
use super::markup::{Row, each, figures_table};
use crate::results::best_by;
use crate::{Gap, Summary};

/// With fewer trials, one more error moves the utility by several percent.
const FEW_TRIALS: usize = 50;

pub(super) fn section(summaries: &[Summary]) -> String {
    let rows: Vec<Row> = summaries.iter().map(|all| (all.method, &all.figures)).collect();
    let is_paired = summaries.iter().flat_map(|all| &all.auc_gap).any(|gap| gap.interval.is_some());
    let titles = ["fit, s", "people", "AUC less the best (95%)"];
    let table = figures_table(&rows, &titles[..2 + usize::from(is_paired)], |index| {
        let Summary { fit_seconds, people, auc_gap, .. } = &summaries[index];
        let gap = if is_paired { gap_cell(auc_gap.as_ref()) } else { String::new() };
        format!("<td>{fit_seconds:.1}</td><td>{people}</td>{gap}")
    });
    let findings = [
        speed(summaries),
        discrimination(summaries),
        honesty(summaries),
        borrowing(summaries),
        caveats(summaries),
    ];
    let findings = each(findings.iter().flatten(), |finding| format!("<li>{finding}</li>"));
    let charts = [charts::accuracy, charts::utility, charts::reliability, charts::stopping];
    let charts = each(charts, |chart| chart(&rows));
    format!("<ul class=\"findings\">{findings}</ul>{table}<div class=\"pair\">{charts}</div>")
}

fn gap_cell(gap: Option<&Gap>) -> String {
    match gap {
        Some(Gap { difference, interval: Some([low, high]), wins, people, .. }) => format!(
            "<td title=\"better for {wins} of {people} people\">{difference:+.3} \
             <span class=\"note\">({low:+.3}, {high:+.3})</span></td>"
        ),
        _ => "<td></td>".to_owned(),
    }
}

fn speed(summaries: &[Summary]) -> Option<String> {
    let Summary { method, figures, .. } = best_by(summaries, |figures| figures.utility)?;
    if figures.utility == 0.0 {
        return Some(
            "No method gets more than half of its selections right, so none can type.".into(),
        );
    }
    Some(format!(
        "<b>{method}</b> types {} {:.1} bit/min, with {:.0}% right after {:.0} flashes a symbol.",
        if summaries.len() > 1 { "fastest:" } else { "at" },
        figures.utility,
        100.0 * figures.right,
        figures.flashes,
    ))
}

fn discrimination(summaries: &[Summary]) -> Option<String> {
    let best = best_by(summaries, |figures| figures.auc).filter(|_| summaries.len() > 1)?;
    let close = names(summaries, |all| all.auc_gap.as_ref().is_some_and(|gap| !gap.is_clear()));
    let lead = match close {
        _ if best.people == 1 => String::new(),
        Some(close) => format!(" Across people, its lead over {close} could be chance."),
        None => " Across people, it is clearly ahead of every other method.".to_owned(),
    };
    Some(format!(
        "<b>{}</b> tells flashes apart best: AUC {:.3}.{lead}",
        best.method, best.figures.auc
    ))
}

fn honesty(summaries: &[Summary]) -> Option<String> {
    let boastful =
        names(summaries, |all| all.figures.claimed > all.figures.right_interval[1] + 1e-9);
    Some(match boastful {
        Some(names) => {
            format!("<b>Overconfident</b>, being right less often than claimed: {names}.")
        }
        None => "No method is clearly overconfident in its selections.".to_owned(),
    })
}

fn borrowing(summaries: &[Summary]) -> Option<String> {
    let borrowers = names(summaries, |all| all.sources > 0)?;
    let most = summaries.iter().map(|all| all.sources).max()?;
    let others = names(summaries, |all| all.sources == 0).map(|names| format!(", unlike {names}"));
    let sources =
        if most == 1 { "one other person".into() } else { format!("{most} other people") };
    Some(format!("{borrowers} could borrow from {sources}{}.", others.unwrap_or_default()))
}

fn caveats(summaries: &[Summary]) -> Option<String> {
    let Summary { people, figures, .. } = summaries.first()?;
    if summaries.iter().any(|other| other.people != *people) {
        return Some(
            "The methods’ figures are of different people, so compare them with care.".into(),
        );
    }
    let trials = figures.trials;
    (trials < FEW_TRIALS).then(|| {
        format!("Accuracy and speed rest on only {trials} trials; the AUC is the steadier guide.")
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
