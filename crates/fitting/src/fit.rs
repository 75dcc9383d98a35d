//! Fitting a model by any method.

use bayespell_acquisition::Calibration;
use bayespell_inference::{Method, Model, Report, ScoreDensities};
use bayespell_numerics::mcmc::Progress;
use bayespell_published::Fitted;

use crate::person::Person;
use crate::{FitError, ModelSettings, Pool, bsm, forecast, published};

/// The other people whom a fit may borrow from.
#[derive(Debug, Clone, Default)]
pub struct Sources {
    pub pool: Pool,
    /// `bsm-paper` needs its sources' epochs. `bsm` takes these as further members of the pool.
    pub recordings: Vec<Calibration>,
}

/// A method's result, with what is known of its scores and its sources.
pub(crate) struct Outcome {
    pub(crate) fitted: Fitted,
    pub(crate) densities: ScoreDensities,
    pub(crate) simulated_sources: bool,
}

/// Fits a model to a person's own calibration, with the help of the sources.
///
/// Without a calibration, `bsm` gives a model that starts from the sources, has no channel scales,
/// and needs a [`Learner`](crate::Learner) to get to know the person.
pub fn fit(
    own: Option<&Calibration>,
    sources: &Sources,
    settings: &ModelSettings,
    seed: u64,
    progress: Progress,
) -> Result<Model, FitError> {
    let joined = sources.pool.joined(own)?;
    let joined = joined.map(|pool| Sources { pool, recordings: sources.recordings.clone() });
    let sources = joined.as_ref().unwrap_or(sources);
    let model = match (own, settings.method) {
        (Some(own), _) => calibrated(&Person::new(own)?, sources, settings, seed, progress)?,
        (None, Method::Bsm) => bsm::fit_to_sources(sources, settings, seed)?,
        (None, method) => return Err(FitError::NeedsCalibration(method)),
    };
    progress(1.0);
    Ok(model)
}

fn calibrated(
    person: &Person,
    sources: &Sources,
    settings: &ModelSettings,
    seed: u64,
    progress: Progress,
) -> Result<Model, FitError> {
    let method = if settings.method == Method::Bsm { bsm::fit } else { published::fit };
    let Outcome { fitted, densities, simulated_sources } =
        method(person, sources, settings, seed, progress)?;
    let Fitted { scorer, report, memory, held_out } = fitted;
    let mut model = Model {
        method: settings.method,
        simulated: person.calibration.simulated || simulated_sources,
        preprocessing: person.calibration.preprocessing,
        montage: person.montage.clone(),
        layout: person.calibration.layout.clone(),
        scorer,
        densities,
        report: Report {
            trials: person.distinct_trials().len(),
            flashes: person.is_target.len(),
            targets: person.targets(),
            warnings: [person.warnings.as_slice(), &report.warnings].concat(),
            ..report
        },
        memory,
    };
    forecast::add_to(&mut model, person, &held_out, seed);
    Ok(model)
}
