//! `bayespell play`

use std::path::PathBuf;
use std::time::Duration;

use anyhow::Result;
use bayespell::Recording;
use clap::Args;

use super::arguments::number_in;
use crate::context::Context;
use crate::signals::stop_signal;

#[derive(Args)]
pub(crate) struct Play {
    /// The recording whose EEG and markers are published
    recording: PathBuf,
    /// Times real time
    #[arg(long, value_name = "X", default_value_t = 1.0, value_parser = number_in(0.01..=1000.0))]
    speed: f64,
    /// How long to wait for a reader before starting without one
    #[arg(long, value_name = "SECONDS", default_value_t = 10.0, value_parser = number_in(0.0..=86_400.0))]
    wait: f64,
}

impl Play {
    pub(super) fn run(self, context: &Context) -> Result<()> {
        let lsl = context.configure_lsl()?;
        let recording = Recording::open(&self.recording, &context.settings)?;
        Ok(lsl.play(&recording, self.speed, Duration::from_secs_f64(self.wait), &stop_signal()?)?)
    }
}
