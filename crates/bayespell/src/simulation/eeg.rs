//! The whole way from the simulated person's EEG to typed text.

use std::sync::Arc;

use bayespell_closed_loop::{TrialCounts, Typing, most_trials};
use bayespell_language::Editor;
use bayespell_numerics::mcmc::Progress;
use bayespell_speller::{Event, OfflineSpeller, SpellerSettings};

use super::rehearsal::Rehearsal;
use super::summary::Summary;
use crate::config::Settings;
use crate::error::Result;
use crate::sources;

/// Calibrates, fits with the configured pool, and types `wanted`.
pub(super) fn type_text(user: &Settings, wanted: &str, progress: Progress) -> Result<Summary> {
    let (config, settings) =
        (&user.config, SpellerSettings { live: true, ..user.for_typing(None)? });
    let trials = most_trials(Editor::new(&settings.layout, settings.language.clone(), ""), wanted)?;
    let mut rehearsal = Rehearsal::new(config, &settings, wanted, 0.0);
    let own = rehearsal.calibrate(config, &settings)?;
    let sources =
        sources::read_all(user, &[], &[], sources::epoch_grid(user.method(), Some(&own)))?;
    let model =
        bayespell_fitting::fit(Some(&own), &sources, &config.model, settings.seed, progress)?;
    model.report.warnings.iter().for_each(|warning| tracing::warn!("{warning}"));

    let mut speller = OfflineSpeller::new(Arc::new(model), &settings, "")?;
    let mut tally = TrialCounts::default();
    rehearsal.type_text(&mut speller, trials, |event, meant| {
        tally.trials += 1;
        if let Event::Selection { flashes, .. } | Event::Withheld { flashes, .. } = event {
            tally.scored += flashes;
        }
        if let Event::Selection { symbol, .. } = event {
            tally.selections += 1;
            tally.right += usize::from(settings.layout.find(symbol) == meant);
        }
    })?;
    Ok(Summary::of_typing(&settings, Typing::new(tally, speller.speller().editor(), wanted)))
}
