//! `bayespell run` and `bayespell calibrate`

use std::path::PathBuf;
use std::sync::Arc;
use std::thread;

use anyhow::Result;
use bayespell_fitting::Sources;
use bayespell_inference::Method;
use bayespell_service::{Fitter, Plan, ServiceSettings, StimulusSource};
use bayespell_speller::SpellerSettings;
use clap::Args;
use crossbeam_channel::{Receiver, unbounded};

use super::decode::load_model;
use super::fit::check_destination;
use crate::config::ConfigError;
use crate::context::{Context, stop_signal};
use crate::people;
use crate::transcript::Transcript;

#[derive(Args)]
pub(crate) struct Run {
    /// Without one, the pages offer a calibration
    #[arg(long)]
    model: Option<PathBuf>,
    /// Set the saved text aside, and start with an empty one
    #[arg(long)]
    new_text: bool,
}

#[derive(Args)]
pub(crate) struct Calibrate {
    /// Another person's cued recording, a pool, or a folder of them (repeatable)
    #[arg(long = "source", value_name = "FILE_OR_DIR")]
    sources: Vec<PathBuf>,
    /// The model file to write [default: a new file in recording.directory]
    #[arg(long, value_name = "MODEL")]
    out: Option<PathBuf>,
    /// Set the saved text aside, and start with an empty one
    #[arg(long)]
    new_text: bool,
}

impl Run {
    pub(super) fn run(self, context: &Context) -> Result<()> {
        context.configure_lsl()?;
        let model =
            self.model.map(|path| anyhow::Ok((load_model(context, &path)?, path))).transpose()?;
        if model.is_none() {
            if context.config.stimuli.source == StimulusSource::External {
                let remedy =
                    "there is no model; give --model, or make one with `bayespell calibrate`";
                return Err(ConfigError(remedy.into()).into());
            }
            tracing::info!("there is no model yet: open the speller page and choose Calibrate");
        }
        let settings = context.speller_settings(model.as_ref().map(|(model, _)| &model.layout))?;
        let plan = Plan { model, new_text: self.new_text, ..plan(context, Vec::new())? };
        serve(context, settings, plan, &stop_signal()?.1)
    }
}

impl Calibrate {
    pub(super) fn run(self, context: &Context) -> Result<()> {
        context.configure_lsl()?;
        self.out.as_deref().map(check_destination).transpose()?;
        let Self { sources, out: model_out, new_text } = self;
        let plan = Plan { calibrate_first: true, model_out, new_text, ..plan(context, sources)? };
        serve(context, context.speller_settings(None)?, plan, &stop_signal()?.1)
    }
}

/// A run without a model, which fits with the configured sources and these.
pub(super) fn plan(context: &Context, sources: Vec<PathBuf>) -> Result<Plan> {
    Ok(Plan {
        model: None,
        calibrate_first: false,
        fitter: fitter(context.clone(), sources)?,
        model_out: None,
        new_text: false,
        identity: std::process::id().to_string(),
        pointer: None,
    })
}

/// Reads the sources now, so that a fault in them does not cost the person a calibration.
fn fitter(context: Context, paths: Vec<PathBuf>) -> Result<Fitter> {
    let method = context.config.model.method;
    let summaries = people::sources(&context, &paths, &[], method, None)?;
    Ok(Arc::new(move |calibration, progress| {
        let fit = |sources: &Sources| {
            bayespell_fitting::fit(
                Some(calibration),
                sources,
                &context.config.model,
                context.seed(),
                progress,
            )
        };
        let fitted = match method {
            Method::BsmPaper => {
                let epochs =
                    people::sources(&context, &paths, &[], method, Some(calibration.preprocessing));
                fit(&epochs.map_err(|error| format!("{error:#}"))?)
            }
            _ => fit(&summaries),
        };
        fitted.map_err(|error| error.to_string())
    }))
}

/// Runs the service until `stop` fires, and shows its events.
pub(super) fn serve(
    context: &Context,
    speller: SpellerSettings,
    plan: Plan,
    stop: &Receiver<()>,
) -> Result<()> {
    let config = context.config.clone();
    config
        .calibration
        .cues(&speller.layout)
        .map_err(|error| context.refuse("calibration.phrase", error))?;
    let mut transcript = Transcript::new(context.json, &speller.layout);
    let settings = ServiceSettings {
        configuration: config.for_recording(&speller.layout)?,
        speller: SpellerSettings { live: true, ..speller },
        source: config.stimuli.source,
        calibration: config.calibration,
        lsl: config.lsl,
        web: config.web,
        display: config.display,
        recording: config.recording,
    };
    let (observer, events) = unbounded();
    let printer = thread::spawn(move || {
        // A closed stdout is no reason to stop someone from typing.
        events
            .iter()
            .for_each(|event| drop(transcript.show(&event).and_then(|()| transcript.flush())));
    });
    let served = bayespell_service::serve(settings, plan, observer, stop);
    drop(printer.join());
    Ok(served?)
}
