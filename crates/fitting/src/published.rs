//! Handing a calibration to one of the published methods.

use bayespell_inference::{Method, ScoreDensities};
use bayespell_numerics::mcmc::Progress;
use bayespell_published::{Fitted, Training, fit_bsm_paper, fit_rda, fit_si_rtgp, fit_swlda};
use ndarray::Array3;

use crate::fit::Outcome;
use crate::lesson::mean_scores;
use crate::person::{Person, fingerprint};
use crate::tally::Tally;
use crate::{FitError, ModelSettings, Sources, grid};

pub(crate) fn fit(
    person: &Person,
    sources: &Sources,
    settings: &ModelSettings,
    seed: u64,
    progress: Progress,
) -> Result<Outcome, FitError> {
    let (own, draws, method) = (training(person), settings.draws.get(), settings.method);
    let mut warnings = Vec::from_iter(unused_sources(method, sources));
    let mut others = Vec::new();
    let mut fitted = match method {
        Method::BsmPaper => {
            others = on_own_grid(person, sources, &mut warnings)?;
            let others: Vec<Training> = others.iter().map(training).collect();
            fit_bsm_paper(&own, &others, &settings.bsm_paper, draws, seed, progress)?
        }
        Method::SiRtgp => fit_si_rtgp(&own, &settings.si_rtgp, draws, seed, progress)?,
        Method::Rda => fit_rda(&own)?,
        Method::Swlda => fit_swlda(&own)?,
        method => return Err(FitError::UnknownMethod(method)),
    };
    fitted.report.warnings.append(&mut warnings);
    let simulated_sources = others.iter().any(|other| other.calibration.simulated);
    Ok(Outcome { densities: densities(&fitted, person), fitted, simulated_sources })
}

fn training<'a>(person: &'a Person) -> Training<'a> {
    Training {
        name: &person.calibration.name,
        labels: &person.montage.labels,
        epochs: person.epochs.view(),
        is_target: &person.is_target,
        trials: &person.trials,
    }
}

fn unused_sources(method: Method, sources: &Sources) -> Option<String> {
    let has_pool = !sources.pool.summaries().is_empty();
    if method == Method::BsmPaper {
        let remedy = "Give the sources' recordings, or fit with `bsm`.";
        has_pool.then(|| format!("`{method}` needs epochs, which a pool does not keep. {remedy}"))
    } else {
        (has_pool || !sources.recordings.is_empty()).then(|| {
            format!("`{method}` does not use sources. Fit with `bsm` to borrow from them.")
        })
    }
}

/// The source recordings, each once, resampled at the times of the person's samples.
fn on_own_grid<'a>(
    person: &Person,
    sources: &'a Sources,
    warnings: &mut Vec<String>,
) -> Result<Vec<Person<'a>>, FitError> {
    let own = person.calibration;
    let mut seen = vec![fingerprint(own)];
    let mut others = Vec::new();
    for recording in &sources.recordings {
        let (name, preprocessing) = (&recording.name, &recording.preprocessing);
        grid::check_band((&own.name, &own.preprocessing), (name, preprocessing))?;
        let fingerprint = fingerprint(recording);
        if seen.contains(&fingerprint) {
            warnings.push(format!("{name} repeats another recording, and was left out."));
            continue;
        }
        seen.push(fingerprint);
        let mut other = Person::new(recording)?;
        if *preprocessing != own.preprocessing {
            let resampling = grid::resampling(preprocessing, &own.preprocessing)?;
            let resampling = resampling.mapv(|value| value as f32);
            let (flashes, _, channels) = other.epochs.dim();
            let mut resampled = Array3::zeros((flashes, own.preprocessing.samples, channels));
            for (mut new, old) in resampled.outer_iter_mut().zip(other.epochs.outer_iter()) {
                new.assign(&resampling.dot(&old));
            }
            other.epochs = resampled;
        }
        others.push(other);
    }
    Ok(others)
}

/// From the held-out scores or, where there are none, from the calibration's own.
fn densities(fitted: &Fitted, person: &Person) -> ScoreDensities {
    let scores = match fitted.held_out.as_slice() {
        [] => mean_scores(&fitted.scorer, person.epochs.view()),
        held_out => held_out.to_vec(),
    };
    let tally = Tally::of(&scores, &person.chances(), 0.0);
    // The means of log-likelihood ratios lie the square of the detectability apart.
    let detectability = tally.separation().max(0.01).sqrt();
    ScoreDensities { detectability, gains: tally.gains([1.0; 3]) }
}
