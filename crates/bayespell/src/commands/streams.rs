//! `bayespell streams`

use anyhow::Result;
use bayespell_stream::Role;
use bayespell_transport::{Visible, visible_streams};
use clap::Args;
use serde_json::json;

use crate::context::Context;

#[derive(Args)]
pub(crate) struct Streams {
    /// How long to listen
    #[arg(long, value_name = "SECONDS", default_value_t = 1.0, value_parser = super::number_in(0.1..=60.0))]
    wait: f64,
}

impl Streams {
    pub(super) fn run(self, context: &Context) -> Result<()> {
        context.configure_lsl()?;
        let streams = visible_streams(self.wait);
        if streams.is_empty() {
            tracing::warn!(
                "no LSL stream is visible; start the amplifier's LSL program, and set lsl.scope = \"lan\" if it is on another host"
            );
        }
        for Visible { info, host, .. } in streams {
            let matches = |role: &Role| context.config.lsl.wanted(*role).matches(&info);
            let role = [Role::Eeg, Role::Markers].into_iter().find(matches).map(Role::name);
            let json = json!({
                "event": "visible", "name": info.name, "type": info.kind, "source_id": info.source_id,
                "channels": info.channels.len(), "rate": info.rate, "format": info.format.name(),
                "host": host, "role": role,
            });
            context.print(&json, format_args!("{:<8} {info} on {host}", role.unwrap_or("-")))?;
        }
        Ok(())
    }
}
