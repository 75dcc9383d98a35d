//! The whole way from the simulated person's EEG to typed text.

use std::sync::Arc;

use anyhow::Result;
use bayespell_closed_loop::{Tally, Typing, most_trials};
use bayespell_speller::{Event, SpellerSettings, Unhurried};

use super::summary::Summary;
use crate::context::Context;
use crate::rehearsal::Rehearsal;
use crate::{people, progress};

/// Calibrates, fits with the configured pool, and types `wanted`.
pub(super) fn type_text(
    context: &Context,
    settings: SpellerSettings,
    wanted: &str,
) -> Result<Summary> {
    let (config, settings) = (&context.config, SpellerSettings { live: true, ..settings });
    let trials = most_trials(super::editor(&settings), wanted)?;
    let mut rehearsal = Rehearsal::new(config, &settings, wanted, 0.0);
    let own = rehearsal.calibrate(config, &settings)?;
    let sources = people::sources(context, &[], &[], config.model.method, Some(own.preprocessing))?;
    let model = progress::with_bar("fitting", |progress| {
        bayespell_fitting::fit(Some(&own), &sources, &config.model, settings.seed, progress)
    })?;
    model.report.warnings.iter().for_each(|warning| tracing::warn!("{warning}"));

    let mut speller = Unhurried::new(Arc::new(model), &settings, "")?;
    let mut tally = Tally::default();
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
