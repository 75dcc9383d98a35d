//! `bayespell decode`

use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context as _, Result};
use bayespell_acquisition::Damage;
use bayespell_inference::Model;
use bayespell_speller::{Event, Unhurried, Withholding};
use clap::Args;

use super::fit::check_destination;
use crate::context::Context;
use crate::people;
use crate::transcript::Transcript;

#[derive(Args)]
pub(crate) struct Decode {
    recording: PathBuf,
    #[arg(long)]
    model: PathBuf,
    /// Use every flash of a trial, in place of stopping once a symbol is probable enough
    #[arg(long)]
    no_stop: bool,
    /// Write the model as it is at the end, after any adaptation, to this new file
    #[arg(long, value_name = "MODEL")]
    out: Option<PathBuf>,
}

impl Decode {
    pub(super) fn run(self, context: &Context) -> Result<()> {
        let model = load_model(context, &self.model)?;
        if let Some(out) = &self.out {
            check_destination(out)?;
            anyhow::ensure!(
                out.canonicalize().ok() != self.model.canonicalize().ok(),
                "--out is the original model, which is never overwritten; choose another path"
            );
        }
        let replay = people::open(&self.recording, &context.config.lsl)?;
        let context = context.as_recorded(replay.session())?;
        let mut settings = context.speller_settings(replay.layout().or(Some(&model.layout)))?;
        settings.use_every_flash = self.no_stop;
        settings.require_attention = replay.overhang().is_some();
        people::fall_back_on_trigger(&replay, &mut settings);

        let text = replay.session().map_or("", |session| &session.text);
        let mut speller = Unhurried::new(Arc::new(model), &settings, text)?;
        let mut transcript = Transcript::new(context.json, &settings.layout);
        let undecodable = || format!("cannot decode {}", self.recording.display());
        let (mut selected, mut without_evidence) = (0, 0);
        for input in read_ahead(replay.inputs()?) {
            for event in speller.push(&input?).with_context(undecodable)? {
                match event {
                    Event::Selection { .. } => selected += 1,
                    Event::Withheld { reason: Withholding::NoEvidence, .. } => {
                        without_evidence += 1
                    }
                    _ => {}
                }
                transcript.show(&event)?;
            }
        }
        transcript.flush()?;

        let speller = speller.speller();
        if let Some(failure) = speller.tally().failure() {
            return Err(failure).with_context(undecodable);
        }
        if settings.require_attention && without_evidence > selected {
            return Err(Damage::Clock).with_context(undecodable);
        }
        if speller.tally().lost() > 0 {
            tracing::warn!("{}", speller.tally());
        }
        if let Some(latency) = speller.acquirer().display_latency() {
            tracing::info!(
                "the photodiode saw the flashes {:.0} ms after their stamps",
                1000.0 * latency
            );
        }
        Ok(self.out.map_or(Ok(()), |out| speller.model().save(&out))?)
    }
}

/// Reads on another thread, a few batches ahead.
fn read_ahead<T: Send + 'static>(
    mut items: impl Iterator<Item = T> + Send + 'static,
) -> impl Iterator<Item = T> {
    const BATCH: usize = 32;
    let (sender, batches) = crossbeam_channel::bounded(2);
    let reader = std::thread::spawn(move || {
        let batches = std::iter::repeat_with(|| items.by_ref().take(BATCH).collect::<Vec<_>>());
        let _ =
            batches.take_while(|batch| !batch.is_empty()).try_for_each(|batch| sender.send(batch));
    });
    // Were the reader to panic, that must not pass for the end of the file.
    let end = std::iter::once_with(|| {
        reader.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    });
    batches.into_iter().flatten().chain(end.filter_map(|()| None))
}

/// Loads a model, and says so if the configuration asks for preprocessing that it cannot have.
pub(super) fn load_model(context: &Context, path: &Path) -> Result<Model> {
    let model = Model::load(path)?;
    let (fitted, filter) = (model.preprocessing, &context.config.filter);
    for (key, wanted, stored) in [
        ("filter.low_hz", filter.low_hz.get(), fitted.low_hz),
        ("filter.high_hz", filter.high_hz.get(), fitted.high_hz),
    ] {
        if context.is_set(key) && wanted != stored {
            tracing::warn!("{key} stays {stored}, as the model was fitted; fit again to change it");
        }
    }
    if model.report.forecast.is_some_and(|forecast| !forecast.usable) {
        tracing::warn!("this model's calibration showed no usable response; calibrate again");
    }
    Ok(model)
}
