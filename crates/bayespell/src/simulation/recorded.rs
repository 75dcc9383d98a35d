//! A model's scores on a cued recording.

use bayespell_acquisition::{Acquirer, Calibration, Calibrator, Standardiser};
use bayespell_closed_loop::{ScoreSource, ScoredFlash};
use bayespell_inference::{Interval, Model, Scores};
use bayespell_speller::SpellerSettings;

use crate::calibration::check_clocks;
use crate::config::Settings;
use crate::error::{InFile, Result};
use crate::recording::{Purpose, Recording};

pub(super) fn scores(user: &Settings, recording: &Recording, model: &Model) -> Result<ScoreSource> {
    user.warn_about(model);
    cued_epochs(user, recording, model)
        .and_then(|cued| Ok(ScoreSource::resampled(&score(cued, model), model.densities)?))
        .cannot("draw scores from", recording.path())
}

/// The recording's cued trials, on the model's channels and with its preprocessing.
fn cued_epochs(user: &Settings, recording: &Recording, model: &Model) -> Result<Calibration> {
    // The configured layout is the one to simulate, not the one that was recorded.
    let mut user = user.clone();
    user.config.layout = None;
    let SpellerSettings { layout, acquisition, .. } =
        recording.settings(&user, Purpose::Calibrating, Some(&model.layout))?;
    let (grid, labels) = (model.preprocessing, &model.montage.labels);
    let mut calibrator = Calibrator::new("", grid, labels, layout.clone());
    let mut acquirer = Acquirer::new(grid, labels, layout, acquisition);
    recording.feed(|input| {
        acquirer.push(input)?;
        Ok(acquirer.drain().try_for_each(|acquired| calibrator.take(acquired))?)
    })?;
    let cued = calibrator.finish()?;
    check_clocks(recording, &cued)?;
    Ok(cued)
}

pub(super) fn score(mut cued: Calibration, model: &Model) -> Vec<ScoredFlash> {
    let mut standardiser = Standardiser::new(&model.montage, model.preprocessing.samples);
    let mut last_lit = vec![None; cued.targets.len()];
    let (mut scores, mut scored) = (Scores::default(), Vec::new());
    for (flash, mut epoch) in cued.flashes.iter().zip(cued.epochs.outer_iter_mut()) {
        let interval = (flash.symbols.contains(&cued.targets[flash.trial]))
            .then(|| Interval::between(last_lit[flash.trial].replace(flash.number), flash.number));
        if standardiser.apply(epoch.view_mut(), drop).is_ok() {
            model.scorer.score_mean(epoch.view(), &mut scores);
            scored.push((scores.mean(), interval));
        }
    }
    scored
}
