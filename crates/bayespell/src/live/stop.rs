//! Asking work to end.

use crossbeam_channel::{Receiver, Sender, bounded};

/// A way to end one run of the service, the demo or a playback. Clones share one request.
#[derive(Debug, Clone)]
pub struct Stop {
    sender: Sender<()>,
    pub(super) requests: Receiver<()>,
}

impl Stop {
    /// One that has not been requested.
    pub fn new() -> Self {
        let (sender, requests) = bounded(1);
        Self { sender, requests }
    }

    /// Asks the run to close its files and return. It may be called from any thread.
    pub fn request(&self) {
        // If this fails, a request is waiting already.
        let _ = self.sender.try_send(());
    }
}

impl Default for Stop {
    fn default() -> Self {
        Self::new()
    }
}
