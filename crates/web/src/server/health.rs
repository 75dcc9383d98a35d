//! What `/health` answers.

use serde::Serialize;

use super::presenter::Presenter;
use crate::view::{Overview, Stage, Status, StreamView};

/// Leaves out the text and the calibration phrase: monitors keep what they read.
#[derive(Default, Serialize)]
pub(crate) struct Health {
    pub(crate) healthy: bool,
    /// What is wrong, and what to do.
    cause: Option<String>,
    stage: &'static str,
    streams: Vec<StreamView>,
    flashing: bool,
    paused: bool,
    awaits_flashes: bool,
    calling: bool,
    needs_calibration: bool,
    presenter: bool,
    simulated: bool,
    selections: usize,
}

impl Health {
    pub(crate) fn of(overview: Option<&Overview>, presenter: &Presenter) -> Self {
        let Some(Overview { status, paused, awaits_flashes, calling, needs_calibration, .. }) =
            overview
        else {
            let cause = Some("the service is starting".to_owned());
            return Self { cause, stage: "starting", ..Self::default() };
        };
        let cause = fault(status, presenter);
        Self {
            healthy: cause.is_none(),
            cause: cause.map(str::to_owned),
            stage: match status.stage {
                Stage::Uncalibrated => "uncalibrated",
                Stage::Calibrating { .. } => "calibrating",
                Stage::Fitting { .. } => "fitting",
                Stage::Typing => "typing",
                Stage::Checking { .. } => "checking",
            },
            streams: status.streams.clone(),
            flashing: status.flashing,
            paused: *paused,
            awaits_flashes: *awaits_flashes,
            calling: *calling,
            needs_calibration: *needs_calibration,
            presenter: presenter.page().is_some(),
            simulated: status.simulated,
            selections: status.selections,
        }
    }
}

/// What keeps the person from typing without anyone's wish. A pause that someone chose is no fault.
fn fault<'a>(status: &'a Status, presenter: &Presenter) -> Option<&'a str> {
    if let Some(stream) = status.streams.iter().find(|stream| !stream.healthy) {
        return Some(&stream.description);
    }
    let lacks_page = presenter.is_interrupted() || status.flashing && presenter.page().is_none();
    (status.browser_stimuli && lacks_page)
        .then_some("no page shows the flashes; open the speller page on the person's screen")
}
