//! `bayespell play`

use std::path::PathBuf;
use std::time::Duration;

use anyhow::Result;
use bayespell_service::{Playback, play};
use clap::Args;

use crate::context::{Context, stop_signal};
use crate::people;

#[derive(Args)]
pub(crate) struct Play {
    recording: PathBuf,
    /// Times real time
    #[arg(long, value_name = "X", default_value_t = 1.0, value_parser = super::number_in(0.01..=1000.0))]
    speed: f64,
    /// How long to wait for a reader before starting without one
    #[arg(long, value_name = "SECONDS", default_value_t = 10.0, value_parser = super::number_in(0.0..=86_400.0))]
    wait: f64,
}

impl Play {
    pub(super) fn run(self, context: &Context) -> Result<()> {
        context.configure_lsl()?;
        let replay = people::open(&self.recording, &context.config.lsl)?;
        for info in [Some(replay.eeg()), replay.markers()].into_iter().flatten() {
            tracing::info!("publishing {info}");
        }
        let playback = Playback { speed: self.speed, wait: Duration::from_secs_f64(self.wait) };
        Ok(play(&replay, playback, &stop_signal()?.1)?)
    }
}
