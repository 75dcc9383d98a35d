//! What every command is given: the configuration, the seed and the way to print.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use anyhow::Result;
use bayespell_acquisition::AcquisitionSettings;
use bayespell_language::Language;
use bayespell_paradigm::Layout;
use bayespell_service::SessionHeader;
use bayespell_speller::SpellerSettings;
use crossbeam_channel::{Receiver, Sender, bounded};
use serde::Serialize;
use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM, SIGXFSZ};
use signal_hook::iterator::Signals;

use crate::config::{Config, ConfigError, Layers, LogFormat};

#[derive(Clone)]
pub(crate) struct Context {
    pub(crate) config: Config,
    pub(crate) json: bool,
    layers: Layers,
    seed: Option<u64>,
}

impl Context {
    pub(crate) fn new(layers: Layers, json: bool, seed: Option<u64>) -> Result<Self, ConfigError> {
        Ok(Self { config: layers.resolve()?, json, layers, seed })
    }

    /// The same, with these settings (TOML) in place of the defaults. The user's still win.
    pub(crate) fn with_defaults(&self, defaults: &str) -> Result<Self, ConfigError> {
        Self::new(self.layers.over(defaults)?, self.json, self.seed)
    }

    /// The same, with a run's recorded settings and seed in place of the defaults.
    pub(crate) fn as_recorded(&self, session: Option<&SessionHeader>) -> Result<Self, ConfigError> {
        let recorded = self.with_defaults(session.map_or("", |session| &session.configuration))?;
        Ok(Self { seed: self.seed.or(session.map(|session| session.seed)), ..recorded })
    }

    /// The layout that a run showed, whatever is configured now.
    pub(crate) fn recorded_layout(&self, session: Option<&SessionHeader>) -> Option<Layout> {
        Layers::default().over(&session?.configuration).ok()?.resolve().ok()?.layout
    }

    /// Whether a dotted key was given, and is not just at its default.
    pub(crate) fn is_set(&self, key: &str) -> bool {
        self.layers.origin(key).is_some()
    }

    pub(crate) fn seed(&self) -> u64 {
        self.seed.unwrap_or(1)
    }

    /// The speller's settings. The layout is the configured one, else `known`, else the default.
    pub(crate) fn speller_settings(&self, known: Option<&Layout>) -> Result<SpellerSettings> {
        let language = Language::load(&self.config.language)
            .map_err(|error| self.layers.refuse("language.corpus", error))?;
        Ok(SpellerSettings { language, ..self.calibration_settings(known) })
    }

    /// The same without the language, which takes time to load.
    pub(crate) fn calibration_settings(&self, known: Option<&Layout>) -> SpellerSettings {
        let Config { channels, markers, filter, epoch, adaptive, stopping, adaptation, .. } =
            self.config.clone();
        SpellerSettings {
            layout: self.config.layout.as_ref().or(known).cloned().unwrap_or_default(),
            acquisition: AcquisitionSettings { channels, markers },
            filter,
            epoch,
            paradigm: self.config.stimuli.paradigm,
            groups: adaptive,
            stopping,
            adaptation,
            seed: self.seed(),
            ..SpellerSettings::default()
        }
    }

    /// The error for a setting that turns out wrong only in use.
    pub(crate) fn refuse(&self, key: &str, reason: impl Display) -> ConfigError {
        self.layers.refuse(key, reason)
    }

    /// Prints a result: as JSON with `--json`, and else as text.
    pub(crate) fn print(&self, json: &impl Serialize, text: impl Display) -> Result<()> {
        let line =
            if self.json { serde_json::to_string(json)? } else { printable(&text.to_string()) };
        Ok(writeln!(io::stdout(), "{line}")?)
    }

    /// Sets liblsl's scope. Call it before any thread is started.
    pub(crate) fn configure_lsl(&self) -> Result<()> {
        // SAFETY: commands call this first, while the main thread is the only one of ours.
        Ok(unsafe { bayespell_transport::configure(self.config.lsl.scope) }?)
    }

    pub(crate) fn start_logging(&self) {
        let logger = tracing_subscriber::fmt()
            .with_writer(io::stderr)
            .with_max_level(self.config.log.level.filter())
            .log_internal_errors(false)
            .with_target(false);
        match self.config.log.format {
            LogFormat::Json => logger.json().flatten_event(true).init(),
            LogFormat::Text => logger.with_ansi(io::stderr().is_terminal()).without_time().init(),
        }
    }
}

/// Text from outside, without the control characters that could steer a terminal.
pub(crate) fn printable(text: &str) -> String {
    text.replace(|letter: char| letter.is_control() && letter != '\n', "\u{fffd}")
}

pub(crate) fn report_failure(error: &anyhow::Error) {
    // Each of our errors tells its own cause, so sources that repeat it are left out.
    let mut message = error.to_string();
    for cause in error.chain().skip(1).map(ToString::to_string) {
        if !message.contains(&cause) {
            message = format!("{message}: {cause}");
        }
    }
    if tracing::dispatcher::has_been_set() {
        tracing::error!("{}", printable(&message));
    } else {
        drop(writeln!(io::stderr(), "ERROR {}", printable(&message)));
    }
}

/// A channel that fires on SIGINT, SIGTERM or SIGHUP. A second signal ends the process at once.
pub(crate) fn stop_signal() -> io::Result<(Sender<()>, Receiver<()>)> {
    let (sender, receiver) = bounded(1);
    // A limit on file size must fail the write, as a full disk does, and not end the process.
    signal_hook::flag::register(SIGXFSZ, Arc::new(AtomicBool::new(false)))?;
    let mut signals = Signals::new([SIGINT, SIGTERM, SIGHUP])?;
    let stop = sender.clone();
    std::thread::spawn(move || {
        let mut signals = signals.forever();
        signals.next();
        let _ = stop.try_send(());
        let first = std::time::Instant::now();
        // A supervisor may signal both the process and its group, which is one request.
        if signals.any(|_| first.elapsed().as_secs() >= 1) {
            std::process::exit(1);
        }
    });
    Ok((sender, receiver))
}
