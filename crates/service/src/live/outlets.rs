//! The LSL streams that the service publishes.

use bayespell_stream::{Chunk, EVENTS_STREAM, StreamInfo};
use bayespell_transport::{Outlet, TransportError, local_clock};

use crate::streams::MARKERS_STREAM;

pub(super) struct Outlets {
    identity: String,
    events: Outlet,
    /// The page's flashes, for other recorders.
    markers: Option<Outlet>,
    /// For bci-essentials.
    replies: Option<Outlet>,
}

impl Outlets {
    pub(super) fn open(identity: &str, with_markers: bool) -> Result<Self, TransportError> {
        Ok(Self {
            identity: identity.to_owned(),
            events: outlet(EVENTS_STREAM, "Events", identity)?,
            markers: with_markers
                .then(|| outlet(MARKERS_STREAM, "Markers", identity))
                .transpose()?,
            replies: None,
        })
    }

    pub(super) fn open_replies(&mut self) -> Result<(), TransportError> {
        let (name, kind) = ("bayespell-predictions", "BCI_Essentials_Predictions");
        self.replies = Some(outlet(name, kind, &self.identity)?);
        Ok(())
    }

    pub(super) fn push_event(&self, event: &Chunk) {
        self.events.push(event);
    }

    pub(super) fn push_marker(&self, marker: &Chunk) {
        if let Some(outlet) = &self.markers {
            outlet.push(marker);
        }
    }

    pub(super) fn push_reply(&self, reply: String) {
        if let Some(outlet) = &self.replies {
            outlet.push(&Chunk::text(local_clock(), reply));
        }
    }
}

fn outlet(name: &str, kind: &str, identity: &str) -> Result<Outlet, TransportError> {
    Outlet::new(&StreamInfo {
        source_id: format!("{name}-{identity}"),
        ..StreamInfo::text(name, kind)
    })
}
