//! `bayespell evaluate`

mod assessment;
mod cohort;
mod jobs;
mod lenders;
mod output;

use std::path::PathBuf;

use anyhow::{Result, bail};
use bayespell_evaluation::{Failure, Results};
use bayespell_inference::Method;
use clap::Args;
use clap::builder::PossibleValuesParser;
use rayon::prelude::*;

use self::assessment::Assessment;
use self::cohort::Person;
use self::lenders::Lenders;
use super::number_in;
use crate::config::ConfigError;
use crate::context::{Context, printable};

const METHODS: [Method; 5] =
    [Method::Bsm, Method::BsmPaper, Method::SiRtgp, Method::Rda, Method::Swlda];
const ALL_METHODS: &str = "all";
const NO_CALIBRATION: &str = "none";

#[derive(Args)]
pub(crate) struct Evaluate {
    /// A cued recording, which is cross-validated by symbol; a folder with recordings named
    /// `calibration` and `test` (and answers.txt, if the test has no cues); or a folder of these
    #[arg(required = true, value_name = "PERSON")]
    people: Vec<PathBuf>,
    /// A method to evaluate (repeatable) [default: model.method]
    #[arg(long = "method", value_name = "M", value_delimiter = ',', value_parser = method_names())]
    methods: Vec<String>,
    /// A recording, pool or folder to borrow from, besides the other people (repeatable)
    #[arg(long = "source", value_name = "FILE_OR_DIR")]
    sources: Vec<PathBuf>,
    /// Fit each person to their own calibration alone
    #[arg(long, conflicts_with = "sources")]
    no_sources: bool,
    /// The recording in a person's folder to fit to, or `none` for the sources alone
    #[arg(long, value_name = "NAME", default_value = cohort::CALIBRATION)]
    calibration: String,
    /// The most folds of a cross-validation
    #[arg(long, value_name = "N", default_value_t = 5, value_parser = clap::value_parser!(u16).range(2..))]
    folds: u16,
    /// The time between two selections, which the rates count
    #[arg(long, value_name = "SECONDS", default_value_t = 3.5, value_parser = number_in(0.0..=600.0))]
    pause: f64,
    /// Write the figures for a spreadsheet
    #[arg(long, value_name = "FILE")]
    csv: Option<PathBuf>,
    /// Write a report with plots, as one file that needs no network
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
}

fn method_names() -> PossibleValuesParser {
    PossibleValuesParser::new(["bsm", "bsm-paper", "si-rtgp", "rda", "swlda", ALL_METHODS])
}

impl Evaluate {
    pub(super) fn run(self, context: &Context) -> Result<()> {
        let methods = self.methods(context)?;
        output::check_destinations(self.csv.as_deref(), self.html.as_deref())?;
        let people = cohort::find(&self.people)?;
        let mut results = Results::new(self.pause);

        let opened: Vec<_> = (people.par_iter())
            .map(|person| Assessment::open(context, person, self.calibration(), self.folds.into()))
            .collect();
        let lenders = self.lenders(context, &people, &methods)?;
        let mut work = Vec::new();
        for (person, assessment) in people.iter().zip(&opened) {
            match assessment {
                Ok(assessment) => work.extend(methods.iter().map(|&m| (person, assessment, m))),
                Err(error) => results.add_failure(failure(person, None, error)),
            }
        }
        let done = jobs::run(&work, |(_, assessment, method), progress| {
            assessment.run(context, *method, &lenders, progress)
        });
        for ((person, _, method), outcome) in work.into_iter().zip(done) {
            match outcome {
                Ok((findings, decoded)) => results.add(&person.name, findings, decoded),
                Err(error) => results.add_failure(failure(person, Some(method), &error)),
            }
        }
        self.deliver(context, &results)
    }

    fn calibration(&self) -> Option<&str> {
        Some(self.calibration.as_str()).filter(|&name| name != NO_CALIBRATION)
    }

    /// Each method once, in the order given.
    fn methods(&self, context: &Context) -> Result<Vec<Method>, ConfigError> {
        let mut methods = Vec::new();
        for name in &self.methods {
            let is_named = |method: &Method| name == ALL_METHODS || *name == method.to_string();
            let new = METHODS.into_iter().filter(|m| is_named(m) && !methods.contains(m));
            methods.extend(new.collect::<Vec<_>>());
        }
        if methods.is_empty() {
            methods.push(context.config.model.method);
        }
        if self.calibration().is_none() && methods != [Method::Bsm] {
            let remedy = "only `bsm` works with `--calibration none`; give `--method bsm` alone";
            return Err(ConfigError(remedy.to_owned()));
        }
        Ok(methods)
    }

    fn lenders(&self, context: &Context, people: &[Person], methods: &[Method]) -> Result<Lenders> {
        let given = [self.sources.as_slice(), &context.config.pool.sources].concat();
        let has_sources = !self.no_sources && (people.len() > 1 || !given.is_empty());
        if self.calibration().is_none() && !has_sources {
            let remedy = "`--calibration none` needs sources; give more people or a --source, \
                          and leave out --no-sources";
            bail!(ConfigError(remedy.to_owned()));
        }
        if has_sources && methods.iter().copied().any(lenders::borrows) {
            Lenders::read(context, people, &given)
        } else {
            Ok(Lenders::default())
        }
    }
}

fn failure(person: &Person, method: Option<Method>, error: &anyhow::Error) -> Failure {
    // Our errors tell their own causes, which would otherwise come twice.
    let mut causes: Vec<String> = error.chain().map(ToString::to_string).collect();
    causes.dedup_by(|cause, told| told.contains(cause.as_str()));
    Failure { person: person.name.clone(), method, message: printable(&causes.join(": ")) }
}
