//! A model's scores on a cued recording.

use std::path::Path;

use anyhow::{Context as _, Result};
use bayespell_acquisition::{Acquirer, Calibration, Calibrator, Standardiser};
use bayespell_closed_loop::{ScoreSource, ScoredFlash};
use bayespell_inference::{Interval, Model, Scores};
use bayespell_service::Replay;

use crate::commands::decode::load_model;
use crate::context::Context;
use crate::people;

pub(super) fn scores(context: &Context, recording: &Path, model: &Path) -> Result<ScoreSource> {
    let model = load_model(context, model)?;
    let replay = people::open(recording, &context.config.lsl)?;
    cued_epochs(context, &replay, &model)
        .and_then(|cued| Ok(ScoreSource::resampled(&score(cued, &model), model.densities)?))
        .with_context(|| format!("cannot draw scores from {}", recording.display()))
}

/// The recording's cued trials, on the model's channels and with its preprocessing.
fn cued_epochs(context: &Context, replay: &Replay, model: &Model) -> Result<Calibration> {
    let acquisition = people::settings_for(context, replay)?.acquisition;
    // The configured layout is the one to simulate, not the one that was recorded.
    let recorded = replay.layout().cloned().or(context.recorded_layout(replay.session()));
    let layout = recorded.unwrap_or_else(|| model.layout.clone());
    let (grid, labels) = (model.preprocessing, &model.montage.labels);
    let mut calibrator = Calibrator::new("", grid, labels, layout.clone());
    let mut acquirer = Acquirer::new(grid, labels, layout, acquisition);
    for input in replay.inputs()? {
        acquirer.push(&input?)?;
        acquirer.drain().try_for_each(|acquired| calibrator.take(acquired))?;
    }
    Ok(calibrator.finish()?)
}

pub(super) fn score(mut cued: Calibration, model: &Model) -> Vec<ScoredFlash> {
    let mut standardiser = Standardiser::new(&model.montage, model.preprocessing.samples);
    let mut last_lit = vec![None; cued.targets.len()];
    let (mut scores, mut scored) = (Scores::default(), Vec::new());
    for (flash, mut epoch) in cued.flashes.iter().zip(cued.epochs.outer_iter_mut()) {
        let interval = (flash.symbols.contains(&cued.targets[flash.trial]))
            .then(|| Interval::between(last_lit[flash.trial].replace(flash.number), flash.number));
        if standardiser.apply(epoch.view_mut(), drop).is_ok() {
            model.scorer.score(epoch.view(), &mut scores);
            scored.push((scores.mean(), interval));
        }
    }
    scored
}
