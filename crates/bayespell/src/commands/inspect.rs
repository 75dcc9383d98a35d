//! `bayespell inspect`

use std::path::{Path, PathBuf};

use anyhow::Result;
use bayespell_acquisition::{Acquired, Acquirer, Preprocessing, Step};
use bayespell_fitting::Pool;
use bayespell_inference::{ArchiveError, Model};
use bayespell_recording::Recording;
use bayespell_service::Replay;
use clap::Args;

use crate::context::Context;
use crate::{describe, people};

#[derive(Args)]
pub(crate) struct Inspect {
    file: PathBuf,
}

impl Inspect {
    pub(super) fn run(self, context: &Context) -> Result<()> {
        let path = &self.file;
        match (Model::load(path), Pool::load(path)) {
            (Ok(model), _) => describe::model(context, path, &model),
            (_, Ok(pool)) => describe::pool(context, path, &pool),
            (Err(ArchiveError::WrongKind { .. }), Err(ArchiveError::WrongKind { .. })) => {
                // A recording need not be a speller's to be described.
                let trials = trials_in(context, path).unwrap_or_default();
                describe::recording(context, path, &Recording::open(path)?, &trials)
            }
            (Err(ArchiveError::WrongKind { .. }), Err(error)) | (Err(error), _) => {
                Err(error.into())
            }
        }
    }
}

/// Each trial's cue and number of flashes.
fn trials_in(context: &Context, path: &Path) -> Result<Vec<(Option<String>, usize)>> {
    let replay = Replay::open(path, &context.config.lsl)?;
    let settings = people::settings_for(context, &replay)?;
    let preprocessing =
        Preprocessing::for_rate(replay.eeg().rate, &settings.filter, &settings.epoch)?;
    let mut acquirer = Acquirer::new(preprocessing, &[], settings.layout, settings.acquisition);
    let mut trials: Vec<(Option<String>, usize)> = Vec::new();
    for input in replay.inputs()? {
        acquirer.push(&input?)?;
        for acquired in acquirer.drain() {
            match (acquired, trials.last_mut()) {
                (Acquired::Announced(Step::Trial(trial)), _) => {
                    trials.truncate(trial.number);
                    trials.push((trial.target, 0));
                }
                (Acquired::Announced(Step::Flash(_)), Some((_, flashes))) => *flashes += 1,
                _ => {}
            }
        }
    }
    Ok(trials)
}
