//! Repeats the papers' simulation studies, and prints Markdown tables.
//!
//! Usage: `studies [REPLICATES] [bsm|si-rtgp|rsvp]`. `scripts/studies` runs it.

mod scenarios;

use std::error::Error;

use bayespell_numerics::random::{Generator, generator};
use bayespell_numerics::statistics::{mean, variance};
use bayespell_published::{
    Fitted, Link, PublishedError, RdaLearner, SiRtgpSettings, Variant, fit_bsm_paper, fit_rda,
    fit_si_rtgp, fit_swlda,
};
use rand::RngExt;
use rayon::prelude::*;

use self::scenarios::{MATCHED, Person, Session, TRUE_PAIRS, UNMATCHED, accuracy};

const SEED: u64 = 1;
const DRAWS: usize = 100;
/// The papers spell a phrase of this length.
const PHRASE: usize = 19;

type Figures = Result<Vec<f64>, PublishedError>;

fn main() -> Result<(), Box<dyn Error>> {
    let mut arguments = std::env::args().skip(1);
    let replicates: u64 = arguments.next().map_or(Ok(20), |count| count.parse())?;
    let only = arguments.next();
    let studies: [(_, fn(u64) -> _); 3] =
        [("bsm", signal_matching), ("si-rtgp", interactions), ("rsvp", half_calibration)];
    println!("Simulated data: mean (standard deviation) of {replicates} replicates.");
    for (name, study) in studies {
        if only.as_ref().is_none_or(|only| only == name) {
            study(replicates)?;
        }
    }
    Ok(())
}

fn heading(title: &str, columns: &[&str]) {
    println!("\n{title}\n\n| {} |\n{}|", columns.join(" | "), "|---".repeat(columns.len()));
}

fn row(
    name: &str,
    replicates: u64,
    replicate: impl Fn(&mut Generator) -> Figures + Sync,
) -> Result<(), PublishedError> {
    let run = |index| replicate(&mut generator(SEED, index));
    let results = (0..replicates).into_par_iter().map(run).collect::<Result<Vec<_>, _>>()?;
    let cell = |column: usize| {
        let values: Vec<f64> = results.iter().map(|figures| figures[column]).collect();
        format!("{:.2} ({:.2})", mean(&values), variance(&values).sqrt())
    };
    let cells: Vec<String> = (0..results.first().map_or(0, Vec::len)).map(cell).collect();
    println!("| {name} | {} |", cells.join(" | "));
    Ok(())
}

fn signal_matching(replicates: u64) -> Result<(), PublishedError> {
    let montages = [
        ("two channels", scenarios::multi_channel_groups()),
        ("one channel", scenarios::single_channel_groups()),
    ];
    for (montage, groups) in montages {
        heading(
            &format!("BSM, {montage}: mean Z of the sources; test sequences to reach 95%"),
            &["case, sequences", "Z 1-2", "Z 3-4", "Z 5-6", "mixture", "bsm", "reference", "swlda"],
        );
        for (name, case) in [("matched", MATCHED), ("unmatched", UNMATCHED)] {
            for sequences in [1, 2, 4] {
                let replicate = |generator: &mut _| matching(&groups, case, sequences, generator);
                row(&format!("{name}, {sequences}"), replicates, replicate)?;
            }
        }
    }
    Ok(())
}

fn matching(
    groups: &[Person; 3],
    case: [usize; 6],
    sequences: usize,
    generator: &mut Generator,
) -> Figures {
    let test = groups[0].spell(PHRASE, 10, generator);
    let own = groups[0].spell(3, sequences, generator);
    let sources = scenarios::sources(groups, case, generator);
    let (sources, seed) = (sources.each_ref().map(Session::training), generator.random());
    let fit = |variant| {
        let settings = scenarios::simulation_settings(variant);
        fit_bsm_paper(&own.training(), &sources, &settings, DRAWS, seed, &|_| ())
    };
    let (mixture, bsm) = (fit(Variant::Mixture)?, fit(Variant::Bsm)?);
    let mut figures: Vec<f64> = (bsm.report.sources.chunks(2))
        .map(|two| (two[0].probability + two[1].probability) / 2.0)
        .collect();
    for fitted in [mixture, bsm, fit(Variant::Reference)?, fit_swlda(&own.training())?] {
        let scores = test.scores(&fitted.scorer);
        figures
            .push((1..10).find(|&used| accuracy(&scores, 10, used) >= 0.95).unwrap_or(10) as f64);
    }
    Ok(figures)
}

fn interactions(replicates: u64) -> Result<(), PublishedError> {
    heading(
        "SI-RTGP: accuracy after 5 sequences; what probit with interactions selects",
        &[
            "correlation difference",
            "swlda",
            "logit",
            "logit, interactions",
            "probit",
            "probit, interactions",
            "true pairs",
            "other pairs",
            "ESWR",
            "EEWR",
        ],
    );
    for difference in [0.0, 0.15] {
        let person = scenarios::interacting_person(difference);
        row(&difference.to_string(), replicates, |generator| regressions(&person, generator))?;
    }
    Ok(())
}

fn regressions(person: &Person, generator: &mut Generator) -> Figures {
    let (own, test) = (person.spell(PHRASE, 5, generator), person.spell(200, 5, generator));
    let mut fits = vec![fit_swlda(&own.training())?];
    for link in [Link::Logit, Link::Probit] {
        for interactions in [false, true] {
            let iterations = bayespell_checked::Count::of(300);
            let settings = SiRtgpSettings { link, interactions, iterations };
            fits.push(fit_si_rtgp(&own.training(), &settings, DRAWS, generator.random(), &|_| ())?);
        }
    }
    let right = |fitted: &Fitted| accuracy(&test.scores(&fitted.scorer), 5, 5);
    let mut figures: Vec<f64> = fits.iter().map(right).collect();

    let selection = fits[4].report.selection.as_ref().expect("si-rtgp selects");
    for wanted in [true, false] {
        let pairs =
            selection.pairs.iter().filter(|pair| TRUE_PAIRS.contains(&pair.channels) == wanted);
        figures.push(mean(&pairs.map(|pair| pair.probability.into()).collect::<Vec<_>>()));
    }
    figures.extend(person.window_ratios(&selection.samples));
    Ok(figures)
}

fn half_calibration(replicates: u64) -> Result<(), PublishedError> {
    heading(
        "RDA: the share of sequences whose target is found, before and after 100 uncued sequences",
        &["calibration sequences", "static", "adapted", "adapted less static at 100"],
    );
    let person = scenarios::rsvp_person();
    for sequences in [25, 50, 100] {
        row(&sequences.to_string(), replicates, |generator| {
            let [test, typing, full, part] =
                [1000, 100, 100, sequences].map(|count| person.watch_rsvp(count, generator));
            let (full, part) = (fit_rda(&full.training())?, fit_rda(&part.training())?);
            let mut learner = RdaLearner::from_memory(&part.memory)?;
            typing.teach(&mut learner);
            let [full, part, adapted] =
                [full.scorer, part.scorer, learner.scorer()].map(|by| test.rsvp_accuracy(&by));
            Ok(vec![part, adapted, adapted - full])
        })?;
    }
    Ok(())
}
