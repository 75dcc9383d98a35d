//! The replies that bci-essentials waits for after each of its trials.

use bayespell_paradigm::{Layout, essentials_reply};
use bayespell_speller::Event;

#[derive(Default)]
pub(crate) struct Replies {
    posterior: Vec<f64>,
    /// A trial that has selected, and its reply.
    pending: Option<(usize, String)>,
}

impl Replies {
    pub(crate) fn follow(&mut self, event: &Event, layout: &Layout) {
        match event {
            Event::Update { posterior, .. } => self.posterior.clone_from(posterior),
            Event::Selection { trial, symbol, .. } => {
                let reply = |selected| (*trial, essentials_reply(selected, &self.posterior));
                self.pending = layout.find(symbol).map(reply);
            }
            _ => {}
        }
    }

    /// The reply for a trial that has left the screen. bci-essentials takes none before that.
    pub(crate) fn take_due(&mut self, on_screen: Option<usize>) -> Option<String> {
        self.pending.take_if(|(trial, _)| on_screen != Some(*trial)).map(|(_, reply)| reply)
    }
}
