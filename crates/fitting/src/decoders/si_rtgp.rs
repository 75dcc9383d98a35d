//! `si-rtgp`: a sparse model of single channels and their interactions.

use bayespell_published::fit_si_rtgp;

use super::published::{outcome, training};
use crate::decoder::{Decoder, Job, Outcome};
use crate::error::FitError;
use crate::person::Person;

pub(super) struct SiRtgp;

impl Decoder for SiRtgp {
    fn fit(&self, person: &Person, job: &Job) -> Result<Outcome, FitError> {
        let (own, settings, draws) =
            (training(person), &job.settings.si_rtgp, job.settings.draws.get());
        Ok(outcome(fit_si_rtgp(&own, settings, draws, job.seed, job.progress)?, person))
    }
}
