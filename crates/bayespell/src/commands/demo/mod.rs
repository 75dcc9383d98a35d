//! `bayespell demo`

mod participant;

use std::thread;

use anyhow::{Result, bail};
use bayespell_service::Plan;
use clap::Args;
use crossbeam_channel::{bounded, unbounded};
use serde_json::json;

use self::participant::Participant;
use super::serve::{plan, serve};
use crate::config::ConfigError;
use crate::context::{Context, stop_signal};

const PHRASE: &str = "HELLO WORLD";
const DAILY_USE: &str = r#"
layout = "daily"
stimuli.paradigm = "adaptive"
language.enabled = true
"#;

#[derive(Args)]
pub(crate) struct Demo {
    /// Flash in the speller page, in real time, and type by pointing at keys
    #[arg(long)]
    browser: bool,
    /// What the simulated person types; `<backspace>` in it takes back a character [default: HELLO WORLD; with --browser, what you point at]
    #[arg(long, value_name = "TEXT")]
    phrase: Option<String>,
    /// The simulated amplifier's channels [default: 16]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=256))]
    channels: Option<u16>,
    /// Times real time, without --browser
    #[arg(long, value_name = "X", default_value_t = 6.0, value_parser = super::number_in(0.1..=50.0))]
    speed: f64,
}

impl Demo {
    pub(super) fn run(self, context: &Context) -> Result<()> {
        // SAFETY: no thread of ours has been started yet.
        unsafe { bayespell_transport::confine_to_loopback() }?;
        let scratch = tempfile::Builder::new().prefix("bayespell-demo").tempdir()?;
        let mut context = context.with_defaults(DAILY_USE)?;
        let plan = Plan { calibrate_first: true, new_text: true, ..plan(&context, Vec::new())? };
        self.isolate(&mut context, &plan.identity, scratch.path())?;
        let settings = context.speller_settings(None)?;

        let phrase = self.phrase.clone().or((!self.browser).then(|| PHRASE.to_owned()));
        let participant =
            Participant::new(&context.config, &settings, phrase.as_deref(), &plan.identity)
                .map_err(|reason| ConfigError(format!("--phrase: {reason}")))?;
        tracing::info!("all EEG in this demo is SIMULATED: no person and no amplifier take part");

        let (finish, stop) = stop_signal()?;
        let (pointer, pointed) = unbounded();
        let (running, ended) = bounded::<()>(0);
        let plan = Plan { pointer: phrase.is_none().then_some(pointer), ..plan };
        let simulation = thread::spawn(move || {
            let outcome = match self.browser {
                true => participant.sit_at_page(&pointed, &ended).map(|()| None),
                false => participant.rehearse(self.speed, &finish, &ended),
            };
            let _ = finish.try_send(());
            outcome
        });
        let served = serve(&context, settings, plan, &stop);
        drop(running);
        let Ok(outcome) = simulation.join() else { bail!("the simulation failed") };
        if let Some(typed) = served.and(outcome)? {
            let json = json!({"event": "summary", "text": typed.trim_end(), "simulated": true});
            context
                .print(&json, format_args!("The simulated person typed: {}", typed.trim_end()))?;
        }
        Ok(())
    }

    /// Keeps the demo apart from any real amplifier, service and typed text on this machine.
    fn isolate(
        &self,
        context: &mut Context,
        identity: &str,
        scratch: &std::path::Path,
    ) -> Result<()> {
        use bayespell_service::StimulusSource::{Browser, External};

        if !context.is_set("recording.directory") {
            context.config.recording.directory = scratch.to_owned();
        }
        if !self.browser && !context.is_set("web.port") {
            context.config.web.port = 0;
        }
        let config = &mut context.config;
        config.stimuli.source = if self.browser { Browser } else { External };
        config.lsl = participant::streams(identity);
        if let Some(channels) = self.channels {
            config.simulation.channels = i64::from(channels).try_into()?;
        }
        Ok(())
    }
}
