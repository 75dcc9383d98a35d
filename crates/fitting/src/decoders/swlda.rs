//! `swlda`: stepwise linear discriminant analysis.

use bayespell_published::fit_swlda;

use super::published::{outcome, training};
use crate::decoder::{Decoder, Job, Outcome};
use crate::error::FitError;
use crate::person::Person;

pub(super) struct Swlda;

impl Decoder for Swlda {
    fn fit(&self, person: &Person, _: &Job) -> Result<Outcome, FitError> {
        Ok(outcome(fit_swlda(&training(person))?, person))
    }
}
